package logfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/logpolar-go/logpolar/internal/input/logfile/clock"
	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
	"github.com/logpolar-go/logpolar/internal/util/units"
)

// A gpxPoint is a trkpt. Only GPX 1.0 has a course and a speed; extensions to 1.1
// have them too, but in units that vary with the maker, so they are not read.
type gpxPoint struct {
	Lat    string `xml:"lat,attr"`
	Lon    string `xml:"lon,attr"`
	Time   string `xml:"time"`
	Course string `xml:"course"`
	Speed  string `xml:"speed"`
	Fix    string `xml:"fix"`
}

// A gpxTrack is a trk, with all its segments.
type gpxTrack struct {
	name    string
	records []Record
}

// gpx holds the records of a GPX file, which is read whole to see how many vessels it has.
type gpx struct{ records []Record }

func (*gpx) parse(string, bool, *Record) error { return skipBlank }

func (p *gpx) finish(r *Record) error {
	if len(p.records) == 0 {
		return io.EOF
	}
	*r, p.records = p.records[0], p.records[1:]
	return nil
}

// readGPX reads the tracks of a GPX 1.0 or 1.1 file as navigation.
func (r *Reader) readGPX(in io.Reader) (*gpx, error) {
	r.file.Clock, r.file.Geographic = Calendar, true
	decoder := xml.NewDecoder(in)
	decoder.CharsetReader = decodeCharset
	times := clock.Parser{Numbers: new(lex.Numbers), Notef: r.notes.Addf}
	var tracks []gpxTrack
	var parents []string
	for points := 0; ; {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		where := Where{File: r.file.Name, Line: line}
		switch element := token.(type) {
		case xml.EndElement:
			parents = parents[:len(parents)-1]
		case xml.StartElement:
			switch path := strings.Join(append(parents[:min(len(parents), 4):min(len(parents), 4)], element.Name.Local), "/"); path {
			case "gpx/trk/name":
				err = decoder.DecodeElement(&tracks[len(tracks)-1].name, &element)
			case "gpx/wpt", "gpx/rte/rtept":
				r.notes.Skip(where, "a waypoint, not part of a track")
				err = decoder.Skip()
			case "gpx/trk/trkseg/trkpt":
				var point gpxPoint
				if err = decoder.DecodeElement(&point, &element); err != nil {
					break
				}
				record, fault := point.record(&times)
				if points++; points > MaxRecords {
					return nil, where.Wrap(fmt.Errorf("more points than the limit of %d", MaxRecords))
				} else if record.Line = line; fault == nil {
					tracks[len(tracks)-1].records = append(tracks[len(tracks)-1].records, record)
				} else if err := r.reject(where, fault); err != nil {
					return nil, err
				}
			default:
				if parents = append(parents, element.Name.Local); path == "gpx/trk" {
					tracks = append(tracks, gpxTrack{})
				}
			}
		}
		switch syntax, _ := errors.AsType[*xml.SyntaxError](err); {
		case syntax != nil && syntax.Msg == "unexpected EOF": // The logger was switched off.
			r.notes.Skip(where, string(skipCut))
			fallthrough
		case errors.Is(err, io.EOF):
			return r.nameTracks(tracks)
		case err != nil:
			return nil, where.Wrap(err)
		}
	}
}

// decodeCharset serves the encoding in an XML declaration. Wide ones have been decoded already.
func decodeCharset(name string, in io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToUpper(name), "UTF") {
		return in, nil
	}
	encoding, err := ianaindex.IANA.Encoding(name)
	if err != nil || encoding == nil {
		return nil, errors.New("it is not known")
	}
	return encoding.NewDecoder().Reader(in), nil
}

func (p gpxPoint) record(times *clock.Parser) (r Record, err error) {
	r = blank
	switch p.Time = strings.TrimSpace(p.Time); {
	case p.Time == "":
		return r, skipNoTime
	case strings.TrimSpace(p.Fix) == "none":
		return r, skipVoid
	}
	if r.Time, err = times.Parse(p.Time, ""); err == nil && times.Kind != Calendar {
		err = fmt.Errorf("%s is not a date and time", lex.Quote(p.Time))
	}
	number := func(text, what string, limit float64) float64 {
		x, bad := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if bad != nil || !(math.Abs(x) <= limit) {
			err = cmp.Or(err, fmt.Errorf("%s is not a %s", lex.Quote(text), what))
		}
		return x
	}
	r.Position = both(units.Radians(number(p.Lon, "longitude", 360)), units.Radians(number(p.Lat, "latitude", 90)))
	r.Resolution = metresPerDegree * math.Pow10(-max(lex.Decimals(p.Lat), lex.Decimals(p.Lon)))
	if p.Course != "" && p.Speed != "" {
		r.Velocity = velocityOf(units.Radians(number(p.Course, "course", 360)), number(p.Speed, "speed", maxSpeed))
	}
	return r, err
}

// nameTracks makes a vessel of each track if any two run at the same time.
// Otherwise they are the parts of one log, which goes by the first one's name.
func (r *Reader) nameTracks(tracks []gpxTrack) (*gpx, error) {
	if tracks = slices.DeleteFunc(tracks, func(t gpxTrack) bool { return len(t.records) == 0 }); len(tracks) == 0 {
		return nil, fmt.Errorf("%s: no positions: the GPX file has no track points with times", r.file.Name)
	}
	slices.SortStableFunc(tracks, func(a, b gpxTrack) int { return cmp.Compare(a.records[0].Time, b.records[0].Time) })
	concurrent := false
	for i, t := range tracks[1:] {
		earlier := tracks[i].records
		concurrent = concurrent || t.records[0].Time < earlier[len(earlier)-1].Time
	}
	p, sources, taken := new(gpx), newSources(r.file), map[string]bool{}
	for i, t := range tracks {
		name := cleanLabel(tracks[0].name)
		if concurrent {
			if name = cleanLabel(t.name); name == "" || taken[name] {
				name = fmt.Sprintf("track %d", i+1)
			}
		}
		source, err := sources.get(name, "", "")
		if err != nil {
			return nil, fmt.Errorf("%s: %w", r.file.Name, err)
		}
		for _, record := range t.records {
			record.Source, taken[name] = source, true
			p.records = append(p.records, record)
		}
	}
	return p, nil
}
