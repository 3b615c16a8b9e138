package targets

import (
	"fmt"
	"image"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// onePiece is the grid of a terrain that is not cut into tiles.
var onePiece = image.Pt(1, 1)

// adapt changes a plan's keys and size to suit the target, and returns the size of the maps. That differs from the
// plan's size only for a target that takes square maps and stretches them back. If exact is set, the user chose the
// size, and CheckSize has passed it.
func (t Profile) adapt(p *plan.Plan, exact bool) image.Point {
	t.Prepare(p.Preset)
	if m := p.Preset.Mesh; t.isProgram() && !t.HasMesh && (m.Exaggeration != 1 || m.Width != nil || m.Base > 0) {
		p.Notef("%s takes no mesh, so its width, base and exaggeration do nothing; "+
			"extent and elevation set the scale", t.target)
	}
	t.noteTextureSize(p)
	asked, before := pointOf(*p.Preset.Size), p.Frame().Extent
	if t.takesAnySize() {
		return asked
	}
	size := t.refit(p, asked)
	if side, ok := t.sideForCell(p); ok && !exact && !t.takesCellOf(p) {
		p.Refit(side)
		size = t.refit(p, pointOf(*p.Preset.Size))
		p.ForgetCell()
		p.Notef("using %s, not %s, since %s takes samples from %g to %g m apart",
			export.Dimensions(size), export.Dimensions(asked), t.limits.system, t.limits.leastCell, t.limits.mostCell)
	} else if size != asked {
		p.Notef("using %s, the nearest size to %s that %s imports",
			export.Dimensions(size), export.Dimensions(asked), t.target)
	}
	remedy := "change the extent or the cell"
	if side, ok := t.sideForCell(p); ok {
		remedy = fmt.Sprint("use a longer side of ", side)
	}
	t.noteCell(p, remedy)

	const depthTolerance = 0.005 // a smaller change of the north-south extent is not worth a note
	after := p.Frame().Extent
	if t.JoinsTiles() && after[0] == before[0] && math.Abs(after[1]/before[1]-1) > depthTolerance {
		p.Notef("%s has square cells, so the terrain is %.6g m from north to south, not %.6g",
			t.target, after[1], before[1])
	}
	return size
}

// noteTextureSize says why a texture size does nothing, where that is so.
func (t Profile) noteTextureSize(p *plan.Plan) {
	switch m := p.Preset.Mesh; {
	case m.TextureSize == 0:
	case t.target == Print:
		p.Notef("a print has one colour and no texture, so texture_size does nothing")
	case m.VertexColors && (t.target == GLTF || t.target == Blender):
		p.Notef("a mesh with vertex colours has no texture, so texture_size does nothing")
	}
}

// refit gives a plan the valid size nearest to the one asked for, and returns the size of its maps.
func (t Profile) refit(p *plan.Plan, asked image.Point) image.Point {
	if t.JoinsTiles() && t.fitsExactly(asked, onePiece) {
		return asked
	}
	long := t.Nearest(max(asked.X, asked.Y))
	p.Refit(long)
	if t.square {
		return image.Pt(long, long)
	}
	proportional := pointOf(*p.Preset.Size)
	size, ok := t.nearestOblong(proportional)
	if !ok {
		return proportional
	}
	*p.Preset.Size = presets.Size{size.X, size.Y}
	p.Refit(max(size.X, size.Y)) // recomputes the extent of a preset that gives its cell
	return size
}

// nearestOblong returns a better size than one whose longer side is already valid, if there is any.
func (t Profile) nearestOblong(size image.Point) (better image.Point, ok bool) {
	if t.JoinsTiles() {
		return t.Fit(size, onePiece)
	}
	// Any shorter side will do, but one sample more or less may fill Godot's last region exactly.
	better = image.Pt(t.Nearest(size.X), t.Nearest(size.Y))
	change := better.Sub(size)
	return better, max(change.X, -change.X, change.Y, -change.Y) <= 1
}

func (t Profile) fitsExactly(size, grid image.Point) bool {
	nearest, ok := t.Fit(size, grid)
	return ok && nearest == size
}

func pointOf(size presets.Size) image.Point { return image.Pt(size[0], size[1]) }

// limits bound the heightmaps that a target's terrain system can show. Its mesh has no such bounds, so a terrain
// beyond them is still written, with a note.
type limits struct {
	// system names the terrain system.
	system string
	// leastCell and mostCell are the metres between samples.
	leastCell, mostCell float64
	// mostCells is the number of cells along a side.
	mostCells int
}

func (t Profile) takesCell(metres float64) bool {
	return t.limits == nil || t.limits.leastCell <= metres && metres <= t.limits.mostCell
}

func (t Profile) takesCellOf(p *plan.Plan) bool { return t.takesCell(p.Frame().Cell()[0]) }

// noteCell warns if the target's terrain system cannot be set to the plan's cell.
func (t Profile) noteCell(p *plan.Plan, remedy string) {
	if !t.takesCellOf(p) {
		p.Notef("the samples are %.4g m apart, and %s takes from %g to %g m, so only the mesh has the right scale; %s",
			p.Frame().Cell()[0], t.limits.system, t.limits.leastCell, t.limits.mostCell, remedy)
	}
}

// sideForCell returns the longer side nearest to the plan's at which the cell is within the target's limits.
func (t Profile) sideForCell(p *plan.Plan) (side int, ok bool) {
	if p.KeepsCell() { // another side would only change the extent
		return 0, false
	}
	extent, size := p.Frame().Extent, p.Preset.Size
	sides := slices.DeleteFunc(slices.Clone(t.sides), func(side int) bool {
		return !t.takesCell(max(extent[0], extent[1]) / float64(side-1))
	})
	if len(sides) == 0 {
		return 0, false
	}
	return nearest(sides, max(size[0], size[1])), true
}

// CheckWorld returns an error if the target cannot import a plan as a grid of tiles, and notes any limit exceeded.
func (t Profile) CheckWorld(p *plan.Plan, grid image.Point) error {
	t.noteTextureSize(p)
	size := pointOf(*p.Preset.Size)
	if t.JoinsTiles() && !t.fitsExactly(size, grid) {
		return fmt.Errorf("%s imports no landscape near %s samples in %s equal tiles; use other numbers of tiles",
			t.target, export.Dimensions(size), export.Dimensions(grid))
	}
	t.noteCell(p, "change the number or the size of the tiles, or the extent")
	if t.limits != nil && max(size.X, size.Y)-1 > t.limits.mostCells {
		p.Notef("%s holds at most %d samples a side, so only the meshes show the whole world; "+
			"use fewer or smaller tiles", t.limits.system, t.limits.mostCells)
	}
	return nil
}

// neighbours returns the one or two sorted sides that lie just below and just above n.
func neighbours(sides []int, n int) []int {
	i := sort.SearchInts(sides, n)
	return sides[max(i-1, 0):min(i+1, len(sides))]
}

func nearest(sides []int, n int) int {
	return slices.MinFunc(neighbours(sides, n), func(a, b int) int { return max(a-n, n-a) - max(b-n, n-b) })
}

// Nearest returns the side closest to n that the target imports.
func (t Profile) Nearest(n int) int {
	if t.takesAnySize() {
		return n
	}
	return nearest(t.sides, n)
}

// CheckSize returns an error unless the target imports that size.
func (t Profile) CheckSize(size presets.Size) error {
	want := pointOf(size)
	if t.takesAnySize() || t.JoinsTiles() && t.fitsExactly(want, onePiece) {
		return nil
	}
	if t.JoinsTiles() && want.X != want.Y {
		advice := "a less narrow size"
		if valid, ok := t.Fit(want, onePiece); ok {
			advice = export.Dimensions(valid)
		}
		return fmt.Errorf("%s does not import %s samples; use %s", t.target, export.Dimensions(want), advice)
	}
	for _, n := range size {
		if !slices.Contains(t.sides, n) {
			valid := strings.Replace(strings.Trim(fmt.Sprint(neighbours(t.sides, n)), "[]"), " ", " or ", 1)
			return fmt.Errorf("%s does not import %d samples a side; use %s", t.target, n, valid)
		}
	}
	if t.square && size[0] != size[1] {
		return fmt.Errorf("%s imports only square heightmaps; use %d or %d", t.target, size[0], size[1])
	}
	return nil
}

// TileMaps returns the size in pixels of a tile's maps, given its size in samples. A target that imports only
// square maps gets stretched ones, and its settings stretch them back.
func (t Profile) TileMaps(samples image.Point) image.Point {
	if !t.square {
		return samples
	}
	side := max(samples.X, samples.Y)
	return image.Pt(side, side)
}
