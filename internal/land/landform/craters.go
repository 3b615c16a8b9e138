package landform

import (
	"context"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(craters) }

const (
	classRatio = math.Sqrt2
	maxClasses = 40
	// ejectaReach is how many radii out a crater's debris lies.
	ejectaReach = 2.2
)

// craters scatters rimmed bowls. Each class of size covers about the same area,
// as on an old moon.
func craters(at Setting, keys *presets.Craters, _ Stage) (Step, error) {
	var classes []craterClass
	smallest, largest := keys.Diameter[0], keys.Diameter[1]
	for d := largest; len(classes) == 0 || d > smallest && len(classes) < maxClasses; d /= classRatio {
		class := craterClass{Craters: keys, largest: d, smallest: max(d/classRatio, smallest)}
		class.seed = exact.Seed(at.Seed, uint64(len(classes)))
		for axis, extent := range at.Frame.Extent {
			class.spacing[axis] = d * ejectaReach
			if at.Frame.Tileable {
				class.period[axis] = max(int64(extent/class.spacing[axis]), 1)
				class.spacing[axis] = extent / float64(class.period[axis])
			}
		}
		ragged, err := newNoise(at.Frame, noise.Options{Seed: class.seed, Scale: d / 3, Octaves: 5, Persistence: 0.55})
		if err != nil {
			return Step{}, err
		}
		class.ragged = ragged
		classes = append(classes, class)
	}
	return Step{Apply: func(ctx context.Context, p *Patch) error {
		for _, class := range classes {
			if err := class.strike(ctx, p); err != nil {
				return err
			}
		}
		return nil
	}}, nil
}

// A craterClass has at most one crater in each cell of a lattice, whose cells are
// so wide that only the four nearest craters can reach a sample.
type craterClass struct {
	*presets.Craters
	seed              uint64
	smallest, largest float64
	spacing           [2]float64
	period            [2]int64 // in lattice cells; 0 if endless
	ragged            Stage
}

type crater struct{ east, south, radius, depth, wear float64 }

func (c *craterClass) crater(column, row int64) crater {
	i, j := column, row
	if c.period[0] > 0 {
		i, j = exact.Mod(i, c.period[0]), exact.Mod(j, c.period[1])
	}
	h := exact.Seed(exact.Seed(c.seed, uint64(i)), uint64(j))
	if share(h, 0) >= c.Density {
		return crater{}
	}
	diameter := min(exact.Lerp(c.smallest, c.largest, share(h, 1)), min(c.spacing[0], c.spacing[1])/ejectaReach)
	wear := min(float64(1.6*c.Age*math.Sqrt(share(exact.Seed(h, 0), 0))), 1)
	return crater{
		east:   float64((float64(column) + share(h, 2)) * c.spacing[0]),
		south:  float64((float64(row) + share(h, 3)) * c.spacing[1]),
		radius: diameter / 2, depth: float64(c.Depth * diameter * (1 - float64(0.8*wear))), wear: wear,
	}
}

func (c *craterClass) strike(ctx context.Context, p *Patch) error {
	// Craters too small for the grid fade out, or they would alias into spikes.
	visible := exact.Smoothstep(2, 5, c.largest/p.Cell()[0])
	if visible == 0 {
		return nil
	}
	ragged, err := c.ragged.sampleAt(ctx, p)
	if err != nil {
		return err
	}
	r := p.Height.Rect
	easts, columns := p.columns(r), make([]int64, r.Dx())
	for i := range easts {
		easts[i] += p.Origin[0]
		columns[i] = int64(math.Floor(easts[i]/c.spacing[0] - 0.5))
	}
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		south := p.Origin[1] + p.place(1, y)
		row, column := int64(math.Floor(south/c.spacing[1]-0.5)), int64(math.MinInt64)
		near := make([]crater, 0, 4) // the nearest craters that reach this row
		heights, wobble := p.Height.Row(y), ragged.Row(y)
		for i, east := range easts {
			if columns[i] != column {
				column, near = columns[i], near[:0]
				for k := range int64(4) {
					hit := c.crater(column+k&1, row+k>>1)
					if math.Abs(south-hit.south) < hit.radius*ejectaReach {
						near = append(near, hit)
					}
				}
			}
			for k := range near {
				hit := &near[k]
				dx, dy, reach := east-hit.east, south-hit.south, hit.radius*ejectaReach
				if float64(dx*dx)+float64(dy*dy) < reach*reach {
					change := hit.profile(exact.Hypot(dx, dy)/hit.radius, float64(wobble[i]))
					heights[i] += float32(visible * hit.depth * change)
				}
			}
		}
	})
	return nil
}

// profile returns the change of height, in depths, at the given number of radii
// from the centre: a bowl that meets a blanket of debris at the rim.
func (c *crater) profile(radii, wobble float64) float64 {
	const rim = 0.24
	fade := exact.Smoothstep(ejectaReach, 1.2, radii)
	radii *= 1 + float64(0.16*wobble)
	floor := -0.62
	bowl := float64(radii*radii) - 1 + rim
	bowl = -softMin(-bowl, -floor, 0.25)
	blanket := rim * (1 + float64(0.7*wobble)) / max(radii*radii*radii, 0.3)
	return float64(fade * softMin(bowl, blanket, 0.06+float64(0.6*c.wear)))
}

// softMin is the smaller of a and b, rounded where they are within width.
func softMin(a, b, width float64) float64 {
	overlap := max(width-math.Abs(a-b), 0)
	return min(a, b) - float64(overlap*overlap/(4*width))
}
