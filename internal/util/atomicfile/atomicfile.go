// Package atomicfile writes files that appear whole or not at all.
//
// The content goes to a hidden file in the same folder, which replaces the
// destination only once it is complete. A symbolic link is followed, and an
// existing file keeps its permissions. A device or a pipe cannot be replaced,
// so it is written directly.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces the file at path with data.
func WriteFile(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Write replaces the file at path with what fill writes, through a buffer. If
// fill or any write fails, the file is left as it was.
func Write(path string, fill func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()

	w := bufio.NewWriter(f)
	if err := fill(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return f.Commit()
}

// A File is content on its way to a path. It is not buffered.
type File struct {
	name   string // as the caller gave it, for messages
	target string // what Commit replaces; empty when writing directly
	file   *os.File
	err    error // the first failed write
}

// Create starts a file that Commit will put at path. Callers defer Discard.
func Create(path string) (*File, error) {
	f := &File{name: path}
	if err := f.open(); err != nil {
		return nil, f.describe(err)
	}
	return f, nil
}

func (f *File) open() error {
	old, err := os.Stat(f.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return f.openBeside(f.name, 0o666)
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("it is a folder")
	case !old.Mode().IsRegular():
		f.file, err = os.OpenFile(f.name, os.O_WRONLY, 0)
		return err
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("it is read-only")
	}
	target, err := filepath.EvalSymlinks(f.name)
	if err != nil {
		return err
	}
	if err := f.openBeside(target, old.Mode().Perm()); err != nil {
		return err
	}
	// Undo the umask. Some file systems have no permissions to set.
	_ = f.file.Chmod(old.Mode().Perm())
	return nil
}

func (f *File) openBeside(target string, perm fs.FileMode) (err error) {
	f.target = target
	draft := filepath.Join(filepath.Dir(target), "."+rand.Text()+".tmp")
	f.file, err = os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	return err
}

// Write implements io.Writer. After a failed write, Commit fails too.
func (f *File) Write(p []byte) (int, error) {
	if f.err != nil {
		return 0, f.err
	}
	n, err := f.file.Write(p)
	f.err = f.describe(err)
	return n, f.err
}

// Commit puts the file in place.
func (f *File) Commit() error {
	defer f.Discard()
	if f.err != nil {
		return f.err
	}
	if f.target == "" {
		return f.describe(f.file.Close())
	}
	if err := f.file.Sync(); err != nil {
		return f.describe(err)
	}
	// Windows cannot rename an open file.
	if err := f.file.Close(); err != nil {
		return f.describe(err)
	}
	return f.describe(os.Rename(f.file.Name(), f.target))
}

// Discard abandons the file. After Commit it does nothing.
func (f *File) Discard() {
	_ = f.file.Close()
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
}

// describe names the destination in err, in place of the hidden file.
func (f *File) describe(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}
