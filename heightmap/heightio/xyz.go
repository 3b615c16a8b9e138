package heightio

import (
	"errors"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"
)

// openXYZ finds the lattice that the points lie on. They may come in any order, and some may be missing.
func openXYZ(file *source, _ DecodeOptions) (*sheet, error) {
	seen, count := [2]map[float64]struct{}{{}, {}}, 0
	err := eachPoint(file, func(p [3]float64) error {
		count++
		for axis, values := range seen {
			values[p[axis]] = struct{}{}
			if len(values) > maxStoredSide {
				return errScattered
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if count == 0 {
		return nil, errors.New("the file has no points; each line of XYZ is east, north and height")
	}
	columns, okX := fitAxis(slices.Sorted(maps.Keys(seen[0])))
	rows, okY := fitAxis(slices.Sorted(maps.Keys(seen[1])))
	// Scattered points with rounded coordinates lie on a lattice too, but fill almost none of it.
	const sparsest = 0.02
	if !okX || !okY || float64(count) < sparsest*float64(columns.samples)*float64(rows.samples) {
		return nil, errScattered
	}
	if err := checkStoredSize(columns.samples, rows.samples); err != nil {
		return nil, err
	}
	s := newSheet(image.Pt(columns.samples, rows.samples))
	s.lattice = northUp(columns.least, rows.most, columns.step, rows.step)
	s.read = func(window image.Rectangle) (*raster, error) {
		m, height := newSurvey(window, 0), s.heights()
		m.fill(void)
		return m, eachPoint(file, func(p [3]float64) error {
			at := image.Pt(columns.index(p[0]), rows.samples-1-rows.index(p[1]))
			if !at.In(window) {
				return nil
			}
			old, v := m.At(at.X, at.Y), height(p[2])
			if !isVoid(old) && !isVoid(v) && old != v {
				return fmt.Errorf("(%s, %s) has two heights, %g and %g; keep one", decimal(p[0]), decimal(p[1]), old, v)
			}
			if !isVoid(v) {
				m.Set(at.X, at.Y, v)
			}
			return nil
		})
	}
	return s, nil
}

var errScattered = errors.New("its first two columns are not the places of a regular grid; " +
	"if they are scattered points, make a grid of them with gdal_grid -a linear")

// An axis is evenly spaced coordinates.
type axis struct {
	least, most, step float64
	samples           int
}

func (a axis) index(v float64) int { return int(math.Round((v - a.least) / a.step)) }

// fitAxis fits an evenly spaced axis to sorted coordinates, which may be rounded and have gaps.
func fitAxis(values []float64) (a axis, ok bool) {
	a.least, a.most = values[0], values[len(values)-1]
	// Values nearer than this are the same coordinate, and differ only by rounding.
	same, smallest := 1e-8*(a.most-a.least), math.Inf(1)
	for i, v := range values[1:] {
		if gap := v - values[i]; gap > same {
			smallest = min(smallest, gap)
		}
	}
	// The smallest gap has a rounding error, so the cell is estimated as the mean of all the one-cell gaps.
	var singles, sum, cells float64
	for i, v := range values[1:] {
		if gap := v - values[i]; gap > same && gap < 1.5*smallest {
			singles, sum = singles+1, sum+gap
		}
	}
	for i := 1; i < len(values) && singles > 0; i++ {
		cells += math.Round((values[i] - values[i-1]) * singles / sum)
	}
	if !(cells < maxStoredSide) {
		return a, false
	}
	a.samples, a.step = int(cells)+1, (a.most-a.least)/max(cells, 1)
	const offLattice = 0.1 // of a cell
	return a, cells == 0 || !slices.ContainsFunc(values, func(v float64) bool {
		return !(math.Abs((v-a.least)/a.step-float64(a.index(v))) < offLattice)
	})
}
