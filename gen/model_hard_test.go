package gen

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/logpolar-go/logpolar/internal/dev/highprec"
)

// point returns a prior in which neighbouring inputs have correlation r, the next but one r², and so on.
func point(given, mu, sd []float64, r float64) highprec.Point {
	p := highprec.Point{Given: given, Mu: mu}
	for j := range mu {
		row := make([]float64, len(mu))
		for k := range row {
			row[k] = sd[j] * sd[k] * math.Pow(r, math.Abs(float64(j-k)))
		}
		p.Sigma = append(p.Sigma, row)
	}
	return p
}

func TestModelsKeepTheirDigits(t *testing.T) {
	type list = []float64
	for name, c := range map[string]struct {
		model      string
		given, mu  list
		deviations []list
	}{
		"huge means": {
			"gaussian x, y, h\nu = x + 3*cos(h)\nv = ((x - y)^2)\nw = (y - 4900000)*sin(h)", nil, list{4.9e6, 4.9e6 + 3, 1e4},
			[]list{{20, 20, 0.002}, {1e-3, 1e-3, 1e-9}, {0.5, 20, 1}}},
		"a stationary point": {
			"gaussian r, a\nc = cos(a)\nn = r*cos(a)\ns = (sin(a)^2)", nil, list{1e5, 0},
			[]list{{0, 1e-9}, {1e-9, 1e-5}, {2, 3e-4}}},
		"a factor at its zero": {
			"gaussian rho, az, el\nz = exp(rho)*sin(el)*cos(az)\nc = (sin(el)^2)*rho", nil, list{9, 0.7, 0},
			[]list{{0.6, 0.5, 1e-7}, {2, 1e-6, 1e-4}}},
		"coefficients that cancel": {
			"gaussian rho, b\ngiven p, q\nf = exp(-rho)*(p*cos(b) - q*sin(b))\ng = exp(-rho)*(p*sin(b) + q*cos(b))", list{math.Sin(0.9), math.Cos(0.9)}, list{9, 0.9},
			[]list{{0.7, 1e-7}, {1e-6, 1e-6}}},
		"wide angles": {
			"gaussian a, b, r\nx = r*cos(a) + cos(a + b)\ny = sin(2*a)*cos(b)", nil, list{1, -2, 5},
			[]list{{0.9, 1, 1}, {1.4, 0.3, 1}, {2, 2, 1}, {math.Pi, 1e-5, 1e-5}, {10, 10, 1}, {30, 1e-3, 3}, {1e3, 1e3, 1e-3}}},
		"high harmonics": {
			"gaussian a, b\nx = (cos(a)^4)\ny = sin(7*a - 3*b)", nil, list{0.3, 1},
			[]list{{1e-6, 1e-6}, {0.05, 0.1}, {0.2, 0.1}, {0.4, 0.01}, {1, 1}, {5, 5}}},
		"a wide angle beside narrow ones": {
			"gaussian az, el, rho\nx = exp(rho)*cos(el)*sin(az)\nz = exp(rho)*sin(el)", nil, list{1, 0.2, 9},
			[]list{{3, 1e-3, 1e-3}, {3, 1e-6, 1e-6}, {50, 1e-4, 1e-4}}},
		"nearly equal angles": {
			"gaussian a, b\ngiven p\nx = cos(a + b) - cos(a)\ny = p*(sin(a - b) - sin(a + b))", list{3}, list{0.7, 1e-8},
			[]list{{0.3, 1e-3}, {1, 1e-9}, {1e-6, 1}, {4, 2}}},
		"a turn that is nearly straight": {
			"gaussian h, v\ngiven w\nx = v/w*sin(h - w) - v/w*sin(h)\ny = v/w*(cos(h) - cos(h + 2*w))", list{1e-13}, list{2, 20},
			[]list{{0.1, 1}, {1e-6, 1e-6}, {5, 1}}},
		"heavy tails": {
			"gaussian a, b\nx = exp(a)\ny = b*exp(-a) + exp(a - b)", nil, list{2, -1},
			[]list{{1e-9, 1e-8}, {1, 1}, {3, 2}, {5, 0.1}}},
		"constant outputs": {
			"gaussian a, r\ngiven p\nk = p*pi\nx = a - a + 2\none = (sin(a)^2) + (cos(a)^2)\ne = exp(a)*exp(-a)*sin(r - r + p)", list{0.3}, list{1, 2},
			[]list{{0.5, 1}, {1e-6, 1}, {8, 1}}},
		"no spread": {
			"gaussian r, a\ngiven k\nx = r*sin(k*a)\ny = r*exp(a) + a", list{0}, list{3, 1},
			[]list{{0, 0}, {1, 0}, {0, 1}}},
		"high powers": {
			"gaussian a, b\nx = (a^5) - 3*a*b\ny = ((a*b + 1)^2)", nil, list{1e3, -2},
			[]list{{1e-6, 1e-9}, {1e3, 10}}},
	} {
		t.Run(name, func(t *testing.T) {
			var points []highprec.Point
			for _, sd := range c.deviations {
				for _, r := range []float64{0, 0.6, -1} {
					points = append(points, point(c.given, c.mu, sd, r))
				}
			}
			checkModel(t, c.model, 4, points...)
		})
	}
}

func TestAVagueAngleCostsHigherOrdersNoDigits(t *testing.T) {
	const model = "gaussian az, el, r\nx = r*cos(el)*sin(az)\nz = r*sin(el) + 0.3*cos(el)"
	mu := []float64{1, 0.25, 4.9e6}
	checkModel(t, model, 4, point(nil, mu, []float64{3, 1e-9, 1e-3}, 0.5), point(nil, mu, []float64{1e3, 1e-6, 1}, -1))
}

const thrust = `gaussian T, phi, theta, psi
x = T*(cos(phi)*sin(theta)*cos(psi) + sin(phi)*sin(psi))
y = T*(cos(phi)*sin(theta)*sin(psi) - sin(phi)*cos(psi))`

func TestThreeAnglesKeepTheirDigitsInEveryLanguage(t *testing.T) {
	t.Parallel()
	r, hover := rand.New(rand.NewPCG(3, 13)), []float64{9.81, 0, 0, 0.7}
	tilted := []float64{12, r.NormFloat64(), r.NormFloat64(), 100 * r.NormFloat64()}
	points := []highprec.Point{
		point(nil, tilted, []float64{1e-12, 1e-12, 1e-12, 1e-12}, r.Float64()),
		point(nil, tilted, []float64{1, 0.5, 300, 300}, -1),
		point(nil, hover, []float64{1e-3, 1e-9, 1e-9, 3}, r.Float64()),
	}
	m := parseModel(t, thrust)
	d := m.derivation()
	moments := []function{d.single(Cumulant, []int{2, 2}), d.single(Raw, []int{3, 0})}
	for _, f := range moments {
		if n := f.compile().Operations; n > 8000 {
			t.Errorf("%s takes %d operations", f.snakeName(), n)
		}
	}
	var truths []*highprec.Solution
	for _, p := range points {
		truths = append(truths, highprec.Solve(thrust, p))
	}
	inEveryLanguage(t, Request{Kind: Raw, Model: m}, moments, nil, points, func(t *testing.T, point int, f function, _ cell, got float64) {
		if strings.HasSuffix(t.Name(), string(LaTeX)) {
			return // Its equations are read back in float64.
		}
		if err := truths[point].Error(string(f.kind), f.order, got); !(err <= 1e-12) {
			t.Errorf("point %d: %s = %g, with an error of %.1g", point, f.snakeName(), got, err)
		}
	})
}

func TestAVagueAngleCostsTheOtherCovariancesNoDigits(t *testing.T) {
	const model = "gaussian az, el, rho\nx = exp(rho)*cos(el)*sin(az)\nz = exp(rho)*sin(el)\nc = cos(el - 0.25)"
	checkModel(t, model, 2, point(nil, []float64{1, 0.25, 9}, []float64{1e3, 1e-8, 1e-8}, 0.5), point(nil, []float64{1, 0.25, 9}, []float64{1e3, 0, 0}, 0))
}
