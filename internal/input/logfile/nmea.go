package logfile

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
)

// nmea reads NMEA 0183 as navigation. The sentences of one time make one record,
// which is complete only when the next time begins.
type nmea struct {
	source      *Source
	notes       *Notes
	declination Declination

	summed    bool            // a sentence has had a checksum
	used      map[string]bool // each type seen
	leading   map[string]bool // types with no time that come before their time, not after it
	variation float64         // the latest
	placed    bool            // a position has come with a time
	started   bool
	now, next report // for this time, and for the next
}

// newNMEA looks through the first lines for a date.
func newNMEA(file *File, o *Options, notes *Notes, sample []string) *nmea {
	file.Clock, file.Geographic = TimeOfDay, true
	empty := report{Record: blank}
	p := &nmea{
		source: &Source{File: file}, notes: notes, declination: o.Declination,
		used: map[string]bool{}, leading: map[string]bool{}, variation: math.NaN(), now: empty, next: empty,
	}
	for _, line := range sample {
		if s, _, _ := cutSentence(line); s != nil {
			if r, _, err := s.report(); err == nil && r.dated {
				file.Clock, p.now.Time = Calendar, r.Time
				break
			}
		}
	}
	return p
}

func (p *nmea) parse(line string, open bool, out *Record) error {
	s, summed, err := cutSentence(line)
	switch {
	case strings.TrimSpace(line) == "":
		return skipBlank
	case open && !summed && p.summed:
		return skipCut
	case err != nil:
		return err
	}
	r, known, err := s.report()
	if len(p.used) < 100 {
		p.used[fmt.Sprintf("%.8s", cleanName(s[0]))] = known
	}
	switch p.summed = p.summed || summed && r.timed; {
	case !known:
		return skipBlank
	case !summed && p.summed && (r.timed || err != nil): // An old compass may send none, but this receiver does.
		return skipChecksum
	case err != nil && r.timed && p.started && p.timeOf(&r) != p.now.Time:
		p.now.timed = false // What follows a void position is not of the time before it.
		fallthrough
	case err != nil:
		return err
	}
	if err := p.makeTrue(&r); err != nil {
		return err
	}
	r.Line = out.Line
	if !r.timed || s[0] == "ZDA" && p.placed {
		if !p.started {
			p.leading[s[0]] = true
		}
		if p.leading[s[0]] && !r.timed {
			r.absorb(&p.next)
			p.next = r
		} else if p.now.timed {
			p.now.absorb(&r)
		}
		return skipBlank
	}
	r.Time, p.placed = p.timeOf(&r), p.placed || r.HasPosition()
	if p.started && r.Time == p.now.Time {
		p.now.absorb(&r)
		return skipBlank
	}
	r.absorb(&p.next)
	err = p.release(out)
	p.now, p.next, p.started = r, report{Record: blank}, true
	return err
}

// timeOf puts a time of day on the day that is nearest to the latest time.
func (p *nmea) timeOf(r *report) Time {
	if r.dated && p.source.Clock == Calendar {
		return r.Time
	}
	if !p.started && p.source.Clock != Calendar {
		return r.Time % Day
	}
	return r.Time + clock.NearestDays(p.now.Time-r.Time)
}

// makeTrue corrects a magnetic heading by the flag, or else by the latest variation.
func (p *nmea) makeTrue(r *report) error {
	if !math.IsNaN(r.variation) {
		p.variation = r.variation
	}
	switch {
	case !r.magnetic:
	case p.declination.given:
		r.Heading += p.declination.angle
	case math.IsNaN(p.variation):
		return skipMagnetic
	default:
		r.Heading += p.variation
	}
	return nil
}

// absorb takes from another report whatever r lacks. A gyro outranks a magnetic compass.
func (r *report) absorb(other *report) {
	if !r.HasPosition() {
		r.Position, r.Resolution = other.Position, other.Resolution
	}
	if !r.HasVelocity() {
		r.Velocity = other.Velocity
	}
	if math.IsNaN(r.Heading) || r.magnetic && !other.magnetic && !math.IsNaN(other.Heading) {
		r.Heading, r.magnetic = other.Heading, other.magnetic
	}
}

// release hands over the record of the time that has ended, if it says anything.
func (p *nmea) release(out *Record) error {
	if !p.now.Navigates() && math.IsNaN(p.now.Heading) {
		return skipBlank
	}
	*out, p.now.Record = p.now.Record, blank
	out.Source = p.source
	return nil
}

func (p *nmea) finish(out *Record) error {
	if p.release(out) == nil {
		return nil
	}
	types := map[bool][]string{}
	for _, name := range slices.Sorted(maps.Keys(p.used)) {
		types[p.used[name]] = append(types[p.used[name]], name)
	}
	if !p.started {
		return errors.New("no time or position: the NMEA sentences include no valid RMC, GGA, GLL or ZDA")
	}
	p.notes.Addf("%s", describe("NMEA sentences of "+p.source.Name, types[true], types[false]))
	return io.EOF
}
