package solution_test

import (
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

func longLog(t *testing.T, rows int) *contact.Log {
	t.Helper()
	var text strings.Builder
	text.WriteString("time,bearing_deg,x_m,y_m,vx_mps,vy_mps\n")
	for i := range rows {
		sin, cos := math.Sincos(float64(i) / 300)
		fmt.Fprintf(&text, "%d,%.1f,%.2f,%.2f,%.3f,%.3f\n", i, units.Compass(math.Atan2(9000-1500*sin, 4000-1500*cos)), 1500*sin, 1500*cos, 5*cos, -5*sin)
	}
	log, err := contact.Load([]logfile.Input{{Name: "long.csv", Reader: strings.NewReader(text.String())}}, contact.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return log
}

var smoothing = solution.Options{Estimator: estimator.Default, Settings: estimator.Defaults(estimator.Default), Smooth: true}

func TestSmoothingHoldsUnderAKilobyteARow(t *testing.T) {
	const rows = 30_000
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before, held := heap(), 0.0
	_, err := solution.Solve(longLog(t, rows), smoothing, func(*solution.Row) error {
		if held == 0 {
			held = (heap() - before) / rows
		}
		return nil
	})
	if err != nil || held <= 0 || held > 1000 {
		t.Errorf("%.0f bytes are held for each row (%v)", held, err)
	}
}

func TestSmoothingRefusesPastItsLimitBeforeAnyWork(t *testing.T) {
	log := longLog(t, 10)
	log.Bearings = solution.MaxSmoothed + 1
	if tracks, err := solution.Solve(log, smoothing, nil); len(tracks) > 0 || err == nil || !strings.Contains(err.Error(), "limit of 2000000") {
		t.Errorf("got %d tracks, and %v", len(tracks), err)
	}
}
