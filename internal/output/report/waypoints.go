package report

import (
	"slices"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
)

// A waypoint is the last row of a stretch of the run, which it stands for.
type waypoint struct {
	solution.Row
	statuses solution.Statuses
	usual    filter.Status // the commonest of the bearings used, or else as before
}

func (w waypoint) merged(later waypoint) waypoint {
	for status, n := range w.statuses {
		later.statuses[status] += n
	}
	return later
}

func (w waypoint) notOK() bool { return w.usual != filter.OK }

// waypoints returns the rows that were kept, from the first to the last.
func (h *history) waypoints() []waypoint {
	var points []waypoint
	status := filter.Unobservable
	for i, s := range h.track.slots {
		used := s.item.statuses
		used[filter.Outlier] = 0
		if most := slices.Max(used[:]); most > 0 {
			status = filter.Status(slices.Index(used[:], most))
		}
		if i == 0 && s.start < s.end {
			points = append(points, waypoint{Row: h.first, usual: status})
		}
		points = append(points, waypoint{s.item.Row, s.item.statuses, status})
	}
	return points
}

// evenly picks at most n items, evenly spaced from the first to the last.
func evenly[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(n-1)]
	}
	return picked
}

// lastOf returns the last item alone, if there is one.
func lastOf[T any](items []T) []T { return items[max(len(items)-1, 0):] }
