// Package results writes estimates as CSV, JSON Lines, GeoJSON, or solutions
// for Debrief. It writes only whole rows, and names from a log stay text.
package results

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
)

// A Format names an output format.
type Format uint8

// The formats.
const (
	CSV Format = iota
	JSONLines
	GeoJSON
	TMA // positions if the log is geographic; otherwise as TMABearing
	TMABearing
)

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
		r := &replay{w.format == TMA && w.log.Geographic, map[*contact.Contact]string{}, map[string]bool{}}
		w.encoder.row = r.row
	} else if w.encoder, err = tableEncoder(w.format, w.log, columnsOf(w.log), (*record).place); err != nil {
		return err
	}
	w.buffer = append(w.buffer, w.encoder.head...)
	return nil
}

// Write adds a row. It may return the failure of an earlier one.
func (w *Writer) Write(row *solution.Row) error {
	if w.encoder.row == nil {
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
	if err := w.Flush(); err != nil {
		return err
	}
	w.buffer = append(w.buffer, w.encoder.tail...)
	return w.Flush()
}
