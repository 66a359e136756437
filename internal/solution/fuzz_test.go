package solution_test

import (
	"io"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/contact"
	"github.com/logpolar-go/logpolar/internal/estimator"
	"github.com/logpolar-go/logpolar/internal/logfile"
	"github.com/logpolar-go/logpolar/internal/results"
	"github.com/logpolar-go/logpolar/internal/solution"
)

// FuzzSolve takes any text all the way to estimates, as one or two files and as
// a live log. Whatever the readers let through must give finite numbers.
func FuzzSolve(f *testing.F) {
	f.Add("time,brg,x_m,y_m,vx_mps,vy_mps,true_x,true_y\n0,45,0,0,0,6,1,1\n10,46,0,60,0,6,,\n10,47,,,6,0,0,60\n30,,1e5,0,,,,\n", "", false)
	f.Add("t,brg,mirror,sensor,label,hdg\n0,45,315,a,x,0\n5,46,314,a,y,0\n9,47,,b,x,9\n", "t,lat,lon\n0,90,0\n4,89.999,1\n9,89.998,2\n", true)
	f.Add("t,brg,lat,lon,cog,sog\n0,45,,,0,9\n9,45,1,1,0,9\n8,45,,,90,9\n20,50,1,1.001,,\n", "t,cog,speed_kn\n0,0,5\n30,9,5\n", false)
	f.Add(";SENSOR2: 240314 120000 A @A NULL 45 315 NULL NULL T x\n;SENSOR: 240314 120010 A @A 1 2 4 N 4 5 6 E 46 0 T x\n"+
		"240314 120000 A @A 1 2 3 N 4 5 6 E 0 12 0\n240314 120010 A @A 1 2 5 N 4 5 6 E 0 12 0\n240314 120000 B @A 1 3 3 N 4 6 6 E 0 0 0\n", "", true)
	f.Fuzz(func(t *testing.T, first, second string, option bool) {
		input := func(name, text string) logfile.Input {
			return logfile.Input{Name: name, Reader: strings.NewReader(text)}
		}
		inputs := []logfile.Input{input("first", first)}
		if second != "" {
			inputs = append(inputs, input("second", second))
		}
		o := contact.Options{Relative: option}
		if log, err := contact.Load(inputs, o); err == nil {
			solve(t, log, option)
		}
		solve(t, contact.Follow(input("first", first), o, func(string) {}), false)
	})
}

func solve(t *testing.T, log *contact.Log, smooth bool) {
	writer := results.NewWriter(io.Discard, results.CSV, log)
	o := solution.Options{Estimator: "cfe", Settings: estimator.Defaults("cfe"), Smooth: smooth}
	tracks, err := solution.Solve(log, o, func(row *solution.Row) error {
		if err := writer.Write(row); err != nil {
			t.Error(err)
		}
		return nil
	})
	if err != nil {
		if strings.Contains(err.Error(), "NaN") && !strings.Contains(err.Error(), `"`) {
			t.Error(err)
		}
		return
	}
	for _, track := range tracks {
		for _, lines := range [][]string{track.Answer(), track.Events(), track.Assumptions()} {
			if text := strings.Join(lines, "\n"); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
				t.Error(text)
			}
		}
	}
}
