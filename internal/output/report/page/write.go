package page

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/logpolar-go/logpolar/internal/util/atomicfile"
)

// Write saves the page at path, and each figure as an SVG file in figureDir.
// Every file appears whole or not at all, and the page appears last. If any
// would replace one of the inputs, nothing is written.
//
// When path is a device or a pipe, only the page is written.
func (p *Page) Write(path, figureDir string, inputs []string) error {
	html, drawings, err := p.render()
	if err != nil {
		return err
	}
	if err := CheckPaths(path, figureDir, inputs); err != nil {
		return err
	}
	if len(drawings) == 0 || isStream(path) {
		return atomicfile.WriteFile(path, html)
	}

	for _, d := range drawings {
		if err := spare(filepath.Join(figureDir, d.name), inputs); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(figureDir, 0o777); err != nil {
		return fmt.Errorf("cannot save the figures: %w", err)
	}
	for _, d := range drawings {
		if err := atomicfile.WriteFile(filepath.Join(figureDir, d.name), d.svg); err != nil {
			return err
		}
	}
	return atomicfile.WriteFile(path, html)
}

// CheckPaths returns an error if path is one of the inputs or cannot be
// written, or if figureDir cannot be a folder. It changes nothing.
func CheckPaths(path, figureDir string, inputs []string) error {
	if err := spare(path, inputs); err != nil || isStream(path) {
		return err
	}
	if info, err := os.Stat(figureDir); err == nil && !info.IsDir() {
		return fmt.Errorf("cannot save the figures in %s: it is not a folder", figureDir)
	}
	f, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	f.Discard()
	return nil
}

// isStream reports whether path is a device or a pipe.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// spare returns an error if path is one of the inputs, under any name.
func spare(path string, inputs []string) error {
	file, _ := os.Stat(path) // With no file, nothing is the same as it.
	for _, input := range inputs {
		if other, err := os.Stat(input); err == nil && os.SameFile(file, other) {
			return fmt.Errorf("cannot write %s: it would replace the input %s", path, input)
		}
	}
	return nil
}
