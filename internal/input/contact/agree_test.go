package contact

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A generator writes a random log in which hindsight earns nothing: the rows are
// in order, the navigation is exact, and remarks are the exception.
type generator struct {
	*rand.Rand
	fused, replay, relative, placed, bearingFirst bool
	every                                         int // steps between positions; 0 for a position in each bearing's row
	labels                                        string
	text                                          strings.Builder
	lines                                         int
	targets                                       map[int]string // by line
}

func generate(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), targets: map[int]string{}, fused: seed%3 == 0}
	g.replay, g.placed, g.bearingFirst, g.every = g.IntN(2) == 0, g.IntN(3) == 0, g.IntN(2) == 0, g.IntN(4)
	g.relative = !g.replay && g.IntN(3) == 0
	g.labels = []string{"none", "serial", "minute", "names", "remarks", "remarks", "column"}[g.IntN(7)]
	sensors, targets, stagger, steps := 1+g.IntN(2), 1+g.IntN(3)*g.IntN(6), g.IntN(2), 12*(3+g.IntN(3))
	if g.replay {
		g.every = max(g.every, 1)
		g.labels = strings.Replace(g.labels, "column", "names", 1)
	} else {
		g.write("time,ship,sensor,contact,label,%sbearing,lat,lon,course,speed_mps,heading", map[bool]string{true: "relative "}[g.relative])
	}
	if g.labels == "none" || g.labels == "serial" || g.labels == "minute" {
		targets = 1
	}
	for step := 0; step <= steps; step++ {
		logs := g.every > 0 && step%g.every == 0
		if logs && !g.bearingFirst {
			g.row(30*step, "", "", "", math.NaN())
		}
		for i := range targets * sensors {
			target, sensor := i/sensors, string(rune('A'+i%sensors))
			if step == steps || step < target%3*target { // Some targets appear later.
				continue
			}
			t := 30*step + stagger*target
			if logs && g.bearingFirst && t > 30*step {
				g.row(30*step, "", "", "", math.NaN())
				logs = false
			}
			bearing := 30*float64(target) + 0.2*float64(step) + 0.3*g.NormFloat64()
			if step > 3 && g.IntN(40) == 0 {
				bearing = math.NaN()
			}
			contact, label := g.name(t, step, target)
			g.row(t, sensor, contact, label, bearing)
			g.targets[g.lines] = fmt.Sprint(sensor, target)
		}
		if logs && g.bearingFirst {
			g.row(30*step, "", "", "", math.NaN())
		}
	}
	return g
}

func (g *generator) name(t, step, target int) (contact, label string) {
	switch name := fmt.Sprint("T", target); {
	case g.labels == "column":
		return name, ""
	case g.labels == "serial":
		return "", fmt.Sprint("cut ", t)
	case g.labels == "minute":
		return "", fmt.Sprintf("12%02d", t/60)
	case g.labels == "none":
		return "", ""
	case g.labels == "remarks" && step == 0 && target == 0 && g.IntN(2) == 0, g.labels == "remarks" && step > 20 && g.IntN(20) == 0:
		if g.IntN(2) == 0 && (step > 0 || !g.fused) { // A fused row with no label is not held at the start.
			return "", ""
		}
		return "", fmt.Sprint("faint ", g.lines)
	default:
		return "", name
	}
}

func (g *generator) write(format string, args ...any) {
	fmt.Fprintf(&g.text, format+"\n", args...)
	g.lines++
}

// row writes the ownship's position, or a sensor's bearing. The ownship sails a
// wide circle near the equator at 5 m/s.
func (g *generator) row(t int, sensor, contact, label string, bearing float64) {
	const radius = 4000
	course := 5 * float64(t) / radius
	lat, lon := 0.1+radius*math.Sin(course)/110574, 0.1+radius*(1-math.Cos(course))/111319
	when, degrees := time.Date(2024, 5, 1, 12, 0, t, 0, time.UTC), units.Degrees(course)
	place := fmt.Sprintf("0 %d %.5f N 0 %d %.5f E", int(lat*60), math.Mod(lat*3600, 60), int(lon*60), math.Mod(lon*3600, 60))
	switch stamp := when.Format("060102 150405"); {
	case g.replay && sensor == "":
		g.write("%s OWN @A %s %.5f %.5f 0", stamp, place, degrees, 5/units.Knot)
	case g.replay && g.placed:
		g.write(";SENSOR: %s OWN @A %s %.3f NULL %s %s", stamp, place, bearing, sensor, label)
	case g.replay:
		g.write(";SENSOR: %s OWN @A NULL %.3f NULL %s %s", stamp, bearing, sensor, label)
	default:
		if g.relative {
			bearing -= degrees + 3
		}
		navigation := fmt.Sprintf("%.8f,%.8f,%.5f,5,%.5f", lat, lon, degrees, degrees+3)
		if sensor != "" && g.every > 0 {
			if navigation = ",,,,"; g.placed {
				navigation = fmt.Sprintf("%.8f,%.8f,,,", lat, lon)
			}
		}
		g.write("%s,OWN,%s,%s,%s,%.3f,%s", when.Format(time.RFC3339), sensor, contact, label, bearing, navigation)
	}
}

// An outcome is what became of one line.
type outcome struct {
	First, Row        int // the first line of its contact, and its own place there
	Observer          string
	Time, Bearing     float64
	Lat, Lon, Heading float64
	Velocity          r2.Vec
}

func outcomes(t *testing.T, log *Log) map[int]outcome {
	t.Helper()
	all, firsts, rows := map[int]outcome{}, map[*Contact]int{}, map[*Contact]int{}
	err := log.Each(func(s *Sighting) error {
		if rows[s.Contact]++; rows[s.Contact] == 1 {
			firsts[s.Contact] = s.Where.Line
		}
		lat, lon := s.Frame.Place.Degrees()
		all[s.Where.Line] = outcome{firsts[s.Contact], rows[s.Contact], s.Observer, s.Time, s.Bearing, lat, lon, s.Heading, s.Frame.ToTrue(s.Velocity)}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func input(text string) logfile.Input {
	return logfile.Input{Name: "log", Reader: strings.NewReader(text)}
}

func TestAFileAndALiveLogAgree(t *testing.T) {
	for seed := range uint64(200) {
		g := generate(seed)
		o := Options{Fuse: g.fused}
		file, err := Load([]logfile.Input{input(g.text.String())}, o)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		live := Follow(input(g.text.String()), o, func(warning string) { t.Errorf("seed %d: %s", seed, warning) })
		want, got := outcomes(t, file), outcomes(t, live)
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9), cmpopts.EquateNaNs()); diff != "" {
			t.Fatalf("seed %d, with labels %q (-file +live):\n%.1500s", seed, g.labels, diff)
		}
		if diff := cmp.Diff(slices.Sorted(slices.Values(file.Notes.Lines())), slices.Sorted(slices.Values(live.Notes.Lines()))); diff != "" {
			t.Fatalf("seed %d: the notes differ (-file +live):\n%s", seed, diff)
		}

		if file.Named != live.Named || file.Geographic != live.Geographic {
			t.Fatalf("seed %d: the columns differ", seed)
		}

		// They agree on the right answer: one contact for each target of each sensor,
		// or of all the sensors if they are fused.
		contacts := map[string]int{}
		if o.Fuse {
			for line, target := range g.targets {
				g.targets[line] = target[1:]
			}
		}
		for line, o := range want {
			target := g.targets[line]
			if first, seen := contacts[target]; g.targets[o.First] != target || seen && first != o.First {
				t.Fatalf("seed %d, with labels %q: line %d, of %s, is in the contact that starts at line %d", seed, g.labels, line, target, o.First)
			}
			contacts[target] = o.First
		}
		if len(want) < len(g.targets)*9/10 {
			t.Fatalf("seed %d: only %d of %d bearings were used", seed, len(want), len(g.targets))
		}
	}
}
