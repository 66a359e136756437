package main

import (
	"bytes"
	"cmp"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/sys/cpu"
)

var (
	//go:embed baseline.py
	script []byte
	//go:embed c
	sources embed.FS
)

// A peer is SymPy's code as one set of flags compiles it.
type peer struct{ name, flags string }

// peers returns those that this processor can run.
func peers() []peer {
	// gcc would join sin and cos into a call that has no vector form.
	const vector = "-O3 -ffast-math -fopenmp-simd -fno-builtin-cos -DVECTOR "
	all := []peer{{"scalar", "-O3 -ffast-math -march=native"}}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		all = append(all, peer{"AVX2", vector + "-march=haswell"})
	}
	if cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL {
		all = append(all, peer{"AVX512", vector + "-march=skylake-avx512 -mprefer-vector-width=512"})
	}
	return all
}

// build returns the path of the peer's program in dir. It makes only what is not yet there.
func (p peer) build(dir string) (string, error) {
	program := filepath.Join(dir, "sympy-"+p.name+".exe")
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	c := filepath.Join(dir, "c")
	if _, err := os.Stat(c); err != nil {
		if err := derive(c); err != nil {
			return "", err
		}
	}
	arguments := append(strings.Fields(p.flags), "-o", program, filepath.Join(c, "kernel.c"), filepath.Join(c, "driver.c"), "-lm")
	if _, err := pipe(nil, cmp.Or(os.Getenv("CC"), "gcc"), arguments...); err != nil {
		return "", err
	}
	// A loop that stayed scalar would flatter the kernels.
	binary, err := os.ReadFile(program)
	if err == nil && p.name != "scalar" && !bytes.Contains(binary, []byte("_ZGV")) {
		return "", fmt.Errorf("the %s peer was not vectorised: it needs glibc's vector functions", p.name)
	}
	return program, err
}

// derive writes all the C into a new folder.
func derive(dir string) error {
	body, err := pipe(script, cmp.Or(os.Getenv("PYTHON"), "python3"), "-")
	if err != nil {
		return fmt.Errorf("%w\nset PYTHON to an interpreter that has SymPy", err)
	}
	c, err := fs.Sub(sources, "c")
	if err != nil {
		return err
	}
	if err := os.CopyFS(dir, c); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "sympy.h"), body, 0o666)
}

func pipe(input []byte, name string, args ...string) ([]byte, error) {
	cmd := exec.Command(name, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("running %s: %w", name, err)
	}
	return output, nil
}
