package calibrate

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/simulation/scenario"
)

// A Rule is a threshold on one metric, and how it does by itself.
type Rule struct {
	Metric    string  `json:"metric"`
	Threshold float64 `json:"threshold"`
	HeldOut   Rates   `json:"held_out"`
}

// Rates count the mistakes that thresholds make.
type Rates struct {
	Bad, Misses       int // bad cases, and those that raised no alarm
	Good, FalseAlarms int // good cases, and those that raised one
}

// MarshalJSON adds the two rates to the counts. A rate among no cases is null.
func (r Rates) MarshalJSON() ([]byte, error) {
	share := func(part, whole int) any {
		if whole == 0 {
			return nil
		}
		return float64(part) / float64(whole)
	}
	return json.Marshal(map[string]any{
		"bad": r.Bad, "misses": r.Misses, "miss_rate": share(r.Misses, r.Bad),
		"good": r.Good, "false_alarms": r.FalseAlarms, "false_alarm_rate": share(r.FalseAlarms, r.Good),
	})
}

func rate(samples []sample, limits filter.Metrics) (r Rates) {
	for _, s := range samples {
		alarm := s.metrics.Exceeds(limits)
		if s.bad {
			r.Bad++
		} else {
			r.Good++
		}
		if s.bad && !alarm {
			r.Misses++
		} else if !s.bad && alarm {
			r.FalseAlarms++
		}
	}
	return r
}

func (r *Result) fitRules(plan Plan, fitted, heldOut []sample) {
	_, family := plan.Source.(scenario.Family)
	for i, name := range metricKeys {
		if family && (name == "m3" || name == "m4") {
			continue
		}
		cases := make([]labelled, len(fitted))
		for k, s := range fitted {
			cases[k] = labelled{math.Abs(*metricFields(&s.metrics)[i]), s.bad}
		}
		threshold := round(bestThreshold(cases, plan.Miss))
		var alone filter.Metrics
		*metricFields(&alone)[i], *metricFields(&r.thresholds)[i] = threshold, threshold
		r.Rules = append(r.Rules, Rule{name, threshold, rate(heldOut, alone)})
	}
	r.Together = rate(heldOut, r.thresholds)
}

// A labelled is one metric of one case.
type labelled struct {
	value float64
	bad   bool
}

// bestThreshold returns the largest threshold that misses at most the given
// share of the bad cases or, if that is 0, the one with the least sum of the
// two rates of error. With no bad cases it is the largest value.
func bestThreshold(cases []labelled, mostMissed float64) float64 {
	slices.SortFunc(cases, func(a, b labelled) int { return cmp.Compare(a.value, b.value) })
	var bad float64
	for _, c := range cases {
		if c.bad {
			bad++
		}
	}
	good := float64(len(cases)) - bad

	best, leastCost := 0.0, math.Inf(1)
	misses, falseAlarms := 0.0, good
	for i, c := range cases {
		if c.bad {
			misses++
		} else {
			falseAlarms--
		}
		next := cases[min(i+1, len(cases)-1)].value
		if c.value == 0 || math.IsInf(c.value, 1) || next == c.value && i+1 < len(cases) {
			continue // No threshold parts equal values, and zero means none.
		}
		missed := misses / max(bad, 1)
		cost := missed + falseAlarms/max(good, 1)
		if mostMissed > 0 {
			cost = max(missed-mostMissed, 0)
		}
		if cost <= leastCost {
			// Half-way to the next value, but not across a gap of many orders.
			best, leastCost = c.value*math.Sqrt(min(next/c.value, 4)), cost
		}
	}
	return best
}

// round keeps three digits, so that what is reported is what was tested.
func round(x float64) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	if err != nil {
		return x
	}
	return rounded
}
