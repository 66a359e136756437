package report

import "math"

// A series holds a bounded summary of a stream. Items are kept one by one until
// there are too many. From then on time is cut into equal slots, which double
// in length as needed, and the items of a slot are merged. A quiet stretch
// therefore keeps its detail beside a busy one.
type series[T merger[T]] struct {
	slots  []slot[T]
	length float64 // of a slot; 0 until the first merge
	count  int     // of the items ever added
}

// A merger can stand for itself and a later item together.
type merger[T any] interface{ merged(later T) T }

type slot[T any] struct {
	start, end float64 // the times of its first and last items
	item       T
}

// add appends an item, which is no earlier than the last, keeping at most limit.
func (s *series[T]) add(time float64, item T, limit int) {
	s.count++
	s.put(slot[T]{time, time, item})
	if len(s.slots) > limit {
		s.thin(limit)
	}
}

func (s *series[T]) put(next slot[T]) {
	if n := len(s.slots); n > 0 && s.length > 0 && s.index(s.slots[n-1].start) == s.index(next.start) {
		last := &s.slots[n-1]
		last.end, last.item = next.end, last.item.merged(next.item)
		return
	}
	s.slots = append(s.slots, next)
}

func (s *series[T]) index(time float64) float64 {
	return math.Floor((time - s.slots[0].start) / s.length)
}

// thin merges slots in place until at most limit, which is 2 or more, are left.
func (s *series[T]) thin(limit int) {
	const shortest = 1.0 / 1024 // seconds
	for len(s.slots) > limit {
		s.length = max(2*s.length, shortest)
		old := s.slots
		s.slots = s.slots[:0]
		for _, next := range old {
			s.put(next)
		}
	}
}

// thinned reports whether any slot stands for more than one item.
func (s *series[T]) thinned() bool { return s.count > len(s.slots) }
