package cover

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/palette"
)

// A Window holds the heights and channels of part of a terrain. The channels are packed, which
// more than halves the memory. It is safe for use by many goroutines.
type Window struct {
	Heights *heightmap.Grid
	// Wide is the rectangle of Heights with a margin of one sample, except at the edge of an imported file.
	Wide image.Rectangle

	terrain *Terrain
	// rim holds the heights in that margin.
	rim                          []*heightmap.Grid
	flow, sediment, water, banks packedGrid
}

// BareWindow returns the heights in r, with no rim and no channels.
func (t *Terrain) BareWindow(ctx context.Context, r image.Rectangle) (*Window, error) {
	g, err := t.Heights(ctx, r)
	return &Window{Heights: g, Wide: r, terrain: t}, err
}

// Window returns r with every channel that the steps leave.
func (t *Terrain) Window(ctx context.Context, r image.Rectangle) (*Window, error) {
	if err := land.CheckWindow(r); err != nil {
		return nil, err
	}
	wide := t.Widened(r)
	w := &Window{Heights: heightmap.New(r, t.Frame.Cell()[0]), Wide: wide, terrain: t}
	for band := range t.Bands(wide) {
		p := t.Frame.NewPatch(band, t.Stage().Has)
		if err := t.Stage().Fill(ctx, p); err != nil {
			return nil, err
		}
		landform.CopyRect(w.Heights, p.Height, r.Intersect(band))
		for _, side := range around(r, wide) {
			if part := side.Intersect(band); !part.Empty() {
				w.rim = append(w.rim, p.Height.Crop(part))
			}
		}
		w.flow.add(wide, p.Channels[landform.Flow], packShares)
		w.sediment.add(wide, p.Channels[landform.Sediment], packShares)
		w.water.add(wide, p.TakeWater(float32(t.Preset.SeaLevel)), packSparse)
		w.banks.add(wide, p.Channels[landform.Bank], packSparse)
	}
	return w, nil
}

// around returns the parts of outer that lie north, south, west and east of r.
func around(r, outer image.Rectangle) [4]image.Rectangle {
	return [4]image.Rectangle{
		image.Rect(outer.Min.X, outer.Min.Y, outer.Max.X, r.Min.Y), image.Rect(outer.Min.X, r.Max.Y, outer.Max.X, outer.Max.Y),
		image.Rect(outer.Min.X, r.Min.Y, r.Min.X, r.Max.Y), image.Rect(r.Max.X, r.Min.Y, outer.Max.X, r.Max.Y),
	}
}

// The methods below return new grids for a part of Wide. A channel's grid is nil if no step sets that channel.

// HeightsIn returns the heights in r, which may reach into the margin.
func (w *Window) HeightsIn(r image.Rectangle) *heightmap.Grid {
	g := w.Heights.Crop(r)
	for _, part := range w.rim {
		landform.CopyRect(g, part, r.Intersect(part.Rect))
	}
	return g
}

// WaterIn returns the depth of lakes and rivers.
func (w *Window) WaterIn(r image.Rectangle) *heightmap.Grid { return w.water.crop(r) }

// GroundIn returns all that a painter needs. Its flow and sediment have 16 bits.
func (w *Window) GroundIn(r image.Rectangle) palette.Ground {
	return palette.Ground{
		Height: w.HeightsIn(r), Flow: w.flow.crop(r), Sediment: w.sediment.crop(r), Water: w.WaterIn(r),
		Masks: masker{w.terrain, w.banks.crop(r)},
	}
}
