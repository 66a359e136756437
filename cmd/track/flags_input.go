package main

import (
	"context"
	"flag"
	"fmt"
	"strings"

	"github.com/logpolar-go/logpolar/internal/input/contact"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// inputFlags are the flags of every command that reads logs.
type inputFlags struct {
	options contact.Options
	example bool
	units   units.System // of the summary and the report
}

func addInputFlags(flags *flag.FlagSet) *inputFlags {
	f := new(inputFlags)
	o := &f.options
	flags.BoolVar(&f.example, "example", false, "read the built-in example log instead of a file")
	flags.Var(&o.Columns, "columns", "a `list` of the columns in order, as in time,-,bearing,course,speed_kn,\n"+
		"or of names for some, as in bearing=Peilung,time=1; FILE: before it picks one file")
	flags.Var(&o.DateOrder, "dates", "the `order` of a date such as 01/02/03: dmy, mdy or ymd")
	flags.Var(&o.TimeUnit, "time-unit", "the `unit` of a time that is a number: s, ms, us, ns, min, h, d, hhmm, hhmmss, ddhhmm, mmss or excel")
	flags.Var(&o.Zone, "zone", "the zone of a table's times that state none: a `name` such as Europe/London, or +02:00 (default UTC)")
	flags.Var(&o.Declination, "declination", "the bearings are magnetic, and these `degrees` are added to make them true: -12 or 12W")
	flags.Var(&o.Decimal, "decimal", "the decimal `mark`, where numbers have both: point or comma")
	unitFlag(flags, "angle-unit", "deg, rad or mil", &o.AngleUnit, units.AngleUnit)
	unitFlag(flags, "length-unit", "m, km, nmi, yd or ft", &o.LengthUnit, units.LengthUnit)
	unitFlag(flags, "speed-unit", "kn, m/s or km/h", &o.SpeedUnit, units.SpeedUnit)
	flags.Var(&f.units, "units", "the `system` of units in the summary and the report: metric, nautical or yards; columns keep theirs")
	flags.BoolVar(&o.Relative, "relative", false, "the bearings are clockwise from the bow, not from true north")
	flags.BoolVar(&o.EitherSide, "either-side", false, "the bearings are angles from the bow with no side, as a line array gives them")
	flags.BoolVar(&o.Anticlockwise, "anticlockwise", false, "the bearings run anticlockwise")
	flags.Var(&o.Offsets, "array-offset", "the `length` by which the sensor follows in the ownship's wake, such as 300m, or auto to estimate it;\n"+
		"SENSOR= before it picks one sensor")
	flags.BoolVar(&o.SkipBad, "skip-bad", false, "count a malformed row and go on, instead of stopping")
	flags.StringVar(&o.Contact, "contact", "", "take only the contacts with this `name`: an ownship, a sensor, a label, or OWNSHIP/SENSOR/LABEL")
	flags.StringVar(&o.Ownship, "ownship", "", "the `name` of the vessel or file whose positions are the ownship's, where several could be")
	flags.StringVar(&o.Truth, "truth", "", "the `name` of the vessel or file whose positions are the target's (default: the one that the bearings point at)")
	return f
}

func unitFlag(flags *flag.FlagSet, name, choices string, size *float64, lookUp func(string) (float64, bool)) {
	usage := fmt.Sprintf("the `unit` of any %s whose column states none: %s", strings.TrimSuffix(name, "-unit"), choices)
	flags.Func(name, usage, func(s string) error {
		var known bool
		if *size, known = lookUp(strings.ToLower(s)); !known {
			return fmt.Errorf("want %s", choices)
		}
		return nil
	})
}

// load reads the whole of the logs that the operands name.
func (f *inputFlags) load(ctx context.Context, std stdio, operands []string) (*contact.Log, error) {
	inputs, closeAll, err := f.open(ctx, std, operands)
	if err != nil {
		return nil, err
	}
	defer closeAll()
	return contact.Load(inputs, f.options)
}
