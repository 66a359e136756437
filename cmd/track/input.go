package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// open opens the logs that the operands name. An interrupt fails their reads.
func (f *inputFlags) open(ctx context.Context, std stdio, operands []string) (inputs []logfile.Input, closeAll func(), err error) {
	switch {
	case f.example && len(operands) > 0:
		return nil, nil, usageErrorf("give -example or %s, not both", operands[0])
	case f.example:
		return []logfile.Input{{Name: "example.csv", Reader: strings.NewReader(exampleLog)}}, func() {}, nil
	case len(operands) == 0:
		return nil, nil, usageErrorf("no log given: name a file, or - for standard input, or try -example")
	}

	var files []*os.File
	closeAll = func() {
		for _, file := range files {
			_ = file.Close()
		}
	}
	for i, path := range operands {
		if slices.ContainsFunc(operands[:i], func(other string) bool { return other == path || sameFile(other, path) }) {
			closeAll()
			return nil, nil, usageErrorf("%s is given twice", path)
		}
		in := logfile.Input{Name: "standard input", Reader: std.in}
		if path != "-" {
			file, size, err := openLog(path)
			if err != nil {
				closeAll()
				return nil, nil, err
			}
			in, files = logfile.Input{Name: path, Reader: file, Size: size}, append(files, file)
		}
		in.Reader = &interruptible{ctx: ctx, reader: in.Reader, blocks: in.Size == 0}
		inputs = append(inputs, in)
	}
	return inputs, closeAll, nil
}

func openLog(path string) (*os.File, int64, error) {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		err = errors.New("it is a folder")
	}
	var file *os.File
	if err == nil {
		file, err = os.Open(path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, 0, fmt.Errorf("cannot read %s: %w", path, err)
	}
	if !info.Mode().IsRegular() {
		return file, 0, nil
	}
	return file, info.Size(), nil
}

// refuseToReplace returns an error if standard output, or one of the outputs,
// is one of the inputs. The input "-" is whatever standard input reads.
func refuseToReplace(std stdio, inputs []string, outputs ...string) error {
	for _, input := range inputs {
		reads := func(output any) bool { return sameFile(output, input) || input == "-" && sameFile(output, std.in) }
		for _, path := range outputs {
			if reads(path) {
				return usageErrorf("%s is an input: write to another file", path)
			}
		}
		if reads(std.out) {
			return usageErrorf("standard output goes to an input: write to another file")
		}
	}
	return nil
}

// sameFile reports whether two paths, or open streams, are one ordinary file.
func sameFile(a, b any) bool {
	stat := func(x any) (info fs.FileInfo) {
		switch x := x.(type) {
		case string:
			info, _ = os.Stat(x)
		case *os.File:
			info, _ = x.Stat()
		}
		return info
	}
	first, second := stat(a), stat(b)
	return first != nil && second != nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// interruptible is a reader that gives up on a blocked read when ctx ends.
type interruptible struct {
	ctx    context.Context
	reader io.Reader
	blocks bool   // it may be a pipe or a terminal
	buffer []byte // its own, since an abandoned read may yet fill it
}

func (r *interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	if !r.blocks {
		return r.reader.Read(p)
	}
	r.buffer = slices.Grow(r.buffer[:0], len(p))[:len(p)]
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = r.reader.Read(r.buffer)
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, r.buffer[:n]), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}

// flushingReader writes out the estimates so far before each wait for input.
// That keeps a live log prompt, and a fast one cheap.
type flushingReader struct {
	io.Reader
	flush func() error
}

func (r *flushingReader) Read(p []byte) (int, error) {
	if err := r.flush(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}
