package contact

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/filter"
	"github.com/logpolar-go/logpolar/internal/input/logfile"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A labeller divides one sensor's bearings among its contacts.
//
// A label names a contact if it recurs. Otherwise it is a remark, such as
// "lost", and its row joins the one contact whose bearings it continues. So does
// the odd row with no label. In a live log, a row with a new label is held until
// the label recurs or has had time to.
type labeller struct {
	uses        map[string]use // of each label
	rows, blank int            // bearings so far, and those with no label
	once        int            // labels seen at only one time
	held        []bearing
	previous    *logfile.Record
	horizon     logfile.Time // the labels of rows up to this time have had time to recur

	contacts       map[string]*Contact
	latest         map[string]*logfile.Record // of each contact that a label names, and of the unlabelled one
	given, remarks int                        // rows passed on, and those of them with a remark
	first          *logfile.Record
}

type use struct {
	last  logfile.Time
	times int
}

const (
	// continuous is the most that one target's bearing is taken to change
	// between rows, when labels leave it open whether there is one target.
	continuous = 5 * units.Degree
	// lookAhead is how many rows a label is given to recur, or to be continued.
	lookAhead = 8
)

func (l *Log) newLabeller() *labeller {
	lb := &labeller{uses: map[string]use{}, horizon: math.MinInt64, contacts: map[string]*Contact{}, latest: map[string]*logfile.Record{}}
	l.labellers = append(l.labellers, lb)
	return lb
}

// labelOf returns a record's label, unless that only repeats its time, as
// "1824" or "18:24:30" does. Such labels recur, yet name nothing.
func labelOf(r *logfile.Record) string {
	if n := len(r.Label); 4 <= n && n <= 8 {
		digits := strings.ReplaceAll(r.Label, ":", "")
		if clock := r.Time.UTC().Format("02150405"); len(digits) >= 4 && (strings.HasPrefix(clock[2:], digits) || clock[:6] == digits) {
			return ""
		}
	}
	return r.Label
}

// apart returns the angle between two bearings.
func apart(a, b *logfile.Record) float64 { return math.Abs(filter.WrapAngle(a.Bearing - b.Bearing)) }

// add holds a bearing, and counts its label.
func (lb *labeller) add(b bearing) {
	lb.held = push(lb.held, b)
	if !b.HasNames || b.Contact != "" {
		return
	}
	b.Label = labelOf(b.Record)
	if lb.rows++; b.Label == "" {
		lb.blank++
	}
	step := logfile.Time(0) // from one row of its target to the next
	if u := lb.uses[b.Label]; u.times == 0 || u.last != b.Time {
		lb.uses[b.Label] = use{b.Time, u.times + 1}
		if u.times > 0 {
			step = b.Time - u.last
		} else if lb.previous != nil && apart(lb.previous, b.Record) < 4*continuous {
			step = b.Time - lb.previous.Time
		}
		if b.Label != "" && u.times < 2 {
			lb.once += 1 - 2*u.times
		}
	}
	if lb.previous = b.Record; step > 0 {
		lb.horizon = max(lb.horizon, b.Time-lookAhead*step)
	}
}

// isName reports whether a label, or the lack of one, marks out a contact.
func (lb *labeller) isName(label string) bool {
	switch times := lb.uses[label].times; {
	case label == "":
		return lb.blank == lb.rows || lb.blank >= 2 && 4*lb.blank >= lb.rows
	case 2*lb.once > lb.rows: // Where most labels are remarks, a few recur by chance.
		return times >= 4
	default:
		return times >= 2
	}
}

// label gives the held bearings to their contacts, as far as it can yet.
func (l *Log) label(lb *labeller, ended bool) error {
	kept := lb.held[:0]
	for i, b := range lb.held {
		name := b.Contact
		switch behind := func(k bearing) bool { return k.Label == b.Label || apart(k.Record, b.Record) < continuous }; {
		case name != "" || !b.HasNames:
		case lb.isName(b.Label) && !slices.ContainsFunc(kept, behind), lb.given == 0 && !ended && !l.Fused:
			name = b.Label
		case len(kept) == 0 && (ended || b.Time <= lb.horizon || 2*lb.remarks > lb.given || len(lb.held) > MaxContacts):
			name = lb.continued(b.Record, lb.held[i+1:])
			lb.remarks++
		default:
			kept = append(kept, b)
			continue
		}
		c, err := l.contactOf(lb, b.Record, name)
		if err != nil {
			return err
		}
		lb.given++
		l.enqueue(c, b)
	}
	if lb.held = kept; len(lb.uses) > 4*MaxContacts {
		maps.DeleteFunc(lb.uses, func(label string, _ use) bool { return label != "" && lb.contacts[label] == nil })
	}
	return nil
}

// continued returns the one contact whose bearings r continues or begins, or "".
func (lb *labeller) continued(r *logfile.Record, later []bearing) string {
	if 4*lb.once >= max(lb.rows, 2*lookAhead) {
		return "" // So many remarks are no exceptions.
	}
	near := map[string]bool{}
	consider := func(name string, other *logfile.Record) {
		if _, seen := near[name]; other.Time == r.Time || !seen {
			near[name] = other.Time != r.Time && apart(r, other) < continuous
		}
	}
	for name, other := range lb.latest {
		if name == "" || lb.isName(name) {
			consider(name, other)
		}
	}
	for _, other := range later[:min(lookAhead, len(later))] {
		if other.Contact == "" && lb.isName(other.Label) {
			consider(other.Label, other.Record)
		}
	}
	maps.DeleteFunc(near, func(_ string, is bool) bool { return !is })
	if len(near) != 1 {
		return ""
	}
	return slices.Collect(maps.Keys(near))[0]
}

// contactOf returns the contact with a name, which r may begin.
//
// A live log's first row is not held, so its label may prove to be a remark. The
// bearings that continue it then take over its contact.
func (l *Log) contactOf(lb *labeller, r *logfile.Record, name string) (c *Contact, err error) {
	if lb.first == nil {
		lb.first = r
	}
	if c = lb.contacts[name]; c == nil {
		switch first, hasty := lb.first, l.Live && !l.Fused; {
		case hasty && lb.latest[first.Label] == first && !lb.contacts[first.Label].ignored && !lb.isName(first.Label) &&
			first.Time < r.Time && (apart(first, r) < continuous || name == "" && len(lb.contacts) == 1):
			c = lb.contacts[first.Label]
			delete(lb.contacts, first.Label)
			delete(lb.latest, first.Label)
		case hasty && r != first && name == first.Label && first.Contact == "": // The name was taken over.
			c, err = l.newContact(r, strings.TrimSpace(name+" (2)"))
		default:
			c, err = l.newContact(r, name)
		}
		lb.contacts[name] = c
	}
	if r.HasNames && r.Contact == "" {
		lb.latest[name] = r
	}
	return c, err
}
