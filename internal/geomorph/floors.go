package geomorph

import (
	"context"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/noise"
)

// steepestFloor is the gradient beyond which a stream keeps no flood plain.
const steepestFloor = 0.16

// roominess returns noise that says where valleys open out and where they narrow.
func (l level) roominess(ctx context.Context) (*grid, error) {
	return l.pattern(ctx, floorStream, noise.Options{Scale: 12 * l.Spacing, Octaves: 2}, l.domain())
}

// floorWidth returns the width in metres of the flood plain of a stream with the
// given catchment in km² and gradient.
func (o *Options) floorWidth(km2, slope, roominess float32) float32 {
	const (
		atOneKm2       = 105 // with all the sediment there can be
		growth, varies = 0.42, 1.25
	)
	width := atOneKm2 * float32(o.Sediment) * o.maturity() * exact.Smoothstep(steepestFloor, 0.01, slope)
	if width == 0 {
		return 0
	}
	return float32(width * exp2(float32(growth*log2(km2))+float32(varies*roominess)))
}

// A grade gives the gentlest gradient on which a stream carries its load.
type grade struct{ atOneKm2, steepest float32 }

func (l level) newGrade(relief float32) grade {
	const atOneKm2, steepest = 0.005, 0.025
	const spared = 0.3 // of the terrain's overall gradient; low country cannot afford more
	share := l.maturity() * min(spared*relief/(l.side()*l.cell)/atOneKm2, 1)
	return grade{atOneKm2 * share, steepest * share}
}

func (g grade) at(km2 float32) float32 {
	const flattening, smallest = -0.3, 0.004 // km²; below it, the steepest holds
	if km2 < smallest {
		return g.steepest
	}
	return min(float32(g.atOneKm2*pow(km2, flattening)), g.steepest)
}

// aggrade lays flood plains along the rivers.
func (s *settling) aggrade(roominess *grid) {
	const (
		// A floor is as thick as it takes to bury the feet of the slopes, which the carver
		// has cut back already: this share of their rise over at most so many cells.
		buries, widestFoot = 0.35, 2.5
		// A stream drops its load up to this many times its grade.
		steepestDeposit = 12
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
		falls[i] = exact.Lerp(falls[r], max(z[i]-z[r], 0)/run, exact.Lerp(0.15, 0.6, tributary))
		widths[i] = s.floorWidth(km2, falls[i], roominess.Data[i])
		if tributary < 0.5 && r != i {
			widths[i] = exact.Lerp(widths[r], widths[i], 0.2)
		}
		foot := exact.Clamp(widths[i]-float32(s.cell/3), 0, widestFoot*s.cell)
		raised := z[i] + float32(buries*foot*exact.Clamp(s.sides.Data[i], 0.05, 0.5))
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
	// The lines of flow across a wide floor would show, each at its own level.
	s.evenFill(1.3, 3.5)
}

// evenFill smooths the sediment over so many cells, and more where it is wide. It
// carries its surface on under the slopes beside it, so that the two meet in a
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
	share := s.siltShare()
	each(heights, func(i int) {
		near, buried := weight.Data[i], z[i]-float32(s.cell*(0.1+float32(1.5*s.sides.Data[i])))
		if near < 0.01 {
			fill[i] = buried
			return
		}
		open := exact.Smoothstep(0.55, 0.9, wideWeight.Data[i])
		mean := s.lowest + exact.Lerp(sum.Data[i]/near, wideSum.Data[i]/max(wideWeight.Data[i], 0.01), open)
		// It must not spill where the ground falls away, nor into a lake.
		most := max(z[i], fill[i]) + float32(0.1*s.cell*near)
		if s.lakeOf[i] != 0 || z[i] < s.sea() {
			most = max(z[i], fill[i])
		}
		mean = min(mean, most)
		fill[i] = exact.Lerp(min(buried, mean), mean, exact.Smoothstep(0.01, 0.3, near)*share)
	})
}

// dissect lets streams wear shallow courses into the sediment that they laid:
// rays on a fan, and swales on a plain.
func (s *settling) dissect() {
	const (
		perDoubling = 0.04 // of the catchment, in metres for each square root of a metre of cell
		onSlopes    = 12   // times deeper for each unit of gradient
	)
	depth, usual := s.slopes(s.fill), perDoubling*s.maturity()*exact.Sqrt(s.cell)
	spacing := s.spacing() / s.cell
	rill := max(log2(spacing*spacing/20), 1.2) // the size of catchment that leaves no mark
	each(depth, func(i int) {
		depth.Data[i] = usual * (1 + float32(onSlopes*min(depth.Data[i], 0.3))) * exact.Clamp(log2(s.area[i])-rill, 0, 12)
	})
	depth = s.blurred(depth, exact.Clamp(spacing/20, 0.6, 3))
	each(depth, func(i int) {
		if thick := s.fill.Data[i] - s.height.Data[i]; thick > 0 && s.lakeOf[i] == 0 {
			dry := max(s.fill.Data[i]-s.sea(), 0)
			s.fill.Data[i] -= min(depth.Data[i], float32(0.8*thick), float32(dry/2))
		}
	})
}
