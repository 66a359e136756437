// Package results writes estimates as CSV, JSON Lines, GeoJSON, or solutions
// for Debrief. It writes only whole rows, and names from a log stay text.
package results

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
)

// A Format is a flag.Value that names an output format.
type Format string

// The formats.
const (
	CSV        Format = "csv"
	JSONLines  Format = "jsonl"
	GeoJSON    Format = "geojson"
	TMA        Format = "tma" // positions if the log is geographic; otherwise as TMABearing
	TMABearing Format = "tma-rb"
)

// Set reads the name of a format, or the usual extension of its files.
func (f *Format) Set(name string) error {
	switch name = strings.ToLower(name); Format(name) {
	case CSV, JSONLines, GeoJSON, TMA, TMABearing:
		*f = Format(name)
	case "ndjson", "json":
		*f = JSONLines
	case "rep", "dsf", "replay":
		*f = TMA
	default:
		return errors.New("want csv, jsonl, geojson, tma or tma-rb")
	}
	return nil
}

func (f Format) String() string { return string(f) }

// Suits reports whether a file's name is one that the format goes by, or has no
// extension to say otherwise.
func (f Format) Suits(path string) bool {
	extensions := map[Format]string{CSV: ".csv", JSONLines: ".jsonl .ndjson", GeoJSON: ".geojson .json", TMA: ".rep .dsf .replay .tma", TMABearing: ".rep .dsf .replay .tma .tma-rb"}
	extension := strings.ToLower(filepath.Ext(path))
	return extension == "" || slices.Contains(strings.Fields(extensions[f]), extension)
}

// FormatOf returns the format that a file's name suggests, or else CSV.
func FormatOf(path string) Format {
	var f Format
	if f.Set(strings.TrimPrefix(filepath.Ext(path), ".")) != nil {
		return CSV
	}
	return f
}

// A Writer writes rows in batches. Formatting a row costs half as much as
// tracking it, so a full batch is written while the next is gathered.
type Writer struct {
	out     io.Writer
	format  Format
	log     *contact.Log
	encoder encoder[record] // chosen at the first row, by when a live log is known

	gathered []solution.Row
	busy     sync.WaitGroup

	// These belong to whoever writes a batch.
	batch  []solution.Row
	record record
	buffer []byte
	err    error // the first failure
}

const batchSize = 4096

// NewWriter returns a writer for the estimates of a log.
func NewWriter(out io.Writer, format Format, log *contact.Log) *Writer {
	return &Writer{out: out, format: format, log: log}
}

func (w *Writer) begin() (err error) {
	if w.format == TMA || w.format == TMABearing {
		w.encoder = &replay{positions: w.format == TMA && w.log.Geographic}
	} else if w.encoder, err = tableEncoder(w.format, w.log, columnsOf(w.log), (*record).place); err != nil {
		return err
	}
	w.buffer = w.encoder.begin(w.buffer)
	return nil
}

// Write adds a row. It may return the failure of an earlier one.
func (w *Writer) Write(row *solution.Row) error {
	if w.encoder == nil {
		if err := w.begin(); err != nil {
			return err
		}
	}
	if w.gathered = append(w.gathered, *row); len(w.gathered) < batchSize {
		return nil
	}
	err := w.takeBatch()
	w.busy.Go(w.writeBatch)
	return err
}

func (w *Writer) takeBatch() error {
	w.busy.Wait()
	w.batch, w.gathered = w.gathered, w.batch[:0]
	return w.err
}

func (w *Writer) writeBatch() {
	for i := 0; i < len(w.batch) && w.err == nil; i++ {
		if row := &w.batch[i]; w.record.fill(row, w.log) {
			w.buffer = w.encoder.row(w.buffer, &w.record)
		} else {
			w.err = row.Where.Wrap(errors.New("the estimate is not finite: check the log's units and the flags"))
		}
	}
	if len(w.buffer) == 0 {
		return
	}
	if _, err := w.out.Write(w.buffer); err != nil && w.err == nil {
		w.err = fmt.Errorf("writing the estimates: %w", err)
	}
	w.buffer = w.buffer[:0]
}

// Flush writes the rows so far.
func (w *Writer) Flush() error {
	if err := w.takeBatch(); err != nil {
		return err
	}
	w.writeBatch()
	return w.err
}

// Close ends the output. It does not close the underlying writer.
func (w *Writer) Close() error {
	if err := w.Flush(); err != nil || w.encoder == nil {
		return err
	}
	w.buffer = w.encoder.end(w.buffer)
	return w.Flush()
}
