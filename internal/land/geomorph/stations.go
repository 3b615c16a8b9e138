package geomorph

import (
	"github.com/terrain/terrain/internal/base/exact"
)

// freeboard is how many depths the banks stand above the water.
const freeboard = 1.2

// stationAt returns the station of a stream at sample i.
func (t *tracer) stationAt(i int32, at point) station {
	s := station{point: at}
	t.sizeBed(&s, i)
	// A gully deepens from nothing at its head, and sediment fills it.
	buried := t.buried[i]
	s.notch = t.maturity() * max(1-t.gully/t.area[i], 0) * (1 - buried)
	const (
		// The grid blunts a V, and smoothing blunts it more. These are the depths lost, as shares of the sides' rise over one cell.
		lostToTheGrid, lostToSmoothing = 0.3, 1.2
		// A torrent cuts a ravine even in a plane, as if its sides rose by this share of its fall.
		ravine, steepestFall, steepestSides = 0.9, 0.5, 0.8
		// The V is steeper than the valley, so that the two meet.
		steeper, gentlest = 1.15, 0.02
	)
	soil, sides := float32(t.Rounding), t.sidesAt(i)
	fall := exact.Clamp((t.z[i]-t.z[t.receiver[i]])/(t.cell*t.distance(i)), 0, steepestFall)
	lost := lostToTheGrid + float32(lostToSmoothing*t.smoothedSoil())
	deepened := float32(lost * s.notch * min(max(sides, ravine*fall*(1-soil)), steepestSides))
	s.sides = float32(steeper*sides) + deepened/(1+soil) + gentlest
	// A brook lies below the dips of its plain too, or it would seem to break off in each.
	s.level = t.z[i] - float32(deepened*t.cell) - float32(s.wet*(float32(freeboard*s.depth)+float32(swells*t.maturity())))
	if t.lakeOf[i] == thinArm {
		s.level = t.spillLevel[i]
	}
	if s.width > 0 && buried > 0 {
		s.room = t.roomAt(i)
	}
	return s
}

// sizeBed sets the width and the depth by the catchment (Leopold and Maddock 1953).
func (t *tracer) sizeBed(s *station, i int32) {
	const (
		widthAtOneKm2, widening  = 3.2, 0.45
		depthAtOneKm2, deepening = 0.55, 0.3
		wettest                  = 3 // log2 of the discharge at the most Rivers, relative to the least
	)
	grown, area := t.maturity(), t.area[i]
	if t.isRiver(i) {
		s.wet = 1
	} else {
		grown *= (1 + freeboard) * exact.Smoothstep(1, 4, area/t.gully)
	}
	if grown > 0 {
		km2 := area * t.cell * t.cell / 1e6 * exp2(wettest*(t.wetness(i)-0.5))
		s.width, s.depth = widthAtOneKm2*pow(km2, widening), grown*depthAtOneKm2*pow(km2, deepening)
	}
}

// sidesAt returns the gradient at which the ground rises from the stream at sample i.
func (t *tracer) sidesAt(i int32) float32 {
	rise, near := float32(0), t.neighbours(i)
	for _, k := range flanks[t.state[i]>>wayShift&7] {
		rise += max(t.z[near[k]]-t.z[i], 0)
	}
	return float32(rise / (2 * t.cell * t.distance(i)))
}

// flanks gives, for each direction in around, the two at right angles to it.
var flanks = [8][2]int{{2, 3}, {2, 3}, {0, 1}, {0, 1}, {5, 6}, {4, 7}, {4, 7}, {5, 6}}
