package gen

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/gen/internal/modelfile"
	"github.com/logpolar-go/logpolar/gen/internal/typeset"
)

// A Model is a map of Gaussian inputs whose moments have closed forms. In a
// [Request] it takes the place of the turn. It is safe to share between goroutines.
type Model struct {
	file modelfile.Model
	tex  map[string]string // for each name
	base string            // the file's name, without its folder or anything that could end a comment
}

// ParseModel reads the text of a model file, such as
//
//	gaussian r, bearing
//	east  = r*sin(bearing)
//	north = r*cos(bearing)
//
// It refuses what has no closed form, with an error that starts FILE:LINE:COLUMN.
// The file's name also gives the model its own, which starts the kernels' names in C.
func ParseModel(filename string, text []byte) (*Model, error) {
	file, err := modelfile.Parse(filename, text)
	if err != nil {
		return nil, err
	}
	base := regexp.MustCompile(`[^\pL\pN._+ -]`).ReplaceAllString(filepath.Base(filename), "_")
	return &Model{*file, typeset.Names(file.Given, slices.Concat(file.Inputs, file.Outputs)), base}, nil
}

func (m *Model) name() string {
	stem := strings.TrimSuffix(m.base, filepath.Ext(m.base))
	name := strings.Trim(regexp.MustCompile(`[^A-Za-z0-9]+`).ReplaceAllString(stem, "_"), "_")
	if name == "" || name[0] <= '9' {
		return strings.TrimSuffix("model_"+name, "_")
	}
	return name
}

// word returns the file's name as a word of a command.
func (m *Model) word() string {
	if strings.Contains(m.base, " ") {
		return `"` + m.base + `"`
	}
	return m.base
}

func (m *Model) inputs() []array {
	n := len(m.file.Inputs)
	all := []array{{"given", []int{len(m.file.Given)}}, {"mu", []int{n}}, {"sigma", []int{n, n}}}
	if len(m.file.Given) == 0 {
		return all[1:]
	}
	return all
}

func (m *Model) outputs() []string { return m.file.Outputs }

func (m *Model) about() string { return "the outputs of " + m.base }

func (m *Model) conventions() string {
	text := fmt.Sprintf("The inputs %s are Gaussian, with mean mu and covariance sigma, of which only the lower triangle is read. ", tuple(m.file.Inputs))
	if blocks := m.blocks(m.file.Inputs); len(blocks) > 1 {
		text += "These groups are independent, so the covariances between them are not read: " + strings.Join(blocks, ", ") + ". "
	}
	if len(m.file.Given) > 0 {
		text += "given is " + tuple(m.file.Given) + ". "
	}
	return text + "The outputs are " + tuple(m.file.Outputs) + "."
}

// blocks groups the inputs, under any names, as they were declared.
func (m *Model) blocks(inputs []string) (all []string) {
	start := 0
	for k, block := range m.file.Blocks {
		if k+1 == len(inputs) || m.file.Blocks[k+1] != block {
			all, start = append(all, tuple(inputs[start:k+1])), k+1
		}
	}
	return all
}

func tuple(names []string) string { return "(" + strings.Join(names, ", ") + ")" }
