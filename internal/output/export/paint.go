package export

import (
	"context"
	"image"
	"slices"
	"sync"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/palette"
)

const (
	// bandRows is the height of one job. With a row of margin on each side, it fills one of the painter's own jobs.
	bandRows = 126
	// mostKeptSamples bounds the memory of kept paintings. A larger piece paints each picture whenever it is needed.
	mostKeptSamples = 2049 * 2049
)

// eachBand calls visit, from many goroutines, with each band of the piece and its ground, which has a margin of one sample.
func (p *Piece) eachBand(ctx context.Context, visit func(image.Rectangle, palette.Ground) error) (err error) {
	r, wide := p.heights.Rect, p.window.Wide
	var traced *heightmap.Grid
	if p.terrain.TintsByFlow() && !p.terrain.Leaves(landform.Flow) {
		traced, err = p.terrain.TraceFlow(ctx, wide, cover.TintCells)
		if err != nil {
			return err
		}
	}
	return work.Each(ctx, (r.Dy()+bandRows-1)/bandRows, func(i int) error {
		band := image.Rect(r.Min.X, r.Min.Y+i*bandRows, r.Max.X, r.Min.Y+(i+1)*bandRows).Intersect(r)
		ground := p.window.GroundIn(band.Inset(-1).Intersect(wide))
		if traced != nil {
			ground.Flow = traced.Crop(ground.Height.Rect)
		}
		return visit(band, ground)
	})
}

// Paints says which pictures of a piece's surfaces are wanted.
type Paints struct{ Color, Bed, Splat, Weights, Materials bool }

// A painting is the pictures of a piece's surfaces. Those that were not asked for are nil.
type painting struct {
	color, bed, splat *image.NRGBA
	// weights has the surfaces that show on the piece, by name.
	weights map[string]*image.Gray
	// materials has a weight map for each of the terrain's materials, or nil for one that does not show.
	materials []*image.Gray
}

// WillPaint names the pictures that will be asked for, so that one pass can paint them all.
func (p *Piece) WillPaint(outputs Paints) { p.expected = outputs }

// painted returns a painting with at least the wanted pictures, which must not be changed.
func (p *Piece) painted(ctx context.Context, want Paints) (painting, error) {
	if len(p.heights.Data) > mostKeptSamples {
		var once painting
		err := p.paint(ctx, want, &once)
		return once, err
	}
	if p.painting.lacks(want) == (Paints{}) {
		return p.painting, nil
	}
	also := p.expected
	want = Paints{
		Color: want.Color || also.Color, Bed: want.Bed || also.Bed,
		Splat: want.Splat || also.Splat, Weights: want.Weights || also.Weights, Materials: want.Materials || also.Materials,
	}
	fuller := p.painting
	if err := p.paint(ctx, fuller.lacks(want), &fuller); err != nil {
		return painting{}, err
	}
	p.painting = fuller
	return fuller, nil
}

func (p painting) lacks(want Paints) Paints {
	return Paints{
		Color: want.Color && p.color == nil, Bed: want.Bed && p.bed == nil,
		Splat: want.Splat && p.splat == nil, Weights: want.Weights && p.weights == nil, Materials: want.Materials && p.materials == nil,
	}
}

// paint makes the wanted pictures of out, band by band.
func (p *Piece) paint(ctx context.Context, want Paints, out *painting) error {
	painter, err := p.terrain.Painter()
	if err != nil {
		return err
	}
	r := p.heights.Rect
	for picture, wanted := range map[**image.NRGBA]bool{&out.color: want.Color, &out.bed: want.Bed, &out.splat: want.Splat} {
		if wanted {
			*picture = image.NewNRGBA(r)
		}
	}
	if want.Weights {
		out.weights = map[string]*image.Gray{}
	}
	if want.Materials {
		out.materials = make([]*image.Gray, len(p.terrain.Materials()))
	}
	// Materials follow from the surfaces' weights and from a colour.
	outputs := palette.Outputs{
		Color: want.Color || want.Materials && !want.Bed, Bed: want.Bed, Splat: want.Splat, Weights: want.Weights || want.Materials,
	}
	var merging sync.Mutex
	return p.eachBand(ctx, func(band image.Rectangle, ground palette.Ground) error {
		part, err := painter.Paint(ctx, ground, outputs)
		if err != nil {
			return err
		}
		var materials []*image.Gray
		if want.Materials {
			materials = p.terrain.MaterialWeights(ground, part)
		}
		if want.Color {
			copyBand(out.color, part.Color, band)
		}
		copyBand(out.bed, part.Bed, band)
		copyBand(out.splat, part.Splat, band)
		merging.Lock()
		defer merging.Unlock()
		for i, weight := range materials {
			out.materials[i] = mergeBand(out.materials[i], weight, r, band)
		}
		if !want.Weights {
			return nil
		}
		for name, weight := range p.terrain.WeightsByName(part.Weights) {
			if whole := mergeBand(out.weights[name], weight, r, band); whole != nil {
				out.weights[name] = whole
			}
		}
		return nil
	})
}

// mergeBand copies a band of weights into the map of the rectangle r, and returns that map.
// The map is nil until the first weight above 0.
func mergeBand(whole, part *image.Gray, r, band image.Rectangle) *image.Gray {
	for y := band.Min.Y; y < band.Max.Y && part != nil; y++ {
		row := part.Pix[part.PixOffset(band.Min.X, y):][:band.Dx()]
		if whole == nil && slices.Max(row) > 0 {
			whole = image.NewGray(r)
		}
		if whole != nil {
			copy(whole.Pix[whole.PixOffset(band.Min.X, y):], row)
		}
	}
	return whole
}

// copyBand copies a band of dst's rows from src, unless src is nil.
func copyBand(dst, src *image.NRGBA, band image.Rectangle) {
	for y := band.Min.Y; y < band.Max.Y && src != nil; y++ {
		copy(dst.Pix[dst.PixOffset(band.Min.X, y):][:dst.Stride], src.Pix[src.PixOffset(band.Min.X, y):])
	}
}

// Colors returns the colour map, which must not be changed.
func (p *Piece) Colors(ctx context.Context) (*image.NRGBA, error) {
	if p.painting.color != nil {
		return p.painting.color, nil
	}
	key := p.key(p.terrain.ColorKey, "colours", p.window.Wide)
	return cache.Memo(p.terrain.Cache, key, func() (*image.NRGBA, int64, error) {
		painting, err := p.painted(ctx, Paints{Color: true})
		return painting.color, 4 * int64(len(p.heights.Data)), err
	})
}

// bed returns the colours of the ground under a mesh of water, which must not be changed.
func (p *Piece) bed(ctx context.Context) (*image.NRGBA, error) {
	painting, err := p.painted(ctx, Paints{Bed: true})
	return painting.bed, err
}

// weights returns how much of each surface shows, by its name. The maps must not be changed.
func (p *Piece) weights(ctx context.Context) (map[string]*image.Gray, error) {
	painting, err := p.painted(ctx, Paints{Weights: true})
	return painting.weights, err
}

// MaterialWeights returns a weight map for each of the terrain's materials, which is nil for one that does
// not show on the piece. At each sample they sum to 255. The maps must not be changed.
func (p *Piece) MaterialWeights(ctx context.Context) ([]*image.Gray, error) {
	painting, err := p.painted(ctx, Paints{Materials: true})
	return painting.materials, err
}

func clonePicture(m *image.NRGBA) *image.NRGBA {
	return &image.NRGBA{Pix: slices.Clone(m.Pix), Stride: m.Stride, Rect: m.Rect}
}
