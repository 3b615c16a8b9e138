package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/base/exact"
)

// rounds is how often each level's rivers are routed afresh. The network settles
// on the coarse levels, where that is cheap.
var rounds = [finestWhole + 1]int{16, 10, 6, 4, 2, 2}

// A carver finds the balance between rivers, which cut by the stream power law,
// and ground that keeps rising toward the input's shape:
//
//	slope = (input + uplift − height) / reach,   reach ∝ catchment^concavity / hardness
//
// One march from the outlets solves this for given catchments, and repeating it
// lets the network adapt (after Tzathas et al. 2024). A short reach only notches
// the input. A long one gives the steady state. Catchments count as no smaller
// than a hillside's, so that no valley forms below the spacing.
type carver struct {
	level
	marcher
	geology
	*valleys
	// plain is the source's ground, and input is the same ground after the twist.
	plain, input *grid
	twist        warp
	// floors is how far each sample lies within a valley floor, from 0 to 1.
	floors []float32
	// openness says where valleys are wide and far apart.
	openness *grid
}

// valleys is what one level of carving hands to the next.
type valleys struct {
	height *grid
	inflow *inflow
	// lowest and relief describe the input, and base is the height to which rivers cut.
	lowest, relief, base float32
	// uplift is a share of the relief.
	uplift float32
}

// carveValleys returns the bedrock that rivers leave on the routed level.
func carveValleys(ctx context.Context, routed level) (*bedrock, error) {
	v, err := routed.level(1).survey(ctx)
	if err != nil {
		return nil, err
	}
	var c *carver
	for index := range routed.index + 1 {
		c, err = routed.level(index).newCarver(ctx, v)
		if err != nil {
			return nil, err
		}
		if err := c.carve(ctx); err != nil {
			return nil, err
		}
	}
	return c.bedrock(ctx)
}

// survey measures the input and finds the inflow, before any carving.
func (l level) survey(ctx context.Context) (*valleys, error) {
	input, err := l.input(ctx, l.domain())
	if err != nil {
		return nil, err
	}
	lo, hi := input.Crop(l.bounds()).Range()
	v := &valleys{lowest: lo, relief: max(hi-lo, 1e-6), base: max(lo, l.sea())}
	v.inflow, err = l.findInflow(ctx, input, v.base, v.relief)
	return v, err
}

func (l level) newCarver(ctx context.Context, v *valleys) (c *carver, err error) {
	c = &carver{level: l, valleys: v}
	c.plain, err = l.input(ctx, l.domain())
	if err != nil {
		return nil, err
	}
	c.twist, err = l.newTwist(ctx)
	if err != nil {
		return nil, err
	}
	c.input = c.twist.apply(c.plain)
	c.geology, err = l.newGeology(ctx)
	if err != nil {
		return nil, err
	}
	c.openness, err = l.openness(ctx)
	if err != nil {
		return nil, err
	}
	samples := len(c.input.Data)
	c.floors = make([]float32, samples)
	c.marcher = marcher{
		network: l.newNetwork(v.inflow), laws: make([]slopeLaw, samples), lower: make([]uint8, samples),
		beds: l.newColumn(v.relief), sea: l.sea(), unit: v.relief / l.side(),
	}
	if v.height == nil {
		v.height = c.input.Clone()
		return c, nil
	}
	enlarged := l.enlargeGrid(l.parent().cutGrid(v.height, parentWindow(l.domain())), l.domain())
	bend, err := l.newBend(ctx)
	if err != nil {
		return nil, err
	}
	v.height = bend.apply(enlarged)
	keepCoast(v.height, c.input, l.sea())
	return c, nil
}

// keepCoast gives g the original's sea bed, and keeps the original's land above the sea.
func keepCoast(g, original *grid, sea float32) {
	for i, z := range original.Data {
		if z < sea {
			g.Data[i] = z
		} else if g.Data[i] < sea {
			g.Data[i] = sea
		}
	}
}

func (c *carver) carve(ctx context.Context) error {
	z := c.height
	c.route(z, c.sea)
	lo, hi := c.input.Range()
	peak := highest(c.input, c.bounds())
	course := c.inflow.samples(c.level)
	last := rounds[c.index] - 1
	for round := range last + 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, i := range course {
			c.area[i] = max(c.area[i], c.inlet.area)
		}
		if c.index >= c.first-1 && round >= last-1 {
			c.findFloors()
		}
		c.setLaws(round == 0)
		for _, i := range course {
			c.laws[i].limit = float32(c.inflow.gradient * c.cell)
		}
		c.markOutlets(c.input.Data, lo, c.sea)
		c.setOutlets(course)
		c.march(z.Data, min(lo, c.base), hi+float32(c.relief/3))
		if round < last || c.index == c.first {
			c.accumulate(z.Data, channelCells)
		}
		c.holdSummit(peak)
	}
	return nil
}

// channelCells is the catchment from which water keeps to one channel.
const channelCells = 30

// holdSummit sets the uplift to make up for what is worn away. The stretch that
// follows erosion then has little to do, and leaves the slopes as they are.
func (c *carver) holdSummit(peak float32) {
	const damping, mostUplift = 0.5, 4 // the limit is a multiple of the power
	if top := highest(c.height, c.bounds()); top > c.base && peak > c.base {
		gain := exact.Clamp((peak-c.base)/(top-c.base), 0.7, 1.4)
		c.uplift = exact.Clamp(float32((damping+c.uplift)*gain)-damping, 0, float32(mostUplift*c.power()))
	}
}

func highest(g *grid, within image.Rectangle) float32 {
	top := float32(belowAll)
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for _, z := range g.Data[g.Index(within.Min.X, y):][:within.Dx()] {
			if z > top {
				top = z
			}
		}
	}
	return top
}

// setOutlets gives the heights from which a march starts.
func (c *carver) setOutlets(course []int32) {
	z := c.height.Data
	for i, s := range c.state {
		if s&outlet == 0 {
			continue
		}
		// A river that leaves the terrain has some way to go to its base.
		const shareOfSide, valleys = 0.15, 6
		way := max(shareOfSide*c.side(), valleys*c.spacing()/c.cell)
		above, reach := max(c.input.Data[i]-c.base, 0), c.laws[i].reach
		z[i] = c.input.Data[i] - above*reach/(reach+way)
	}
	if course != nil {
		mouth := course[len(course)-1]
		z[mouth] = min(z[mouth], c.base)
	}
}

// floorGradient is the steepest that a valley floor rises from its river.
const floorGradient = 0.02

// findFloors marks the ground that rivers plane flat as they swing from side to side.
func (c *carver) findFloors() {
	clear(c.floors)
	z, perKm2 := c.height.Data, c.cell*c.cell/1e6
	for i, r := range c.receiver {
		slope := (z[i] - z[r]) / c.cell
		if z[i] < c.sea || slope > steepestFloor {
			continue
		}
		half := c.floorWidth(c.area[i]*perKm2, slope, c.openness.Data[i]) / (2 * c.cell)
		if half < 1 {
			continue
		}
		c.disc(int32(i), half+0.5, func(j int32, distance float32) {
			if c.area[j] < c.area[i]/4 { // the river itself keeps its fall
				c.floors[j] = max(c.floors[j], min(half+0.5-distance, 1))
			}
		})
	}
}
