package erosion

import (
	"context"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
)

// The unnamed numbers in this package were set by eye, beside real elevation
// models, and held to the figures of [Drainage].

// bedrock is a whole level as its rivers carved it, between the two twists.
type bedrock struct {
	// height has no hollows: the input's are filled or cut through.
	height, input *heightmap.Grid
	// silt is 1 where a hollow was filled to a plain.
	silt   *heightmap.Grid
	uplift float32
}

// rounds is how often each level's rivers are routed afresh.
var rounds = [valleyLevel + 1]int{24, 20, 12, 7}

// A carver finds the balance between rivers, which cut by the stream power law,
// and ground that keeps rising toward the input's shape:
//
//	slope = (input + uplift − height) / reach,   reach ∝ area^(7/16) / hardness
//
// One sweep from the outlets solves this for a given network (Braun and Willett
// 2013), and routing again lets the network adapt (Tzathas et al. 2024). A short
// reach only notches the input. A long one gives the steady state.
type carver struct {
	level
	*network
	*bedrock
	hardness  []float32
	sea, base float32 // base is the height to which rivers cut
	// reach is that of a river that drains the whole terrain, in sides of it.
	reach float32
}

func (l level) carve(ctx context.Context, parent *bedrock) (*bedrock, error) {
	rock, err := l.inherit(ctx, parent)
	if err != nil {
		return nil, err
	}
	hardness, err := l.hardness(ctx, l.domain())
	if err != nil {
		return nil, err
	}
	sea, strength := float32(l.options.SeaLevel), l.options.Strength
	c := carver{
		level: l, network: l.newNetwork(), bedrock: rock, hardness: hardness.Data,
		sea: sea, base: max(sea, l.lowest), reach: float32(0.09 * strength * exact.Exp(5*strength)),
	}
	_, peak := rock.input.Range()
	next := l.grid(l.domain())
	for round := range rounds[l.index] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.route(rock.height, sea)
		c.balance(next.Data)
		// Uplift makes up for what is worn away, so that the summits keep their height.
		if _, top := next.Range(); top > c.base && peak > c.base {
			gain := exact.Clamp((peak-c.base)/(top-c.base), 0.7, 1.4)
			rock.uplift = exact.Clamp(float32((1+rock.uplift)*gain)-1, 0, float32(2.5*c.reach))
		}
		c.creep(next)
		// Going only part of the way keeps rivers from swapping courses for ever.
		share := float32(0.5)
		if round == rounds[l.index]-1 {
			share = 0.7
		}
		for i, z := range next.Data {
			rock.height.Data[i] = exact.Lerp(rock.height.Data[i], z, share)
		}
	}
	c.findSilt()
	return rock, nil
}

// inherit returns the bedrock that a level starts from.
func (l level) inherit(ctx context.Context, parent *bedrock) (*bedrock, error) {
	input, err := l.input(ctx, l.domain())
	if err == nil {
		input, err = l.twist(ctx, input, -1)
	}
	if err != nil {
		return nil, err
	}
	if parent == nil {
		return &bedrock{height: input.Clone(), input: input}, nil
	}
	bend, sea := float32(maxBend*l.drift()), float32(l.options.SeaLevel)
	bent, err := l.enlarge(ctx, l.parent().cut(&ground{height: parent.height}, parentWindow(l.domain())), l.domain(), bends{bend, bend})
	if err != nil {
		return nil, err
	}
	keepCoast(bent.height, input, sea)
	return &bedrock{height: bent.height, input: input, uplift: parent.uplift}, nil
}

// keepCoast gives g the sea bed of the original, and keeps the rest of it dry.
func keepCoast(g, original *heightmap.Grid, sea float32) {
	for i, z := range original.Data {
		if z < sea {
			g.Data[i] = z
		} else if g.Data[i] < sea {
			g.Data[i] = sea
		}
	}
}

// balance sets z to the heights that suit the present network.
func (c *carver) balance(z []float32) {
	input, side := c.bedrock.input.Data, c.side()
	talus, maturity := float32(c.talus()*c.cell), c.maturity()
	leastFall, uplift := float32(1e-3*c.relief/side), float32(c.uplift*c.relief)
	for _, i := range c.order {
		if input[i] < c.sea {
			z[i] = input[i]
			continue
		}
		size := exact.Sqrt(c.area[i]) // in cells
		reach := c.reach * size / (exact.Sqrt(exact.Sqrt(exact.Sqrt(size/side))) * atLeast(1+float32(1.2*c.hardness[i]), 0.2))
		r, distance, height := c.receiver[i], c.distance(i), atLeast(input[i]-c.base, 0)
		if r == i {
			// A river that leaves the terrain has some way to go to its base.
			z[i] = input[i] - height*reach/(reach+float32(0.15*side))
			continue
		}
		// High ground rises fastest, which leaves foothills around the ranges.
		altitude := exact.Clamp(height/c.relief, 0, 1)
		lift := float32(altitude*(0.25+float32(0.75*altitude))) + exact.Clamp(float32(1.5*altitude), 0, 0.11)
		below := atLeast(z[r], c.sea)
		rise := atLeast((atLeast(input[i]-below, 0)+float32(uplift*lift))*distance/(distance+reach), leastFall)
		// Slopes approach a limit, which is steeper in high, hard rock and gentler along streams.
		limit := talus * distance * atLeast(0.68+float32(0.7*altitude)+float32(0.9*c.hardness[i]), 0.3) / (1 + 8*size/side)
		z[i] = below + exact.Lerp(rise, rise*limit/exact.Hypot(rise, limit), maturity)
	}
}

// atLeast is max without its care for NaN and -0, which is slow.
func atLeast(v, least float32) float32 {
	if v < least {
		return least
	}
	return v
}

// creep lets soil move downhill, which wears down the steps that the sweep
// leaves between neighbours of different rivers.
func (c *carver) creep(g *heightmap.Grid) {
	const passes = 3
	before := g.Clone()
	c.locally(g, passes+1, func(g *heightmap.Grid) { c.crumble(g, nil, c.steepest(), passes) })
	amount := float32((0.12 + float32(0.6*float32(c.options.Rounding))) * c.maturity())
	for i, smooth := range c.blurred(g, 0.9).Data {
		g.Data[i] = exact.Lerp(g.Data[i], smooth, amount)
	}
	keepCoast(g, before, c.sea)
}

// steepest is the gradient beyond which rock falls. It is sheer while erosion is weak.
func (m *Model) steepest() float32 { return 1.4 * m.talus() / max(m.maturity(), 1e-3) }

func (c *carver) findSilt() {
	z, silt := c.bedrock.height.Data, c.grid(c.domain())
	level, full := 0.1*c.relief/c.side(), exact.Smoothstep(0, 0.4, c.maturity())
	for i, r := range c.receiver {
		if z[i] > c.bedrock.input.Data[i] && z[i]-z[r] < level {
			silt.Data[i] = full
		}
	}
	c.silt = c.blurred(silt, 1)
}
