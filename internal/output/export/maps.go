package export

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land/landform"
)

// A MapKind is something that can be mapped.
type MapKind string

// The kinds of map.
const (
	Height     MapKind = "height"      // metres
	TerrainRGB MapKind = "terrain-rgb" // as Height, but a PNG file packs it into colours
	Color      MapKind = "color"       // sRGB
	Normal     MapKind = "normal"      // in the preset's convention
	Splat      MapKind = "splat"       // the weights of surfaces, which sum to 255
	Slope      MapKind = "slope"       // degrees
	Hillshade  MapKind = "hillshade"   // 0 to 1, lit from the north-west
	Occlusion  MapKind = "ao"          // the share of the sky in view, from within the piece
	Flow       MapKind = "flow"        // 0 on ridges, 1 in main rivers
	Water      MapKind = "water"       // the depth of sea, lakes and rivers in metres
	Curvature  MapKind = "curvature"   // -1 in gullies, 1 on crests
	Sediment   MapKind = "sediment"    // 0 on bare rock, 1 on valley floors

	// Surfaces stands for one weight map for each surface. Only a build or tiles can write it.
	Surfaces MapKind = "surfaces"
)

// A mapper makes one kind of map: either a picture, or values.
type mapper struct {
	kind    MapKind
	picture func(*Piece, context.Context) (*image.NRGBA, error)
	values  func(*Piece, context.Context) (*heightmap.Grid, error)
	// span gives the values that are black and white.
	span func(*Piece) (lo, hi float32)
	unit string
}

var mappers = []mapper{
	{kind: Height, values: (*Piece).heightMap, span: (*Piece).Scale, unit: " m"},
	{kind: TerrainRGB, values: (*Piece).heightMap, span: (*Piece).Scale, unit: " m"},
	{kind: Color, picture: (*Piece).Colors},
	{kind: Normal, picture: func(p *Piece, _ context.Context) (*image.NRGBA, error) {
		return p.trim(p.wideHeights().NormalMap(p.terrain.Preset.Normals)), nil
	}},
	{kind: Splat, picture: func(p *Piece, ctx context.Context) (*image.NRGBA, error) {
		painting, err := p.painted(ctx, Paints{Splat: true})
		return painting.splat, err
	}},
	{kind: Slope, values: derived((*heightmap.Grid).Slope), span: fixed(0, 90), unit: "°"},
	{kind: Hillshade, values: derived(hillshade), span: fixed(0, 1)},
	{kind: Occlusion, values: (*Piece).occlusion, span: fixed(0, 1)},
	{kind: Flow, values: (*Piece).flowMap, span: fixed(0, 1)},
	{kind: Water, values: (*Piece).waterMap, span: (*Piece).waterSpan, unit: " m"},
	{kind: Curvature, values: derived((*heightmap.Grid).Curvature), span: fixed(-1, 1)},
	{kind: Sediment, values: func(p *Piece, ctx context.Context) (*heightmap.Grid, error) {
		return p.terrain.Channel(ctx, p.heights.Rect, landform.Sediment)
	}, span: fixed(0, 1)},
}

// MapKinds lists every kind of map.
func MapKinds() []MapKind { return choices.Names(mappers, func(m mapper) MapKind { return m.kind }) }

// ExtraKinds lists all that a build or tiles can write besides their own files.
func ExtraKinds() []MapKind { return append(MapKinds(), Surfaces) }

// CheckMapKinds returns an error if a kind is not one of the [ExtraKinds].
func CheckMapKinds(kinds []MapKind) error {
	for _, kind := range kinds {
		if !slices.Contains(ExtraKinds(), kind) {
			return fmt.Errorf("unknown kind of map %q; %s", kind, choices.Suggest(string(kind), ExtraKinds()))
		}
	}
	return nil
}

func mapperOf(k MapKind) (mapper, error) {
	if i := slices.Index(MapKinds(), k); i >= 0 {
		return mappers[i], nil
	}
	if k == Surfaces {
		return mapper{}, errors.New("surfaces are a file each; `terrain build --maps surfaces` writes them")
	}
	return mapper{}, fmt.Errorf("unknown kind of map %q; %s", k, choices.Suggest(string(k), MapKinds()))
}

// Map returns a map as a picture, with one pixel for each sample.
func (p *Piece) Map(ctx context.Context, kind MapKind) (image.Image, error) {
	m, err := p.picture(ctx, kind)
	if (kind == Color || kind == Splat) && err == nil {
		m = clonePicture(m.(*image.NRGBA))
	}
	return m, err
}

// picture is like Map, but its result must not be changed.
func (p *Piece) picture(ctx context.Context, kind MapKind) (image.Image, error) {
	m, err := mapperOf(kind)
	if err != nil {
		return nil, err
	}
	if m.picture != nil {
		picture, err := m.picture(p, ctx)
		if err != nil {
			return nil, err
		}
		return picture, nil
	}
	g, err := m.values(p, ctx)
	if err != nil {
		return nil, err
	}
	lo, hi := m.span(p)
	out := image.NewGray16(g.Rect)
	work.Rows(g.Rect.Min.Y, g.Rect.Max.Y, func(y int) {
		pixels := out.Pix[out.PixOffset(g.Rect.Min.X, y):]
		for x, v := range g.Row(y) {
			gray := uint16(float32(65535*exact.Clamp((v-lo)/max(hi-lo, 1e-30), 0, 1)) + 0.5)
			pixels[2*x], pixels[2*x+1] = uint8(gray>>8), uint8(gray)
		}
	})
	return out, nil
}

// Values returns a map as numbers. Color, Normal and Splat have none.
func (p *Piece) Values(ctx context.Context, kind MapKind) (*heightmap.Grid, error) {
	m, err := mapperOf(kind)
	if err != nil {
		return nil, err
	}
	if m.values == nil {
		return nil, fmt.Errorf("a %s map is a picture, not one number for each sample", kind)
	}
	g, err := m.values(p, ctx)
	if err != nil {
		return nil, err
	}
	return g.Clone(), nil
}

func (p *Piece) heightMap(context.Context) (*heightmap.Grid, error) { return p.heights, nil }

func derived(from func(*heightmap.Grid) *heightmap.Grid) func(*Piece, context.Context) (*heightmap.Grid, error) {
	return func(p *Piece, _ context.Context) (*heightmap.Grid, error) {
		return from(p.wideHeights()).Crop(p.heights.Rect), nil
	}
}

// hillshade is lit from the north-west, as on any map.
func hillshade(g *heightmap.Grid) *heightmap.Grid { return g.Hillshade(315, 45) }

func fixed(lo, hi float32) func(*Piece) (float32, float32) {
	return func(*Piece) (float32, float32) { return lo, hi }
}

func (p *Piece) occlusion(ctx context.Context) (*heightmap.Grid, error) {
	t, r := p.terrain, p.heights.Rect
	if !t.Frame.Tileable || r != t.Bounds() {
		return p.heights.Occlusion(ctx)
	}
	// The land across each edge casts its shade too, and the edges must meet.
	around, err := p.heights.Wrap(r.Inset(-max(r.Dx(), r.Dy())/4), t.Frame.Cells).Occlusion(ctx)
	if err != nil {
		return nil, err
	}
	return around.Crop(r).Wrap(r, t.Frame.Cells), nil
}

func (p *Piece) flowMap(ctx context.Context) (*heightmap.Grid, error) {
	if p.terrain.Leaves(landform.Flow) {
		return p.terrain.Channel(ctx, p.heights.Rect, landform.Flow)
	}
	return p.terrain.TraceFlow(ctx, p.heights.Rect, math.MaxInt)
}

func (p *Piece) waterMap(context.Context) (*heightmap.Grid, error) {
	depth, sea := p.freshWater(), float32(p.terrain.Preset.SeaLevel)
	for i, z := range p.heights.Data {
		depth.Data[i] = max(depth.Data[i], sea-z)
	}
	return depth, nil
}

// waterSpan is the same for every piece, and leaves room for lakes where there is no sea.
func (p *Piece) waterSpan() (lo, hi float32) {
	const deepLake = 50
	lowest, _ := p.terrain.Range()
	return 0, max(float32(p.terrain.Preset.SeaLevel)-lowest, deepLake)
}
