package contact

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// An observerTest decides whether a column such as "station" or "callsign" names
// several observers. It may as well number one ship's stops, or name its targets.
//
// Each change of name is a vote. It is for several observers if one could not
// have been at both places, and against if one could. When the log is to be
// fused, the user has said that there are several.
type observerTest struct {
	votes    int
	recurred bool                          // some name has been seen at two times
	previous map[[2]string]*logfile.Record // by vessel and sensor
	latest   map[string]*logfile.Record    // by name
	sources  map[namedSource]*logfile.Source
}

type namedSource struct {
	*logfile.Source
	observer string
}

// weigh takes the next row, in time order.
func (t *observerTest) weigh(r *logfile.Record) {
	const (
		samePlace = 50 // metres
		hurried   = 15 // metres per second, to and fro, for one who logs no speed
	)
	if r.Observer == "" || !r.HasPosition() {
		return
	}
	if t.latest == nil || len(t.latest) > logfile.MaxSources {
		t.previous, t.latest = map[[2]string]*logfile.Record{}, map[string]*logfile.Record{}
	}
	key := [2]string{r.Vessel, r.Sensor}
	previous, own := t.previous[key], t.latest[r.Observer]
	t.previous[key], t.latest[r.Observer] = r, r
	returned := own != nil && own.Time < r.Time
	t.recurred = t.recurred || returned
	if previous == nil || previous.Observer == r.Observer || previous.Geographic != r.Geographic {
		return
	}
	elapsed, speed := (r.Time - previous.Time).Abs().Seconds(), 0.0
	switch logged := max(r2.Norm(r.Velocity), r2.Norm(previous.Velocity)); {
	case elapsed == 0:
	case !returned && math.IsNaN(logged):
		return // It may have gone on at any speed.
	case !returned:
		speed = 3 * (hurried + logged) // It may log only its stops.
	case logged > 1:
		speed = 1.5 * logged
	default:
		speed = hurried + 3*distance(own, r)/(r.Time-own.Time).Seconds()
	}
	if distance(previous, r) > samePlace+2*r.Resolution+speed*elapsed {
		t.votes++
	} else if returned || elapsed == 0 {
		t.votes--
	}
}

// distance returns the metres between the positions of two rows.
func distance(a, b *logfile.Record) float64 {
	from := stopAt(a, 0).Frame
	return r2.Norm(r2.Sub(from.Locate(b.Position, a.Geographic).Position, from.Position))
}

// split makes a row's observer its vessel, or a sensor of the vessel that it has.
func (t *observerTest) split(r *logfile.Record) error {
	if r.Observer == "" {
		return nil
	}
	key := namedSource{r.Source, r.Observer}
	if t.sources[key] == nil {
		if len(t.sources) >= logfile.MaxSources {
			return r.Where().Wrap(fmt.Errorf("more observers and contacts than the limit of %d", logfile.MaxSources))
		}
		source := *r.Source
		if source.Vessel == "" {
			source.Vessel = r.Observer
		} else if !isNavigation(r) {
			source.Sensor = join(r.Observer, source.Sensor)
		}
		if t.sources == nil {
			t.sources = map[namedSource]*logfile.Source{}
		}
		t.sources[key] = &source
	}
	r.Source = t.sources[key]
	return nil
}

// splitObservers applies the test to whole files.
func (l *Log) splitObservers(records []*logfile.Record) error {
	var t observerTest
	for _, r := range records {
		t.weigh(r)
	}
	for i := 0; i < len(records) && (l.Fused || t.votes > 0); i++ {
		if err := t.split(records[i]); err != nil {
			return err
		}
	}
	return nil
}

// observe applies the test to a live log, whose opening rows wait until it has
// shown several observers or a name recurs.
// The decision then stands, since it settles the columns of the output.
func (f *follower) observe(r *logfile.Record) error {
	const longestOpening, overruling = 16, 8
	if !r.HasObservers {
		return f.guard(r)
	}
	t := &f.observers
	f.opening = append(f.opening, r)
	if !f.Fused && !f.several {
		t.weigh(r)
		if f.settled && t.votes >= overruling {
			return r.Where().Wrap(errors.New("the rows are now from several observers: give -fuse, or name their column with -columns ownship=TITLE"))
		}
		if !f.settled && !t.recurred && t.votes <= 0 && t.latest != nil && len(f.opening) < longestOpening {
			return nil
		}
	}
	return f.takeOpening()
}

func (f *follower) takeOpening() error {
	if !f.settled {
		f.settled, f.several = true, f.Fused || f.observers.votes > 0
		f.Named = f.Named || f.several && !f.Fused
	}
	for _, r := range f.opening {
		if f.several {
			if err := f.observers.split(r); err != nil {
				return err
			}
		}
		if err := f.guard(r); err != nil {
			return err
		}
	}
	f.opening = f.opening[:0]
	return nil
}
