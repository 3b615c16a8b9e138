package noise

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// At returns the noise at a point, with all its octaves. It agrees within 1e-5
// with a grid that is fine enough to show them.
func (n *Noise) At(x, y float64) float32 {
	if o := &n.options; o.Kind == Perlin && o.Fractal == FBM && !o.Animated && n.warp == nil {
		return n.plainAt(x, y)
	}
	return n.AtTime(x, y, 0)
}

// plainAt gives the same bits as AtTime for still, unwarped Perlin fBm, in less time.
// Scatter reads such noise at millions of points.
func (n *Noise) plainAt(x, y float64) (sum float32) {
	var column, row place
	gain := float32(n.kind.gain)
	for i := range n.octaves {
		o := &n.octaves[i]
		if !o.precise {
			return n.AtTime(x, y, 0)
		}
		o.still.rulers[0].locateUnwarped(&column, x)
		o.still.rulers[1].locateUnwarped(&row, y)
		sum += float32(o.amplitude * exact.Clamp(float32(perlin(&column, &row)*gain), -1, 1))
	}
	return sum
}

// locateUnwarped sets the parts of p that Perlin noise reads.
func (r *ruler) locateUnwarped(p *place, position float64) {
	cell, fraction := r.measure(position)
	if fraction == 1 { // rounded up into the next cell
		*p = r.locate(cell, fraction, 0)
		return
	}
	next := cell + 1
	p.fraction, p.faded = fraction, r.faded(fraction)
	p.hash[0], p.hash[1] = r.hash(cell), r.hash(min(next, next-r.period))
}

// AtTime is like At for an animated noise.
func (n *Noise) AtTime(x, y, time float64) float32 {
	position := [2]float64{x, y}
	if n.options.Kind == White {
		return n.whiteAt(time).at(n.whiteCell(0, x, 1), n.whiteCell(1, y, 1))
	}
	var shift [2]float32
	if n.warp != nil {
		shift = [2]float32{n.warp[0].AtTime(x, y, time), n.warp[1].AtTime(x, y, time)}
	}
	var sum, slopeX, slopeY float32
	weight := float32(1)
	for i := range n.octaves {
		o, v, visible := &n.octaves[i], float32(0), float32(0)
		probe := func(which int) float32 {
			var room [slicesAtOnce]sheet
			return n.octaveAt(o, n.sheets(room[:0], o, time, which), position, shift)
		}
		if o.precise {
			v, visible = probe(0), 1
		}
		if o.precise && n.options.Fractal == Damped {
			v = damp(&slopeX, &slopeY, v, probe(1), probe(2))
		}
		rule := n.rule(o, visible)
		sum, weight = rule.fold(sum+float32(n.fractal.floor*o.amplitude), weight, v)
	}
	return sum
}

func (n *Noise) octaveAt(o *octave, sheets []sheet, position [2]float64, shift [2]float32) (sum float32) {
	if n.drifts() {
		var rows [slicesAtOnce]place
		for i := range rows {
			rows[i] = sheets[i].rulers[1].at(position[1], shift[1])
		}
		x, home := sheets[0].rulers[0].at(position[0], shift[0]), o.still.rulers[1].at(position[1], shift[1])
		return n.drifting(sheets, &x, &home, &rows)
	}
	for i := range sheets {
		sum += n.sheetAt(&sheets[i], position, shift)
	}
	return sum
}

func (r *ruler) at(position float64, shift float32) place {
	cell, fraction := r.measure(position)
	return r.locate(cell, fraction, shift)
}

func (n *Noise) sheetAt(s *sheet, position [2]float64, shift [2]float32) (v float32) {
	x, y := s.rulers[0].at(position[0], shift[0]), s.rulers[1].at(position[1], shift[1])
	switch n.options.Kind {
	case Perlin:
		v = perlin(&x, &y)
	case Value:
		v = value(&x, &y)
	case Simplex:
		v = simplex(&x, &y)
	default:
		v = n.gauge.still(&x, &y)
	}
	return float32(v * float32(n.kind.gain*s.weight))
}

// drifts reports whether the noise is animated by moving its points, as cellular noise
// is. Every other kind blends whole slices of time.
func (n *Noise) drifts() bool { return n.options.Animated && n.options.Kind == Cellular }

// drifting returns cellular noise in which each point's position is a blend of its positions in the slices.
func (n *Noise) drifting(sheets []sheet, x, home *place, rows *[slicesAtOnce]place) float32 {
	return n.gauge.cellular(x, home, func(column, row int) (h uint32, px, py float32) {
		for i := range rows {
			sx, sy := scatter(corner(x.hash[column], rows[i].hash[row]))
			px, py = px+float32(sheets[i].weight*sx), py+float32(sheets[i].weight*sy)
		}
		return corner(x.hash[column], home.hash[row]), px, py
	})
}

// white is white noise at one time.
type white struct {
	seeds   [slicesAtOnce]uint64
	weights [slicesAtOnce]float32
}

func (n *Noise) whiteAt(time float64) white {
	w := white{weights: [slicesAtOnce]float32{1}}
	if loop := n.options.Loop; n.options.Animated {
		const rate = 2
		w.seeds, w.weights = moment(time, rate, min(math.Ceil(loop), 1)*max(math.Round(rate*loop), 3), loop, 0)
	}
	for i, slice := range w.seeds {
		w.seeds[i] = exact.Seed(n.options.Seed, slice)
	}
	return w
}

func (w white) at(column, row uint64) (sum float32) {
	for i, weight := range w.weights {
		if weight != 0 {
			sum += float32(weight * float32(int32(exact.Seed(w.seeds[i]+row*0x9e3779b97f4a7c15, column))) * (0.99999 / (1 << 31)))
		}
	}
	return sum
}

// whiteCell returns the index of the sample nearest to a position, wrapped by the period.
func (n *Noise) whiteCell(axis int, position, step float64) uint64 {
	cell := math.Round(position / step)
	if !(math.Abs(cell) < 1<<62) {
		return 0
	}
	if cells := math.Round(n.options.Period[axis] / math.Abs(step)); cells >= 1 && cells < 1<<62 {
		return uint64(exact.Mod(int64(cell), int64(cells)))
	}
	return uint64(int64(cell))
}
