package report

import (
	"fmt"
	"html"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/filter/tma"
	logs "github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"github.com/logpolar-go/logpolar/internal/output/summary"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// rowAt returns a row whose target is 5 km due east, heading south at 4 m/s.
func rowAt(time float64, status filter.Status) *solution.Row {
	target := filter.Cartesian{Position: r2.Vec{X: 5000}, Velocity: r2.Vec{Y: -4}}
	reasons := []filter.Reason{filter.ReasonNoTurn, "", filter.ReasonMisfit, filter.ReasonOutlier, filter.ReasonTargetManoeuvre}
	return &solution.Row{Source: solution.Source{Observer: new(solution.Observer)}, Solution: tma.Solution{Measured: math.Pi / 2, Estimate: filter.Estimate{
		Time: time, Status: status, Reason: reasons[status], Residual: 0.01 * math.Sin(time), ResidualSpread: 0.01,
		State: filter.Gaussian{Mean: target.LPC().Vector(), Cov: [4][4]float64{{0: 1e-4}, {1: 1e-9}, {2: 1e-9}, {3: 0.01}}},
	}}}
}

func contactOf(rows ...*solution.Row) *contact {
	c := new(contact)
	c.Track = &solution.Track{Contact: new(logs.Contact), Log: new(logs.Log), Options: &solution.Options{Estimator: "cfe"}}
	for _, row := range rows {
		c.take(row)
	}
	return c
}

func (c *contact) take(row *solution.Row) {
	c.Last = *row
	c.Add(row)
	c.add(row)
}

// A written report is the page, the words that it shows, and its figures' files.
type written struct {
	t           *testing.T
	html, words string
	figures     []string
}

func write(t *testing.T, save func(path string) error) written {
	t.Helper()
	dir := t.TempDir()
	if err := save(filepath.Join(dir, "out.html")); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(filepath.Join(dir, "out.html"))
	if err != nil {
		t.Fatal(err)
	}
	if bad := regexp.MustCompile(`.{0,40}(NaN|Inf\b|%!).{0,40}`).Find(data); bad != nil {
		t.Errorf("the page holds %q", bad)
	}
	w := written{t: t, html: string(data)}
	text := regexp.MustCompile(`(?s)<style>.*</style>|<[^>]*>`).ReplaceAllString(w.html, " ")
	w.words = strings.Join(strings.Fields(html.UnescapeString(text)), " ")
	files, _ := os.ReadDir(filepath.Join(dir, "out-figures"))
	for _, f := range files {
		w.figures = append(w.figures, strings.TrimSuffix(f.Name(), ".svg"))
	}
	return w
}

func writeRun(t *testing.T, contacts ...*contact) written {
	t.Helper()
	var accounts []summary.Contact
	for i, c := range contacts {
		c.Contact.Index, accounts = i, append(accounts, c.account)
	}
	return write(t, func(path string) error {
		return (&Run{contacts}).Write(path, []string{filepath.Join("logs", "a.rep"), "b.dsf"}, accounts, []string{"One row was blank."})
	})
}

// says checks that the page shows the phrases, in that order.
func (w written) says(phrases ...string) written {
	w.t.Helper()
	rest := w.words
	for _, phrase := range phrases {
		_, after, found := strings.Cut(rest, phrase)
		if !found {
			w.t.Fatalf("the page lacks %q, or has it too early:\n%.3000s", phrase, w.words)
		}
		rest = after
	}
	return w
}

func TestRunOpensWithTheAnswer(t *testing.T) {
	turned, outlier, last := rowAt(60, filter.OK), rowAt(120, filter.Outlier), rowAt(600, filter.OK)
	turned.Turned, turned.TurnStart, turned.Side = true, 30, tma.Resolved
	last.Truth.Position, last.HasTruth, last.Frame.North, last.Side = r2.Vec{X: 5100}, true, units.Radians(2), tma.Resolved
	c := contactOf(rowAt(0, filter.Unobservable), turned, outlier, last)
	c.Log.Clock, c.Log.Origin = logfile.Calendar, logfile.Time(time.Date(2020, 2, 28, 23, 55, 0, 0, time.UTC).UnixMicro())

	w := writeRun(t, c).says("a.rep and b.dsf",
		"The target at 00:05:00 UTC on 29 February 2020: x 5000 m, y 0 m, course 180.0°, speed 4.0 m/s (7.8 kn).",
		"The interval can be believed.", "5000 m 4110 to 6083 m", "092.0° the last of 4 in 10 min", "mirror bearing was resolved",
		"East (km)", "Truth", "Range (km)", "1 unobservable, 2 ok, 1 outlier", "Range error -2.0 %",
		"Residual (°)", "Not used", "left out 1 bearing",
		"Skewness", "23:55:30", "Filter cfe", "One row was blank.")
	if diff := cmp.Diff([]string{"chart", "kurtosis", "m3", "m4", "range", "residuals", "skewness"}, w.figures); diff != "" {
		t.Errorf("figures (-want +got):\n%s", diff)
	}
}

func TestUndatedLogShowsNoDate(t *testing.T) {
	c := contactOf(rowAt(0, filter.OK), rowAt(2*86400, filter.OK))
	c.Log.Clock, c.Log.Origin = logfile.TimeOfDay, 23*logfile.Hour
	if w := writeRun(t, c).says("The target at 23:00:00:", "Time of day"); strings.Contains(w.words, "Jan") || strings.Contains(w.words, "UTC") {
		t.Errorf("the page makes up a date or a zone:\n%s", w.words)
	}
}

func TestVerdictIsThatOfTheLastBearingUsed(t *testing.T) {
	for status, phrase := range map[filter.Status]string{
		filter.OK:              "The interval can be believed",
		filter.Unobservable:    "The range is not known yet",
		filter.Untrusted:       "Do not rely on this. The bearings are further from the track than their noise allows. Next: check -sigma",
		filter.TargetManoeuvre: "changed course or speed",
	} {
		writeRun(t, contactOf(rowAt(0, filter.OK), rowAt(1, status), rowAt(2, filter.Outlier))).says(phrase)
	}
}

func TestGradualTurnCountsOnceAtItsWorst(t *testing.T) {
	c := contactOf()
	c.Options.Settings.Thresholds = filter.Metrics{Skewness: 20, Kurtosis: 50}
	for i, skewness := range []float64{3, 25, 12, 0.5} {
		row := rowAt(float64(100+i), filter.OK)
		row.Turned, row.TurnStart = true, float64(100+3*(i/3))
		row.Metrics = filter.Metrics{M3: 1e-8, M4: 2e-10, Skewness: skewness, Kurtosis: -skewness}
		c.take(row)
	}
	writeRun(t, c).says("100 s ▲ 25.0 −25.0 1.00×10⁻⁸ 2.00×10⁻¹⁰ 103 s 0.500 −0.500", "Threshold 20.0 50.0 none none")
}

func TestRegionIsThe95PercentContour(t *testing.T) {
	e := rowAt(0, filter.OK)
	e.State.Cov[0][3], e.State.Cov[3][0] = 8e-4, 8e-4
	// Every corner is as far from the mean, by Mahalanobis, as the 95 % point of χ² with 2 degrees.
	for _, corner := range e.Region() {
		x := filter.Cartesian{Position: corner}.LPC()
		b, r := x.Bearing-e.State.Mean[0], x.LogRange-e.State.Mean[3]
		if d := (b*b*0.01 - 2*b*r*8e-4 + r*r*1e-4) / (1e-4*0.01 - 8e-4*8e-4); math.Abs(d-5.9915) > 1e-3 {
			t.Fatalf("the corner %v is at squared distance %g", corner, d)
		}
		centre := e.Target().Position
		for scale, want := range map[float64]bool{0.9: true, 1.1: false} {
			if e.Truth.Position = r2.Add(centre, r2.Scale(scale, r2.Sub(corner, centre))); e.RegionHolds() != want {
				t.Fatalf("at %g of the way to %v, the region holds the truth: %v", scale, corner, !want)
			}
		}
	}
}

func TestBelievedRegionStaysOnTheChart(t *testing.T) {
	for status, want := range map[filter.Status]bool{filter.OK: true, filter.Unobservable: false} {
		row := rowAt(0, status)
		row.State.Cov[3][3] = 0.25 // The region then reaches 17 km east.
		c := contactOf(row)
		svg := string(c.mapChart(c.waypoints()).SVG(chart.Wide, ""))
		if got := regexp.MustCompile(`>1[4-6]<`).MatchString(svg); got != want {
			t.Errorf("%v: the axis reaches 15 km: %v", status, got)
		}
	}
}

func TestCheckPath(t *testing.T) {
	dir := t.TempDir()
	if err := CheckPath(filepath.Join(dir, "new.html"), []string{"-"}); err != nil {
		t.Error(err)
	}
	if files, _ := os.ReadDir(dir); len(files) > 0 {
		t.Errorf("a check leaves %v", files)
	}
	if CheckPath("-", nil) == nil || CheckPath(dir, nil) == nil {
		t.Error("standard output or a folder passes for a file")
	}
}

func TestAwkwardRuns(t *testing.T) {
	writeRun(t, contactOf(rowAt(1.7e9, filter.Unobservable))).says("at time 1700000000 s")
	writeRun(t, contactOf(rowAt(0, filter.Outlier), rowAt(0, filter.Outlier))).says("not known yet", "left out 2 bearings")

	diverged, still := rowAt(1, filter.Untrusted), rowAt(1, filter.OK)
	diverged.State.Mean[3], diverged.State.Cov[3][3] = 29, 999
	still.State.Mean[1], still.State.Mean[2] = 0, 0
	writeRun(t, contactOf(rowAt(0, filter.OK), diverged)).says("Do not rely", "log scale")
	writeRun(t, contactOf(still)).says("could be any")
}

func TestLongRunGivesSmallPage(t *testing.T) {
	c, i := contactOf(), 0
	truth, row := r2.Vec{X: 5000}, rowAt(0, filter.OK)
	add := func() {
		row.Time, row.Status, row.Residual = float64(i), filter.Status(i/7%5), 0.01*math.Sin(float64(i))
		row.Ownship.Position = r2.Vec{X: 1e4 * math.Sin(float64(i)), Y: float64(i) / 100}
		row.Turned, row.TurnStart = i%10 == 0, float64(i)
		row.Metrics, row.Truth.Position, row.HasTruth = filter.Metrics{M3: 1, M4: 1, Skewness: 1, Kurtosis: float64(i)}, truth, true
		c.take(row)
		i++
	}
	for i < 1_000_000-1001 {
		add()
	}
	if allocations := testing.AllocsPerRun(1000, add); allocations > 0 {
		t.Errorf("a row takes %g allocations", allocations)
	}
	if size := len(writeRun(t, c).says("1,000,000", "100,000 turns").html); size > 400_000 {
		t.Errorf("the page takes %d bytes", size)
	}
}

func TestLongVoyageKeepsItsEndAndItsAlarms(t *testing.T) {
	c := contactOf()
	for i := range 20_000 {
		row := rowAt(float64(i), filter.OK)
		row.Ownship.Position.Y = 5 * float64(i)
		if i == 12_345 {
			row.Status = filter.TargetManoeuvre
		}
		c.take(row)
	}
	// Two ranges are 10 km, which take 33 minutes. The first "manoeuvre" is the legend's.
	writeRun(t, c).says("The last 33.", "larger scale", "ok manoeuvre", "19999 ok, 1 manoeuvre")
}

func TestEveryContactIsListedAndTheBusiestAreDrawn(t *testing.T) {
	contacts := make([]*contact, mostDrawn+1)
	for i := range contacts {
		contacts[i] = contactOf(rowAt(0, filter.OK))
		contacts[i].Contact.Name = fmt.Sprintf("../<b>%d", i+1)
		if i != 1 {
			contacts[i].take(rowAt(1, filter.Untrusted))
		}
	}
	w := writeRun(t, contacts...).says("17 contacts", "../<b>1 090.0° 5000 m", "untrusted", "../<b>2 090.0° 5000 m", "ok", "../<b>17", "Only the 16")
	if len(w.figures) != 3*mostDrawn || strings.Contains(w.html, `id="contact-2"`) || !strings.Contains(w.html, `id="contact-17"`) {
		t.Errorf("the figures are %v", w.figures)
	}
}
