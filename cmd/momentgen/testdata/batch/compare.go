// This program compares batch kernels with scalar ones. A test supplies main.
package main

import (
	"log"
	"math"
	"math/rand/v2"
	"reflect"
)

const n = 37

var random = rand.New(rand.NewPCG(1, 1))

// walk visits the leaves of nested arrays, in order.
func walk(v reflect.Value, index []int, visit func(reflect.Value, []int)) {
	if v.Kind() != reflect.Array {
		visit(v, index)
		return
	}
	for i := range v.Len() {
		walk(v.Index(i), append(index, i), visit)
	}
}

func at(v reflect.Value, index []int) reflect.Value {
	for _, i := range index {
		v = v.Index(i)
	}
	return v
}

// draw returns a column of an input. The covariances have a dominant
// diagonal, and no upper triangle. Some are vague enough for scalar code.
func draw(index []int) []float64 {
	if len(index) == 2 && index[0] < index[1] {
		return nil
	}
	column := make([]float64, n)
	for i := range column {
		switch column[i] = 0.5 + random.Float64(); {
		case len(index) < 2:
		case index[0] != index[1]:
			column[i] = 0.01 * (column[i] - 1)
		case i%5 == 3 && index[0] == 1:
			column[i] *= 150 * float64(i%2+1)
		default:
			column[i] *= 0.2
		}
	}
	return column
}

func compare(name string, batch, scalar any) {
	f := reflect.ValueOf(batch)
	arguments := make([]reflect.Value, f.Type().NumIn())
	for i := range arguments {
		arguments[i] = reflect.New(f.Type().In(i).Elem())
		if i > 0 {
			walk(arguments[i].Elem(), nil, func(v reflect.Value, _ []int) { v.Set(reflect.ValueOf(draw(nil))) })
		}
	}
	in := arguments[0].Elem()
	for j := range in.NumField() {
		walk(in.Field(j), nil, func(v reflect.Value, index []int) { v.Set(reflect.ValueOf(draw(index))) })
	}
	if err := f.Call(arguments)[0]; !err.IsNil() {
		log.Fatalf("%s: %v", name, err)
	}

	for i := range n {
		prior := make([]reflect.Value, in.NumField())
		for j := range prior {
			prior[j] = reflect.New(reflect.TypeOf(scalar).In(j)).Elem()
			walk(prior[j], nil, func(v reflect.Value, index []int) {
				if column := at(in.Field(j), index); column.Len() > 0 {
					v.Set(column.Index(i))
				}
			})
		}
		for j, result := range reflect.ValueOf(scalar).Call(prior) {
			walk(result, nil, func(want reflect.Value, index []int) {
				got := at(arguments[1+j].Elem(), index).Index(i).Float()
				if !(math.Abs(got-want.Float()) <= 1e-10*max(1, math.Abs(got))) {
					log.Fatalf("%s: prior %d, result %d%v is %v, and the scalar kernel's is %v", name, i, j, index, got, want)
				}
			})
		}
	}
}
