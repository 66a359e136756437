package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"
)

func endlessLog(t testing.TB, rows int) string {
	var log strings.Builder
	log.WriteString(planeHeader + "\n")
	for i := range rows {
		log.WriteString(endlessRow(i))
	}
	return tempFile(t, "long.csv", log.String())
}

// BenchmarkRunMillion is all of "track run -filter cfe" on a million rows, of
// which one in twenty is in a turn.
func BenchmarkRunMillion(b *testing.B) {
	args := []string{"run", "-filter", "cfe", endlessLog(b, 1_000_000)}
	for b.Loop() {
		if err := dispatch(b.Context(), stdio{out: io.Discard, err: io.Discard}, args); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkRunMillionBaseline reads the same file with encoding/csv and strconv,
// and writes as many numbers, to as many decimals.
func BenchmarkRunMillionBaseline(b *testing.B) {
	path := endlessLog(b, 1_000_000)
	for b.Loop() {
		if err := copyNumbers(io.Discard, path); err != nil {
			b.Fatal(err)
		}
	}
}

func copyNumbers(out io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	reader, writer := csv.NewReader(bufio.NewReaderSize(file, 64<<10)), csv.NewWriter(out)
	reader.ReuseRecord = true
	if _, err := reader.Read(); err != nil {
		return err
	}
	decimals := []int{0, 5, 3, 3, 3, 5, 4, 3, 3, 5}
	numbers, row := make([]float64, 6), make([]string, len(decimals))
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			writer.Flush()
			return writer.Error()
		}
		if err != nil {
			return err
		}
		for i, cell := range record {
			if numbers[i], err = strconv.ParseFloat(cell, 64); err != nil {
				return err
			}
		}
		for i := range row {
			row[i] = strconv.FormatFloat(numbers[i%len(numbers)], 'f', decimals[i], 64)
		}
		if err := writer.Write(row); err != nil {
			return err
		}
	}
}
