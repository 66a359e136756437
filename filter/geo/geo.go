// Package geo lays a flat map along the ownship's path on the WGS 84 ellipsoid.
//
// No fixed projection suits a voyage of any length at any latitude, so the map
// is rolled over the earth instead: it touches wherever the ownship is, and
// there it is the azimuthal equidistant projection. Ranges and bearings from
// the ownship are then exact, a geodesic sailed is a straight line, and the one
// thing to carry along is the angle between true north and the map's.
package geo

import (
	"math"

	"github.com/golang/geo/r3"
	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"
	"gonum.org/v1/gonum/spatial/r2"
)

// The WGS 84 ellipsoid.
const (
	semiMajorAxis = 6378137.0
	flattening    = 1 / 298.257223563
	eccentricity2 = flattening * (2 - flattening)
)

// A Place is a point on the ellipsoid, held as the unit normal there, which
// makes nothing special of the poles or the 180th meridian.
type Place struct{ normal r3.Vector }

// PlaceAt returns the place at a geodetic latitude and longitude, in radians.
func PlaceAt(lat, lon float64) Place {
	return Place{s2.PointFromLatLng(s2.LatLng{Lat: s1.Angle(lat), Lng: s1.Angle(lon)}).Vector}
}

// Degrees returns the latitude, and the longitude from −180 to 180.
func (p Place) Degrees() (lat, lon float64) {
	ll := s2.LatLngFromPoint(s2.Point{Vector: p.normal})
	return ll.Lat.Degrees(), ll.Lng.Degrees()
}

// primeRadius is the radius of curvature from east to west.
func (p Place) primeRadius() float64 {
	return semiMajorAxis / math.Sqrt(1-eccentricity2*p.normal.Z*p.normal.Z)
}

// centred returns the earth-centred coordinates.
func (p Place) centred() r3.Vector {
	v := p.normal.Mul(p.primeRadius())
	v.Z *= 1 - eccentricity2
	return v
}

func (p Place) axes() (east, north r3.Vector) {
	east = r3.Vector{X: -p.normal.Y, Y: p.normal.X}.Normalize()
	return east, p.normal.Cross(east)
}

// azimuth returns the true direction of v as seen at p.
func (p Place) azimuth(v r3.Vector) float64 {
	east, north := p.axes()
	return math.Atan2(v.Dot(east), v.Dot(north))
}

// A Frame is the map as it lies where it touches the earth.
type Frame struct {
	Place    Place
	Position r2.Vec  // of Place on the map
	North    float64 // added to a map direction at Place, it gives the true one
}

// Geographic reports whether f is on the earth. With no Place it is on a plane.
func (f Frame) Geographic() bool { return f.Place != Place{} }

// negligible is the distance, in metres, below which a direction is rounding.
const negligible = 1e-6

// RollTo returns the frame after rolling the map straight to p. It follows the
// normal section, which up to 300 km is the geodesic to a part in a million.
func (f Frame) RollTo(p Place) Frame {
	chord := p.centred().Sub(f.Place.centred())
	distance := chord.Norm()
	if distance < negligible {
		return f
	}
	if halfSine := min(1, p.normal.Sub(f.Place.normal).Norm()/2); halfSine > 0 {
		distance *= math.Asin(halfSine) / halfSine
	}
	direction := f.Place.azimuth(chord) - f.North
	return Frame{
		Place:    p,
		Position: r2.Add(f.Position, Polar(direction, distance)),
		North:    math.Remainder(p.azimuth(chord)-direction, 2*math.Pi),
	}
}

// Locate returns the frame at a position as a log gives it: longitude and
// latitude in radians if it is geographic, and otherwise x and y on a plane.
func (f Frame) Locate(position r2.Vec, geographic bool) Frame {
	if !geographic {
		return Frame{Position: position}
	}
	return f.RollTo(PlaceAt(position.Y, position.X))
}

// At is the inverse of RollTo: the frame that touches at a position on the map.
func (f Frame) At(position r2.Vec) Frame {
	if !f.Geographic() {
		return Frame{Position: position}
	}
	offset := r2.Sub(position, f.Position)
	distance := r2.Norm(offset)
	if distance < negligible {
		return f
	}
	direction := Direction(offset)
	sin, cos := math.Sincos(direction + f.North)
	east, north := f.Place.axes()
	ahead, up := east.Mul(sin).Add(north.Mul(cos)), f.Place.normal

	// Euler's radius of curvature along this azimuth.
	radius := f.Place.primeRadius() / (1 + eccentricity2/(1-eccentricity2)*ahead.Z*ahead.Z)
	sin, cos = math.Sincos(distance / radius)
	end := f.Place.centred().Add(ahead.Mul(radius * sin)).Sub(up.Mul(radius * (1 - cos)))
	end.Z /= 1 - eccentricity2
	p := Place{end.Normalize()}
	arriving := p.azimuth(ahead.Mul(cos).Sub(up.Mul(sin)))
	return Frame{Place: p, Position: position, North: math.Remainder(arriving-direction, 2*math.Pi)}
}

// ToMap turns a vector from true east and north to the map's axes.
func (f Frame) ToMap(v r2.Vec) r2.Vec { return rotate(v, f.North) }

// ToTrue is the inverse of ToMap.
func (f Frame) ToTrue(v r2.Vec) r2.Vec { return rotate(v, -f.North) }

// rotate turns v anticlockwise.
func rotate(v r2.Vec, angle float64) r2.Vec {
	if angle == 0 {
		return v
	}
	sin, cos := math.Sincos(angle)
	return r2.Vec{X: v.X*cos - v.Y*sin, Y: v.X*sin + v.Y*cos}
}

// Polar returns the vector with a direction, clockwise from north, and a length.
func Polar(direction, length float64) r2.Vec {
	sin, cos := math.Sincos(direction)
	return r2.Vec{X: length * sin, Y: length * cos}
}

// Direction returns the direction of v, clockwise from north.
func Direction(v r2.Vec) float64 { return math.Atan2(v.X, v.Y) }
