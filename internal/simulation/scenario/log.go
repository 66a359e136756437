package scenario

import (
	"bufio"
	"io"
	"math"
	"strconv"

	"github.com/logpolar-go/logpolar/internal/util/units"
)

const logHeader = "time,bearing_deg,own_x_m,own_y_m,own_vx_mps,own_vy_mps,true_x_m,true_y_m,true_vx_mps,true_vy_mps"

// WriteLog writes the run as a plain log, with the target's true state. With
// several observers, each row names its own, and gives its noise if that is told.
func (r *Run) WriteLog(w io.Writer) error {
	out := bufio.NewWriter(w)
	named, stated := len(r.Names) > 1, r.Observations[0].Noise > 0
	line := []byte(logHeader)
	if named {
		line = append(line, ",platform"...)
	}
	if stated {
		line = append(line, ",sigma_deg"...)
	}
	line = append(line, '\n')
	for i, o := range r.Observations {
		own, truth := o.Ownship, r.Truth[i]
		for _, x := range [...]float64{
			o.Time, units.Compass(o.Bearing),
			own.Position.X, own.Position.Y, own.Velocity.X, own.Velocity.Y,
			truth.Position.X, truth.Position.Y, truth.Velocity.X, truth.Velocity.Y,
		} {
			line = append(appendTidily(line, x), ',')
		}
		if named {
			line = append(append(line, r.Names[o.Sensor]...), ',')
		}
		if stated {
			line = append(appendTidily(line, units.Degrees(o.Noise)), ',')
		}
		line[len(line)-1] = '\n'
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	return out.Flush()
}

// appendTidily hides rounding, such as the 4e-16 m/s north of a ship that steers
// east, and loses nothing that a filter could notice.
func appendTidily(line []byte, x float64) []byte {
	if math.Abs(x) < 1e-9 {
		x = 0
	}
	return strconv.AppendFloat(line, x, 'g', 13, 64)
}
