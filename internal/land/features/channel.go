package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
)

// bankHeight returns how far the banks of a river of the given depth stand above its water.
func bankHeight(depth float64) float64 { return min(0.15+float64(0.35*depth), 1.5) }

// A valley is the ground along a stream.
type valley struct {
	*stream
	// cut is how far the ground stands above the banks, and drop how far below, at each station.
	cut, drop []float64
	// hillside is the steepest gradient of the ground across the stream, at each station.
	hillside []float64
	// plain is the width of the flood plain on each side, or nil for none.
	plain []float64
	// ragged is how much noise varies the banks, from 0 to 1.
	ragged float64
	// goesOn says whether there is more water beyond the start, and beyond the end.
	goesOn [2]bool
	// isRecut says that the stream has a valley already, and needs only its channel moved up or down.
	isRecut bool
	// isHeldUp says that the stream crosses a dip above its natural level, to reach the river that it joins.
	isHeldUp bool
}

// measureBanks surveys the ground beside a valley's stream, and sets the valley's cut, drop and hillside.
func (b *builder) measureBanks(v *valley) error {
	const span = 12 // metres from the water, over which a hillside is measured
	n, cell := len(v.points), surveyCell(v.points, v.widest)
	v.cut, v.drop, v.hillside = make([]float64, n), make([]float64, n), make([]float64, n)
	return b.surveyAlong(v.points, v.widest+span, cell, func(i int, s survey) {
		right := plane.Heading(v.points, i).Right()
		aside := func(metres float64) float64 { return s.height(v.points[i].Plus(right.Times(metres))) }
		edge := float64(v.widths[i]/2) + 1
		onLeft, onRight := aside(-edge), aside(edge)
		banks := v.surfaces[i] + v.banksAbove(v.depths[i])
		v.cut[i], v.drop[i] = max(exact.Lerp(onLeft, onRight, 0.5)-banks, 0), max(banks-min(onLeft, onRight), 0)
		v.hillside[i] = max(math.Abs(aside(-edge-span)-onLeft), math.Abs(aside(edge+span)-onRight)) / span
	})
}

// surveyCell returns the cell at which the ground along a river is surveyed.
func surveyCell(line []plane.Point, width float64) float64 {
	const finest, mostCells = 4, 1024
	return max(width/2, finest, plane.Length(line)/mostCells)
}

// reaches returns how far from the water the valley's sides may run, at each station.
func (v valley) reaches(plain []float64) []float64 {
	const (
		// Ground is lowered over this many times a shallow cut, and fewer times a deep one: halfway at gorge metres.
		shallowRuns, deepRuns, gorge = 6.5, 2, 15
		margin                       = 1.3 // the ground farther out may be steeper than what was measured
		leastFloor                   = 8   // metres
		// A reach that changes fast along the river would crease the valley's sides.
		mostChange, passes = 0.2, 200
	)
	reach := make([]float64, len(v.points))
	for i, cut := range v.cut {
		lowered := float64(cut * exact.Lerp(shallowRuns, deepRuns, cut/(cut+gorge)))
		hillside := float64(margin * v.hillside[i])
		floor, banks := float64(leastFloor), max(lowered, leveeSide.run(v.drop[i], min(hillside, v.drop[i])))
		if !v.isRecut {
			floor = max(hydro.Section{Width: v.widths[i], Depth: v.depths[i]}.Reach(0), float64(2*plain[i]))
			banks = max(banks, valleySide.run(0, hillside))
		}
		reach[i] = floor + banks
	}
	reach = upperEnvelope(reach, float64(mostChange*meanStep(v.points)))
	smooth(reach, passes)
	return reach
}

// axis returns the corridor along the valley's own line: the stream's without its meanders, which would flute
// the valley's sides.
func (v valley) axis(reach []float64) corridor {
	const widths, passes = 4, 4 // between points, and of rounding
	points := plane.Relaxed(plane.Spaced(v.points, max(widths*v.widest, clearanceReach)), passes)
	along := make([]float64, len(points))
	resample(along, reach)
	for i := range along {
		along[i] *= axisReach
	}
	return newCorridor(points, slices.Repeat([]float64{v.widest}, len(points)), along)
}

// channel returns the edit that carves a valley. Its sides keep clear of the kept features, and where its bed
// overlaps one, the ground is only ever lowered.
func (b *builder) channel(v valley, kept featureSet) edit {
	plain := make([]float64, len(v.points))
	copy(plain, v.plain)
	for i, surface := range v.surfaces {
		b.includeHeights(surface-float64(deepestPool*v.depths[i]), surface)
	}
	reach := v.reaches(plain)
	c := newCorridor(v.points, v.widths, reach, v.surfaces, v.cut, plain)
	bends := hydro.Bends(v.points, func(i int) float64 { return v.widths[i] })
	bounds := c.line.Box().Grown(c.farthest + v.widest)
	// The deeper the valley, the more room it leaves around earlier features, or they would stand on pedestals.
	const runs = 3
	room := max(float64(runs*slices.Max(v.cut)), clearanceReach)
	kept, axis := kept.near(bounds.Grown(room)), v.axis(reach)
	spared := kept
	spared.pads = filter(kept.pads, func(m *builtPad) bool { return !v.crosses(m.edge) })
	return edit{bounds, func(box plane.Box, cell float64) brush {
		near := c.near(box, drawnHalfWidth(v.widest, cell))
		if len(near.Indices) == 0 {
			return nil
		}
		nearAxis := axis.near(box, v.widest)
		around := surroundings{
			kept: kept, sea: b.sea, all: kept.clearanceWithin(box, cell, room),
			water: kept.water().clearance(box, cell), built: kept.built().clearance(box, cell),
		}
		if len(spared.pads) < len(kept.pads) {
			around.spared = new(spared.clearance(box, cell))
		}
		return func(s *sample, at plane.Point) {
			f, ok := c.flank(near, at, drawnHalfWidth(0, cell))
			if !ok {
				return
			}
			x := b.sectionAt(&v, f, at, cell)
			// Past an open end it carves only a cell of bed, to leave no sill, and leaves the banks there alone.
			x.isPastEnd = v.isBeyond(f.Foot)
			if x.isPastEnd && (f.Distance > cell || f.gap >= 0) && (f.gap < x.crest() || s.river > 0) {
				return
			}
			x.Outside = float64(v.ragged * f.Of(bends) * v.leftness(f.Foot, at))
			upValley, _ := axis.flank(nearAxis, at, 0)
			x.axisShare = upValley.share
			if v.isDry {
				x.carveDry(s, at, &around)
			} else {
				x.carve(s, at, &around)
			}
		}
	}}
}

// crosses reports whether the stream's water runs into a region.
func (v *valley) crosses(region *plane.Segments) bool {
	return slices.ContainsFunc(v.stations, func(s hydro.Station) bool {
		half := float64(s.Width) / 2
		return region.Box().Grown(half).Holds(s.Place) && region.Outside(s.Place, half) < half
	})
}

// leftness is 1 on the left of the stream, looking downstream, and −1 on its right. It passes through 0
// round the stream's ends.
func (v *valley) leftness(f plane.Foot, at plane.Point) float64 {
	from, to := v.points[f.Segment], v.points[f.Segment+1]
	return at.Minus(from.Toward(to, f.Share)).Unit().Cross(to.Minus(from).Unit())
}

// isBeyond reports whether a place projects past an end of the valley at which the water goes on.
func (v *valley) isBeyond(f plane.Foot) bool {
	return v.goesOn[0] && f.Segment == 0 && f.Share == 0 || v.goesOn[1] && f.Segment == len(v.points)-2 && f.Share == 1
}

// behindStart returns how far a place lies upstream of the valley's start, or 0 if no water comes from there.
func (v *valley) behindStart(f plane.Foot, at plane.Point) float64 {
	if !v.goesOn[0] || f.Segment > 0 || f.Share > 0 {
		return 0
	}
	return max(v.points[0].Minus(at).Dot(plane.Heading(v.points, 0)), 0)
}
