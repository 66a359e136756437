package contact

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A bearing is a record and the contact that it belongs to.
type bearing struct {
	*logfile.Record
	contact *Contact
}

// loader is the state of Load.
type loader struct {
	*Log
	files    string
	posts    []*post
	fleet    fleet
	bearings []bearing
}

// Load reads whole files, which may share out the bearings, the navigation and
// the truth between them in any way.
func Load(inputs []logfile.Input, o Options) (*Log, error) {
	l := &loader{Log: &Log{options: o, compasses: map[string]*compass{}}}
	var names []string
	for _, in := range inputs {
		names = append(names, in.Name)
	}
	l.files = strings.Join(names, ", ")

	logs, err := logfile.ReadAll(inputs, &l.options.Options, &l.Notes)
	if err != nil {
		return nil, err
	}
	if len(logs) == 0 {
		l.hasBearings = true // or might have, in the rows that were skipped
		return nil, l.errNothing(l.files)
	}
	l.setClock(logs)
	nameSensors(logs)
	l.gather(logs)
	if err := l.fleet.launch(l.Log); err != nil {
		return nil, err
	}
	if err := l.chooseOwnship(); err != nil {
		return nil, err
	}
	for _, p := range l.posts {
		if err := l.addContacts(p); err != nil {
			return nil, err
		}
	}
	if len(l.bearings) == 0 {
		l.countUnusedHeadings()
		return nil, l.errNothing(l.files)
	}
	l.countUnneeded(l.fleet.candidates)
	if len(l.posts) > 1 {
		slices.SortStableFunc(l.bearings, func(a, b bearing) int { return cmp.Or(cmp.Compare(a.Time, b.Time), a.Line-b.Line) })
	}
	l.Named = slices.ContainsFunc(l.Contacts, func(c *Contact) bool { return c.Name != "" })
	l.each = l.walk
	return l.Log, nil
}

func (l *loader) setClock(logs []*logfile.Log) {
	first := logs[0].Records[0].Time
	for _, f := range logs {
		first = min(first, f.Records[0].Time)
		l.hasBearings = l.hasBearings || f.HasBearings && !f.Replay
		l.Clock = max(l.Clock, f.Clock)
		l.Mirrored = l.Mirrored || f.HasMirrors
	}
	l.setOrigin(first)
}

// gather sorts the records into vessels and stations.
func (l *loader) gather(logs []*logfile.Log) {
	posts := map[station]*post{}
	for _, f := range logs {
		var p *post
		for i := range f.Records {
			r := &f.Records[i]
			if isHeadingOnly(r) {
				l.addHeading(r)
				continue
			}
			if isNavigation(r) {
				l.fleet.add(r, &l.Notes)
				continue
			}
			if !r.HasBearing() {
				l.Notes.Skip(r.Where(), causeGap)
			}
			if s := stationOf(r); p == nil || p.station != s {
				if p = posts[s]; p == nil {
					p = &post{station: s}
					if !f.HasNames {
						p.bearings, p.fixes = slices.Grow(p.bearings, len(f.Records)), slices.Grow(p.fixes, len(f.Records))
					}
					posts[s], l.posts = p, append(l.posts, p)
				}
			}
			if r.HasBearing() {
				p.bearings, l.hasBearings = append(p.bearings, r), true
			}
			if r.Navigates() {
				p.fixes = append(p.fixes, r)
			}
		}
	}
	if len(logs) > 1 {
		for _, c := range l.compasses {
			sortByTime(c.records)
		}
		for _, p := range l.posts {
			sortByTime(p.bearings)
			sortByTime(p.fixes)
		}
	}
	// A table may give the ownship's navigation in rows that name no sensor.
	for _, p := range l.posts {
		if p.sensor == "" && len(p.bearings) == 0 {
			for _, r := range p.fixes {
				l.fleet.add(r, &l.Notes)
			}
		}
	}
}

func sortByTime(records []*logfile.Record) {
	slices.SortStableFunc(records, func(a, b *logfile.Record) int { return cmp.Compare(a.Time, b.Time) })
}

// chooseOwnship drops the bearings of other vessels, if the chosen ownship has
// some of its own. Otherwise the choice says whose they all are.
func (l *loader) chooseOwnship() error {
	name := l.options.Ownship
	other := func(p *post) bool { return !strings.EqualFold(p.vessel, name) }
	if name == "" || !slices.ContainsFunc(l.posts, func(p *post) bool { return !other(p) }) {
		return l.fleet.require("-ownship", name)
	}
	for _, p := range l.posts {
		if other(p) && len(p.bearings) > 0 {
			l.Notes.SkipMany(len(p.bearings), p.bearings[0].Where(), causeOther)
		}
	}
	l.posts = slices.DeleteFunc(l.posts, other)
	return nil
}

// addContacts divides a station's bearings among its contacts.
func (l *loader) addContacts(p *post) error {
	if len(p.bearings) == 0 {
		return nil
	}
	track, ownship, err := l.navigate(p)
	if err != nil {
		return err
	}
	usable := p.bearings[:0]
	for _, r := range p.bearings {
		if cause := l.outside(track, r); cause != "" {
			l.Notes.Skip(r.Where(), cause)
		} else {
			usable = append(usable, r)
		}
	}
	var names []string
	if slices.ContainsFunc(usable, func(r *logfile.Record) bool { return r.HasNames }) {
		names = nameBearings(usable)
	}

	contacts, first := map[string]*Contact{}, len(l.bearings)
	l.bearings = slices.Grow(l.bearings, len(usable))
	var c *Contact
	for i, r := range usable {
		if c == nil || names != nil && names[i] != names[i-1] {
			name := ""
			if names != nil {
				name = names[i]
			}
			if c = contacts[name]; c == nil {
				if c, err = l.newContact(p.station, name, r.Where()); err != nil {
					return err
				}
				c.track, c.vessel, contacts[name] = track, ownship, c
			}
		}
		if c.ignored {
			l.Notes.Skip(r.Where(), causeOther)
		} else {
			l.bearings = append(l.bearings, bearing{r, c})
		}
	}
	if len(l.bearings) == first {
		return nil
	}
	if first > 0 && l.Geographic != track.Geographic {
		return usable[0].Where().Wrap(errors.New("some contacts are in latitude and longitude and others in x and y: choose one kind with -contact"))
	}
	l.Geographic = track.Geographic
	l.findTruths(l.bearings[first:])
	return nil
}

func (l *loader) walk(yield func(*Sighting) error) error {
	for _, b := range l.bearings {
		own, err := b.contact.track.At(l.seconds(b.Time))
		if err != nil {
			l.Notes.Skip(b.Where(), causeNoTrack(b.Vessel))
		} else if s := l.sight(b.contact, b.Record, &own); s != nil {
			if err := yield(s); err != nil {
				return err
			}
		}
	}
	l.countUnusedHeadings()
	if l.yielded == 0 {
		return l.errNothing(l.files)
	}
	return nil
}
