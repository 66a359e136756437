// Package models compares the kernels of momentgen's example models with an
// unscented transform and with linearisation, for speed and for accuracy.
package models

//go:generate go run ../../../cmd/momentgen -model ../../../cmd/momentgen/examples/radar.model -kernels -batch -package radar -o radar
//go:generate go run ../../../cmd/momentgen -model ../../../cmd/momentgen/examples/unicycle.model -kernels -package unicycle -o unicycle
//go:generate go run ../../../cmd/momentgen -model ../../../cmd/momentgen/examples/turn3d.model -kernels -package turn3d -o turn3d
