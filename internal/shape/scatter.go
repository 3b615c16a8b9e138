package shape

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"math"
	"reflect"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/presets"
)

// The most instances that there may be room for: in one build or tile, whose files then hold
// under 2 GB, and in a world of tiles.
const (
	mostInstances      = 50e6
	mostWorldInstances = 2e9
)

// Entries returns the preset's scatter, with its defaults settled.
func (p *Plan) Entries() (entries []scatter.Entry) {
	for _, s := range p.Preset.Scatter {
		form := scatter.FormOf(s.Name)
		if s.Form != nil {
			form = scatter.Form(*s.Form)
		}
		entries = append(entries, scatter.Entry{
			Name: s.Name, Form: form, Seed: p.namedSeed(scatterStream, s.Name), Cover: s.Cover, Clumps: s.Clumps,
			Listed:  *cmp.Or(s.List, new(form != scatter.Grass)),
			Spacing: *cmp.Or(s.Spacing, new(form.Spacing())), Size: *cmp.Or(s.Size, new(presets.Span(form.Size()))),
		})
	}
	return entries
}

// shippedScatter returns that of the built-in preset, if the preset is one.
func (p *Plan) shippedScatter() []presets.Scatter {
	if p.Preset.Path != "" || !slices.Contains(presets.Names(), p.Preset.Name) {
		return nil
	}
	shipped, err := presets.Load(p.Preset.Name)
	if err != nil {
		return nil
	}
	return shipped.Scatter
}

// settleScatter leaves out scatter that a terrain is too small to stand on. It also leaves out a
// built-in preset's own where a wider extent would make its files huge, since nobody asked for those.
func (p *Plan) settleScatter() {
	const leastExtent, mostUnasked = 10, 5e6
	switch {
	case len(p.Preset.Scatter) == 0:
		return
	case *p.Preset.Extent < leastExtent:
		p.NoteAtf("extent", "a terrain under %d m wide has no scatter", leastExtent)
	case p.room() > mostUnasked && reflect.DeepEqual(p.Preset.Scatter, p.shippedScatter()):
		p.NoteAtf("extent", "%s is too wide for its own scatter, which is left out; "+
			"to keep it, build a copy from `terrain init %[1]s`", p.Preset.Name)
	default:
		return
	}
	p.Preset.Scatter = nil
}

// room returns how many instances there could be to write.
func (p *Plan) room() (instances float64) {
	extent := p.Frame().Extent
	for _, e := range p.Entries() {
		if e.Listed {
			instances += extent[0] * extent[1] / (e.Spacing * e.Spacing)
		}
	}
	return instances
}

// CheckScatter returns an error if there is room for too many instances, when the terrain is cut into so many tiles.
func (p *Plan) CheckScatter(tiles int) error {
	entries, densest, room := p.Entries(), 0, p.room()
	for i, e := range entries {
		if e.Listed && (e.Spacing < entries[densest].Spacing || !entries[densest].Listed) {
			densest = i
		}
	}
	part, most, remedy := "the terrain", mostInstances, "cut it up with `terrain tiles`"
	switch {
	case room > mostWorldInstances:
		remedy = "make the extent less"
		if float64(tiles)*mostInstances > mostWorldInstances {
			part, most = "the world", mostWorldInstances
		} else {
			most *= float64(tiles)
		}
	case tiles > 1:
		part, room, remedy = "each tile", room/float64(tiles), "cut it into more tiles"
	}
	if room <= most {
		return nil
	}
	const million, tenths = 1e6, 10
	wider := math.Ceil(tenths*math.Sqrt(room/most)) / tenths
	return p.Preset.Errorf(fmt.Sprintf("scatter.%d.spacing", densest),
		"%s has room for %.0f million instances, and the most is %.0f million; "+
			"make the spacings %g times as wide, or %s",
		part, math.Ceil(room/million), most/million, wider, remedy)
}

// Box returns the metres that a window spans. Those of tiles that share their borders hold each instance once.
func (t *Terrain) Box(r image.Rectangle) plane.Box {
	place := func(at image.Point) (p plane.Point) {
		for axis, i := range [2]int{at.X, at.Y} {
			p[axis] = float64(i) * t.Frame.Cell()[axis]
			if i == [2]int{t.Frame.Cells.X, t.Frame.Cells.Y}[axis] {
				p[axis] = t.Frame.Extent[axis]
			}
		}
		return p
	}
	return plane.Box{Min: place(r.Min), Max: place(r.Max.Sub(image.Pt(1, 1)))}
}

// Scatter passes visit the instances of one of the Entries, some at a time. They are those on the
// terrain and in the box, which holds its north and west edges but not the others. They stand on
// the terrain's heights, of which a caller may pass a window that covers them; or else nil.
// Nothing else about them depends on the size.
func (t *Terrain) Scatter(
	ctx context.Context, entry int, box plane.Box, heights *heightmap.Grid, visit func([]scatter.Instance) error,
) error {
	sower, err := t.sower(ctx)
	if err != nil {
		return err
	}
	cell := t.Frame.Cell()
	return sower.Sow(ctx, entry, box, func(some []scatter.Instance) (err error) {
		if len(some) == 0 {
			return nil
		}
		if heights == nil {
			heights, err = t.heightsUnder(ctx, box)
		}
		if err != nil {
			return err
		}
		for i, in := range some {
			some[i].Height = interpolate(heights, plane.Point{in.East / cell[0], in.South / cell[1]})
		}
		return visit(some)
	})
}

// heightsUnder returns the samples around the part of a box that is on the terrain.
func (t *Terrain) heightsUnder(ctx context.Context, box plane.Box) (*heightmap.Grid, error) {
	sample := func(p plane.Point) image.Point {
		cell, extent := t.Frame.Cell(), t.Frame.Extent
		return image.Pt(int(exact.Clamp(p[0], 0, extent[0])/cell[0]), int(exact.Clamp(p[1], 0, extent[1])/cell[1]))
	}
	return t.Heights(ctx, image.Rectangle{sample(box.Min), sample(box.Max).Add(image.Pt(2, 2))}.Intersect(t.Bounds()))
}

// interpolate returns the value at a place in cells. Beyond the grid, its edge goes on.
func interpolate(g *heightmap.Grid, at plane.Point) float64 {
	east := exact.Clamp(at[0], float64(g.Rect.Min.X), float64(g.Rect.Max.X-1))
	south := exact.Clamp(at[1], float64(g.Rect.Min.Y), float64(g.Rect.Max.Y-1))
	x, y := int(math.Floor(east)), int(math.Floor(south))
	along := func(y int) float64 {
		return exact.Lerp(float64(g.At(x, y)), float64(g.At(min(x+1, g.Rect.Max.X-1), y)), east-float64(x))
	}
	return exact.Lerp(along(y), along(min(y+1, g.Rect.Max.Y-1)), south-float64(y))
}

// Density returns how thickly one of the Entries stands at the samples in r: 255 where they are a spacing apart.
func (t *Terrain) Density(ctx context.Context, entry int, r image.Rectangle) (*image.Gray, error) {
	sower, err := t.sower(ctx)
	if err != nil {
		return nil, err
	}
	out := image.NewGray(r)
	squares := slices.Collect(t.squares(r))
	return out, work.Each(ctx, len(squares), func(i int) error {
		square := squares[i]
		density, err := sower.Density(ctx, entry, t.boxOf(square))
		for y := square.Min.Y; y < square.Max.Y && err == nil; y++ {
			for x := square.Min.X; x < square.Max.X; x++ {
				out.Pix[out.PixOffset(x, y)] = uint8(math.Round(255 * density(t.placeOf(x, y))))
			}
		}
		return err
	})
}
