package main

import (
	"embed"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/logpolar-go/logpolar/gen"
)

//go:embed examples/*.model
var examples embed.FS

func exampleNames() (names []string) {
	entries, _ := examples.ReadDir("examples") // It is embedded.
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".model"))
	}
	return names
}

func example(name string) (string, error) {
	text, err := examples.ReadFile("examples/" + strings.TrimSuffix(name, ".model") + ".model")
	if err != nil {
		return "", fmt.Errorf("the examples are %s", strings.Join(exampleNames(), ", "))
	}
	return string(text), nil
}

// A modelError is a fault inside a model file.
type modelError struct{ error }

// readModel reads the file of -model, if there is one.
func (o *options) readModel() error {
	const enough = 16 << 20 // to be refused for its size, and not fill the memory
	if o.model == "" {
		return nil
	}
	file, err := os.Open(o.model)
	if name := strings.TrimSuffix(o.model, ".model"); err != nil && slices.Contains(exampleNames(), name) {
		return fmt.Errorf("%w; to make it, run momentgen -example %s > %s", err, name, o.model)
	} else if err != nil {
		return err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, enough))
	if err != nil {
		return err
	}
	if o.Model, err = gen.ParseModel(o.model, text); err != nil {
		return modelError{err}
	}
	return nil
}

// readOrders reads the values of -order.
func (o *options) readOrders() error {
	for _, s := range o.orders {
		q, err := o.readOrder(s)
		if err != nil {
			return fmt.Errorf("invalid value %q for flag -order: %w", s, err)
		}
		o.Exponents = append(o.Exponents, q)
	}
	return nil
}

func (o *options) readOrder(s string) (q []int, err error) {
	if o.model == "" {
		q, err := gen.ParseOrder(s)
		return q[:], err
	}
	for field := range strings.SplitSeq(s, ",") {
		n, err := strconv.Atoi(strings.TrimSpace(field))
		if err != nil {
			return nil, fmt.Errorf("exponent %q is not a whole number from 0 to %d", field, gen.OrderLimit)
		}
		q = append(q, n)
	}
	return q, nil
}
