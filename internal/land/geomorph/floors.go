package geomorph

import (
	"context"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// steepestFloor is the gradient beyond which a stream keeps no flood plain.
const steepestFloor = 0.16

// openness returns noise that says where valleys open out and where they narrow.
func (l level) openness(ctx context.Context) (*grid, error) {
	return l.pattern(ctx, floorStream, noise.Options{Scale: 12 * l.Spacing, Octaves: 2}, l.domain())
}

// floorWidth returns the width in metres of the flood plain of a stream with the
// given catchment in km² and gradient.
func (o *Options) floorWidth(km2, slope, openness float32) float32 {
	const (
		atOneKm2       = 105 // metres, at full Sediment
		growth, varies = 0.42, 1.25
	)
	width := atOneKm2 * float32(o.Sediment) * o.maturity() * exact.Smoothstep(steepestFloor, 0.01, slope)
	if width == 0 {
		return 0
	}
	return float32(width * exp2(float32(growth*log2(km2))+float32(varies*openness)))
}

// A grade gives the gentlest gradient on which a stream still carries its sediment.
type grade struct{ atOneKm2, steepest float32 }

func (l level) newGrade(relief float32) grade {
	const atOneKm2, steepest = 0.005, 0.025
	const spared = 0.3 // the most, as a share of the terrain's overall gradient, which matters in low country
	share := l.maturity() * min(spared*relief/(l.side()*l.cell)/atOneKm2, 1)
	return grade{atOneKm2 * share, steepest * share}
}

func (g grade) at(km2 float32) float32 {
	const flattening, smallest = -0.3, 0.004 // an exponent; and the km² below which the grade is steepest
	if km2 < smallest {
		return g.steepest
	}
	return min(float32(g.atOneKm2*pow(km2, flattening)), g.steepest)
}

// aggrade lays flood plains along the rivers.
func (s *settling) aggrade(openness *grid) {
	const (
		// A flood plain buries the feet of its slopes. Its thickness is the share buries
		// of their rise over at most widestFoot cells.
		buries, widestFoot = 0.35, 2.5
		// Sediment settles on gradients up to this many times the grade.
		steepestDeposit = 12
		// Gradient and width are running means along the stream. These weight each new sample;
		// the gradient adapts faster at a junction.
		fallAdapts, widthAdapts, atJunctions = 0.15, 0.2, 0.6
		gentlestSides, steepestSides         = 0.05, 0.5
	)
	z, grade := s.height.Data, s.newGrade(s.relief)
	s.fill = s.grid(s.domain())
	level, perKm2 := s.fill.Data, s.cell*s.cell/1e6
	falls, widths := make([]float32, len(z)), make([]float32, len(z)) // each smoothed along its stream
	for _, i := range s.order {
		r, km2, run := s.receiver[i], s.area[i]*perKm2, s.cell*s.distance(i)
		if z[i] < s.sea() || s.lakeOf[i] != 0 {
			level[i] = max(s.spillLevel[i], s.sea())
			continue
		}
		tributary := 1 - s.area[i]/s.area[r]
		falls[i] = exact.Lerp(falls[r], max(z[i]-z[r], 0)/run, exact.Lerp(fallAdapts, atJunctions, tributary))
		widths[i] = s.floorWidth(km2, falls[i], openness.Data[i])
		if tributary < 0.5 && r != i {
			widths[i] = exact.Lerp(widths[r], widths[i], widthAdapts)
		}
		foot := exact.Clamp(widths[i]-float32(s.cell/3), 0, widestFoot*s.cell)
		raised := z[i] + float32(buries*foot*exact.Clamp(s.sides.Data[i], gentlestSides, steepestSides))
		if r != i {
			least := float32(grade.at(km2) * run)
			raised = exact.Clamp(raised, level[r]+least, level[r]+float32(steepestDeposit*least))
		}
		level[i] = max(z[i], raised)
	}
	each(s.fill, func(i int) {
		if z[i] < s.sea() || s.lakeOf[i] != 0 {
			level[i] = z[i]
		}
	})
	// Each line of flow across a wide plain has its own level, and would show as a stripe.
	s.evenFill(1.3, 3.5)
}

// evenFill blurs the sediment by narrow cells, or by wide cells on a broad plain. It
// extends the sediment's surface under the slopes beside it, so that the two meet in a
// sharp line at any size.
func (s *settling) evenFill(narrow, wide float32) {
	z, fill := s.height.Data, s.fill.Data
	heights, covered := s.grid(s.domain()), s.grid(s.domain())
	each(heights, func(i int) {
		if fill[i] > z[i] {
			heights.Data[i], covered.Data[i] = fill[i]-s.lowest, 1
		}
	})
	sum, weight := s.blurred(heights, narrow), s.blurred(covered, narrow)
	wideSum, wideWeight := sum, weight
	if wide > narrow {
		wideSum, wideWeight = s.blurred(heights, wide), s.blurred(covered, wide)
	}
	const (
		// Where there is no sediment, its surface lies this many cells underground, plus more per unit of gradient.
		below, belowSlopes = 0.1, 1.5
		// The shares of the ground nearby that are sediment, from a trace of it to a wide floor.
		trace, edge, floor, wideFloor = 0.01, 0.3, 0.55, 0.9
		mostGain                      = 0.1 // cells
	)
	share := s.siltShare()
	each(heights, func(i int) {
		near, buried := weight.Data[i], z[i]-float32(s.cell*(below+float32(belowSlopes*s.sides.Data[i])))
		if near < trace {
			fill[i] = buried
			return
		}
		open := exact.Smoothstep(floor, wideFloor, wideWeight.Data[i])
		mean := s.lowest + exact.Lerp(sum.Data[i]/near, wideSum.Data[i]/max(wideWeight.Data[i], trace), open)
		// It must not spill where the ground falls away, nor into a lake.
		most := max(z[i], fill[i]) + float32(mostGain*s.cell*near)
		if s.lakeOf[i] != 0 || z[i] < s.sea() {
			most = max(z[i], fill[i])
		}
		mean = min(mean, most)
		fill[i] = exact.Lerp(min(buried, mean), mean, exact.Smoothstep(trace, edge, near)*share)
	})
}

// washDown spreads what the slopes shed over the edges of the floors, and planes
// low ground into pediments. Narrow valleys have neither, and keep a sharp edge.
func (s *settling) washDown(openness *grid) {
	const (
		mostCells, metres = 2, 55
		beside, amid      = 0.15, 0.5  // the shares of the ground nearby that are floor
		narrow, open      = -0.6, 0.3  // openness
		pediment, hilly   = 0.04, 0.14 // gradients
	)
	surface, covered := s.surface(), s.grid(s.domain())
	each(covered, func(i int) {
		if s.fill.Data[i] > s.height.Data[i] {
			covered.Data[i] = 1
		}
	})
	cells := min(mostCells, metres/s.cell)
	smooth, near := s.blurred(surface, cells).Data, s.blurred(covered, cells).Data
	z, fill, silted, planes := s.height.Data, s.fill.Data, s.siltShare(), float32(s.Sediment)*s.maturity()
	each(surface, func(i int) {
		if s.isWater(int32(i)) {
			return
		}
		room := exact.Smoothstep(narrow, open, openness.Data[i])
		fill[i] += float32(silted * room * exact.Smoothstep(beside, amid, near[i]) * max(smooth[i]-fill[i], 0))
		above := max(z[i]-max(smooth[i], s.sea()), 0)
		z[i] -= float32(planes * room * exact.Smoothstep(hilly, pediment, s.sides.Data[i]) * above)
	})
}
