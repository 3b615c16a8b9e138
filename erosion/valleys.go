package erosion

import (
	"context"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
)

// bedrock is a whole level as its rivers carved it.
type bedrock struct {
	height *heightmap.Grid
	// basins is the depth of the input's hollows that are to stay. They are level
	// in height, so that they sink with their outlets and are not drained.
	basins *heightmap.Grid
	uplift float32
}

// rounds is how often each level's rivers are routed afresh.
var rounds = [valleyLevel + 1]int{24, 20, 12, 7}

// A carver finds the balance between rivers, which cut by the stream power law,
// and ground that keeps rising toward the input's shape:
//
//	slope = (target − height) / reach,   reach ∝ area^(7/16) / hardness
//
// One sweep from the outlets solves this for a given network (Braun and Willett
// 2013), and routing again lets the network adapt (Tzathas et al. 2024). A short
// reach only notches the input. A long one gives the steady state.
type carver struct {
	level
	*network
	input, hardness []float32
	base            float32 // the height to which rivers cut
	reach           float32 // in cells, for a river that drains the whole terrain
}

func (l level) carve(ctx context.Context, parent *bedrock) (*bedrock, error) {
	input, err := l.input(ctx, l.domain())
	if err != nil {
		return nil, err
	}
	if input, err = l.twist(ctx, input, -1); err != nil {
		return nil, err
	}
	hardness, err := l.hardness(ctx, l.domain())
	if err != nil {
		return nil, err
	}
	sea := float32(l.options.SeaLevel)
	c := carver{level: l, network: l.newNetwork(), input: input.Data, hardness: hardness.Data, base: max(sea, l.lowest)}
	c.reach = float32(T("reach", 0.09)*l.options.Strength*exact.Exp(5*l.options.Strength)) * l.side()
	rock := &bedrock{height: input.Clone(), basins: c.findBasins(input)}
	if parent != nil {
		bent, err := l.enlarge(ctx, l.parent().cut(&ground{height: parent.height}, parentWindow(l.domain())), l.domain(), float32(T("bendA", 2))*l.drift())
		if err != nil {
			return nil, err
		}
		rock.height, rock.uplift = bent.height, parent.uplift
		for i, z := range c.input {
			// The coast is the input's, wherever bending has moved the parent's.
			if rock.height.Data[i] = max(rock.height.Data[i], sea); z < sea {
				rock.height.Data[i] = z
			}
		}
	}
	_, peak := input.Range()
	next := l.grid(l.domain())
	for round := range rounds[l.index] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.route(rock.height, sea)
		c.balance(next.Data, rock.uplift)
		// Uplift makes up for what is worn away, so that the summits keep their height.
		if _, top := next.Range(); top > c.base && peak > c.base {
			gain := exact.Clamp((peak-c.base)/(top-c.base), 0.7, 1.4)
			rock.uplift = exact.Clamp(float32((1+rock.uplift)*gain)-1, 0, float32(T("maxup", 2.5))*c.reach/l.side())
		}
		l.creep(next, float32(T("creep", 0.12))+float32(0.6*float32(l.options.Rounding)), sea)
		share := float32(0.5)
		if round == rounds[l.index]-1 {
			share = float32(T("last", 0.7))
		}
		for i, z := range next.Data {
			rock.height.Data[i] = exact.Lerp(rock.height.Data[i], z, share)
		}
	}
	return rock, nil
}

// findBasins returns the depth of the hollows that are deep enough to stay.
func (c *carver) findBasins(input *heightmap.Grid) *heightmap.Grid {
	basins := c.grid(input.Rect)
	if c.options.Lakes == 0 {
		return basins
	}
	c.route(input, float32(c.options.SeaLevel))
	for i, level := range c.spill(input.Data) {
		basins.Data[i] = level - input.Data[i]
	}
	// Hollows are drained from the top until they cover their share of the land.
	depths := slices.Sorted(slices.Values(basins.Data))
	share := float64(T("lakeshare", 0.25) * c.options.Lakes * c.options.Lakes)
	drained := float32(c.maturity() * depths[int(float64(len(depths)-1)*(1-share))])
	for i, depth := range basins.Data {
		basins.Data[i] = max(depth-drained, 0)
	}
	return basins
}

// balance sets z to the heights that suit the present network.
func (c *carver) balance(z []float32, uplift float32) {
	side := c.side()
	talus, maturity, sea := float32(c.talus()*c.cell), c.maturity(), float32(c.options.SeaLevel)
	leastFall := float32(1e-3 * c.relief / side)
	hv, lift, tv, out := float32(T("hv", 1.2)), float32(T("lift", 0.08)), float32(T("tv", 0.9)), float32(T("out", 0.15))
	hillside, l0, l1 := float32(T("hill", 0.002)), float32(T("l0", 0.65)), float32(T("l1", 0.7))
	pw := float32(T("pw", 0.9))
	for _, i := range c.order {
		if c.input[i] < sea {
			z[i] = c.input[i]
			continue
		}
		root := exact.Sqrt(c.area[i])/side + hillside
		reach := c.reach * root / exact.Sqrt(exact.Sqrt(exact.Sqrt(root))) / max(1+float32(hv*c.hardness[i]), 0.2)
		height := c.input[i] - c.base
		altitude := exact.Clamp(height/c.relief, 0, 1)
		lifted := float32(uplift * c.relief * (float32(altitude*exact.Lerp(1, altitude, pw)) + float32(lift*min(1, 10*altitude))))
		r, distance := c.receiver[i], c.distance(i)
		if r == i {
			// A river that leaves the terrain has some way to go to its base.
			z[i] = c.input[i] - float32(max(height, 0)*reach/(reach+float32(out*side)))
			continue
		}
		below := max(z[r], sea)
		rise := max((max(c.input[i]-below, 0)+lifted)*distance/(distance+reach), leastFall)
		// Slopes approach the talus angle without ever all reaching it.
		limit := float32(talus * distance * max(l0+float32(l1*altitude)+float32(tv*c.hardness[i]), 0.3))
		z[i] = below + exact.Lerp(rise, rise*limit/exact.Hypot(rise, limit), maturity)
	}
}

// creep lets soil move downhill, which wears down the steps that the sweep
// leaves between neighbours of different rivers.
func (l level) creep(g *heightmap.Grid, amount, sea float32) {
	before := g.Clone()
	l.locally(g, 4, func(g *heightmap.Grid) {
		l.crumble(g, nil, l.talus()*1.4/max(l.maturity(), 0.01), 3)
	})
	smooth := g.Clone()
	l.blur(smooth, 0.9)
	amount *= l.maturity()
	for i, z := range before.Data {
		if g.Data[i] = max(exact.Lerp(g.Data[i], smooth.Data[i], amount), sea); z < sea {
			g.Data[i] = z
		}
	}
}
