// Pictures draws the manual's diagrams into the folder that it is given.
package main

import (
	"fmt"
	"os"
	"path/filepath"

	"gonum.org/v1/plot/vg"

	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/util/atomicfile"
)

// A picture is a chart, with its file's name and its description for a screen reader.
type picture struct {
	name, description string
	chart             chart.Chart
	width             vg.Length
}

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: pictures FOLDER")
		os.Exit(2)
	}
	if err := draw(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "pictures:", err)
		os.Exit(1)
	}
}

func draw(folder string) error {
	for _, subject := range []func() ([]picture, error){turn, posterior, region} {
		pictures, err := subject()
		if err != nil {
			return err
		}
		for _, p := range pictures {
			if err := atomicfile.WriteFile(filepath.Join(folder, p.name+".svg"), p.chart.SVG(p.width, p.description)); err != nil {
				return err
			}
		}
	}
	return nil
}
