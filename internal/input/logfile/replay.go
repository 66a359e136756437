package logfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// replayLine matches the lines that show a file to be in the Replay format.
var replayLine = regexp.MustCompile(`^\s*(;SENSOR[23]?:|\d{3,8}\s+\d{6}([.,]\d+)?\s+\S+\s.*\s[NS]\s*-?\d.*\s[EW](\s|$))`)

const (
	skipOtherLine skip = "neither a position nor a bearing"
	skipFrequency skip = "a frequency only, with no bearing"
)

// replay reads Debrief's Replay format.
type replay struct {
	sources     *sources
	numbers     lex.Numbers
	lastSensor  string
	declination float64
	sense       float64 // −1 if the bearings run anticlockwise

	rest string // of this line
	err  error  // its first fault
}

func newReplay(file *File, o *Options) *replay {
	file.Replay, file.Clock, file.Geographic = true, Calendar, true
	file.HasBearings, file.HasMirrors, file.HasNames = true, true, true
	p := &replay{sources: newSources(file), declination: o.Declination.angle, sense: 1}
	if o.Anticlockwise {
		p.sense = -1
	}
	return p
}

func (p *replay) parse(line string, open bool, r *Record) error {
	p.rest, p.err = strings.TrimSpace(line), nil
	if p.rest == "" {
		return skipBlank
	}
	if p.rest[0] != ';' || strings.HasPrefix(p.rest, ";;") {
		if _, ok := cutComment(p.rest, ' '); ok {
			return skipComment
		}
		return p.position(r)
	}
	kind, rest, _ := strings.Cut(p.rest, ":")
	if kind = strings.ToUpper(kind); kind != ";SENSOR" && kind != ";SENSOR2" && kind != ";SENSOR3" {
		return skipOtherLine
	}
	p.rest = rest
	return p.sensor(kind, open, r)
}

func (*replay) finish(*Record) error { return io.EOF }

// position reads DATE TIME NAME SYMBOL PLACE COURSE SPEED DEPTH [label].
func (p *replay) position(r *Record) error {
	vessel := p.opening(r)
	p.place(r)
	course, speed := p.number("course", units.Degree, maxCourse), p.number("speed", units.Knot, maxSpeed)
	p.word("depth")
	r.Velocity = velocityOf(course, speed)
	r.Heading = course
	if p.err == nil {
		r.Source, p.err = p.sources.get(vessel, "", "")
	}
	return p.err
}

func (p *replay) sensor(kind string, open bool, r *Record) error {
	vessel := p.opening(r)
	p.place(r)
	r.Bearing = p.sense*p.number("bearing", units.Degree, maxBearing) + p.declination
	frequency := math.NaN()
	switch kind {
	case ";SENSOR2":
		r.Mirror = p.sense*p.number("mirror bearing", units.Degree, maxBearing) + p.declination
		frequency = p.number("frequency", 1, math.MaxFloat64)
	case ";SENSOR3":
		if r.Noise = p.number("bearing accuracy", units.Degree, math.Pi); r.Noise < 0 {
			p.fail(errors.New("the bearing accuracy is negative"))
		}
		frequency = p.number("frequency", 1, math.MaxFloat64)
		p.number("frequency accuracy", 1, math.MaxFloat64)
	}
	// The range is never used, but reading it shows that no field is missing.
	p.number("range", 1, math.MaxFloat64)
	sensor := cmp.Or(p.name("sensor"), "?")
	label, _, _ := strings.Cut(p.rest, "//")
	r.Label = cleanLabel(strings.Trim(label, " \t\""))
	switch {
	case p.err != nil:
		return p.err
	case open && r.Label == "" && sensor != p.lastSensor && strings.HasPrefix(p.lastSensor, sensor):
		return skipCut
	case !r.HasBearing() && !math.IsNaN(frequency):
		return skipFrequency
	}
	p.lastSensor = sensor
	r.Source, p.err = p.sources.get(vessel, sensor, "")
	return p.err
}

// opening reads the fields that every line starts with, and returns the vessel.
func (p *replay) opening(r *Record) string {
	dateText, timeText := p.word("date"), p.word("time")
	day, ok := clock.PackedDate(strings.Repeat("0", max(0, 6-len(dateText))) + dateText) // Debrief restores lost zeros.
	if !ok {
		p.fail(fmt.Errorf("%s is not a date as YYMMDD or YYYYMMDD", lex.Quote(dateText)))
	}
	clock, ok := clock.PackedTime(timeText)
	if !ok {
		p.fail(fmt.Errorf("%s is not a time as HHMMSS", lex.Quote(timeText)))
	}
	r.Time = day + clock
	vessel := p.name("vessel")

	// Attributes in brackets may hold spaces: @A[LAYER=Own ship].
	if symbol := p.word("symbol"); strings.Contains(symbol, "[") && !strings.Contains(symbol, "]") {
		_, p.rest, _ = strings.Cut(p.rest, "]")
	}
	return vessel
}

func (p *replay) place(r *Record) {
	degrees := p.word("place")
	if lex.IsMissing(degrees) {
		return
	}
	minutes, seconds, side := p.word("latitude"), p.word("latitude"), p.word("latitude")
	if len(side) > 1 && lex.IsDigit(side[1]) { // Debrief allows N030 for N 030.
		side, p.rest = side[:1], side[1:]+" "+p.rest
	}
	lat, latResolution := p.coordinate(latitude, degrees, minutes, seconds, side)
	lon, lonResolution := p.coordinate(longitude, p.word("longitude"), p.word("longitude"), p.word("longitude"), p.word("longitude"))
	r.Position, r.Resolution = both(lon, lat), min(latResolution, lonResolution)
}

func (p *replay) coordinate(a axis, fields ...string) (radians, resolution float64) {
	text := strings.Join(fields, " ")
	if !a.isHemisphere(fields[3]) {
		p.fail(fmt.Errorf("%s is not a %s as degrees, minutes, seconds and hemisphere", lex.Quote(text), a.name))
	}
	// As in Debrief, a fraction of a degree or of a minute overrides the fields
	// after it, and decimal degrees may be signed.
	for i, field := range fields[:2] {
		if _, fraction, _ := strings.Cut(field, "."); strings.Trim(fraction, "0") != "" {
			text = strings.Join(append(fields[:i+1:i+1], "0", "0")[:3], " ") + " " + fields[3]
			break
		}
	}
	if parts := strings.Fields(text); len(parts) == 4 && parts[0][0] == '-' && strings.Trim(parts[1]+parts[2], "0.") == "" {
		text = strings.TrimRight(text, a.hemispheres)
	}
	degrees, resolution, err := a.parse(text, new(bool))
	p.fail(err)
	return units.Radians(degrees), metresPerDegree * resolution
}

func (p *replay) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// word returns the next field.
func (p *replay) word(what string) (word string) {
	word = strings.TrimSpace(p.rest)
	if word == "" && p.err == nil {
		p.err = fmt.Errorf("%w: it ends before its %s", errShortRow, what)
	}
	p.rest = ""
	if end := strings.IndexAny(word, " \t\u00a0"); end >= 0 {
		word, p.rest = word[:end], word[end:]
	}
	return word
}

// name returns the next field, which may be in quotes.
func (p *replay) name(what string) string {
	quoted, ok := strings.CutPrefix(strings.TrimSpace(p.rest), `"`)
	if !ok {
		return p.word(what)
	}
	var name string
	if name, p.rest, ok = strings.Cut(quoted, `"`); !ok {
		p.fail(fmt.Errorf("the name of the %s has no closing quotation mark", what))
	}
	return name
}

// number returns the next field in SI, or NaN for NULL.
func (p *replay) number(what string, scale, limit float64) float64 {
	word := p.word(what)
	if lex.IsMissing(word) {
		return math.NaN()
	}
	x, err := p.numbers.Parse(word, true) // Replay never groups thousands.
	if err == nil && math.Abs(x*scale) > limit {
		err = fmt.Errorf("%s is out of range", lex.Quote(word))
	}
	if err != nil {
		p.fail(fmt.Errorf("%s: %w", what, err))
	}
	return x * scale
}
