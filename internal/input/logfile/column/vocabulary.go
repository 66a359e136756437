// Package column works out from their titles what the columns of a table hold.
package column

// A Role is what a column holds.
type Role uint8

// The roles.
const (
	None Role = iota
	Time
	Date
	Year
	Month
	Day
	Hour
	Minute
	Bearing
	TrueBearing
	RelativeBearing
	Side
	Mirror
	Noise
	Variation
	X
	Y
	Lat
	LatMinutes
	LatSeconds
	LatSide
	Lon
	LonMinutes
	LonSeconds
	LonSide
	VX
	VY
	Course
	Heading
	Speed
	TrueX
	TrueY
	TrueLat
	TrueLon
	TrueVX
	TrueVY
	TrueCourse
	TrueSpeed
	Vessel
	Sensor
	Contact
	Label
	Observer
	Fix
	roleCount
)

// vocabulary gives each role's names, the likeliest first, in lower case and
// without spaces or punctuation.
var vocabulary = [roleCount]struct {
	meaning   string
	dimension Dimension
	names     string
}{
	Time: {"time", Instant, "time timestamp datetime dateandtime dtg utc timeutc utctime isotime epoch epochtime unixtime unix " +
		"unixtimestamp posixtime timeofday tod t elapsed elapsedtime timeelapsed timesincestart timeoffset reltime relativetime seconds secs sec second"},
	Date:   {"date", Instant, "date"},
	Year:   {"year", Text, "year yyyy yr"},
	Month:  {"month", Text, "month mon"},
	Day:    {"day", Text, "day"},
	Hour:   {"hour", Text, "hour hours hr hh"},
	Minute: {"minute", Text, "minute minutes min mins"},
	Bearing: {"bearing", Angle, "bearing brg brng bng bearings targetbearing tgtbearing tgtbrg targetbrg contactbearing contactbrg " +
		"bearingtotarget bearingtocontact azimuth targetazimuth azim azi az lob lineofbearing doa aoa azm gyrobearing gyrobrg"},
	TrueBearing:     {"true bearing", Angle, "truebearing truebrg tbrg"},
	Side:            {"side", Text, "side redgreen rg portstarboard portstbd ps"},
	RelativeBearing: {"relative bearing", Angle, "relativebearing relbearing relbrg relativebrg bearingrelative bearingrel brgrel rbrg bearingfrombow bearingrelativetobow"},
	Mirror:          {"mirror bearing", Angle, "mirror mirrorbearing mirrorbrg bearingmirror ambiguousbearing ambigbearing ambigbrg"},
	Noise:           {"bearing noise", Angle, "sigma bearingsigma sigmabearing brgsigma bearingaccuracy brgaccuracy bearingstd bearingsd bearingnoise"},
	Variation:       {"variation", Coordinate, "declination variation magneticdeclination magneticvariation magvar magdec magdecl magvariation magdeclination decl var"},

	X:          {"x", Length, "x east easting eastings posx xpos positionx xposition utme utmx utmeasting eutm xcoord xcoordinate coordx"},
	Y:          {"y", Length, "y north northing northings posy ypos positiony yposition utmn utmy utmnorthing nutm ycoord ycoordinate coordy"},
	Lat:        {"latitude", Coordinate, "buoylatitude lat latitude"},
	LatMinutes: {"its minutes", Text, "latmin latmins latminutes latitudemin latitudeminutes"},
	LatSeconds: {"its seconds", Text, "latsec latsecs latseconds latitudesec latitudeseconds"},
	LatSide:    {"its hemisphere", Text, "ns lathem lathemi lathemisphere latitudehemisphere latdir latns"},
	Lon:        {"longitude", Coordinate, "buoylongitude lon long lng longitude"}, // PAMGuard's plain Longitude is its estimate of the source.
	LonMinutes: {"its minutes", Text, "lonmin lonmins lonminutes longmin longitudemin longitudeminutes"},
	LonSeconds: {"its seconds", Text, "lonsec lonsecs lonseconds longsec longitudesec longitudeseconds"},
	LonSide:    {"its hemisphere", Text, "ew lonhem lonhemi lonhemisphere longhem longitudehemisphere londir lonew"},
	VX:         {"vx", Velocity, "vx velx xvel velocityx xvelocity veast ve veleast velocityeast eastvelocity xdot"},
	VY:         {"vy", Velocity, "vy vely yvel velocityy yvelocity vnorth vn velnorth velocitynorth northvelocity ydot"},
	Course:     {"course", Angle, "cog courseoverground course crs cse crse coursemadegood cmg"},
	Heading:    {"heading", Angle, "heading hdg hdt head trueheading gyroheading gyrohdg gyro gyrocompass"},
	Speed:      {"speed", Velocity, "sog speedoverground groundspeed speed spd velocity vel stw"},

	// These take their names from the ownship's: see truthQualifiers.
	TrueX:      {"target's x", Length, ""},
	TrueY:      {"target's y", Length, ""},
	TrueLat:    {"target's latitude", Coordinate, ""},
	TrueLon:    {"target's longitude", Coordinate, ""},
	TrueVX:     {"target's vx", Velocity, ""},
	TrueVY:     {"target's vy", Velocity, ""},
	TrueCourse: {"target's course", Angle, "truecourse"},
	TrueSpeed:  {"target's speed", Velocity, ""},

	Vessel:  {"ownship", Text, "ownship ownshipname platform platformname vessel vesselname ship shipname observer"},
	Sensor:  {"sensor", Text, "sensor sensorname sensorid"},
	Contact: {"contact", Text, "contact contactid contactname contactno contactnumber target targetid targetname tgt tgtid trackid trackno tracknumber trackname"},
	Label:   {"label", Text, "label trk tn emitter"},
	Observer: {"observer", Text, "buoy buoyid buoyname sonobuoy station stationid stationname stn receiver receiverid rxid callsign " +
		"tower towerid site siteid sitename channel"},
	Fix: {"fix", Text, "gid obsid fixid fixno fixnumber triangulationid"}, // The first two are sigloc's and razimuth's.
}

// Dimension returns the kind of unit that a role has.
func (r Role) Dimension() Dimension { return vocabulary[r].dimension }

func (r Role) String() string { return vocabulary[r].meaning }
