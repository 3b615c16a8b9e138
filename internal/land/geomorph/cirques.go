package geomorph

import "github.com/terrain/terrain/internal/base/exact"

// frosted is 1 at an altitude where summits stood above the ice, and 0 where an ice sheet covered them.
func (g *glacier) frosted(altitude float32) float32 {
	const buried, bare = 0.9, 2.8
	return exact.Lerp(1, exact.Smoothstep(buried, bare, altitude), g.sheet)
}

// hollowCirques cuts bowls into hollows of the snowy slopes. Where two meet, they scallop the ridge between them.
func (g *glacier) hollowCirques(broad *grid) {
	const (
		apart, width, depth = 420, 540, 55 // metres; width is as in [bowl]
		gentlest, fullSlope = 0.2, 0.5     // gradients; on level ground a bowl would be a crater
		fewestCells         = 2
	)
	density, seed := g.cell*g.cell/(apart*apart*g.breadth*g.breadth), g.seed(iceStream, 0)
	for i, z := range broad.Data {
		random, altitude := rng(seed+uint64(i)), g.altitude(z)
		if g.z.Data[i] > z || random.next() >= density*exact.Smoothstep(0, 1, altitude)*g.frosted(altitude) {
			continue
		}
		near := g.neighbours(int32(i))
		down := point{broad.Data[near[1]] - broad.Data[near[0]], broad.Data[near[3]] - broad.Data[near[2]]}
		slope := down.length() / (2 * g.cell)
		if slope < gentlest {
			continue
		}
		grown := exp2(random.between(-0.4, 0.5))
		sunk := float32(depth * grown * g.size * g.strength * random.between(0.3, 1.7) * min(slope/fullSlope, 1))
		b := bowl{middle: int32(i), bed: z - sunk, width: max(width*grown*g.breadth/g.cell, fewestCells)}
		g.cutCirque(b, down.times(1/down.length()), slope)
	}
}

// cutCirque cuts a bowl that opens down a slope.
func (g *glacier) cutCirque(b bowl, down point, slope float32) {
	const (
		ragged = 0.45 // how strongly the knob noise moves its walls
		opened = 0.6  // the share by which the bowl's downhill side is lower
		tilt   = 0.3  // the share of the hillside's slope that its floor keeps
	)
	bend, fall, share := b.bend(g.cell), tilt*slope*g.cell, g.worn()
	g.eachChord(b.middle, b.reach(), 0, g.height, func(first int32, count, dx, dy int) {
		row := g.z.Data[first:][:count]
		for k, knob := range g.knobs[first:][:count] {
			p := point{float32(dx + k), float32(dy)}
			out := max(p.dot(down), 0)
			squared := p.dot(p) - float32(opened*out*out)
			if z := b.bed + float32(bend*squared*(1+float32(ragged*knob))) - float32(fall*out); z < row[k] {
				row[k] = exact.Lerp(row[k], z, share)
			}
		}
	})
}

// worn is how fully glacial forms have replaced the river valleys, from 0 to 1.
func (g *glacier) worn() float32 { return min(float32(1.5*g.strength), 1) }

// sharpenAretes lowers the snowfields, and planes their spurs and gullies. The
// ridges between them are left standing, thin and steep.
func (g *glacier) sharpenAretes() {
	const (
		ridgeWidth, mostCells = 220, 16 // metres, and cells
		// As shares of ridgeWidth: how far the snowfields sink, the least height of a spur
		// that survives, and the most that a ridge rises.
		sunk, spur, tallest = 0.4, 0.16, 1.2
		spurInSheet         = 2.5 // under an ice sheet, a spur must be this many times as high
		// Factors on the relief of ridges above the ice, of ridges under an ice sheet, and of all other ground.
		sharpened, rounded, kept = 2.5, 0.5, 0.15
		// Snowfields begin at the altitude patchy, are unbroken from whole, and lose the share lowered of their height.
		patchy, whole, lowered = -0.5, 0.7, 0.2
	)
	width := ridgeWidth * g.breadth
	least := spur * exact.Lerp(1, spurInSheet, g.sheet)
	wide := g.blurred(g.z, exact.Clamp(width/g.cell, 1, mostCells))
	each(wide, func(i int) {
		altitude, relief := g.altitude(wide.Data[i]), g.z.Data[i]-wide.Data[i]
		snowy := exact.Smoothstep(patchy, whole, altitude-g.soft[i]) * g.worn()
		ridge := max(relief/width, 0)
		ridge *= exact.Lerp(rounded, sharpened, g.frosted(altitude)) * ridge / (ridge + least)
		ridge /= exact.Hypot(1, ridge/tallest)
		z := wide.Data[i] + float32(kept*relief) + float32(width*(ridge-sunk))
		above := max(altitude, 0)
		lost := lowered * g.strength * g.span * above * above / (above + 1.0/3) // with no kink at the snowline
		g.z.Data[i] = exact.Lerp(g.z.Data[i], z, snowy) - lost
		g.iced.Data[i] = snowy * exact.Smoothstep(2*spur, 0, ridge)
	})
}
