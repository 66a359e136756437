package contact

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/tma"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A feed is a contact of a live log.
type feed struct {
	*Contact
	station station
	chart   *chart // of its track
	key     string // among its station's feeds
	label   string
	rows    int
	latest  *logfile.Record // its last bearing
	waiting []logfile.Record
	seen    int
	recent  []Sighting // while it has no true track
}

// enqueue gives a bearing to the contact with the given name.
func (f *follower) enqueue(s *sorter, name string, r *logfile.Record) error {
	fd := s.feeds[name]
	if fd == nil {
		c, err := f.newContact(s.station, name, r.Where())
		if err != nil {
			return err
		}
		fd = &feed{Contact: c, station: s.station, key: name, label: r.Label, latest: new(*r)}
		s.feeds[name], f.feeds = fd, append(f.feeds, fd)
	}
	switch {
	case fd.ignored:
		f.Notes.Skip(r.Where(), causeOther)
	case r.Time < fd.latest.Time:
		f.skipLate(r)
		return nil
	default:
		if len(fd.waiting) == 0 {
			f.blocked = append(f.blocked, fd)
		}
		fd.waiting = append(fd.waiting, *r)
	}
	*fd.latest = *r
	fd.rows++
	return nil
}

// release yields every waiting bearing that the navigation now covers.
func (f *follower) release() error {
	for _, fd := range f.blocked {
		if err := f.drain(fd, maxWaiting); err != nil {
			return err
		}
	}
	f.blocked = slices.DeleteFunc(f.blocked, func(fd *feed) bool { return len(fd.waiting) == 0 })
	return nil
}

// drain yields a contact's bearings, and leaves no more than most of them waiting.
func (f *follower) drain(fd *feed, most int) error {
	for len(fd.waiting) > 0 {
		r := &fd.waiting[0]
		own, err := f.ownshipAt(fd, r)
		switch {
		case errors.Is(err, tma.ErrNotYet) && len(fd.waiting) <= most:
			return nil
		case fd.track == nil:
			f.Notes.Skip(r.Where(), causeNoTrack(r.Vessel))
		case errors.Is(err, tma.ErrNotYet):
			f.Notes.Skip(r.Where(), causeLate)
		case err != nil:
			f.Notes.Skip(r.Where(), causeEarly)
		default:
			if err := f.deliver(fd, r, &own); err != nil {
				return err
			}
		}
		if len(fd.waiting) == 1 {
			fd.waiting = fd.waiting[:0] // keeps the room
		} else {
			fd.waiting = fd.waiting[1:]
		}
	}
	return nil
}

// ownshipAt returns the state from which a bearing was taken. A contact keeps
// to the first track that it finds, since each track has a map of its own.
func (f *follower) ownshipAt(fd *feed, r *logfile.Record) (tma.Pose, error) {
	if fd.chart == nil {
		vessel := f.charts[station{vessel: r.Vessel}]
		if fd.chart = vessel; r.Navigates() || !r.Replay {
			fd.chart = cmp.Or(f.charts[fd.station], vessel)
		}
		if fd.chart == nil {
			return tma.Pose{}, tma.ErrNotYet
		}
		fd.track, fd.vessel = fd.chart.Platform, cmp.Or(vessel, fd.chart).Platform
	}
	own, err := fd.track.At(f.seconds(r.Time))
	if r.Relative && err == nil && math.IsNaN(r.Heading) && math.IsNaN(own.Heading) && own.Provisional {
		return own, tma.ErrNotYet
	}
	if err == nil && r.HasPosition() && fd.chart != f.charts[fd.station] {
		// This one bearing was taken from a place of its own.
		frame := own.Frame.Locate(r.Position, r.Geographic)
		own.Position, own.Frame = r2.Add(own.Position, r2.Sub(frame.Position, own.Frame.Position)), frame
	}
	return own, err
}

func (f *follower) deliver(fd *feed, r *logfile.Record, own *tma.Pose) error {
	s := f.sight(fd.Contact, r, own)
	if s == nil {
		return nil
	}
	// Look for the truth ever less often: after 4 bearings, 8, 16 and so on.
	if fd.seen++; fd.truth == nil && len(f.vessels) > 1 {
		fd.recent = append(slices.Delete(fd.recent, 0, len(fd.recent)/samples), *s)
		if fd.seen >= 4 && fd.seen&(fd.seen-1) == 0 {
			f.matchTruth(fd.Contact, fd.label, fd.recent, f.vessels)
		}
	}
	return f.yield(s)
}
