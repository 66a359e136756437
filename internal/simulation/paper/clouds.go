package paper

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/logpolar-go/logpolar/filter"
)

// Table 1 is in kilometres, and so is all of this file.

// cloudSize is the paper's number of samples.
const cloudSize = 10_000

// cloudTurn is the change of velocity, which the paper does not state.
var cloudTurn = r2.Vec{X: 2, Y: -3}

// A Cloud is samples of one of Table 1's priors after a turn.
type Cloud struct {
	Target      string `json:"target"`      // near or far
	Coordinates string `json:"coordinates"` // MPC or LPC

	// Table 1's standard deviation of s or ρ, and ours by the paper's recipe.
	PaperSpread float64 `json:"last_coordinate_sd_paper"`
	Spread      float64 `json:"last_coordinate_sd"`

	Folded   float64 `json:"folded"` // share of the samples that had a negative s
	Skewness float64 `json:"bearing_rate_skewness"`
	Kurtosis float64 `json:"bearing_rate_excess_kurtosis"`

	// The samples' mean log density by Proposition 1. A turn preserves volume,
	// so it should be the prior's.
	LogDensity      float64 `json:"mean_log_density"`
	PriorLogDensity float64 `json:"mean_log_density_expected"`

	samples     []filter.MPC
	rateDensity mixture // of β̇, by Proposition 2
}

// A tableRow is one prior of Table 1. The first three coordinates are the same in all.
type tableRow struct {
	target, coordinates string
	place               r2.Vec  // that the prior was made for
	mean, spread        float64 // of s or ρ
}

func table1() []tableRow {
	near, far := r2.Vec{X: 0.1, Y: 0.15}, r2.Vec{X: 1, Y: 1.5}
	return []tableRow{
		{"near", "MPC", near, 5.5, 4.0},
		{"near", "LPC", near, -1.7, 0.63},
		{"far", "MPC", far, 0.55, 0.14},
		{"far", "LPC", far, 0.59, 0.23},
	}
}

const meanBearing = 0.58

func (row tableRow) prior() filter.Gaussian {
	return filter.Gaussian{
		Mean: [4]float64{meanBearing, 1.1, 0.1, row.mean},
		Cov:  [4][4]float64{{0: 0.05}, {1: 0.2}, {2: 0.2}, {3: row.spread * row.spread}},
	}
}

// marginal returns the distribution of one coordinate of the prior.
func (row tableRow) marginal(k int, source rand.Source) distuv.Normal {
	prior := row.prior()
	return distuv.Normal{Mu: prior.Mean[k], Sigma: math.Sqrt(prior.Cov[k][k]), Src: source}
}

func sampleClouds(seed uint64) ([]Cloud, error) {
	var clouds []Cloud
	for i, row := range table1() {
		cloud, err := row.sample(rand.NewPCG(seed, uint64(i)))
		if err != nil {
			return nil, err
		}
		clouds = append(clouds, cloud)
	}
	return clouds, nil
}

func (row tableRow) sample(source rand.Source) (Cloud, error) {
	system, err := row.system()
	if err != nil {
		return Cloud{}, err
	}
	c := Cloud{Target: row.target, Coordinates: row.coordinates, PaperSpread: row.spread, rateDensity: system.rateDensity}
	var marginals [4]distuv.Normal
	for k := range marginals {
		marginals[k] = row.marginal(k, source)
		c.PriorLogDensity -= marginals[k].Entropy()
	}

	const placeSpread = 0.4
	scatter := distuv.Normal{Sigma: placeSpread, Src: source}
	folded := 0.0
	var rates, lastCoordinates []float64
	for range cloudSize {
		var before [4]float64
		for k := range before {
			before[k] = marginals[k].Rand()
		}
		x := system.state(before).Turn(cloudTurn)
		if x.InverseRange < 0 {
			folded++
		}
		x = x.Fold()
		c.samples, rates = append(c.samples, x), append(rates, x.BearingRate)
		c.LogDensity += system.logDensity(x) / cloudSize

		distance := math.Hypot(row.place.X+scatter.Rand(), row.place.Y+scatter.Rand())
		lastCoordinates = append(lastCoordinates, system.lastCoordinate(distance))
	}
	c.Folded, c.Spread = folded/cloudSize, stat.StdDev(lastCoordinates, nil)
	c.Skewness, c.Kurtosis = stat.Skew(rates, nil), stat.ExKurtosis(rates, nil)
	return c, nil
}

// A system is what differs between a prior in MPC and one in LPC.
type system struct {
	lastCoordinate func(distance float64) float64
	state          func([4]float64) filter.MPC
	logDensity     func(filter.MPC) float64 // after the turn
	rateDensity    mixture
}

func (row tableRow) system() (system, error) {
	if row.coordinates == "MPC" {
		return row.mpc()
	}
	return row.lpc()
}

func (row tableRow) mpc() (system, error) {
	after, err := filter.NewTurnedMPC(row.prior().Mean, row.prior().Cov, cloudTurn)
	s := system{
		lastCoordinate: func(distance float64) float64 { return 1 / distance },
		state: func(x [4]float64) filter.MPC {
			return filter.MPC{Bearing: x[0], BearingRate: x[1], LogRangeRate: x[2], InverseRange: x[3]}
		},
		logDensity: after.LogDensity,
	}
	for bearing, weight := range nodes(row.marginal(0, nil), 41) {
		mean, cov := after.Given(bearing)
		s.rateDensity.add(weight, mean[0], cov[0][0])
	}
	return s, err
}

func (row tableRow) lpc() (system, error) {
	after, err := filter.NewTurnedLPC(row.prior(), cloudTurn)
	s := system{
		lastCoordinate: math.Log,
		state:          func(x [4]float64) filter.MPC { return filter.LPCOf(x).MPC() },
		logDensity:     func(x filter.MPC) float64 { return after.LogDensity(x.LPC()) },
	}
	// A small step in ρ moves the near target's rate far, so ρ needs a fine grid.
	for bearing, bearingWeight := range nodes(row.marginal(0, nil), 41) {
		for logRange, weight := range nodes(row.marginal(3, nil), 601) {
			mean, cov := after.Given(bearing, logRange)
			s.rateDensity.add(bearingWeight*weight, mean[0], cov[0][0])
		}
	}
	return s, err
}
