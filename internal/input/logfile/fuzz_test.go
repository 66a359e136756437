package logfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/logpolar-go/logpolar/internal/input/logfile/lex"
)

func readStream(r io.Reader, o *Options) (records []Record, err error) {
	reader, err := NewReader(Input{Name: "log", Reader: r}, o, new(Notes))
	for err == nil {
		var record Record
		if err = reader.Read(&record); err == nil {
			records = append(records, record)
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return records, err
}

// checkLog requires sound records or an error that names the file, and the
// same outcome however the bytes arrive.
func checkLog(t *testing.T, data []byte, o *Options) {
	records, err := readStream(bytes.NewReader(data), o)
	if err != nil && !strings.HasPrefix(err.Error(), "log:") {
		t.Errorf("the error does not name the file: %v", err)
	}
	slowly, slowErr := readStream(iotest.OneByteReader(bytes.NewReader(data)), o)
	if diff := cmp.Diff(records, slowly, cmpopts.EquateNaNs()); diff != "" || fmt.Sprint(err) != fmt.Sprint(slowErr) {
		t.Errorf("byte by byte, the error is %v, not %v, and the records differ by:\n%s", slowErr, err, diff)
	}
	logs, _ := ReadAll([]Input{{Name: "log", Reader: bytes.NewReader(data)}}, o, new(Notes))
	for _, log := range logs {
		records = append(records, log.Records...)
	}
	for _, r := range records {
		for _, x := range []float64{r.Bearing, r.Mirror, r.Noise, r.Heading, r.Position.X, r.Position.Y, r.Velocity.X, r.Velocity.Y} {
			if math.Abs(x) > maxDistance {
				t.Errorf("line %d holds %g", r.Line, x)
			}
		}
		if math.IsNaN(r.Position.X) != math.IsNaN(r.Position.Y) || math.IsNaN(r.Velocity.X) != math.IsNaN(r.Velocity.Y) {
			t.Errorf("line %d holds half a vector: %+v", r.Line, r)
		}
		if names := r.Vessel + r.Sensor + r.Contact + r.Label; strings.ContainsAny(names, "\r\n\x1b") {
			t.Errorf("line %d has a control character in %q", r.Line, names)
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{
		"time,bearing_deg,own_x_m,own_y_m,own_vx_mps,own_vy_mps\n0,45,0,0,1,2\n10,,10,20,1,2\n20,46,2",
		"\ufeffTitle\r\n\r\nDate;Time;Brg;Lat;N/S;Lon;COG;SOG\r\n01/02/2024;23:59:59;45,5;6024.5;N;4°30,5'W;10;12\r\n",
		"\xff\xfet\x00\t\x00b\x00r\x00g\x00\r\x001\x00\t\x002\x00",
		"# t,az,contact,label\n2024-03-01T12:00:00+01:00,\"1,5\",\"a\nb\",caf\xe9\n\"",
		"time bearing lat_deg lat_min lon true_lat true_lon\ns deg\n1e3 -170 60 24.5 0.3 61 0\n",
		"1,2,3,4\n",
		"Date,Time (UTC+1),Mag Brg,Var,Easting,Northing,Station\n45730,959,N45E,14W,-53.9801,48.3495,A\n,1001,26°44',,1,2,B\nMean,1,2\n",
	} {
		f.Add([]byte(seed), "", false)
		f.Add([]byte(seed), "time,-,bearing,sigma", true)
		f.Add([]byte(seed), "log:time_hhmmss=1,bearing_rad=2", false)
	}
	f.Fuzz(func(t *testing.T, data []byte, columns string, skipBad bool) {
		o := &Options{SkipBad: skipBad, Field: len(data)%3 == 0}
		if len(data)%2 == 0 && (o.Zone.Set("Europe/London") != nil || o.Declination.Set("14W") != nil) {
			t.Fatal("the flags are refused")
		}
		if columns != "" && o.Columns.Set(columns) != nil {
			t.Skip()
		}
		checkLog(t, data, o)
	})
}

func FuzzReplay(f *testing.F) {
	f.Add(`;SENSOR: 240314 120000.5 "A B" @A[LAYER=a b] 1 2 3 N004 5 6 W -45 0 Bow a label`)
	f.Add(";SENSOR2:\t20240314\t120000\tA\t@A\tNULL\t45 315 NULL NULL \"T A\"\n;TEXT: x\n;; y")
	f.Add(";SENSOR3: 690101 000000 A @A NULL 45 0.5 50 0.1 900 S\n240314 120000 A @A 1 2 60.00 S 179")
	f.Fuzz(func(t *testing.T, text string) {
		checkLog(t, []byte("240314 120000 A @A 1 2 3 N 4 5 6 E 90 12 0\n"+text), new(Options))
	})
}

func FuzzPlace(f *testing.F) {
	for _, seed := range []string{"60.4N", "S 4°30.5'", "60 24 01.99 n", "6024.033N", "-0 30", "N"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		got, _, err := latitude.parse(cell, new(bool))
		if south := strings.ContainsAny(strings.ToUpper(lex.Plain(cell)), "S-"); err == nil && (!(math.Abs(got) <= 90) || got < 0 && !south) {
			t.Errorf("%q gives %g", cell, got)
		}
	})
}
