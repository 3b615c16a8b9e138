package features

import (
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// Dimensions of a road, in metres.
const (
	// verge is the level ground on each side.
	verge = 0.5
	// junction is the distance over which a road eases into the height of a road that it meets.
	junction = 3
)

// tightestBend is the least radius of a bend in road widths, unless `radius` is given.
const tightestBend = 2

// half returns the half width of the level ground. Coarse cells widen it so that some samples lie
// on the road, but to no more than twice the width.
func (r *Road) half(cell float64) float64 {
	return max(float64(r.Width/2)+verge, min(float64(diagonal*cell), max(float64(2*r.Width), apron(cell))))
}

// isClosed reports whether the road ends where it begins.
func (r *Road) isClosed() bool { return isClosed(r.Points) }

func isClosed(line []plane.Point) bool { return len(line) > 2 && line[0] == line[len(line)-1] }

// A roadSpec is a road's keys, with their defaults settled.
type roadSpec struct {
	*presets.Road
	// through ends with its first point if the road is closed.
	through          []plane.Point
	radius, gradient float64
	banks            bankRule
}

func newRoadSpec(keys *presets.Road) roadSpec {
	s := roadSpec{
		Road: keys, through: plane.Points(keys.Through), radius: tightestBend * keys.Width, gradient: keys.Grade / 100,
		banks: newBankRule(keys.Bank, presets.Default[presets.Road]().Bank, keys.Width/2),
	}
	if keys.Closed && !isClosed(s.through) {
		s.through = plane.Closed(s.through)
	}
	if keys.Radius != nil {
		s.radius = *keys.Radius
	}
	return s
}

// isExact reports whether a road is drawn through its points, with no search for an easier way.
func isExact(keys *presets.Road) bool { return keys.Route != nil && *keys.Route == "exact" }

// half returns the half width of the road's level ground.
func (s roadSpec) half() float64 { return (&Road{Width: s.Width}).half(0) }

// along returns the road through points, as yet without heights.
func (s roadSpec) along(points []plane.Point) *builtRoad {
	return &builtRoad{Road{Name: s.Name, Width: s.Width, Points: points}, plane.Line(points)}
}

func (b *builder) road(keys *presets.Road) error {
	spec := newRoadSpec(keys)
	points, err := b.course(func() ([]plane.Point, error) {
		if isExact(keys) {
			return b.exactRoute(spec)
		}
		return b.feasibleRoute(spec)
	})
	if err != nil {
		return err
	}
	road := spec.along(points)
	p, err := b.profileOf(road)
	if err != nil {
		return err
	}
	if at, isStuck := p.settle(spec.gradient, spec.gradient); isStuck {
		return b.stuckAt(at, spec)
	}
	road.Heights = p.heights
	b.silting.isInReach = func(at plane.Point) bool {
		return road.line.Foot(at, spec.banks.longest).Distance < spec.banks.longest
	}
	drains, err := b.decided("drains", func() ([]plane.Point, error) { return b.drains(road, p, spec.banks) })
	if err != nil {
		return err
	}
	road.Bridges = p.bridges(road, drains, spec.banks)
	b.noteDetours(road, spec)
	b.noteDryBridge(road, p, spec)
	b.noteSideBySide(road, spec)
	b.noteTightBend(road, spec)
	for _, end := range []int{0, len(points) - 1} {
		if at := p.sections[end]; at.isWet && at.water > at.ground && !road.isClosed() {
			b.notef("%s ends over water at %s; move that point ashore", b.label, formatPoint(points[end]))
		}
	}
	b.edits = append(b.edits, b.roadbed(road, p, spec.banks))
	b.roads = append(b.roads, road)
	b.includeHeights(road.Heights...)
	return nil
}

// stuckAt returns the error for a road whose heights cannot be settled.
func (b *builder) stuckAt(at obstacle, spec roadSpec) error {
	if at.isItself {
		return b.errorf("through", "the road runs into itself near %s, with no room for a bridge over it; "+
			"move its points apart, or allow a steeper grade", formatPoint(at.place))
	}
	return b.errorf("grade", "cannot meet the pads, roads and water near %s within %g%%; "+
		"allow a steeper grade, or add a point that takes it another way", formatPoint(at.place), spec.Grade)
}
