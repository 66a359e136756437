package auto

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// A hypothesis is one account of the bearings: how much the target wanders,
// when it changed course or speed, and the path that fits best if so.
type hypothesis struct {
	level      int // into the search's process noises
	manoeuvres []manoeuvre
	path       []vec     // the target at each node's time
	bias       []float64 // of each sensor

	// The results of the latest fit.
	evidence float64 // the log-likelihood of the bearings, with the path integrated out
	cov      sym     // of the path's last state, given the biases
	biasCov  sym     // what their uncertainty adds to that
	faults   faults
	score    float64 // the log of the posterior probability, up to a constant
}

// A manoeuvre is a burst of process noise: a manoeuvre of the target.
type manoeuvre struct {
	from, to float64
	variance float64 // that it adds to each component of the velocity
	// leeway is the length of time within which it might as well have come.
	leeway  float64
	logOdds float64 // of its prior
}

func (h *hypothesis) clone() *hypothesis {
	c := *h
	c.manoeuvres, c.bias = slices.Clone(h.manoeuvres), slices.Clone(h.bias)
	c.path = append(make([]vec, 0, max(len(h.path), mostNodes)), h.path...)
	return &c
}

func (h *hypothesis) end() vec { return h.path[len(h.path)-1] }

// add inserts a manoeuvre, keeping them in order of time.
func (h *hypothesis) add(a manoeuvre) {
	h.manoeuvres = append(h.manoeuvres, a)
	slices.SortFunc(h.manoeuvres, func(a, b manoeuvre) int { return cmp.Compare(a.from, b.from) })
}

// burst returns the mean intensity that the manoeuvres add between two times.
func (h *hypothesis) burst(from, to float64) (intensity float64) {
	for i := range h.manoeuvres {
		if a := &h.manoeuvres[i]; from < a.to && a.from < to && from < to {
			intensity += a.variance * (min(to, a.to) - max(from, a.from)) / ((a.to - a.from) * (to - from))
		}
	}
	return intensity
}

// resembles reports whether two fitted hypotheses are the same one, found twice.
func (h *hypothesis) resembles(other *hypothesis, ownship r2.Vec) bool {
	sameTime := func(a, b manoeuvre) bool {
		return math.Abs(a.from+a.to-b.from-b.to)/2 < max(a.leeway, b.leeway, a.to-a.from, b.to-b.from)
	}
	if h.level != other.level || !slices.EqualFunc(h.manoeuvres, other.manoeuvres, sameTime) {
		return false
	}
	outward := outwardAt(h.end(), ownship)
	apart := outward.dot(h.end().minus(other.end()))
	return apart*apart < outward.dot(h.cov.apply(outward))+closeEnough*closeEnough
}

// resample appends to dst the states, at the nodes' times, of a path that is
// known at other times. Between those it is the cubic that needs the least
// acceleration; beyond them it runs straight.
func resample(dst []vec, nodes []node, path []vec, times []float64) []vec {
	i := 0
	for k := range nodes {
		t := nodes[k].time
		for i+1 < len(times) && times[i+1] <= t {
			i++
		}
		dt := t - times[i]
		state := path[i].advanced(dt)
		if dt > 0 && i+1 < len(times) {
			length := times[i+1] - times[i]
			miss, s := path[i+1].minus(path[i].advanced(length)), dt/length
			state = state.plus(1, vecOf(
				r2.Add(r2.Scale(s*s*(3-2*s), miss.position()), r2.Scale(s*dt*(s-1), miss.velocity())),
				r2.Add(r2.Scale(6*s*(1-s)/length, miss.position()), r2.Scale(s*(3*s-2), miss.velocity())),
			))
		}
		dst = append(dst, state)
	}
	return dst
}
