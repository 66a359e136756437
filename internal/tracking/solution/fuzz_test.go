package solution_test

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/output/results"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/estimator"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// FuzzSolve takes any text all the way to estimates, as one or two files and as
// a live log. Whatever the readers let through must give finite numbers.
func FuzzSolve(f *testing.F) {
	f.Add("time,brg,x_m,y_m,vx_mps,vy_mps,true_x,true_y\n0,45,0,0,0,6,1,1\n10,46,0,60,0,6,,\n10,47,,,6,0,0,60\n30,,1e5,0,,,,\n", "", false)
	f.Add("t,brg,mirror,sensor,label,hdg\n0,45,315,a,x,0\n5,46,314,a,y,0\n9,47,,b,x,9\n", "t,lat,lon\n0,90,0\n4,89.999,1\n9,89.998,2\n", true)
	f.Add("t,brg,lat,lon,cog,sog\n0,45,,,0,9\n9,45,1,1,0,9\n8,45,,,90,9\n20,50,1,1.001,,\n", "t,cog,speed_kn\n0,0,5\n30,9,5\n", false)
	f.Add(";SENSOR2: 240314 120000 A @A NULL 45 315 NULL NULL T x\n;SENSOR: 240314 120010 A @A 1 2 4 N 4 5 6 E 46 0 T x\n"+
		"240314 120000 A @A 1 2 3 N 4 5 6 E 0 12 0\n240314 120010 A @A 1 2 5 N 4 5 6 E 0 12 0\n240314 120000 B @A 1 3 3 N 4 6 6 E 0 0 0\n", "", true)
	f.Fuzz(solveAll)
}

func solveAll(t *testing.T, first, second string, option bool) {
	input := func(name, text string) logfile.Input {
		return logfile.Input{Name: name, Reader: strings.NewReader(text)}
	}
	inputs := []logfile.Input{input("first", first)}
	if second != "" {
		inputs = append(inputs, input("second", second))
	}
	o := contact.Options{Options: logfile.Options{Relative: option}}
	if log, err := contact.Load(inputs, o); err == nil {
		solve(t, log, option)
	}
	solve(t, contact.Follow(input("first", first), o, func(string) {}), false)
}

func solve(t *testing.T, log *contact.Log, smooth bool) {
	writer := results.NewWriter(io.Discard, results.CSV, log)
	o := solution.Options{Estimator: "cfe", Settings: estimator.Defaults("cfe"), Smooth: smooth}
	tracks, err := solution.Solve(log, o, writer.Write)
	if err := writer.Close(); err != nil {
		t.Error(err)
	}
	if err != nil {
		if strings.Contains(err.Error(), "NaN") && !strings.Contains(err.Error(), `"`) {
			t.Error(err)
		}
		return
	}
	var text strings.Builder
	if err := summary.Write(&text, summary.Of(tracks, units.Metric), nil); err != nil || strings.Contains(text.String(), "NaN") || strings.Contains(text.String(), "Inf") {
		t.Error(text.String(), err)
	}
}

// Mutating bytes seldom yields a long valid table, so these are made whole,
// with holes, repeated and late times, jumps, and several contacts.
func TestUntidyTablesGiveFiniteEstimates(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	table := func(columns ...string) string {
		text, holes := "time,"+strings.Join(columns, ",")+"\n", random.Float64()*random.Float64()
		for row, time := 0, 0; row < random.IntN(120); row++ {
			time += []int{0, 1, 1, 10, 10, 900, -5}[random.IntN(7)]
			text += strconv.Itoa(time)
			for _, name := range columns {
				switch text += ","; {
				case random.Float64() < holes:
				case name == "sensor", name == "label":
					text += strconv.Itoa(random.IntN(3))
				case name == "lat", name == "lon":
					text += fmt.Sprint(80 + random.Float64()*math.Pow10(1-random.IntN(6)))
				default:
					text += strconv.Itoa(90 * random.IntN(4))
				}
			}
			text += "\n"
		}
		return text
	}
	navigation := [][]string{{"lat", "lon"}, {"x_m", "y_m"}, {"cog", "speed_kn"}, {"lat", "lon", "hdg", "speed_kn"}, {"x_m", "y_m", "vx_mps", "vy_mps"}}
	bearings := [][]string{{"brg_deg"}, {"brg_deg", "mirror_deg"}, {"brg_deg", "sensor"}, {"brg_deg", "label", "true_x_m", "true_y_m"}}
	for i := range 600 {
		first, second := bearings[random.IntN(len(bearings))], ""
		if i%3 > 0 {
			first = slices.Concat(first, navigation[random.IntN(len(navigation))])
		}
		if i%3 < 2 {
			second = table(navigation[random.IntN(len(navigation))]...)
		}
		solveAll(t, table(first...), second, random.IntN(2) == 0)
	}
}
