package logfile

// A role is what a column holds.
type role uint8

const (
	roleNone role = iota
	roleTime
	roleDate
	roleYear
	roleMonth
	roleDay
	roleHour
	roleMinute
	roleBearing
	roleTrueBearing
	roleRelativeBearing
	roleSide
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
	roleObserver
	roleFix
	roleCount
)

// vocabulary gives each role's names, the likeliest first, in lower case and
// without spaces or punctuation.
var vocabulary = [roleCount]struct {
	dimension dimension
	names     string
}{
	roleTime: {instant, "time timestamp datetime dateandtime dtg utc timeutc utctime isotime epoch epochtime unixtime unix " +
		"unixtimestamp posixtime timeofday tod t elapsed elapsedtime timeelapsed timesincestart timeoffset reltime relativetime seconds secs sec second"},
	roleDate:   {instant, "date"},
	roleYear:   {text, "year yyyy yr"},
	roleMonth:  {text, "month mon"},
	roleDay:    {text, "day"},
	roleHour:   {text, "hour hours hr hh"},
	roleMinute: {text, "minute minutes min mins"},
	roleBearing: {angle, "bearing brg brng bng bearings targetbearing tgtbearing tgtbrg targetbrg contactbearing contactbrg " +
		"bearingtotarget bearingtocontact azimuth targetazimuth azim azi az lob lineofbearing doa aoa"},
	roleTrueBearing:     {angle, "truebearing truebrg tbrg"},
	roleSide:            {text, "side redgreen rg portstarboard portstbd ps"},
	roleRelativeBearing: {angle, "relativebearing relbearing relbrg relativebrg bearingrelative bearingrel brgrel rbrg bearingfrombow bearingrelativetobow"},
	roleMirror:          {angle, "mirror mirrorbearing mirrorbrg bearingmirror ambiguousbearing ambigbearing ambigbrg"},
	roleNoise:           {angle, "sigma bearingsigma sigmabearing brgsigma bearingaccuracy brgaccuracy bearingstd bearingsd bearingnoise"},

	roleX:          {length, "x east easting eastings posx xpos positionx xposition utme eutm xcoord xcoordinate coordx"},
	roleY:          {length, "y north northing northings posy ypos positiony yposition utmn nutm ycoord ycoordinate coordy"},
	roleLat:        {coordinate, "buoylatitude lat latitude"},
	roleLatMinutes: {text, "latmin latmins latminutes latitudemin latitudeminutes"},
	roleLatSeconds: {text, "latsec latsecs latseconds latitudesec latitudeseconds"},
	roleLatSide:    {text, "ns lathem lathemi lathemisphere latitudehemisphere latdir latns"},
	roleLon:        {coordinate, "buoylongitude lon long lng longitude"}, // PAMGuard's plain Longitude is its estimate of the source.
	roleLonMinutes: {text, "lonmin lonmins lonminutes longmin longitudemin longitudeminutes"},
	roleLonSeconds: {text, "lonsec lonsecs lonseconds longsec longitudesec longitudeseconds"},
	roleLonSide:    {text, "ew lonhem lonhemi lonhemisphere longhem longitudehemisphere londir lonew"},
	roleVX:         {speed, "vx velx xvel velocityx xvelocity veast ve veleast velocityeast eastvelocity xdot"},
	roleVY:         {speed, "vy vely yvel velocityy yvelocity vnorth vn velnorth velocitynorth northvelocity ydot"},
	roleCourse:     {angle, "cog courseoverground course crs cse crse coursemadegood cmg"},
	roleHeading:    {angle, "heading hdg hdt head trueheading gyro"},
	roleSpeed:      {speed, "sog speedoverground groundspeed speed spd velocity vel stw"},

	// These take their names from the ownship's: see truthQualifiers.
	roleTrueX:      {length, ""},
	roleTrueY:      {length, ""},
	roleTrueLat:    {coordinate, ""},
	roleTrueLon:    {coordinate, ""},
	roleTrueVX:     {speed, ""},
	roleTrueVY:     {speed, ""},
	roleTrueCourse: {angle, "truecourse"},
	roleTrueSpeed:  {speed, ""},

	roleVessel:  {text, "ownship ownshipname platform platformname vessel vesselname ship shipname observer"},
	roleSensor:  {text, "sensor sensorname sensorid"},
	roleContact: {text, "contact contactid contactname contactno contactnumber target targetid targetname tgt tgtid trackid trackno tracknumber trackname"},
	roleLabel:   {text, "label trk tn emitter"},
	roleObserver: {text, "station stationid stationname stn receiver receiverid rxid buoy buoyid buoyname sonobuoy callsign " +
		"tower towerid site siteid sitename channel"},
	roleFix: {text, "gid obsid fixid fixno fixnumber triangulationid"}, // The first two are sigloc's and razimuth's.
}

// dimension returns the kind of unit that a role has.
func (r role) dimension() dimension { return vocabulary[r].dimension }
