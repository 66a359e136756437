package survey

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// withoutStrays leaves out of one group, and notes, a row or two whose place is
// a slip: a lost digit, a receiver's 0,0, a latitude for a longitude. Its line
// would cross the others on a vast baseline, and that would pass for a fix.
//
// A distant station is no slip. It has a name of its own, or many bearings, or
// the other bearings are all from one place.
func withoutStrays(group []*contact.Sighting, notes *logfile.Notes) []*contact.Sighting {
	const (
		most, neighbours = 2, 9
		apart, far       = 20, 20e3 // metres
		farther          = 100      // times the usual distance
	)
	n := len(group)
	if n < 3 {
		return group
	}
	places := make([]r2.Vec, n)
	for i, s := range group {
		if places[i] = s.Frame.Position; s.Frame.Geographic() {
			places[i] = group[0].Frame.RollTo(s.Frame.Place).Position
		}
	}
	remoteness := make([]float64, n) // each row's median distance from the others
	for i := range places {
		var distances []float64
		for step := 1; step < n; step += (n + neighbours - 1) / neighbours {
			distances = append(distances, r2.Norm(r2.Sub(places[i], places[(i+step)%n])))
		}
		slices.Sort(distances)
		remoteness[i] = distances[(len(distances)-1)/2]
	}
	usual := Median(slices.Clone(remoteness))
	var kept, strays []*contact.Sighting
	for i, s := range group {
		if remoteness[i] > max(far, farther*usual) {
			strays = append(strays, s)
		} else {
			kept = append(kept, s)
		}
	}
	isStation := func(s *contact.Sighting) bool {
		return !slices.ContainsFunc(kept, func(k *contact.Sighting) bool { return k.Observer == s.Observer })
	}
	if usual < apart || len(strays) > most || slices.ContainsFunc(strays, isStation) {
		return group
	}
	for _, s := range strays {
		notes.Skip(s.Where, "a place that is far from all the others of its fix")
	}
	return kept
}
