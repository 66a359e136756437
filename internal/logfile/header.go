package logfile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/logpolar-go/logpolar/internal/units"
)

// A role is what a column holds.
type role uint8

const (
	roleNone role = iota
	roleTime
	roleDate
	roleBearing
	roleRelativeBearing
	roleMirror
	roleNoise
	roleX
	roleY
	roleLat
	roleLatMinutes
	roleLatSeconds
	roleLatSide
	roleLon
	roleLonMinutes
	roleLonSeconds
	roleLonSide
	roleVX
	roleVY
	roleCourse
	roleHeading
	roleSpeed
	roleTrueX
	roleTrueY
	roleTrueLat
	roleTrueLon
	roleTrueVX
	roleTrueVY
	roleTrueCourse
	roleTrueSpeed
	roleVessel
	roleSensor
	roleContact
	roleLabel
	roleCount
)

// A dimension is the kind of unit that a column can have.
type dimension uint8

const (
	text dimension = iota
	instant
	angle
	coordinate
	length
	speed
)

// vocabulary gives each role's names, the likeliest first, in lower case and
// without spaces or punctuation.
var vocabulary = [roleCount]struct {
	dimension dimension
	names     string
}{
	roleTime: {instant, "time timestamp datetime dateandtime dtg utc timeutc utctime isotime epoch epochtime unixtime unix " +
		"unixtimestamp posixtime timeofday tod t elapsed elapsedtime timeelapsed seconds secs sec"},
	roleDate: {instant, "date"},
	roleBearing: {angle, "bearing brg brng bng bearings targetbearing tgtbearing tgtbrg targetbrg contactbearing bearingtotarget " +
		"truebearing truebrg azimuth azim azi az lob lineofbearing doa aoa"},
	roleRelativeBearing: {angle, "relativebearing relbearing relbrg relativebrg bearingrelative bearingrel brgrel rbrg"},
	roleMirror:          {angle, "mirror mirrorbearing mirrorbrg bearingmirror ambiguousbearing ambigbearing ambigbrg"},
	roleNoise:           {angle, "sigma bearingsigma sigmabearing brgsigma bearingaccuracy brgaccuracy bearingstd bearingsd bearingnoise"},

	roleX:          {length, "x east easting eastings posx xpos positionx xposition"},
	roleY:          {length, "y north northing northings posy ypos positiony yposition"},
	roleLat:        {coordinate, "lat latitude"},
	roleLatMinutes: {text, "latmin latmins latminutes latitudemin latitudeminutes"},
	roleLatSeconds: {text, "latsec latsecs latseconds latitudesec latitudeseconds"},
	roleLatSide:    {text, "ns lathem lathemi lathemisphere latitudehemisphere latdir latns"},
	roleLon:        {coordinate, "lon long lng longitude"},
	roleLonMinutes: {text, "lonmin lonmins lonminutes longmin longitudemin longitudeminutes"},
	roleLonSeconds: {text, "lonsec lonsecs lonseconds longsec longitudesec longitudeseconds"},
	roleLonSide:    {text, "ew lonhem lonhemi lonhemisphere longhem longitudehemisphere londir lonew"},
	roleVX:         {speed, "vx velx xvel velocityx xvelocity veast ve veleast velocityeast eastvelocity xdot"},
	roleVY:         {speed, "vy vely yvel velocityy yvelocity vnorth vn velnorth velocitynorth northvelocity ydot"},
	roleCourse:     {angle, "cog courseoverground course crs cse crse coursemadegood cmg"},
	roleHeading:    {angle, "heading hdg hdt head trueheading gyro"},
	roleSpeed:      {speed, "sog speedoverground groundspeed speed spd velocity vel stw"},

	roleTrueX:      {length, "truex truthx targetx tgtx"},
	roleTrueY:      {length, "truey truthy targety tgty"},
	roleTrueLat:    {coordinate, "truelat truelatitude truthlat targetlat targetlatitude tgtlat"},
	roleTrueLon:    {coordinate, "truelon truelong truelongitude truthlon targetlon targetlong targetlongitude tgtlon"},
	roleTrueVX:     {speed, "truevx truthvx targetvx tgtvx"},
	roleTrueVY:     {speed, "truevy truthvy targetvy tgtvy"},
	roleTrueCourse: {angle, "truecourse truthcourse targetcourse tgtcourse"},
	roleTrueSpeed:  {speed, "truespeed truthspeed targetspeed tgtspeed"},

	roleVessel:  {text, "ownship ownshipname platform platformname vessel vesselname ship shipname observer"},
	roleSensor:  {text, "sensor sensorname sensorid"},
	roleContact: {text, "contact contactid contactname contactno contactnumber target targetid targetname tgt tgtid trackid trackno tracknumber trackname"},
	roleLabel:   {text, "label"},
}

// qualifiers may stand before a name. Those that name the ownship come first,
// and make a column likelier than one without.
var qualifiers = []string{
	"ownships", "ownship", "own", "os", "observer", "obs", "ships", "ship", "platform", "vessel", "sensor", "measured",
	"", "gps", "nav", "sonar",
}

// A column is a header cell, understood.
type column struct {
	title string
	index int
	role  role
	name  string // the one in the vocabulary
	unit  string // squashed; empty if there is none
	rank  int    // among columns of one role, the least wins
}

var unitSigns = strings.NewReplacer("°S", "degsouth", "°", "deg", "μ", "u")

// squash reduces a title to lower-case letters and digits.
func squash(title string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, unitSigns.Replace(plain(title)))
}

// recognise works out a column's role and unit from its title.
func recognise(title string) column {
	if len(title) > MaxName {
		return column{title: title}
	}
	c := match(squash(title))
	// What stands in brackets is a unit, even one that we do not know.
	if i := strings.IndexAny(plain(title), "(["); c.role == roleNone && i > 0 {
		if c = match(squash(plain(title)[:i])); vocabulary[c.role].dimension != text {
			c.unit, c.rank = squash(plain(title)[i:]), c.rank+10_000
		}
	}
	c.title = title
	return c
}

// byName indexes the vocabulary.
var byName = func() map[string]column {
	index := map[string]column{}
	for r, entry := range vocabulary {
		for rank, name := range strings.Fields(entry.names) {
			index[name] = column{role: role(r), name: name, rank: rank}
		}
	}
	return index
}()

// match finds the longest name such that word is a qualifier, the name and a
// unit that suits it.
func match(word string) (best column) {
	const longestName = 20
	for q, qualifier := range qualifiers {
		rest, ok := strings.CutPrefix(word, qualifier)
		for n := min(len(rest), longestName); ok && n > len(best.name); n-- {
			c, known := byName[rest[:n]]
			if c.unit = rest[n:]; !known || c.unit != "" && !vocabulary[c.role].dimension.knows(c.unit) {
				continue
			}
			if best = c; q >= slices.Index(qualifiers, "") {
				best.rank += 100 * q
			}
		}
	}
	return best
}

func (d dimension) knows(unit string) bool {
	if d == instant {
		_, _, ok := timeFormat(unit)
		return ok
	}
	_, ok := d.scale(unit)
	return ok
}

// scale returns the size of a squashed unit in SI. For a coordinate it is
// negative if the unit counts south or west.
func (d dimension) scale(unit string) (float64, bool) {
	unit = strings.TrimPrefix(unit, "in")
	switch d {
	case angle:
		switch unit {
		case "t", "true", "degt", "degtrue", "degstrue", "degreestrue", "truedeg", "0360", "deg0360":
			return units.Degree, true
		}
		return units.AngleUnit(unit)
	case coordinate:
		switch unit {
		case "dd", "dm", "ddm", "dms", "decimal", "decimaldegrees", "decdeg", "wgs84",
			"n", "e", "degn", "dege", "north", "east", "degreesnorth", "degreeseast":
			return units.Degree, true
		case "s", "w", "degsouth", "degw", "south", "west", "degreessouth", "degreeswest":
			return -units.Degree, true
		}
		return units.AngleUnit(unit)
	case length:
		return units.LengthUnit(unit)
	case speed:
		if size, ok := units.SpeedUnit(unit); ok {
			return size, true
		}
		return ratio(unit)
	}
	return 0, false
}

// ratio reads a unit of length and one of time, as in "msec" or "kmperhour".
func ratio(unit string) (float64, bool) {
	for i := 1; i < len(unit); i++ {
		metres, isLength := units.LengthUnit(unit[:i])
		per, _, isTime := timeFormat(strings.TrimSuffix(strings.TrimPrefix(unit[i:], "per"), "1"))
		if isLength && isTime && (per == "s" || per == "min" || per == "h") {
			return metres * float64(Second) / per.microseconds(), true
		}
	}
	return 0, false
}

// timeFormat returns what the unit of a time column says about its cells.
func timeFormat(unit string) (TimeUnit, DateOrder, bool) {
	switch unit = strings.TrimPrefix(unit, "in"); unit {
	case "s", "sec", "secs", "second", "seconds", "epochs", "epochseconds", "unixs":
		return "s", "", true
	case "ms", "msec", "millis", "milliseconds", "epochms":
		return "ms", "", true
	case "us", "usec", "micros", "microseconds":
		return "us", "", true
	case "ns", "nanos", "nanoseconds":
		return "ns", "", true
	case "min", "mins", "minute", "minutes":
		return "min", "", true
	case "h", "hr", "hrs", "hour", "hours":
		return "h", "", true
	case "hhmmss", "hhmmssss", "hhmmsssss", "hms":
		return packedClock, "", true
	case "utc", "gmt", "z", "zulu", "local", "iso", "iso8601", "epoch", "unix":
		return "", "", true
	}
	for prefix, order := range map[string]DateOrder{"ddmmyy": dayFirst, "mmddyy": monthFirst, "yymmdd": yearFirst, "yyyymmdd": yearFirst} {
		if strings.HasPrefix(unit, prefix) {
			return "", order, true
		}
	}
	return "", "", false
}
