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
	dimension Dimension
	names     string
}{
	Time: {Instant, "time timestamp datetime dateandtime dtg utc timeutc utctime isotime epoch epochtime unixtime unix " +
		"unixtimestamp posixtime timeofday tod t elapsed elapsedtime timeelapsed timesincestart timeoffset reltime relativetime seconds secs sec second"},
	Date:   {Instant, "date"},
	Year:   {Text, "year yyyy yr"},
	Month:  {Text, "month mon"},
	Day:    {Text, "day"},
	Hour:   {Text, "hour hours hr hh"},
	Minute: {Text, "minute minutes min mins"},
	Bearing: {Angle, "bearing brg brng bng bearings targetbearing tgtbearing tgtbrg targetbrg contactbearing contactbrg " +
		"bearingtotarget bearingtocontact azimuth targetazimuth azim azi az lob lineofbearing doa aoa"},
	TrueBearing:     {Angle, "truebearing truebrg tbrg"},
	Side:            {Text, "side redgreen rg portstarboard portstbd ps"},
	RelativeBearing: {Angle, "relativebearing relbearing relbrg relativebrg bearingrelative bearingrel brgrel rbrg bearingfrombow bearingrelativetobow"},
	Mirror:          {Angle, "mirror mirrorbearing mirrorbrg bearingmirror ambiguousbearing ambigbearing ambigbrg"},
	Noise:           {Angle, "sigma bearingsigma sigmabearing brgsigma bearingaccuracy brgaccuracy bearingstd bearingsd bearingnoise"},

	X:          {Length, "x east easting eastings posx xpos positionx xposition utme eutm xcoord xcoordinate coordx"},
	Y:          {Length, "y north northing northings posy ypos positiony yposition utmn nutm ycoord ycoordinate coordy"},
	Lat:        {Coordinate, "buoylatitude lat latitude"},
	LatMinutes: {Text, "latmin latmins latminutes latitudemin latitudeminutes"},
	LatSeconds: {Text, "latsec latsecs latseconds latitudesec latitudeseconds"},
	LatSide:    {Text, "ns lathem lathemi lathemisphere latitudehemisphere latdir latns"},
	Lon:        {Coordinate, "buoylongitude lon long lng longitude"}, // PAMGuard's plain Longitude is its estimate of the source.
	LonMinutes: {Text, "lonmin lonmins lonminutes longmin longitudemin longitudeminutes"},
	LonSeconds: {Text, "lonsec lonsecs lonseconds longsec longitudesec longitudeseconds"},
	LonSide:    {Text, "ew lonhem lonhemi lonhemisphere longhem longitudehemisphere londir lonew"},
	VX:         {Velocity, "vx velx xvel velocityx xvelocity veast ve veleast velocityeast eastvelocity xdot"},
	VY:         {Velocity, "vy vely yvel velocityy yvelocity vnorth vn velnorth velocitynorth northvelocity ydot"},
	Course:     {Angle, "cog courseoverground course crs cse crse coursemadegood cmg"},
	Heading:    {Angle, "heading hdg hdt head trueheading gyro"},
	Speed:      {Velocity, "sog speedoverground groundspeed speed spd velocity vel stw"},

	// These take their names from the ownship's: see truthQualifiers.
	TrueX:      {Length, ""},
	TrueY:      {Length, ""},
	TrueLat:    {Coordinate, ""},
	TrueLon:    {Coordinate, ""},
	TrueVX:     {Velocity, ""},
	TrueVY:     {Velocity, ""},
	TrueCourse: {Angle, "truecourse"},
	TrueSpeed:  {Velocity, ""},

	Vessel:  {Text, "ownship ownshipname platform platformname vessel vesselname ship shipname observer"},
	Sensor:  {Text, "sensor sensorname sensorid"},
	Contact: {Text, "contact contactid contactname contactno contactnumber target targetid targetname tgt tgtid trackid trackno tracknumber trackname"},
	Label:   {Text, "label trk tn emitter"},
	Observer: {Text, "station stationid stationname stn receiver receiverid rxid buoy buoyid buoyname sonobuoy callsign " +
		"tower towerid site siteid sitename channel"},
	Fix: {Text, "gid obsid fixid fixno fixnumber triangulationid"}, // The first two are sigloc's and razimuth's.
}

// Dimension returns the kind of unit that a role has.
func (r Role) Dimension() Dimension { return vocabulary[r].dimension }
