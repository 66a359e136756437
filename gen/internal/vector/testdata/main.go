// This program reads the columns of each kernel, runs it, and writes them back.
package main

import (
	"encoding/gob"
	"log"
	"os"
)

// mark stands in for scalar code. It shows that a lane was left, and with which first input.
func mark(prior *[batchInputs]float64, outputs [][]float64, i int) {
	outputs[0][i], outputs[1][i] = -12345, prior[0]
}

func main() {
	var kernels [][][]float64
	if err := gob.NewDecoder(os.Stdin).Decode(&kernels); err != nil {
		log.Fatal(err)
	}
	for k, columns := range kernels {
		if err := batchKernel(k).run(columns, ""); err != nil {
			log.Fatal(err)
		}
	}
	out := gob.NewEncoder(os.Stdout)
	if err := out.Encode(batchLanes); err != nil {
		log.Fatal(err)
	}
	if err := out.Encode(kernels); err != nil {
		log.Fatal(err)
	}
}
