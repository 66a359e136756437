package chart

import (
	"encoding/xml"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// drawnPoints reads back, in pixels, the one path drawn in Purple.
func drawnPoints(t *testing.T, svg []byte) []r2.Vec {
	t.Helper()
	path := regexp.MustCompile(`d="([^"]*)" style="[^"]*#CC79A7`).FindSubmatch(svg)
	if path == nil {
		t.Fatalf("nothing is purple in:\n%s", svg)
	}
	var points []r2.Vec
	for _, pair := range regexp.MustCompile(`[ML]([^,]+),([-.\d]+)`).FindAllSubmatch(path[1], -1) {
		x, _ := strconv.ParseFloat(string(pair[1]), 64)
		y, _ := strconv.ParseFloat(string(pair[2]), 64)
		points = append(points, r2.Vec{X: x, Y: y})
	}
	return points
}

func TestEqualScaleDrawsSquaresSquare(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		side := math.Pow(10, 6*random.Float64()-2)
		corner := r2.Vec{X: 1e4 * side * random.NormFloat64(), Y: 1e4 * side * random.NormFloat64()}
		other := r2.Add(corner, r2.Vec{X: 2 * side * random.NormFloat64(), Y: 2 * side * random.NormFloat64()})
		c := Chart{X: Axis{Label: "East"}, Y: Axis{Label: "North"}, EqualScale: true}
		c.Add(NewLine(Style{Colour: Purple}, Path{corner, r2.Add(corner, r2.Vec{X: side, Y: side})}), NewMarks(Style{Colour: Ink}, Dot, other))
		for _, width := range []vg.Length{Wide, Narrow} {
			ends := drawnPoints(t, c.SVG(width, ""))
			if diagonal := r2.Sub(ends[1], ends[0]); diagonal.X < 10 || math.Abs(diagonal.X-diagonal.Y) > 0.21 {
				t.Errorf("a square of side %g at %v is drawn %.1f by %.1f", side, corner, diagonal.X, diagonal.Y)
			}
		}
	}
}

func TestFramesLineUp(t *testing.T) {
	for _, top := range []float64{1, 3000, 1e-9} {
		c := Chart{X: Axis{Label: "x", Include: []float64{0, top}, Tight: true}, Y: Axis{Label: "y", Include: []float64{0, 100}}}
		c.Add(NewLine(Style{Colour: Purple}, Horizontal(0)))
		want := []r2.Vec{{X: leftMargin, Y: bottomMargin}, {X: Wide - rightMargin, Y: bottomMargin}}
		if diff := cmp.Diff(want, drawnPoints(t, c.SVG(Wide, ""))); diff != "" {
			t.Errorf("the frame's bottom edge (-want +got):\n%s", diff)
		}
	}
}

func TestAnyDataCanBeDrawn(t *testing.T) {
	values := []float64{0, 1, 1, -1, 1 + 1e-15, 1e-300, 1e-90, 1e15, 1e15 + 1, 1e99, 1e300, -1e300, math.NaN(), math.Inf(1), math.Inf(-1)}
	random := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		path := make(Path, random.IntN(4))
		for i := range path {
			path[i] = r2.Vec{X: values[random.IntN(len(values))], Y: values[random.IntN(len(values))]}
		}
		style := Style{Name: `</text><script>"&`, Colour: Blue}
		c := Chart{Layers: []Layer{NewLine(style, path), NewBand(style, path, path), Marks{Style: style, Points: path, Pinned: true}}}
		switch random.IntN(4) {
		case 0:
			c.EqualScale = true
		case 1:
			c.X.Log, c.Y.Log = true, true
		case 2:
			c.X.Ticks = ClockTicks(time.Unix(0, 0).UTC(), true)
		}
		svg := c.SVG(Narrow, style.Name)
		if err := xml.Unmarshal(svg, new(struct{})); err != nil || len(svg) > 20_000 || regexp.MustCompile(`NaN|Inf|<script`).Match(svg) {
			t.Fatalf("%v gives error %v in:\n%s", path, err, svg)
		}
	}
}

func labels(ticks []plot.Tick) string {
	var texts []string
	for _, tick := range ticks {
		texts = append(texts, tick.Label)
	}
	return strings.Join(texts, "|")
}

func TestTicks(t *testing.T) {
	clock := ClockTicks(time.Date(2019, 12, 12, 23, 47, 10, 0, time.UTC), true)
	for want, ticks := range map[string][]plot.Tick{
		"−0.2|0.0|0.2|0.4":           roundTicks(-0.3, 0.5, 4),
		"5,432.10|5,432.15|5,432.20": roundTicks(5432.09, 5432.21, 3),
		"10|30|100|300":              logTicks(8, 500, 4),
		"10⁻¹⁶|10⁻¹²|10⁻⁸":           logTicks(1e-19, 1e-7, 2),
		"23:50|00:00|00:10":          clock(0, 1500, 3),
		"23:47:15|23:47:30|23:47:45": clock(0, 45, 2),
		"13 Dec|12:00|14 Dec|12:00":  clock(0, 150_000, 4),
	} {
		if got := labels(ticks); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := clock(0, 1500, 3)[0].Value; got != 170 {
		t.Errorf("23:50 is %g s after 23:47:10", got)
	}
}

func TestTicksAreFewAndDistinct(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 2000 {
		lo := math.Pow(10, 30*random.Float64()-15)
		n := 3 + random.IntN(10)
		for _, ticks := range [][]plot.Tick{
			roundTicks(lo, lo*(1+math.Pow(10, 8*random.Float64()-6)), n),
			logTicks(lo, lo*math.Pow(10, leastDecades+20*math.Pow(random.Float64(), 4)), n),
		} {
			texts := strings.Split(labels(ticks), "|")
			if len(ticks) == 0 || len(ticks) > n+2 || len(slices.Compact(texts)) < len(ticks) {
				t.Fatalf("from %g, with room for %d: %s", lo, n, labels(ticks))
			}
		}
	}
}

func TestNumber(t *testing.T) {
	for want, x := range map[string]float64{
		"0": 0, "0.0420": 0.042, "10.0": 9.996, "−1,234,568": -1234567.8, "1.90×10⁻⁸": 1.9e-8,
		"−2.00×10¹²": -2e12, "–": math.NaN(), "∞": math.Inf(1),
	} {
		if got := Number(x, 3); got != want {
			t.Errorf("Number(%g, 3) = %s, want %s", x, got, want)
		}
	}
	if got := Fixed(-0.004, 2); got != "0.00" {
		t.Errorf("a number that rounds to zero is %s", got)
	}
}
