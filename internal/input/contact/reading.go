package contact

import (
	"fmt"
	"math"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/input/slip"
	"github.com/logpolar-go/logpolar/internal/input/towed"
)

// An instrument is what a platform needs if it takes bearings.
type instrument struct {
	labeller *labeller
	contacts []*Contact

	reading   reading
	offset    towed.Offset // as the options give it
	unsettled bool         // it is to be estimated, and has not been
	estimate  string       // how well it was
	advice    string       // on a better reading, if there is one
	remedy    string       // the flags that it names
	misread   bool         // that reading is decisively better

	// Live: the bearings so far, and at the next check; and whether some are no longer kept.
	paired, checkAt int
	forgot          bool
}

// startSensor sets up a platform for its first bearing.
func (l *Log) startSensor(p *platform, r *logfile.Record) {
	o := &l.options
	p.labeller = l.newLabeller()
	p.offset, _ = o.Offsets.For(p.names()...)
	p.unsettled = p.offset.Auto && !(bearing{Record: r}).hasPlace()
	p.reading.Reading = slip.Reading{Relative: r.Relative, EitherSide: o.EitherSide, Anticlockwise: o.Anticlockwise, Offset: p.offset.Length}
}

// recheck counts a live bearing. It checks the sensor's reading each time that
// they have doubled, and before any is forgotten. An array is checked more often,
// and so is a doubt, which may prove to have been a target's manoeuvre.
func (l *Log) recheck(p *platform) {
	if p.paired++; p.paired >= p.checkAt {
		l.checkReading(p)
		more := p.paired
		if p.mirrored() || p.misread {
			more /= 2
		}
		p.checkAt = p.paired + min(max(more, slip.Fewest), kept)
	}
}

// mirrored reports whether a sensor with contacts gives mirror bearings.
func (p *platform) mirrored() bool {
	return p.reading.EitherSide || !math.IsNaN(p.contacts[0].bearings[0].Mirror)
}

func (l *Log) checkReadings() {
	for _, p := range l.platforms {
		l.checkReading(p)
	}
}

// checkReading asks whether a sensor's bearings fit better when read another way,
// and sets its advice if they do.
func (l *Log) checkReading(p *platform) {
	if len(p.contacts) == 0 {
		return
	}
	// Field notes need not be of a route, unless they are from an array or give a heading.
	if first := p.contacts[0].bearings[0]; l.options.Field && !p.offset.Auto && !p.mirrored() && math.IsNaN(first.Heading) {
		return
	}
	evidence := l.evidenceOf(p)
	if evidence == nil {
		return
	}
	if p.unsettled {
		l.estimateOffset(p, evidence)
	}
	better, decided := evidence.Better()
	if p.forgot && !decided && p.advice != "" {
		return // What showed it may no longer be kept.
	}
	if p.advice = ""; better != nil {
		p.advice, p.remedy = l.advise(p, better, decided)
	}
	switch {
	case !l.Live || decided == p.misread:
	case decided:
		l.warn(p.advice)
	default:
		l.warn(fmt.Sprintf("The later bearings%s lift that doubt: the rows are no longer marked as misread.", p.of()))
	}
	p.misread = decided
}

// estimateOffset carries out -array-offset auto.
func (l *Log) estimateOffset(p *platform, evidence *slip.Log) {
	e, found := evidence.Offset()
	if !found {
		return
	}
	p.unsettled = false
	p.reading.Offset, evidence.Given.Offset = math.Round(e.Offset), math.Round(e.Offset)
	p.estimate = fmt.Sprintf(" (estimated; 95 %%: %.0f to %.0f m)", e.Low, e.High)
	for _, c := range p.contacts {
		c.RangeError = max(c.RangeError, e.RangeError)
	}
}

// checkOffsets returns an error if an offset is for a sensor that is not there.
func (l *Log) checkOffsets() error {
	for _, offset := range l.options.Offsets {
		var sensors []string
		found := offset.Sensor == ""
		for _, p := range l.platforms {
			if p.observes {
				sensors, found = append(sensors, join(p.host, p.sensor)), found || offset.Names(p.names()...)
			}
		}
		if !found {
			return fmt.Errorf("-array-offset: no sensor is called %q; there are: %s", offset.Sensor, list(sensors))
		}
	}
	return nil
}
