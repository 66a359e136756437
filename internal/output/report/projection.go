package report

import (
	"github.com/logpolar-go/logpolar/filter/geo"
	"github.com/logpolar-go/logpolar/internal/output/report/chart"
	"gonum.org/v1/gonum/spatial/r2"
)

// A projection takes places in metres to a chart's unit, about an origin.
type projection struct {
	unit
	origin r2.Vec
}

func (p projection) path(places ...r2.Vec) (path chart.Path) {
	for _, place := range places {
		path = append(path, r2.Scale(1/p.Size, r2.Sub(place, p.origin)))
	}
	return path
}

func (p projection) paths(outlines [][]r2.Vec) (paths []chart.Path) {
	for _, places := range outlines {
		paths = append(paths, p.path(places...))
	}
	return paths
}

func (p projection) chart(east string, layers ...chart.Layer) chart.Chart {
	return chart.Chart{X: chart.Axis{Label: p.label(east)}, Y: chart.Axis{Label: p.label("North")}, EqualScale: true, Layers: layers}
}

func towards(from r2.Vec, bearing, distance float64) r2.Vec {
	return r2.Add(from, geo.Polar(bearing, distance))
}
