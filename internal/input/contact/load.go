package contact

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// Load reads whole files, which may share out the bearings, the navigation and
// the truth between them in any way.
func Load(inputs []logfile.Input, o Options) (*Log, error) {
	var names []string
	for _, in := range inputs {
		names = append(names, in.Name)
	}
	l := newLog(o, strings.Join(names, ", "))
	l.read = l.pairAll
	logs, err := logfile.ReadAll(inputs, &l.options.Options, &l.Notes)
	if err != nil {
		return nil, err
	}
	if len(logs) == 0 {
		l.hasBearings = true // or might have, in the rows that were skipped
		return nil, l.errNothing()
	}
	records := l.merge(logs)
	if slices.ContainsFunc(logs, func(f *logfile.Log) bool { return f.HasObservers }) {
		if err := l.splitObservers(records); err != nil {
			return nil, err
		}
	}
	for _, r := range records {
		l.admit(r)
	}
	return l, inTurn(l.checkNames, l.checkOffsets, l.closeTracks, l.labelAll, l.review, l.describeTracks)
}

// inTurn runs stages up to the first that fails.
func inTurn(stages ...func() error) error {
	for _, stage := range stages {
		if err := stage(); err != nil {
			return err
		}
	}
	return nil
}

// merge settles how files go together, and returns their records in time order.
func (l *Log) merge(logs []*logfile.Log) (records []*logfile.Record) {
	nameSensors(logs, l.Fused)
	l.parts = joinParts(logs, l.options.Truth)
	for _, f := range logs {
		l.hasBearings = l.hasBearings || f.HasBearings && !f.Replay
		l.Clock, l.Mirrored = max(l.Clock, f.Clock), l.Mirrored || f.HasMirrors
		l.Named = l.Named || l.Fused && f.HasBearings && f.HasNames // as a live log must decide
		records = slices.Grow(records, len(f.Records))
		for i := range f.Records {
			records = append(records, &f.Records[i])
		}
	}
	if l.options.Field {
		l.Groups = groupsOf(records)
	}
	if len(logs) > 1 || l.options.Field {
		slices.SortStableFunc(records, func(a, b *logfile.Record) int { return cmp.Compare(a.Time, b.Time) })
	}
	l.setOrigin(records[0].Time)
	return records
}

func groupsOf(records []*logfile.Record) (groups []string) {
	seen := map[string]bool{}
	for _, r := range records {
		if !seen[r.Group] && !isNavigation(r) {
			seen[r.Group], groups = true, append(groups, r.Group)
		}
	}
	return groups
}

// checkNames checks the vessels that the options name. If the chosen ownship has
// bearings of its own, only those are taken; otherwise it carries every sensor.
func (l *Log) checkNames() error {
	o := &l.options
	if slices.ContainsFunc(l.platforms, func(p *platform) bool { return !p.apart && strings.EqualFold(p.host, o.Ownship) }) {
		l.observer = o.Ownship
		return l.require("-truth", o.Truth)
	}
	return cmp.Or(l.require("-truth", o.Truth), l.require("-ownship", o.Ownship))
}

func (l *Log) labelAll() error {
	for _, lb := range l.labellers {
		if err := l.label(lb, true); err != nil {
			return err
		}
		lb.held = nil
	}
	return nil
}

// review goes over each contact before any is tracked.
func (l *Log) review() error {
	kinds := map[bool]bool{}
	for _, c := range l.Contacts {
		if l.Fused {
			slices.SortStableFunc(c.bearings, func(a, b bearing) int { return inOrder(a.Record, b.Record) })
		}
		var last *platform
		for _, b := range c.bearings {
			if p := l.navigatorOf(b); p != last && p != nil && p.track != nil {
				last, p.used, l.Geographic = p, true, p.track.Geographic
				if kinds[l.Geographic] = true; len(kinds) > 1 {
					return b.Where().Wrap(errors.New("some bearings are taken in latitude and longitude and others in x and y: choose one kind with -contact"))
				}
			}
		}
		l.Bearings += len(c.bearings)
	}
	l.checkReadings()
	for _, c := range l.Contacts {
		l.matchTruth(c, c.bearings)
	}
	return nil
}

// pairAll yields the bearings of all the contacts, in time order.
func (l *Log) pairAll() error {
	type turn struct {
		*logfile.Record
		contact *Contact
	}
	var turns []turn
	for _, c := range l.Contacts {
		turns = slices.Grow(turns, len(c.bearings))
		for _, b := range c.bearings {
			turns = append(turns, turn{b.Record, c})
		}
	}
	if len(l.Contacts) > 1 {
		slices.SortStableFunc(turns, func(a, b turn) int { return inOrder(a.Record, b.Record) })
	}
	for _, t := range turns {
		if _, err := l.pair(t.contact, false); err != nil {
			return err
		}
	}
	l.countUnusedHeadings()
	l.describeReadings()
	return nil
}
