package contact

import (
	"slices"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// A sorter divides one station's live bearings among its contacts.
//
// When a label first appears it may name a new contact, or be a remark that
// never comes again. Its row is held until the label recurs, or until enough
// rows have gone by to show that it will not.
type sorter struct {
	station station
	feeds   map[string]*feed
	held    []logfile.Record
	remarks bool // this station's labels have proved to be remarks
}

// patience is how many rows of one target are held for their labels to recur.
const patience = 8

func (f *follower) sort(s *sorter, r *logfile.Record) error {
	label := labelOf(r)
	switch {
	case r.Contact != "":
		return f.enqueue(s, r.Contact, r)
	case s.feeds[label] != nil || len(s.feeds) == 0 || label == "" && len(s.held) == 0:
		return f.enqueue(s, label, r)
	}
	if slices.ContainsFunc(s.held, func(h logfile.Record) bool { return labelOf(&h) == label && h.Time != r.Time }) {
		s.held = append(s.held, *r)
		return f.promote(s, label)
	}
	if fd := s.continued(r); s.remarks && fd != nil && len(s.held) == 0 {
		return f.enqueue(s, fd.key, r)
	}
	s.held = append(s.held, *r)
	return f.settle(s, false)
}

// promote makes a contact of the held rows that have a label.
func (f *follower) promote(s *sorter, label string) (err error) {
	s.held = slices.DeleteFunc(s.held, func(h logfile.Record) bool {
		if labelOf(&h) != label || err != nil {
			return false
		}
		err = f.enqueue(s, label, &h)
		return true
	})
	return err
}

// continued returns the one contact whose bearings r could continue, or nil.
func (s *sorter) continued(r *logfile.Record) (found *feed) {
	for _, fd := range s.feeds {
		if (fd.rows > 1 || len(s.feeds) == 1) && fd.latest.Time < r.Time && apart(fd.latest, r) < continuous {
			if found != nil {
				return nil
			}
			found = fd
		}
	}
	return found
}

// settle gives up waiting for the held labels to recur, if the log has ended or
// the rows look like those of a single target.
func (f *follower) settle(s *sorter, ended bool) error {
	n := len(s.held)
	single := n >= patience
	for i := max(1, n-patience+1); i < n && single; i++ {
		single = s.held[i-1].Time < s.held[i].Time && apart(&s.held[i-1], &s.held[i]) < 4*continuous
	}
	if !single && !ended && n <= MaxContacts {
		return nil
	}
	// If no label has recurred, the first was a remark like the rest.
	name := ""
	for key, fd := range s.feeds {
		if len(s.feeds) == 1 && (fd.rows == 1 || s.remarks) {
			name = key
		}
	}
	for i := range s.held {
		r, key := &s.held[i], name
		if fd := s.continued(r); fd != nil {
			key = fd.key
		}
		if err := f.enqueue(s, key, r); err != nil {
			return err
		}
	}
	s.held, s.remarks = s.held[:0], true
	return nil
}
