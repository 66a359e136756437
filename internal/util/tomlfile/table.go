package tomlfile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Table hands out the values of a TOML table. The tables of one document
// remember their first fault together, so that a reader takes every value and
// then asks Err once.
type Table struct {
	path   string // ends in a dot, or is empty
	values map[string]any
	err    *error
}

// A Parser reads a number with an optional unit, as in "5kn".
type Parser func(string) (float64, error)

// Err returns the first fault found in the document.
func (t Table) Err() error { return *t.err }

// Failf records a fault in the value of key. The message continues a sentence
// that begins with the key's name.
func (t Table) Failf(key, format string, args ...any) {
	if *t.err == nil {
		*t.err = fmt.Errorf("%s%s %s", t.path, key, fmt.Sprintf(format, args...))
	}
}

// Has reports whether the table holds key.
func (t Table) Has(key string) bool { return t.values[key] != nil }

// Is reports whether the value of key is the given word.
func (t Table) Is(key, word string) bool {
	text, ok := t.values[key].(string)
	return ok && strings.EqualFold(strings.TrimSpace(text), word)
}

// Require records a fault if any of the keys is absent.
func (t Table) Require(keys ...string) {
	for _, key := range keys {
		if !t.Has(key) {
			t.Failf(key, "is missing")
		}
	}
}

// Exclusive records a fault if key stands beside any of the others.
func (t Table) Exclusive(key string, others ...string) {
	for _, other := range others {
		if t.Has(key) && t.Has(other) {
			t.Failf(key, "and %s cannot both be given", other)
		}
	}
}

// Bool returns the truth value at key, or false if there is none.
func (t Table) Bool(key string) bool {
	yes, ok := t.values[key].(bool)
	if !ok && t.Has(key) {
		t.Failf(key, "must be true or false, without quotes")
	}
	return yes
}

// Text returns the text at key without surrounding spaces, or absent if there is none.
func (t Table) Text(key, absent string) string {
	if !t.Has(key) {
		return absent
	}
	text, ok := t.values[key].(string)
	if !ok {
		t.Failf(key, "must be text in quotes")
	}
	return strings.TrimSpace(text)
}

// Number returns the finite number at key, or absent if there is none.
func (t Table) Number(key string, absent float64) float64 {
	return t.Quantity(key, absent, func(text string) (float64, error) {
		x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return 0, fmt.Errorf("%q is not a finite number", text)
		}
		return x, nil
	})
}

// Quantity returns the number or the text at key as parse reads it, or absent
// if there is none.
func (t Table) Quantity(key string, absent float64, parse Parser) float64 {
	if !t.Has(key) {
		return absent
	}
	return t.quantity(key, t.values[key], parse)
}

// Pair returns the two quantities in the array at key, or zeros if there is none.
func (t Table) Pair(key string, parse Parser) (a, b float64) {
	if !t.Has(key) {
		return 0, 0
	}
	pair, ok := t.values[key].([]any)
	if !ok || len(pair) != 2 {
		t.Failf(key, "must be a pair, as in [1, 2]")
		return 0, 0
	}
	return t.quantity(key, pair[0], parse), t.quantity(key, pair[1], parse)
}

func (t Table) quantity(key string, value any, parse Parser) float64 {
	switch value.(type) {
	case string, int64, float64:
		x, err := parse(fmt.Sprint(value))
		if err != nil {
			t.Failf(key, "cannot be read: %v", err)
		}
		return x
	}
	t.Failf(key, "must be a number")
	return 0
}

// Table returns the table at key, which may hold only the given keys. An
// absent table is empty.
func (t Table) Table(key string, keys ...string) Table {
	return t.child(key, t.values[key], keys)
}

// Tables is like Table for an array of tables. Messages count them from 1.
func (t Table) Tables(key string, keys ...string) []Table {
	values, ok := t.values[key].([]any)
	if !ok && t.Has(key) {
		t.Failf(key, "must be an array of tables, as in [{ %s = ... }]", keys[0])
	}
	tables := make([]Table, len(values))
	for i, value := range values {
		tables[i] = t.child(fmt.Sprintf("%s[%d]", key, i+1), value, keys)
	}
	return tables
}

func (t Table) child(name string, value any, keys []string) Table {
	values, ok := value.(map[string]any)
	if !ok && value != nil {
		t.Failf(name, "must be a table, with the keys %s", strings.Join(keys, ", "))
	}
	child := Table{path: t.path + name + ".", values: values, err: t.err}
	child.allow(keys)
	return child
}

func (t Table) allow(keys []string) {
	for _, key := range slices.Sorted(maps.Keys(t.values)) {
		if !slices.Contains(keys, key) && *t.err == nil {
			*t.err = fmt.Errorf("unknown key %q: the keys here are %s", t.path+key, strings.Join(keys, ", "))
		}
	}
}
