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

var onePiece = image.Pt(1, 1)

// adapt suits a plan to the target, and returns the size of its maps. Only for a
// target that can undo it are they stretched. An exact size is kept, or refused.
func (t Profile) adapt(p *plan.Plan, exact bool) (image.Point, error) {
	t.Prepare(p.Preset)
	if m := p.Preset.Mesh; t.target != "" && !t.HasMesh && (m.Exaggeration != 1 || m.Width != nil || m.Base > 0) {
		p.Notef("%s takes no mesh, so its width, base and exaggeration do nothing; "+
			"extent and elevation set the scale", t.target)
	}
	asked, extent := pointOf(*p.Preset.Size), p.Frame().Extent
	if t.sides == nil {
		return asked, nil
	}
	size := t.refit(p, asked)
	if sides := t.sidesThatSuit(p); t.checkCell(p) != nil && len(sides) > 0 {
		side := Profile{sides: sides}.Nearest(max(size.X, size.Y))
		if exact {
			return size, fmt.Errorf("%w; use a longer side of %d", t.checkCell(p), side)
		}
		p.Refit(side)
		size = t.refit(p, pointOf(*p.Preset.Size))
	}
	if err := t.checkCell(p); err != nil {
		return size, fmt.Errorf("%w; change the extent or the cell", err)
	}
	if size != asked {
		p.Notef("using %s, the nearest size to %s that %s imports",
			export.Dimensions(size), export.Dimensions(asked), t.target)
	}
	const sameDepth = 0.005 // less is no change to speak of
	if now := p.Frame().Extent; t.Fit != nil && now[0] == extent[0] && math.Abs(now[1]/extent[1]-1) > sameDepth {
		p.Notef("%s has square cells, so the terrain is %.6g m from north to south, not %.6g",
			t.target, now[1], extent[1])
	}
	return size, nil
}

// refit gives a plan the size nearest to one that is asked for, and returns that of its maps.
func (t Profile) refit(p *plan.Plan, asked image.Point) image.Point {
	long := t.Nearest(max(asked.X, asked.Y))
	if t.Fit != nil && t.Fit(asked, onePiece) == asked {
		return asked
	}
	p.Refit(long)
	if t.square {
		return image.Pt(long, long)
	}
	own := pointOf(*p.Preset.Size)
	size := image.Pt(t.Nearest(own.X), t.Nearest(own.Y))
	if t.Fit != nil {
		size = t.Fit(own, onePiece)
	}
	// Without a Fit any short side will do, but one sample more or less may fill the last region.
	isNear := size.In(image.Rectangle{own, own.Add(onePiece)}.Inset(-1))
	if size == (image.Point{}) || t.Fit == nil && !isNear {
		return own
	}
	*p.Preset.Size = presets.Size{size.X, size.Y}
	p.Refit(max(size.X, size.Y)) // a preset that gives its cell keeps it
	return size
}

func pointOf(size presets.Size) image.Point { return image.Pt(size[0], size[1]) }

func (t Profile) takesCell(metres float64) bool {
	return t.cells == [2]float64{} || t.cells[0] <= metres && metres <= t.cells[1]
}

func (t Profile) checkCell(p *plan.Plan) error {
	if cell := p.Frame().Cell()[0]; !t.takesCell(cell) {
		return fmt.Errorf("the samples would be %.4g m apart, and %s takes from %g to %g m",
			cell, t.target, t.cells[0], t.cells[1])
	}
	return nil
}

// sidesThatSuit returns the longer sides at which the target takes a plan's cells.
func (t Profile) sidesThatSuit(p *plan.Plan) []int {
	extent := p.Frame().Extent
	return slices.DeleteFunc(slices.Clone(t.sides), func(side int) bool {
		return !t.takesCell(max(extent[0], extent[1]) / float64(side-1))
	})
}

// CheckWorld returns an error unless the target can import the tiles of a plan.
func (t Profile) CheckWorld(p *plan.Plan, grid image.Point) error {
	size := pointOf(*p.Preset.Size)
	if err := t.checkCell(p); err != nil {
		return fmt.Errorf("%w; change the number or the size of the tiles, or the extent", err)
	}
	if t.widest > 0 && max(size.X, size.Y)-1 > t.widest {
		return fmt.Errorf("%s holds at most %d samples a side; use fewer or smaller tiles", t.target, t.widest)
	}
	if t.Fit != nil && t.Fit(size, grid) != size {
		return fmt.Errorf("%s imports no landscape near %s samples in %s equal tiles; use other numbers of tiles",
			t.target, export.Dimensions(size), export.Dimensions(grid))
	}
	return nil
}

// neighbours returns the valid sides on each side of n: one or two.
func (t Profile) neighbours(n int) []int {
	i := sort.SearchInts(t.sides, n)
	return t.sides[max(i-1, 0):min(i+1, len(t.sides))]
}

// Nearest returns the side closest to n that the target imports.
func (t Profile) Nearest(n int) int {
	if t.sides == nil {
		return n
	}
	return slices.MinFunc(t.neighbours(n), func(a, b int) int { return max(a-n, n-a) - max(b-n, n-b) })
}

// CheckSize returns an error unless the target imports that size.
func (t Profile) CheckSize(size presets.Size) error {
	if want := pointOf(size); t.Fit != nil && (want.X != want.Y || t.Fit(want, onePiece) == want) {
		switch fit := t.Fit(want, onePiece); fit {
		case want:
			return nil
		case image.Point{}:
			return fmt.Errorf("%s does not import %s samples; use a less narrow size", t.target, export.Dimensions(want))
		default:
			return fmt.Errorf("%s does not import %s samples; use %s",
				t.target, export.Dimensions(want), export.Dimensions(fit))
		}
	}
	for _, n := range size {
		if t.sides != nil && !slices.Contains(t.sides, n) {
			valid := strings.Replace(strings.Trim(fmt.Sprint(t.neighbours(n)), "[]"), " ", " or ", 1)
			return fmt.Errorf("%s does not import %d samples a side; use %s", t.target, n, valid)
		}
	}
	if t.square && size[0] != size[1] {
		return fmt.Errorf("%s imports only square heightmaps; use %d or %d", t.target, size[0], size[1])
	}
	return nil
}

// TileMaps returns the size of the maps of a tile that has so many samples. They
// are stretched to a square if the target needs that, and can undo it.
func (t Profile) TileMaps(samples image.Point) image.Point {
	if t.sides == nil || t.oneSpacing {
		return samples
	}
	side := max(samples.X, samples.Y)
	return image.Pt(side, side)
}
