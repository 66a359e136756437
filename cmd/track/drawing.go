package main

import (
	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/output/report"
	"github.com/logpolar-go/logpolar/internal/tracking/solution"
)

// A drawing collects a run's rows for its report, by the index of the contact.
type drawing []*report.Contact

func (d *drawing) add(row *solution.Row) {
	for len(*d) <= row.Contact.Index {
		*d = append(*d, new(report.Contact))
	}
	drawn := report.Row{Bearing: row.Measured - row.Frame.North, Estimate: row.Estimate, North: row.Frame.North, TargetNorth: row.TargetFrame().North}
	if row.HasTruth {
		drawn.Truth = &row.Truth.Position
	}
	(*d)[row.Contact.Index].Add(drawn)
}

// finish adds the summary's sentences.
func (d drawing) finish(log *contact.Log, tracks []*solution.Track, o solution.Options, inputs []string) *report.Run {
	run := &report.Run{Inputs: inputs, Notes: log.Notes.Lines()}
	for _, t := range tracks {
		c := d[t.Contact.Index]
		c.Name, c.Thresholds = t.Contact.Name, o.Settings.Thresholds
		c.Assumptions, c.Notes, c.Score = t.Assumptions(), t.Events(), t.Score()
		if log.Clock != logfile.Seconds || log.Origin.IsEpoch() {
			c.Epoch, c.Undated = log.Origin.UTC(), log.Clock == logfile.TimeOfDay
		}
		run.Contacts = append(run.Contacts, c)
	}
	return run
}
