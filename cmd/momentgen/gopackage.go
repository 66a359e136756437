package main

import (
	"cmp"
	"errors"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// packageIn returns the name of the Go package that the output will join, if there is one.
func packageIn(folder string) string {
	if folder == "" {
		return os.Getenv("GOPACKAGE") // set by go generate
	}
	// The user's own files decide, since generated ones may be left from before the package was named.
	all, _ := build.ImportDir(folder, 0) // Even with an error, it lists the files that could be read.
	own := ""
	for _, name := range slices.Concat(all.GoFiles, all.CgoFiles) {
		if own == "" && !strings.HasSuffix(name, "_gen.go") {
			own = packageOf(filepath.Join(folder, name))
		}
	}
	return cmp.Or(own, all.Name)
}

func packageOf(path string) string {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly)
	if err != nil {
		return ""
	}
	return file.Name.Name
}

// packageClash returns an error if the Go files in the folder disagree about their package.
func packageClash(folder string) error {
	_, err := build.ImportDir(folder, 0)
	if _, ok := errors.AsType[*build.MultiplePackageError](err); ok {
		return err
	}
	return nil
}
