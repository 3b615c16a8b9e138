package geomorph

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/noise"
)

// A column is a sequence of hard and soft beds, which repeats.
type column struct {
	perMetre float32
	// strengths are relative to plain rock's.
	strengths [1 << 10]float32
}

// newColumn returns beds that a level can show, or nil if there are none.
func (l level) newColumn(relief float32) *column {
	if l.Strata == 0 {
		return nil
	}
	const (
		stepsPerBed   = 16
		fewestBeds    = 8
		bedsPerValley = 3 // a pair of beds is about as thick as the smallest valleys are deep
	)
	// Beds must crop out at least some cells wide, however they dip.
	thinnest := l.level(l.first).cell * float32(0.5+float64(3*exact.Tan(min(l.Dip, 45))))
	thickness := max(min(l.spacing()/bedsPerValley, relief/fewestBeds), thinnest)
	c, seed := &column{perMetre: stepsPerBed / thickness}, l.seed(bedStream, -1)
	for i := range c.strengths {
		var hardness float32
		for k, octave := range [...]struct{ often, weight float32 }{{0.4, 1}, {1.3, 0.6}, {3.1, 0.3}} {
			hardness += float32(octave.weight * exact.Beds(seed+uint64(k)<<20, octave.often*float32(i)/stepsPerBed))
		}
		// Hard beds are rarer than soft ones, and differ more from plain rock.
		const soft, hard = -0.7, 1.7 // log2 of the strength
		c.strengths[i] = exp2(float32(l.Strata) * exact.Lerp(soft, hard, exact.Smoothstep(0.02, 0.14, hardness)))
	}
	return c
}

func (c *column) strength(height float32) float32 {
	const far = 1 << 40 // converting a larger float to an integer would vary by machine
	return c.strengths[int64(exact.Clamp(height*c.perMetre, -far, far))&int64(len(c.strengths)-1)]
}

// strike is the direction, in degrees, along which folds and most faults run.
func (l level) strike() float32 {
	random := rng(l.seed(strikeStream, -1))
	return random.between(0, 180)
}

// foldedDatum returns the height of a reference bed, folded so that its limbs slope at Dip.
func (l level) foldedDatum(ctx context.Context, r image.Rectangle) (*grid, error) {
	const valleysPerFold = 60
	length := float64(valleysPerFold * l.Spacing)
	datum, err := l.pattern(ctx, foldStream, noise.Options{Scale: length / 2, Octaves: 3, Persistence: 0.35}, r)
	if err != nil {
		return nil, err
	}
	// turns is the folds per cell, east and south. A terrain that wraps holds whole folds.
	across := heading(l.strike()).turned().times(l.cell / float32(length))
	turns := [2]float64{float64(across.x), float64(across.y)}
	if l.Tileable {
		for axis, cells := range [2]float64{float64(l.cells.X), float64(l.cells.Y)} {
			turns[axis] = math.Round(turns[axis]*cells) / cells
		}
	}
	random, corner := rng(l.seed(foldStream, -2)), l.corner()
	height, phase := float32(exact.Tan(l.Dip)*length/6), float64(random.next())
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		row := datum.Row(y)
		for i, bend := range row {
			at := l.wrapped(image.Pt(r.Min.X+i, y).Add(corner))
			turn := phase + float64(turns[0]*float64(at.X)) + float64(turns[1]*float64(at.Y))
			zigzag := exact.Abs(float32(2*float32(turn-math.Floor(turn))) - 1)
			row[i] = height * (float32(2*exact.Smoothstep(0, 1, zigzag)) + float32(0.5*bend))
		}
	})
	return datum, nil
}

// wrapped returns p modulo the terrain's size, if the terrain wraps.
func (l level) wrapped(p image.Point) image.Point {
	if l.Tileable {
		return p.Mod(image.Rectangle{Max: l.cells})
	}
	return p
}

// geology is the rock of a whole level.
type geology struct {
	// hardness is log2 of the rock's strength, and 0 for plain rock.
	hardness *grid
	datum    *grid
	// throw is how far faults have raised or dropped the ground, from -1 to 1.
	throw *grid
}

func (l level) newGeology(ctx context.Context) (g geology, err error) {
	const (
		valleysPerFormation = 20
		// Grit is fine noise in the hardness, which makes streams wander and slopes uneven. Soil hides it, as does a cell
		// that is finer than a sixth of the spacing.
		gritty, hiddenBySoil, gritCells = 1.05, 0.7, 6
	)
	formations := noise.Options{
		Scale: valleysPerFormation * float64(l.routedSpacing()), Octaves: 7, Persistence: exact.Lerp(0.7, 0.5, l.Rounding),
	}
	g.hardness, err = l.pattern(ctx, hardnessStream, formations, l.domain())
	if err != nil {
		return g, err
	}
	grit, err := l.grain(ctx, hardnessStream, noise.Options{Scale: 5, Octaves: 2, Persistence: 0.8}, l.domain())
	if err != nil {
		return g, err
	}
	share := gritty * l.drift() * (1 - float32(hiddenBySoil*l.Rounding)) * min(gritCells*l.cell/l.spacing(), 1)
	each(grit, func(i int) { g.hardness.Data[i] += float32(share * grit.Data[i]) })
	g.datum, err = l.foldedDatum(ctx, l.domain())
	if err != nil {
		return g, err
	}
	g.throw = l.grid(l.domain())
	l.fault(g)
	return g, nil
}
