package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// checkBatch refuses to put -batch and -kernels in one package by separate
// runs, since each would then declare the same names.
func (o options) checkBatch() error {
	switch {
	case o.Batch && o.folder == "" && o.isGo():
		return errors.New("-batch writes several files, so it needs -o DIR")
	case o.Batch == o.Kernels || o.folder == "" || !o.isGo():
		return nil
	}
	other := "batch_gen.go"
	if o.Batch {
		other = "kernels_gen.go"
	}
	if _, err := os.Stat(filepath.Join(o.folder, other)); err == nil {
		return fmt.Errorf("%s holds %s: give -kernels and -batch together, or choose another folder", o.folder, other)
	}
	return nil
}
