package towed

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

// MaxOffset is the longest tow, in metres.
const MaxOffset = 10_000

// An Offset says how far astern a sensor is.
type Offset struct {
	Sensor string // or empty, for every sensor
	Length float64
	Auto   bool // the length is to be estimated
}

// Offsets is a flag.Value that gathers offsets.
type Offsets []Offset

// Set reads a list such as "300m", "auto" or "TAIL=700yd,FLANK=auto".
func (o *Offsets) Set(list string) (err error) {
	for item := range strings.SplitSeq(list, ",") {
		cut := strings.LastIndex(item, "=")
		offset, value := Offset{Sensor: strings.TrimSpace(item[:max(0, cut)])}, strings.TrimSpace(item[cut+1:])
		if offset.Auto = strings.EqualFold(value, "auto"); !offset.Auto {
			if offset.Length, err = units.ParseLength(value); err != nil {
				return errors.New("want a length such as 300m, or auto, with SENSOR= before it to pick one sensor")
			}
		}
		if !(offset.Length >= 0 && offset.Length <= MaxOffset) {
			return fmt.Errorf("want the distance astern, from 0 to %s", units.Length(MaxOffset))
		}
		*o = append(*o, offset)
	}
	return nil
}

func (o Offsets) String() string {
	items := make([]string, len(o))
	for i, offset := range o {
		items[i] = offset.String()
	}
	return strings.Join(items, ",")
}

func (o Offset) String() string {
	value := "auto"
	if !o.Auto {
		value = fmt.Sprintf("%.0fm", o.Length)
	}
	return strings.TrimPrefix(o.Sensor+"="+value, "=")
}

// Estimated reports whether any length is to be estimated.
func (o Offsets) Estimated() bool {
	return slices.ContainsFunc(o, func(o Offset) bool { return o.Auto })
}

// For returns the offset of the sensor that goes by any of the names: the last
// that names it, or else the last that names none.
func (o Offsets) For(names ...string) (offset Offset, found bool) {
	for _, candidate := range o {
		if candidate.Sensor == "" && offset.Sensor == "" || candidate.Names(names...) {
			offset, found = candidate, true
		}
	}
	return offset, found
}

// Names reports whether the offset picks out a sensor by one of its names.
func (o Offset) Names(names ...string) bool {
	return o.Sensor != "" && slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, o.Sensor) })
}
