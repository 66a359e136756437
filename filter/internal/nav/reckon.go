package nav

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter/geo"
)

// heldFor is the interval, in seconds, beyond which a logged velocity is taken
// to hold until the next, as in a table of legs, rather than to change evenly.
const heldFor = 120

// sailed returns the displacement between two entries by dead reckoning.
func sailed(from, to *entry) r2.Vec {
	dt := to.time - from.time
	switch {
	case known(from.velocity) && known(to.velocity) && dt <= heldFor:
		return r2.Scale(dt/2, r2.Add(from.velocity, to.velocity))
	case known(from.velocity):
		return r2.Scale(dt, from.velocity)
	case known(to.velocity):
		return r2.Scale(dt, to.velocity)
	}
	return r2.Vec{}
}

func (t *Track) integrate() {
	if n := len(t.entries); n > 1 {
		last, now := &t.entries[n-2], &t.entries[n-1]
		now.reckoned = r2.Add(last.reckoned, sailed(last, now))
	}
}

// place gives the last entry its logged position. What dead reckoning has missed
// since the one before is spread over the entries between.
func (t *Track) place(position r2.Vec) (jumped bool) {
	i := len(t.entries) - 1
	now := &t.entries[i]
	from := max(0, i-t.unplaced)
	if t.placed && position != t.logged {
		t.moves++
	}
	t.unplaced, t.logged = 0, position
	t.reckoned--
	if !t.placed {
		t.anchor(position)
		return false
	}

	frame := t.locate(i, position)
	logged := r2.Sub(frame.Position, t.shiftAt(now.time))
	if step, ok := t.bridge(&t.entries[from], now, logged, 2*max(t.written, t.quantum)); ok && !t.Stops {
		bridged := r2.Add(t.entries[from].position, step)
		t.addJump(now.time, r2.Sub(logged, bridged))
		logged, jumped = bridged, true
	}
	missed := r2.Sub(logged, now.position)
	t.endRun(missed)
	for j := from + 1; j < i; j++ {
		f := &t.entries[j]
		share := (f.time - t.entries[from].time) / (now.time - t.entries[from].time)
		f.position = r2.Add(f.position, r2.Scale(share, missed))
	}
	if now.position = logged; t.Geographic {
		t.touch(i, frame)
	}
	return jumped
}

// anchor ties the track to its first logged position.
func (t *Track) anchor(position r2.Vec) {
	now := &t.entries[len(t.entries)-1]
	t.placed, t.began = true, now.time
	switch {
	case t.Geographic:
		frame := geo.Frame{Place: geo.PlaceAt(position.Y, position.X), Position: now.position}
		t.frames = make([]geo.Frame, len(t.entries), cap(t.entries))
		for i := range t.entries {
			t.touch(i, frame.At(t.entries[i].position))
		}
	case len(t.entries) == 1:
		now.position = position
	default:
		t.base = r2.Sub(position, now.position)
	}
}
