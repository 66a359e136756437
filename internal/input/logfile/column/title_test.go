package column

import "testing"

func TestRecognise(t *testing.T) {
	type meaning struct {
		role  Role
		north North
	}
	for want, titles := range map[meaning][]string{
		{Time, Unmarked}:      {"Time (Z)", "time_bst", "UTC+1", "Local Time (CEST)", "Date/Time"},
		{Bearing, Unmarked}:   {"AZM", "Azimuth", "bearing (mils)"},
		{Bearing, True}:       {"Brg °T", "Gyro Bearing", "Bearing (true north)"},
		{Bearing, Magnetic}:   {"Compass Brg", "MagAzimuth", "Bearing [°mag]"},
		{Heading, True}:       {"Gyro Heading", "Heading (gyro)", "Gyro compass", "HDT"},
		{Heading, Magnetic}:   {"Hdg °M", "compass_heading"},
		{Variation, Unmarked}: {"Declination", "Variation (°W)"},
		{X, Unmarked}:         {"UTM_E", "Station UTM X"},
		{TrueY, Unmarked}:     {"Actual Northing", "tgt_y_km"},
	} {
		for _, title := range titles {
			if c := recognise(title); (meaning{c.Role, c.North}) != want {
				t.Errorf("%s is %+v, want %v", title, c, want)
			}
		}
	}
	// What other instruments log beside the bearings must stay unknown.
	for _, title := range []string{"z", "pos_z", "gps_est", "gyro_x", "mag_x", "magnitude", "sigma_m", "range_m", "West", "UTM_Zone", "XError"} {
		if c := recognise(title); c.Role != None {
			t.Errorf("%s is taken for the %s", title, c.Role)
		}
	}
}
