package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A voyage is a simulated encounter that tests write out in many forms. The
// ownship sails north at 6 m/s, and turns at 1°/s onto east after 15 minutes.
type voyage struct {
	target filter.Cartesian // at time 0
	start  geo.Place
	epoch  time.Time
	step   float64
	steady bool // the ownship never turns
}

func newVoyage() voyage {
	return voyage{
		target: filter.Cartesian{Position: r2.Vec{X: 7000, Y: 9000}, Velocity: r2.Vec{X: -3, Y: 1}},
		start:  geo.PlaceAt(units.Radians(-41.5), units.Radians(179.98)),
		epoch:  time.Date(2024, 3, 14, 23, 50, 0, 0, time.UTC),
		step:   20,
	}
}

const voyageDuration = 1800

// A moment is a voyage at one time, in degrees. The plain fields are on the
// plane, and the others on the earth and from true north.
type moment struct {
	t                       float64
	clock                   time.Time
	own, target             filter.Cartesian
	bearing, course         float64
	lat, lon                float64
	trueBearing, trueCourse float64
	targetLat, targetLon    float64
}

const voyageKnots = 6 / units.Knot

func (v voyage) at(t float64) moment {
	const speed, begins, lasts = 6, 900, 90
	turning, after := min(max(t-begins, 0), lasts), max(t-begins-lasts, 0)
	if v.steady {
		turning, after = 0, 0
	}
	radius, course := speed/units.Degree, units.Radians(turning)
	m := moment{t: t, clock: v.epoch.Add(time.Duration(t * float64(time.Second))), course: turning}
	m.own.Position = r2.Vec{X: radius*(1-math.Cos(course)) + speed*after, Y: speed*(t-turning-after) + radius*math.Sin(course)}
	m.own.Velocity = geo.Polar(course, speed)
	m.target = filter.Cartesian{Position: r2.Add(v.target.Position, r2.Scale(t, v.target.Velocity)), Velocity: v.target.Velocity}

	noise := 0.1 * units.Degree * rand.New(rand.NewPCG(1, uint64(t))).NormFloat64()
	bearing := geo.Direction(r2.Sub(m.target.Position, m.own.Position)) + noise
	frame := geo.Frame{Place: v.start}.At(m.own.Position)
	m.bearing, m.trueBearing, m.trueCourse = units.Compass(bearing), units.Compass(bearing+frame.North), units.Compass(course+frame.North)
	m.lat, m.lon = frame.Place.Degrees()
	m.targetLat, m.targetLon = frame.At(m.target.Position).Place.Degrees()
	return m
}

func (v voyage) finalRange() float64 {
	m := v.at(voyageDuration)
	return r2.Norm(r2.Sub(m.target.Position, m.own.Position))
}

// write returns a header and a line for each step.
func (v voyage) write(header string, line func(moment) string) string {
	var b strings.Builder
	if header != "" {
		b.WriteString(header + "\n")
	}
	for t := 0.0; t <= voyageDuration; t += v.step {
		b.WriteString(line(v.at(t)) + "\n")
	}
	return b.String()
}

const (
	planeHeader = "time,bearing_deg,own_x_m,own_y_m,own_vx_mps,own_vy_mps"
	earthHeader = "time,bearing_deg,own_lat_deg,own_lon_deg,own_course_deg,own_speed_kn"
)

func (m moment) planeOwnship() string {
	return fmt.Sprintf("%.4f,%.4f,%.6f,%.6f", m.own.Position.X, m.own.Position.Y, m.own.Velocity.X, m.own.Velocity.Y)
}

func (m moment) planeRow() string { return fmt.Sprintf("%g,%.6f,%s", m.t, m.bearing, m.planeOwnship()) }

func (m moment) earthRow() string {
	return fmt.Sprintf("%g,%.6f,%.9f,%.9f,%.6f,%.6f", m.t, m.trueBearing, m.lat, m.lon, m.trueCourse, voyageKnots)
}

func (v voyage) plane() string { return v.write(planeHeader, moment.planeRow) }
func (v voyage) earth() string { return v.write(earthHeader, moment.earthRow) }

func (m moment) replayTime() string { return m.clock.Format("060102 150405.000") }

func replayPlace(lat, lon float64) string {
	part := func(degrees float64, sides string) string {
		side := sides[0]
		if degrees < 0 {
			degrees, side = -degrees, sides[1]
		}
		seconds := degrees * 3600
		return fmt.Sprintf("%d %02d %.5f %c", int(seconds/3600), int(seconds/60)%60, math.Mod(seconds, 60), side)
	}
	return part(lat, "NS") + " " + part(lon, "EW")
}

func (m moment) replayOwnship() string {
	return fmt.Sprintf("%s OWN @A %s %.5f %.5f 0", m.replayTime(), replayPlace(m.lat, m.lon), m.trueCourse, voyageKnots)
}

// replaySensor returns a ;SENSOR: line that ends in the given sensor and label.
func (m moment) replaySensor(ending string) string {
	return fmt.Sprintf(";SENSOR: %s OWN @A NULL %.6f NULL %s", m.replayTime(), m.trueBearing, ending)
}

// runLog runs the command on a file with the given content. The filter is the
// cheapest, since most tests concern what reaches it.
func runLog(t *testing.T, content string, flags ...string) result {
	t.Helper()
	return runFiles(t, append(flags, tempFile(t, "log.txt", content))...)
}

var quickFlags = []string{"run", "-filter", "cfe", "-sigma", "0.1", "-range", "12km", "-range-error", "0.3", "-vmax", "5"}

func runFiles(t *testing.T, args ...string) result {
	t.Helper()
	return track(t, append(quickFlags[:len(quickFlags):len(quickFlags)], args...)...)
}

func runStream(t *testing.T, content string, flags ...string) result {
	t.Helper()
	return trackStdin(t, content, append(append(quickFlags[:len(quickFlags):len(quickFlags)], flags...), "-")...)
}

func lastRow(rows []csvRow) csvRow { return rows[len(rows)-1] }

func checkWithin(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)) {
		t.Errorf("%s is %g, want %g within %g %%", what, got, want, 100*share)
	}
}

// checkSameRanges compares two runs row by row.
func checkSameRanges(t *testing.T, got, want []csvRow, share float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %d rows, want %d", len(got), len(want))
	}
	for i := 0; i < len(got) && !t.Failed(); i++ {
		checkWithin(t, fmt.Sprintf("the range in row %d", i+1), got[i].number(t, "range_m"), want[i].number(t, "range_m"), share)
	}
}

// editLine returns text with one line, counted from 1, changed.
func editLine(text string, number int, edit func(string) string) string {
	lines := strings.Split(text, "\n")
	lines[number-1] = edit(lines[number-1])
	return strings.Join(lines, "\n")
}

// withCell returns a table with one cell changed. Columns count from 0.
func withCell(table string, line, column int, cell string) string {
	return editLine(table, line, func(row string) string {
		cells := strings.Split(row, ",")
		cells[column] = cell
		return strings.Join(cells, ",")
	})
}
