package export

import (
	"context"
	"fmt"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/render"
)

// A viewpoint is chosen on cells of scoutCell metres, with between these many a side.
// The view from the ground then samples finer land near the eye.
const scoutCell, leastScoutCells, mostScoutCells = 4, 256, 512

// groundShot returns the view from a player's eye. The viewpoint is chosen on the terrain's
// reference ground, so it is the same at every size.
func groundShot(ctx context.Context, t *cover.Terrain) (shot, error) {
	if err := checkCamera(t); err != nil {
		return shot{}, err
	}
	cells := exact.Clamp(max(t.Frame.Extent[0], t.Frame.Extent[1])/scoutCell, leastScoutCells, mostScoutCells)
	reference, err := t.Reference(ctx, int(cells))
	if err != nil {
		return shot{}, err
	}
	ground, err := reference.Ground(ctx, reference.Bounds())
	if err != nil {
		return shot{}, err
	}
	var scene render.Scene
	if depth := ground.TakeWater(float32(t.Preset.SeaLevel)); depth != nil && t.Palette.Shore != nil {
		scene.Water = exaggerated(t.Preset, depth.Crop(reference.Bounds()))
	}
	heights := ground.Height.Crop(reference.Bounds())
	scene.Heights = exaggerated(t.Preset, heights)
	scene.Mesh = boundsOf(scene.Heights, t.Frame.Extent)
	p := &Piece{terrain: t.WithCells(reference.Frame.Cells), heights: heights}
	return p.shotOf(ctx, scene, newLand(t))
}

// boundsOf returns a mesh with the bounds of the heights. A view from the ground reads no more of its mesh.
func boundsOf(heights *heightmap.Grid, extent [2]float64) *mesh.Mesh {
	lo, hi := heights.Range()
	east, north := float32(extent[0]), float32(extent[1])
	return &mesh.Mesh{
		Positions: [][3]float32{{0, 0, lo}, {east, 0, lo}, {east, north, hi}, {0, north, hi}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}},
	}
}

// chosenViewpoint returns the keys that would keep an automatic viewpoint, to follow a file's description.
func (s shot) chosenViewpoint() string {
	spec, o := s.terrain.Preset.Preview, s.options
	switch {
	case o.View != render.Ground || spec.Position != nil && spec.Focus != nil:
		return ""
	case spec.Focus != nil || spec.Altitude != nil:
		return fmt.Sprintf(", from {position: %s, focus: %s}", placeText(o.Position), placeText(o.Focus))
	}
	return fmt.Sprintf(", from {position: %s, focus: %s, altitude: %g}", placeText(o.Position), placeText(o.Focus), o.Altitude)
}

func placeText(at *[2]float64) string { return fmt.Sprintf("[%.10g, %.10g]", at[0], at[1]) }
