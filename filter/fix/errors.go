package fix

import (
	"cmp"
	"math"
	"slices"
)

// An errorModel is what is known of a group's errors.
type errorModel struct {
	noises []weighted[noise]
	// unknown means that the noises are little more than a guess.
	unknown bool
	// misfit means that the bearings disagree by more than the noises allow.
	misfit bool
}

// typical returns the median scatter and the median shared error.
func (e *errorModel) typical() noise {
	n := slices.MaxFunc(e.noises, func(a, b weighted[noise]) int { return cmp.Compare(a.weight, b.weight) }).value
	n.scatter = distributionOf(e.noises, func(n noise) float64 { return n.scatter }).quantile(0.5)
	n.shared = distributionOf(e.noises, func(n noise) float64 { return n.shared }).quantile(0.5)
	return n
}

// People who take three or four bearings by hand tend to go on until the lines
// cross neatly, and what misleads them at one place misleads them at the next.
// On test collars the true errors are two or three times those that the
// crossings show. So such groups never vouch for the noise.
const neatness = 2

// fewestToJudge returns how many bearings a group needs to vouch for the noise.
// Where three or four is the habit, a fifth or sixth was taken in the same way.
func fewestToJudge(groups []*group) int {
	const usually, amongFew = 5, 7
	var surplus int
	for _, g := range groups {
		if g.bearings >= usually {
			surplus++
		} else if g.bearings > 2 {
			surplus--
		}
	}
	if surplus < 0 {
		return amongFew
	}
	return usually
}

// An estimate of the noise is believed from this many bearings, and this many
// sites, beyond the two in each group that the place uses up.
const spareBearings, spareSites = 5, 2

// Bearings that seem worse than any instrument's are of several targets, or have
// been misread. Averaging many of them would give a small region about nothing.
const worstScatter, worstShared = 30 * degree, 20 * degree

// assessErrors returns the error model of each group.
func assessErrors(groups []*group, o Options) []errorModel {
	var stated, large, small pool
	pools, fewest := make([]*pool, len(groups)), fewestToJudge(groups)
	for i, g := range groups {
		switch {
		case o.BearingNoise > 0 || !slices.ContainsFunc(g.looks, func(l look) bool { return l.Noise == 0 }):
			pools[i] = &stated
		case g.bearings >= fewest:
			pools[i] = &large
		default:
			pools[i] = &small
		}
		pools[i].add(g, i, o)
	}
	bias := exactly(o.BiasError)
	stated.noises = stated.estimate(exactly(cmp.Or(o.BearingNoise, stated.usualNoise())), bias, bias)

	local, lasting := bias, bias
	if o.BiasError == 0 {
		// Only repeats tell a site's error from the scatter.
		if lasting = anyShared; large.repeats >= spareSites {
			local = anyShared
		}
	}
	large.noises = large.estimate(anyScatter, local, lasting)
	large.unknown = large.spareBearings < spareBearings || local == anyShared && large.spareSites < spareSites

	if n := large.typical(); math.Hypot(n.scatter/worstScatter, (n.shared-o.BiasError)/worstShared) > 1 {
		large.misfit = true
	}

	if small.unknown = true; !large.unknown && !large.misfit && large.spareBearings >= small.spareBearings {
		small.noises = large.noises
	} else {
		small.noises = small.estimate(anyScatter, bias, bias)
		for i := range small.noises {
			scatter := &small.noises[i].value.scatter
			*scatter = min(neatness**scatter, anyScatter.high)
		}
	}

	models := make([]errorModel, len(groups))
	for i, p := range pools {
		models[i] = p.errorModel
	}
	for _, p := range []*pool{&stated, &large} {
		for _, i := range p.misfits(p == &stated) {
			models[i].misfit = true
		}
	}
	return models
}

// misfits returns the groups whose bearings are decisively likelier with larger
// errors, or with shared ones. If together is set, and the groups say the same
// between them, it returns them all.
func (p *pool) misfits(together bool) (indices []int) {
	const decisive = 5.3 // The log of a Bayes factor of 200.
	const stray = 0.05   // The share of groups that may be at fault alone.
	// The first rival moves most of the scatter into a wandering error. It must
	// also beat a scatter that is merely overstated, which does no harm.
	overstated := func(n noise) noise { n.excess = -0.8; return n }
	rivals := []func(noise) noise{
		func(n noise) noise {
			n.shared, n.steady, n.wander = max(n.shared, n.scatter), false, 0.5
			return overstated(n)
		},
		func(n noise) noise { n.excess = 3; return n },
		func(n noise) noise { n.excess = 24; return n },
		func(n noise) noise { n.shared, n.steady = max(2*n.shared, n.scatter), false; return n },
		func(n noise) noise { n.shared, n.steady = max(5*n.shared, 5*n.scatter), false; return n },
	}
	pooled := make([]float64, len(rivals))
	var all []int
	for _, m := range p.members {
		evidence := func(change func(noise) noise) float64 {
			terms := slices.Clone(p.noises)
			for i, n := range terms {
				terms[i].weight = math.Log(n.weight) + m.logEvidence(change(n.value))
			}
			return normalise(terms)
		}
		own := evidence(func(n noise) noise { return n })
		var most float64
		for k, rival := range rivals {
			factor := evidence(rival) - own
			if k == 0 && factor > 0 {
				factor -= max(evidence(overstated)-own, 0)
			}
			pooled[k] -= math.Log(stray + (1-stray)*math.Exp(-max(factor, -100)))
			most = max(most, factor)
		}
		if all = append(all, m.index); most > decisive {
			indices = append(indices, m.index)
		}
	}
	if together && slices.Max(pooled) > decisive {
		return all
	}
	return indices
}

// usualNoise returns the median of the noises that the bearings state.
func (p *pool) usualNoise() float64 {
	var noises []float64
	for _, m := range p.members {
		for i := range m.looks {
			noises = append(noises, m.looks[i].Noise)
		}
	}
	if len(noises) == 0 {
		return 0
	}
	slices.Sort(noises)
	return noises[len(noises)/2]
}
