package nav

import (
	"sort"

	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/filter"
)

// A route is a broken line that is fitted to a whole track of rough entries.
//
// Local smoothing leaves wiggles that the ownship never made. The bearings do
// not answer to them, which tells a tracker that the target is far away. So the
// route is as straight as the noise allows: it is fitted again and again, each
// time stiffer where it bent little, until only the real corners are left.
type route struct {
	knots []mark
	// kept is the share of the entries' variance that is left in it.
	kept float64
	// ofDrift means that it is only what dead reckoning leaves of the track.
	ofDrift bool
}

const (
	knotSpacing = 15   // seconds, at least
	cornerCost  = 4    // variances of misfit, for each unit in the log of a bend's square
	noBend      = 1e-3 // metres per second
	refits      = 12
	longEnough  = 600 // seconds, for a window of entries to average their errors away
)

// fitRoute sets the route of a closed track. Where the velocity is logged often,
// dead reckoning has the manoeuvres right, and the entries need show only its drift.
func (t *Track) fitRoute(noise float64) {
	ofDrift := t.reckons() && (t.entries[len(t.entries)-1].spacing <= heldFor || t.reckoned > 0)
	if first, last := t.Span(); ofDrift && (last-first)/float64(len(t.entries))*window > longEnough {
		return // Local smoothing will do, and gives the same states as in a live log.
	}
	marks := make([]mark, len(t.entries))
	for i, f := range t.entries {
		if marks[i] = (mark{f.time, f.position}); ofDrift {
			marks[i].position = r2.Sub(f.position, f.reckoned)
		}
	}
	if t.route = newRoute(marks, noise); t.route != nil {
		t.route.ofDrift = ofDrift
	}
}

// newRoute fits a route to entries with the given noise. It returns nil if they
// are too few.
func newRoute(entries []mark, noise float64) *route {
	r := new(route)
	end := entries[len(entries)-1]
	for i, f := range entries {
		if i == 0 || i == len(entries)-1 || f.time-r.knots[len(r.knots)-1].time >= knotSpacing && end.time-f.time >= knotSpacing {
			r.knots = append(r.knots, f)
		}
	}
	n := len(r.knots)
	if n < 3 {
		return nil
	}

	// The normal equations of the entries alone, about the first of them.
	origin := entries[0].position
	fitted, pull := mat.NewSymBandDense(n, 2, nil), mat.NewDense(n, 2, nil)
	var independent float64
	for i, f := range entries {
		worth := 1.0
		if i > 0 {
			worth = min(1, (f.time-entries[i-1].time)/errorLasts)
		}
		independent += worth
		k, share := r.find(f.time)
		weight, offset := worth/(noise*noise), r2.Sub(f.position, origin)
		addSquare(fitted, k, weight, 1-share, share)
		for j, part := range [...]float64{1 - share, share} {
			row := pull.RawRowView(k + j)
			row[0], row[1] = row[0]+weight*part*offset.X, row[1]+weight*part*offset.Y
		}
	}

	normal := mat.NewSymBandDense(n, 2, nil)
	solved := mat.NewDense(n, 2, nil)
	for refit := range refits {
		copy(normal.RawSymBand().Data, fitted.RawSymBand().Data)
		for k := 1; k < n-1; k++ {
			before, after := 1/(r.knots[k].time-r.knots[k-1].time), 1/(r.knots[k+1].time-r.knots[k].time)
			stiffness := 1 / (noise * noise * before * after)
			if refit > 0 {
				stiffness = cornerCost / (r.bend(k) + noBend*noBend)
			}
			addSquare(normal, k-1, stiffness, before, -before-after, after)
		}
		// mat.BandCholesky would estimate the condition too, in quadratic time.
		factor, ok := lapack64.Pbtrf(normal.RawSymBand())
		if !ok {
			return nil
		}
		solved.Copy(pull)
		lapack64.Pbtrs(factor, solved.RawMatrix())
		for k := range r.knots {
			r.knots[k].position = r2.Add(origin, r2.Vec{X: solved.At(k, 0), Y: solved.At(k, 1)})
		}
	}
	freedom := 2.0 // the ends, and each corner
	for k := 1; k < n-1; k++ {
		if r.bend(k) > 100*noBend*noBend {
			freedom++
		}
	}
	r.kept = min(1, freedom/independent)
	return r
}

// addSquare adds the weighted outer product of some terms, from row first on.
func addSquare(m *mat.SymBandDense, first int, weight float64, terms ...float64) {
	for i, a := range terms {
		for j := i; j < len(terms); j++ {
			m.SetSymBand(first+i, first+j, m.At(first+i, first+j)+weight*a*terms[j])
		}
	}
}

// find returns the step that holds a time, and how far along it the time is.
func (r *route) find(time float64) (k int, share float64) {
	k = sort.Search(len(r.knots)-2, func(k int) bool { return r.knots[k+1].time > time })
	return k, (time - r.knots[k].time) / (r.knots[k+1].time - r.knots[k].time)
}

// velocity is that of the step from knot k.
func (r *route) velocity(k int) r2.Vec {
	from, to := r.knots[k], r.knots[k+1]
	return r2.Scale(1/(to.time-from.time), r2.Sub(to.position, from.position))
}

// bend returns the square of the change in velocity at knot k.
func (r *route) bend(k int) float64 { return r2.Norm2(r2.Sub(r.velocity(k), r.velocity(k-1))) }

func (r *route) at(time float64) filter.Cartesian {
	k, share := r.find(time)
	velocity := r.velocity(k)
	position := r2.Add(r.knots[k].position, r2.Scale(time-r.knots[k].time, velocity))
	if share == 0 && k > 0 {
		velocity = r2.Scale(0.5, r2.Add(velocity, r.velocity(k-1)))
	}
	return filter.Cartesian{Position: position, Velocity: velocity}
}
