package contact

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/logpolar-go/logpolar/internal/input/logfile"
)

// findCarrier looks for the vessel that carries a sensor: the one that the
// options or its rows name, or else the only one that it could be.
func (l *Log) findCarrier(p *platform) error {
	if !p.observes || p.carrier != nil || p.searched == len(l.carriers) {
		return nil
	}
	p.searched = len(l.carriers)
	if p.carrier = cmp.Or(l.carrierCalled(l.options.Ownship), l.byID[platformID{host: p.host, apart: true}]); p.carrier != nil {
		return nil
	}
	var possible []*platform
	for _, v := range l.carriers {
		// An observer with no positions may be a receiver on a vessel of another name.
		switch anyHost := p.nominal && !v.nominal && !p.navigates; {
		case p.host != "" && strings.EqualFold(v.host, p.host):
			p.carrier = v
			return nil
		case v.host != "" && l.Live: // A likelier vessel may yet appear.
		case v.host != "" && p.host != "" && !anyHost:
		case !v.isCalled(l.options.Truth) && l.accompanies(v, p):
			possible = append(possible, v)
		}
	}
	if len(possible) > 1 {
		return fmt.Errorf("%s: which vessel took these bearings? Give -ownship with one of: %s", p.source, l.carrierNames())
	}
	p.carrier = cmp.Or(possible...)
	return nil
}

// accompanies reports whether v is near a sensor's own positions, as far as they
// can be compared.
func (l *Log) accompanies(v, sensor *platform) bool {
	const near = 1000 // metres; a towed array trails by hundreds
	return !v.placed || !slices.ContainsFunc(sample(sensor.unplotted, few), func(r *logfile.Record) bool {
		pose, err := v.at(l.seconds(r.Time))
		return err == nil && r.HasPosition() && r.Geographic == v.track.Geographic &&
			r2.Norm(r2.Sub(pose.Frame.Locate(r.Position, r.Geographic).Position, pose.Frame.Position)) > near
	})
}

// few rows are enough to tell which vessel some others belong to.
const few = 9

// sample returns up to n items, evenly spread.
func sample[T any](all []T, n int) []T {
	some := make([]T, min(n, len(all)))
	for i := range some {
		some[i] = all[(2*i+1)*len(all)/(2*len(some))]
	}
	return some
}

func (l *Log) carrierCalled(name string) *platform {
	i := slices.IndexFunc(l.carriers, func(v *platform) bool { return name != "" && v.host == name })
	if i < 0 {
		i = slices.IndexFunc(l.carriers, func(v *platform) bool { return v.isCalled(name) })
	}
	if i < 0 {
		return nil
	}
	return l.carriers[i]
}

func (l *Log) carrierNames() string {
	var names []string
	for _, v := range l.carriers {
		names = append(names, v.name)
	}
	return cmp.Or(list(names), "none")
}

// require returns an error if a flag names a vessel that is not there.
func (l *Log) require(flag, name string) error {
	if name != "" && l.carrierCalled(name) == nil {
		return fmt.Errorf("%s: no vessel or file of positions is called %q; there are: %s", flag, name, l.carrierNames())
	}
	return nil
}

// navigatorOf returns the platform from whose track a bearing was taken, or nil:
// its sensor, or the carrier, or another sensor in the same vessel's table.
func (l *Log) navigatorOf(b bearing) *platform {
	p := b.sensor
	if p.track != nil && !p.aboard {
		if first, _ := p.track.Span(); b.Navigates() || p.carrier == nil || l.seconds(b.Time) >= first {
			return p
		}
	}
	if p.carrier != nil || b.Replay {
		return p.carrier
	}
	return l.navigators[b.Vessel]
}
