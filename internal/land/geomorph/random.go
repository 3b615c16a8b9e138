package geomorph

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// A purpose names one use of random numbers. Each has a seed of its own.
type purpose uint64

const (
	bendEast purpose = iota + 1
	bendSouth
	hardnessStream
	cragStream
	lakeStream
	foldStream
	bedStream
	faultStream
	jointStream
	strikeStream
	gullyStream
	bankStream
	routeStream
	floorStream
	meanderStream
	inflowStream
	iceStream
	knobStream
	waveStream
	ruggedStream
)

func (l level) seed(s purpose, salt int) uint64 {
	return exact.Seed(exact.Seed(l.Seed, uint64(s)), uint64(salt))
}

// An rng is a random number generator. Its value is its state.
type rng uint64

// next returns a number from 0 up to 1.
func (random *rng) next() float32 {
	*random = rng(exact.Seed(uint64(*random), 1))
	return float32(float32(*random>>40) / (1 << 24))
}

// between returns a number from lo up to hi.
func (random *rng) between(lo, hi float32) float32 { return exact.Lerp(lo, hi, random.next()) }

// corner returns the terrain's north-west sample in the coordinates of an endless world.
func (l level) corner() image.Point {
	along := func(axis, cells int) int {
		return int(math.Round(l.source.Origin[axis] / l.source.Extent[axis] * float64(cells)))
	}
	return image.Pt(along(0, l.cells.X), along(1, l.cells.Y))
}

// grain returns noise, mostly within ±0.6, that belongs to this level alone. Its scale is in cells.
func (l level) grain(ctx context.Context, s purpose, o noise.Options, r image.Rectangle) (*grid, error) {
	o.Seed = l.seed(s, l.index)
	return l.noise(ctx, o, l.cells, l.cells, r)
}

// pattern returns noise that all levels share. Its scale is in metres.
func (l level) pattern(ctx context.Context, s purpose, o noise.Options, r image.Rectangle) (*grid, error) {
	return l.patternOn(ctx, l.cells, s, o, r)
}

// patternOn is like pattern, on any cells.
func (l level) patternOn(
	ctx context.Context, cells image.Point, s purpose, o noise.Options, r image.Rectangle,
) (*grid, error) {
	const finest, broadest = 1e-3, 1e6 // the scales, in cells of level 0, that package noise accepts on any terrain
	o.Seed, o.Scale = l.seed(s, -1), exact.Clamp(o.Scale/float64(l.level(0).cell), finest, broadest)
	return l.noise(ctx, o, l.base, cells, r)
}

// noise fills window r of the given cells with noise. span is the terrain's size in the unit of o.Scale.
func (l level) noise(ctx context.Context, o noise.Options, span, cells image.Point, r image.Rectangle) (*grid, error) {
	// Perlin noise would show its axes in a hillshade. Simplex has smaller forms for its scale.
	const simplexScale = 1.4
	o.Kind, o.Scale = noise.Simplex, simplexScale*o.Scale
	if l.Tileable {
		o.Period = [2]float64{float64(span.X), float64(span.Y)}
	}
	n, err := noise.New(o)
	if err != nil {
		return nil, err
	}
	g, step := l.grid(r), [2]float64{float64(span.X) / float64(cells.X), float64(span.Y) / float64(cells.Y)}
	return g, n.Fill(ctx, g.Data, noise.Window{Step: step, Rect: r.Add(l.corner())})
}
