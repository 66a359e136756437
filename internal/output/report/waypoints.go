package report

import (
	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
)

// A waypoint is a row that stands for a stretch of the run.
type waypoint struct {
	solution.Row
	statuses solution.Statuses
	usual    filter.Status // never Outlier
}

func (w waypoint) notOK() bool { return w.usual != filter.OK }

// waypoints returns the rows that were kept, from the first to the last.
func (h *history) waypoints() []waypoint {
	var points []waypoint
	status := filter.Unobservable
	for i, s := range h.track.slots {
		if usual, ok := s.item.usual(); ok {
			status = usual
		}
		if i == 0 && s.start < s.end {
			points = append(points, waypoint{Row: h.first, usual: status})
		}
		points = append(points, waypoint{s.item.last, s.item.statuses, status})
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
