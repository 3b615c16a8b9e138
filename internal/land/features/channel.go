package features

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// Gradients across a river.
const (
	riverBank  = 0.6
	floodPlain = 0.02
	valleySide = 0.55
	leveeSide  = 0.3
)

// bankHeight returns how far the banks of a river of the given depth stand above its water.
func bankHeight(depth float64) float64 { return min(0.15+float64(0.35*depth), 1.5) }

// A valley is the ground along a stream.
type valley struct {
	*stream
	// cut is how far the ground stands above the banks, and drop how far below, at each station.
	cut, drop []float64
	// plain is the width of the flood plain on each side, or nil for none.
	plain []float64
	// ragged is how much noise varies the banks, from 0 to 1.
	ragged float64
	// goesOn says whether there is more water beyond the start, and beyond the end.
	goesOn [2]bool
}

// recut carves a new channel for a stream's stations from first up to end, after their levels have changed.
func (b *builder) recut(m *stream, first, end int, intoRiver bool) error {
	around := func(i int, metres float64) (from, to int) {
		return runAround(m.points, i, func(p plane.Point) bool { return p.Distance(m.points[i]) < metres })
	}
	// The new channel overlaps the old one, so that no bend falls between the two.
	first, _ = around(first, m.widths[first])
	v := valley{stream: m.with(m.stations[first:end]), ragged: 0.5}
	v.goesOn = [2]bool{first > 0, end < len(m.stations) || intoRiver}
	if err := b.measureBanks(&v); err != nil {
		return err
	}
	kept := b.featureSet
	kept.remove(m)
	// The sides keep clear of the rest of the stream, except for the parts next to this stretch.
	from, _ := around(first, v.widest)
	_, to := around(end-1, v.widest)
	kept.add(m.with(m.stations[:from]), m.with(m.stations[to:]))
	b.edits = append(b.edits, b.channel(v, kept))
	return nil
}

// measureBanks surveys the ground beside a valley's stream, and sets the valley's cut and drop.
func (b *builder) measureBanks(v *valley) error {
	const mostCells = 1024
	v.cut, v.drop = make([]float64, len(v.points)), make([]float64, len(v.points))
	cell := max(v.widest/2, 4, plane.Length(v.points)/mostCells)
	return b.surveyAlong(v.points, v.widest+cell, cell, func(i int, s survey) {
		side := plane.Heading(v.points, i).Right().Times(float64(v.widths[i]/2) + 1)
		left, right := s.height(v.points[i].Minus(side)), s.height(v.points[i].Plus(side))
		banks := v.surfaces[i] + bankHeight(v.depths[i])
		v.cut[i], v.drop[i] = max(exact.Lerp(left, right, 0.5)-banks, 0), max(banks-min(left, right), 0)
	})
}

// channel returns the edit that carves a valley. Its sides keep clear of the kept features, and where its bed
// overlaps one, the ground is only ever lowered.
func (b *builder) channel(v valley, kept featureSet) edit {
	reach, plain := make([]float64, len(v.points)), make([]float64, len(v.points))
	copy(plain, v.plain)
	for i := range reach {
		reach[i] = float64(2*plain[i]) + max(reachOf(v.cut[i], valleySide), reachOf(v.drop[i], leveeSide))
		b.includeHeights(v.surfaces[i]-v.depths[i], v.surfaces[i])
	}
	step := plane.Length(v.points) / float64(len(v.points)-1)
	c := newCorridor(v.points, v.widths, upperEnvelope(reach, step/3), v.surfaces, v.cut, plain)
	bounds := c.line.Box().Grown(c.farthest + v.widest)
	kept = kept.near(bounds)
	bends, bars := float64(9*v.widest)+30, float64(1.5*v.widest)+4 // wavelengths in metres
	return edit{bounds, func(box plane.Box, cell float64) brush {
		near := c.near(box, drawnHalfWidth(v.widest, cell))
		if len(near.Indices) == 0 {
			return nil
		}
		room := kept.clearance(box, cell)
		water, built := kept.water().clearance(box, cell), kept.built().clearance(box, cell)
		return func(s *sample, at plane.Point) {
			f, ok := c.flank(near, at, drawnHalfWidth(0, cell))
			if !ok || v.isBeyond(f.Foot) && f.Distance > cell && f.gap < clearanceReach {
				return
			}
			x := section{f, f.Of(v.widths), f.Of(v.depths), cell}
			if x.gap < 0 {
				// The clearance counts the banks of older water too.
				clearBy := room.distance(at)
				x.bed(s, clearBy <= 0 || s.z < b.sea, clearBy < -diagonal*cell)
				return
			}
			z := x.side(s.z, float64(v.ragged*b.bankNoise(at, bends)), float64(v.ragged*b.bankNoise(at, bars)))
			if z > s.z && s.z < b.sea {
				return // no bank is built out into the sea
			}
			x.silt(s)
			if s.river > 0 && room.share(at, 0) > 0 {
				s.river = 0 // dries what is left of the stream's old channel
			}
			if z > s.z && x.gap < x.crest() && water.distance(at) > -diagonal*cell {
				s.setHeight(built.limit(s.z, z, at, 0)) // the bank runs on to the very edge of older water
				return
			}
			s.setHeight(room.limit(s.z, z, at, x.gap-x.crest()))
		}
	}}
}

// isBeyond reports whether a place projects past an end of the valley at which the water goes on.
func (v valley) isBeyond(f plane.Foot) bool {
	return v.goesOn[0] && f.Segment == 0 && f.Share == 0 || v.goesOn[1] && f.Segment == len(v.points)-2 && f.Share == 1
}

// A section is a place in a valley's cross-section. The flank's values are the water level, the cut and the
// flood plain's width.
type section struct {
	flank
	width, depth, cell float64
}

// bed shapes a sample under the water. Beside older water the ground is only lowered, and in older water the
// surface stays as it was.
func (x section) bed(s *sample, atOlder, inOlder bool) {
	// A river narrower than the cells is drawn wider than it is, and shallower to make up for that.
	half := drawnHalfWidth(x.width, x.cell)
	level, u := x.values[0], x.Distance/half
	z := level - float64(x.depth*math.Sqrt(x.width/(2*half))*(1-float64(u*u*u)))
	if atOlder {
		z = min(z, s.z)
	}
	if inOlder && s.river > 0 {
		level = s.z + float64(s.river)
	}
	if z != s.z {
		s.setHeight(z)
	}
	s.river = float32(level - z)
	s.flow, s.sediment, s.bank = max(s.flow, flowOf(x.width)), 1, 0
}

// crest returns the distance from the water up to which the bank is never below the surface.
func (x section) crest() float64 {
	return max(float64(diagonal*x.cell), bankHeight(x.depth)/riverBank) + 1
}

// side returns the new height of ground beside the water. Two noises, from −1 to 1, vary the slopes.
func (x section) side(z, broad, fine float64) float64 {
	// How far the noises change the height of its bank and the gradient of its valley's sides.
	const tallerBank, broadSides, fineSides = 0.45, 0.4, 0.1
	// From shelving bars to undercut banks: how far the gradient varies, in log2.
	const doublings = 1.0
	// leastBank is the share of the bank that is built up where the ground is lower.
	const leastBank = 0.8
	level, crest, top := x.values[0], x.crest(), varied(bankHeight(x.depth), tallerBank, fine)
	rise := float64(float64(riverBank*exact.Exp(float64(math.Ln2*doublings*(fine-broad)))) * x.gap)
	bank := softMin(rise, top, float64(min(rise, top)/2))
	sides := varied(varied(valleySide, broadSides, broad), fineSides, fine)
	beyondPlain := max(x.gap-crest-varied(x.values[2], 1, broad), 0)
	limits := band{
		lowest:  level + float64(leastBank*bank) - float64(leveeSide*max(x.gap-crest, 0)),
		highest: level + bank + float64(floodPlain*x.gap) + float64(sides*beyondPlain),
	}
	return limits.opened(x.share).fit(z - x.sinking(z))
}

// sinking returns how far the ground is lowered as a whole: by about the cut, but never down to the water.
// Lowered ground keeps its gullies and spurs, which a plain cut would shave off.
func (x section) sinking(z float64) float64 {
	const share = 0.9
	cut, above := x.values[1], max(z-x.values[0]-bankHeight(x.depth), 0)
	lesser := above * cut / max(exact.Hypot(above, cut)/math.Sqrt2, cut, 1e-9)
	return float64(share * exact.Smoothstep(1, 0, x.share) * lesser)
}

// silt spreads the river's damp and its sediment over the flood plain.
func (x section) silt(s *sample) {
	near := float32(exact.Smoothstep(x.values[2]+x.width, 0, x.gap) * exact.Smoothstep(1, 0.5, x.share))
	s.flow, s.sediment = max(s.flow, near*near*flowOf(x.width)), max(s.sediment, near)
}

// flowOf returns the Flow channel's value for a river. Flow and width both grow with the catchment.
func flowOf(width float64) float32 {
	const halfFlow = 2 // the width, in metres, at which the flow is 0.5
	return float32(width / (width + halfFlow))
}
