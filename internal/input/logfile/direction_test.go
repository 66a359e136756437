package logfile

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

func TestDirections(t *testing.T) {
	west := []string{"declination", "14W"}
	for _, c := range []struct {
		title, cell string
		flags       []string
		want        float64
	}{
		{"bearing", "26°45'", nil, 26.75},
		{"Bearing (deg min)", "026° 44′ 60″T", nil, 26.75},
		{"bearing", "-0°30'", nil, -0.5},
		{"bearing", "N45E", nil, 45},
		{"bearing", "S 12°30' W", nil, 192.5},
		{"bearing", "s10e", nil, 170},
		{"bearing", "N26-45W", nil, 333.25},
		{"bearing (mils)", "4800", nil, 270},
		{"bearing", "1600 mils", nil, 90},
		{"Gyro Bearing", "45", west, 45},
		{"True Bearing", "45", west, 45},
		{"bearing", "045T", west, 45},
		{"bearing", "45", west, 31},
		{"Bearing (M),Bearing (T)", "59,45", nil, 45},
		{"Mag Brg,Mag Var,E/W", "45,14.0,W", nil, 31},
		{"Mag Brg,Variation (°W)", "45,14", nil, 31},
		{"Mag Brg,declination", "45,3°30'E", nil, 48.5},
		{"Mag Brg,declination", "45,3", west, 31},
		{"bearing,variation", "45,14W", nil, 45},
	} {
		log, _, err := readText("time,"+c.title+"\n0,"+c.cell+"\n", options(t, c.flags...))
		if err != nil || !closeTo(log.Records[0].Bearing, c.want) {
			t.Errorf("%s under %s gives %+v, %v; want %g°", c.cell, c.title, log, err, c.want)
		}
	}
	for _, cell := range []string{"N95E", "26°75'", "40-45", "NE"} {
		mustRefuse(t, "time,bearing\n0,"+cell+"\n", Options{}, "is not a")
	}
}

func TestMarkedBearingsAreNeverTakenAsTrue(t *testing.T) {
	var logs []string
	for _, title := range []string{"Mag Bearing", "Compass Brg", "brg (mag)", "Bearing °M", "MagneticAzimuth", "MAGBRG", "Brg M", "azimuth_mag_deg", "Bearing (Magn.)", "Bearing MN"} {
		logs = append(logs, "time,"+title+"\n0,45\n")
	}
	logs = append(logs, "time,bearing\n0,045M\n", "time,bearing\n0,45° mag\n", "time,bearing\ns,°M\n0,45\n")
	for _, text := range logs {
		for _, columns := range []string{"time=1", "true_bearing=2", "time,bearing_deg"} {
			mustRefuse(t, text, options(t, "columns", columns), "-declination")
			if log := mustRead(t, text, options(t, "columns", columns, "declination", "-14")); !closeTo(log.Records[0].Bearing, 31) {
				t.Errorf("with -columns %s, the declination is not applied to:\n%s", columns, text)
			}
		}
	}
	mustRefuse(t, "Zeit,Peilung (magnetisch)\n0,45\n", options(t, "columns", "time,bearing"), "-declination")
	mustRefuse(t, "time,bearing\n0,45\n30,46M\n", Options{}, "-declination")
	mustRead(t, "time,image_bearing\n0,45\n", options(t, "columns", "bearing=2"))
}

func TestAVariationsSideIsNotTheLongitudes(t *testing.T) {
	for _, text := range []string{
		"time,Mag Brg,lat,lon,Variation,E/W\n0,45,50,4,14,W\n",
		"time,Mag Brg,lat,N/S,lon,E/W,Mag Var,E/W\n0,45,50,N,4,E,14,W\n",
	} {
		if r := mustRead(t, text, Options{}).Records[0]; !closeTo(r.Bearing, 31) || !closeTo(r.Position.X, 4) {
			t.Errorf("%sgives %+v", text, r)
		}
	}
}

func TestNamedColumnsKeepTheUnitsInTheirTitles(t *testing.T) {
	for _, columns := range []string{"time,bearing,x,y", "time=1,bearing=2,x=3,y=4"} {
		r := mustRead(t, "Zeit (min),Azimuth (mils true),Ost (km),Nord (km)\n2,1600,3,4\n", options(t, "columns", columns)).Records[0]
		if r.Time != 2*Minute || !closeTo(r.Bearing, 90) || r.Position.X != 3000 {
			t.Errorf("-columns %s gives %+v", columns, r)
		}
	}
}

func TestRadiansBesideACourseInDegreesAreMentioned(t *testing.T) {
	mustRead(t, "time,bearing,course,speed_kn\n0,5.1,90,9\n30,5.2,90,9\n", Options{}, "-columns bearing_rad=2")
}

func TestMagneticHeadings(t *testing.T) {
	text := "time,rel brg,Compass Heading,x,y,cog,speed_kn\n0,10,104,0,0,95,10\n"
	if r := mustRead(t, text, options(t, "declination", "14W")).Records[0]; !closeTo(r.Bearing, 10) || !closeTo(r.Heading, 90) {
		t.Errorf("the record is %+v", r)
	}
	mustRead(t, text, Options{}, `"Compass Heading" is magnetic, and was passed over`)
	mustRead(t, "time,mag brg,course,speed_kn\n0,10,104,10\n", options(t, "declination", "14W"), "-columns mag_course=3")
	mustRefuse(t, "time,bearing,mag course,speed_kn\n0,10,104,10\n", Options{}, "-declination")

	both := func(offset int) string {
		return rows("time,bearing,true bearing", 9, func(i int) string { return fmt.Sprintf("%d,%d,%d", 30*i, 40+i+offset, 40+i) })
	}
	mustRead(t, both(3), Options{}, "a steady -3.0°")
	mustRefuse(t, both(14), Options{}, "-columns bearing=3")
}

func TestDescription(t *testing.T) {
	mustRead(t, "Tag,t,Az,Easting,Northing,Speed (kn),Course,Wind,Rain\n7,0,45,0,0,5,90,a,b\n", Options{Group: []string{"tag"}},
		"Columns of log: Tag = group; t = time (seconds assumed); Az = true bearing (deg assumed); Easting = x (m assumed); "+
			"Northing = y (m assumed); Speed (kn); Course (deg assumed). Passed over: Wind, Rain.")
	mustRead(t, "0,9,45\n", options(t, "columns", "time_min=1,bearing_mil=3"), "= time (min); ", "= true bearing (mil).")
}

func TestFooters(t *testing.T) {
	const table = "n,time,bearing\n1,0,45\n2,30,46\n"
	if log := mustRead(t, table+"Mean,15,45.5\nMax,30,46\n\nSigned, the navigator\n2 bearings logged\n", Options{}, "a footer"); len(log.Records) != 2 {
		t.Errorf("%d records, want 2", len(log.Records))
	}
	mustRefuse(t, "time,bearing\n0,45\nnoon,46\n60,47\n", Options{}, `log:3: column "time"`)
	mustRefuse(t, "time,bearing\n0,45\n30,4x\n", Options{}, `log:3: column "bearing"`)
}

func TestGroupedThousands(t *testing.T) {
	for _, row := range []string{"412,255;6,231,823", "412.255;6.231.823"} {
		text := "time;x;y;bearing\n0;" + row + ";45\n"
		if got := mustRead(t, text, Options{}).Records[0].Position; got.X != 412255 || got.Y != 6231823 {
			t.Errorf("%s is %v", row, got)
		}
	}
}

func TestTooManyColumns(t *testing.T) {
	table := func(n int) string {
		return "time,bearing" + strings.Repeat(",c", n-2) + "\n0,45" + strings.Repeat(",1", n-2) + "\n"
	}
	mustRead(t, table(4096), Options{}, "and 4079 more")
	mustRefuse(t, table(4097), Options{}, "log:1: the row has more columns than the limit of 4096")
}

func TestFieldNotesThatAreMostlyFaulty(t *testing.T) {
	mils := rows("x,y,bearing", 10, func(i int) string { return fmt.Sprint("0,0,", 100+600*i) })
	mustRefuse(t, mils, Options{Field: true}, "-angle-unit")
	mustRead(t, mils, Options{Field: true, SkipBad: true})
}

func TestReplayPlacesAsDebriefReadsThem(t *testing.T) {
	for place, want := range map[string]float64{"-5.5 0 0 E": -5.5, "5.5 30 0 W": -5.5, "5 30.5 30 E": 5 + 30.5/60, "-5 0 0 W": -5} {
		if got := mustRead(t, "250314 090000 A @A 50 0 0 N "+place+" 0 10 0\n", Options{}).Records[0].Position.X; !closeTo(got, want) {
			t.Errorf("%s is %g rad, want %g°", place, got, want)
		}
	}
	if r := mustRead(t, loadCase(t, "replay/signed_degrees.rep"), Options{}).Records[0]; !closeTo(r.Position.X, -5) || !closeTo(r.Position.Y, 50) {
		t.Errorf("the first record is %+v", r)
	}
	mustRefuse(t, "250314 090000 A @A 50 0 0 N -5 30 0 E 0 10 0\n", Options{}, "minus sign") // Debrief makes it 4.5° W.
}

func TestMinutesOfArcInTheirOwnColumns(t *testing.T) {
	for _, c := range []struct {
		header, cells, columns string
		want                   float64
	}{
		{"bearing_deg,bearing_min", "26,42", "", 26.7},
		{"Brg,Min", "-26,42.0", "", -26.7},
		{"Bearing (deg),Bearing (min),Bearing (sec)", "26,42,36", "", 26.71},
		{"brg_minutes,azimuth", "42,26.0", "", 26.7},
		{"Peilung,Peilung min", "26,42", "bearing=Peilung", 26.7},
		{"bearing_deg,bearing_min", "26,", "", 26},
		{"bearing,bearing_min,bearing_max", "26,24,28", "", 26},
		{"bearing,min,max", "26,24,28", "", 26},
		{"bearing,bearing_min", "26.5,24", "skip=3", 26.5},
		{"bearing,bearing_min", "26,24", "time,bearing,-", 26},
	} {
		var o Options
		if c.columns != "" && o.Columns.Set(c.columns) != nil {
			t.Fatal(c.columns)
		}
		got := mustRead(t, "time,"+c.header+"\n0,"+c.cells+"\n", o).Records[0].Bearing
		if math.Abs(units.Degrees(got)-c.want) > 1e-9 {
			t.Errorf("%s under %s is %g°", c.cells, c.header, units.Degrees(got))
		}
	}
	for _, cells := range []string{"26.5,24", "126,124"} {
		mustRefuse(t, "time,bearing,bearing_min\n0,"+cells+"\n", Options{}, "-columns skip=3")
	}
}

func TestNamingAMarkedColumnDoesNotMakeItTrue(t *testing.T) {
	var o Options
	if err := o.Columns.Set("bearing=2"); err != nil {
		t.Fatal(err)
	}
	for _, title := range []string{"Bearing (C)", "Brg °C", "az [deg C]", "MB", "C.B.", "MB (deg)", "M Brg", "Brg (M) raw", "Kompasspeilung", "rumbo magnético"} {
		mustRefuse(t, "time,"+title+"\n0,45\n", o, "-declination")
	}
	mustRefuse(t, "time,Bearing (C)\n0,45\n", Options{}, "-declination")
	for _, title := range []string{"C", "bearing_c", "number", "Peilung (calc)", "Gyro compass"} {
		mustRead(t, "time,"+title+"\n0,45\n", o)
	}
}
