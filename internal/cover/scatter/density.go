package scatter

import (
	"context"
	"image"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/noise"
)

// A Grid is a rectangle of a terrain's samples. Sample (x, y) is x cells east and y cells south of the land's corner.
type Grid struct {
	Rect image.Rectangle
	Cell [2]float64
}

func (g Grid) place(x, y int) plane.Point {
	return plane.Point{float64(float64(x) * g.Cell[0]), float64(float64(y) * g.Cell[1])}
}

func (g Grid) box() plane.Box {
	return plane.Box{Min: g.place(g.Rect.Min.X, g.Rect.Min.Y), Max: g.place(g.Rect.Max.X-1, g.Rect.Max.Y-1)}
}

// blur returns the size of the smallest thing that the grid can show.
func (g Grid) blur() float64 { return max(g.Cell[0], g.Cell[1]) }

// Density returns how thickly an entry stands at each sample of a grid on the land, row by row. It
// runs from 0 to 1, and is 0 under the instances of earlier entries.
func (s *Sower) Density(ctx context.Context, entry int, g Grid) ([]float64, error) {
	density, own := make([]float64, g.Rect.Dx()*g.Rect.Dy()), s.stands[entry]
	habitat, err := s.land.Habitat(ctx, entry, g.box())
	if err != nil || habitat == nil {
		return density, err
	}
	for i := range density {
		density[i] = habitat(g.place(g.Rect.Min.X+i%g.Rect.Dx(), g.Rect.Min.Y+i/g.Rect.Dx()))
	}
	if slices.Max(density) == 0 {
		return density, nil
	}
	if own.Cover < 1 {
		err = own.thin(ctx, density, g, own.clearings, clearingScale, own.outsideClearings)
	}
	if own.Clumps > 0 && err == nil {
		err = own.thin(ctx, density, g, own.clumps, clumpScale, own.withinClumps)
	}
	if err != nil {
		return nil, err
	}
	return density, s.keepClear(ctx, density, g, entry)
}

// thin multiplies a density by the share that a noise keeps. Its wavelength is in spacings. Where
// the cells are too coarse to show the noise, the share fades to its mean.
func (s *stand) thin(ctx context.Context, density []float64, g Grid, n *noise.Noise, wavelength float64, keeps func(float64) float64) error {
	const (
		steps       = 64     // in which the mean is taken
		lost, plain = 1.5, 3 // cells in a wavelength
		everyOctave = 1e-9
	)
	var sum float64
	for i := range steps {
		sum += keeps(float64((float64(i) + 0.5) / steps))
	}
	mean, shown := float64(sum/steps), exact.Smoothstep(lost, plain, wavelength*s.Spacing/g.blur())
	values := make([]float32, len(density))
	if shown > 0 {
		window := noise.Window{Origin: s.origin, Step: g.Cell, Rect: g.Rect, Filter: [2]float64{everyOctave, everyOctave}}
		if err := n.Fill(ctx, values, window); err != nil {
			return err
		}
	}
	for i, v := range values {
		if density[i] > 0 {
			density[i] *= exact.Lerp(mean, keeps(evenly(v)), shown)
		}
	}
	return nil
}

// keepClear takes the footprints of earlier entries out of a density.
func (s *Sower) keepClear(ctx context.Context, density []float64, g Grid, entry int) error {
	free := slices.Repeat([]float64{1}, len(density))
	for earlier, other := range s.stands[:entry] {
		const widest = 4 // spacings; beyond that a footprint only overlaps its neighbours'
		reach := min(other.Footprint(other.Size[1]), widest*other.Spacing)
		if reach < g.blur() || !other.keepsOut(s.stands[entry].Entry) { // a smaller footprint would not show
			continue
		}
		err := s.gather(ctx, earlier, g.box().Grown(reach+g.blur()), func(d disc) {
			g.darken(free, disc{d.east, d.south, min(d.radius, reach)})
		})
		if err != nil {
			return err
		}
	}
	for i, share := range free {
		density[i] *= share
	}
	return nil
}

// darken lowers each sample to the share of its cell that lies outside a disc.
func (g Grid) darken(free []float64, d disc) {
	blur := g.blur()
	reach := d.radius + float64(blur/2)
	within := g.Rect.Intersect(image.Rect(
		int((d.east-reach)/g.Cell[0]), int((d.south-reach)/g.Cell[1]),
		int((d.east+reach)/g.Cell[0])+1, int((d.south+reach)/g.Cell[1])+1,
	))
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for x := within.Min.X; x < within.Max.X; x++ {
			at := g.place(x, y)
			i := (y-g.Rect.Min.Y)*g.Rect.Dx() + x - g.Rect.Min.X
			free[i] = min(free[i], max(0.5+(exact.Hypot(at[0]-d.east, at[1]-d.south)-d.radius)/blur, 0))
		}
	}
}
