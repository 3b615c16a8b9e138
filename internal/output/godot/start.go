package godot

import (
	"context"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// A viewpoint is a place on the ground, and a bearing in degrees clockwise from north.
type viewpoint struct {
	at              plane.Point
	height, bearing float64
}

// start returns where the walker begins. It faces the preview's focus, or the middle of the level.
func (p *Project) start(ctx context.Context) (viewpoint, error) {
	marker, err := p.level.Start(ctx)
	if err != nil {
		return viewpoint{}, err
	}
	focus := plane.Point(p.land.Frame.Extent).Times(0.5)
	if given := p.land.Preset.Preview.Focus; given != nil {
		focus = plane.Point(*given)
	}
	height, err := p.level.GroundAt(ctx, marker.Place)
	return viewpoint{marker.Place, height, bearingOf(focus.Minus(marker.Place))}, err
}

// bearingOf returns the degrees clockwise from north of a step east and south.
func bearingOf(step plane.Point) float64 {
	switch east, north := step[0], -step[1]; {
	case north > 0:
		return exact.Atan(east / north)
	case north < 0:
		return 180 + exact.Atan(east/north)
	case east == 0:
		return 0
	default:
		return math.Copysign(90, east)
	}
}
