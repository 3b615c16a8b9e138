package erosion

import (
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
)

// drain makes a whole level shed its water: it keeps the large hollows as lakes,
// silts up the rest, and finds where the rivers run.
func (l level) drain(g *ground) {
	n, sea := l.newNetwork(), float32(l.options.SeaLevel)
	n.route(g.height, sea)
	z, side := g.height.Data, l.side()
	spill := n.spill(z)
	isLake := l.chooseLakes(n, g, spill)

	g.lake, g.discharge = l.grid(l.domain()), l.grid(l.domain())
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			g.lake.Data[i] = noLake
			// A diagonal run has fewer samples to its length, so each must spread more.
			g.discharge.Data[i] = exact.Sqrt(n.area[i]) / side * n.distance(i)
		}
	})
	for i, wet := range isLake {
		if !wet {
			continue
		}
		g.cover.Data[i] = l.maturity()
		for _, j := range n.neighbours(int32(i)) {
			// The shore is included, since finer levels will redraw it.
			if spill[j] >= spill[i] {
				g.lake.Data[j] = max(g.lake.Data[j], spill[i])
			}
		}
	}
	l.blur(g.discharge, 0.8)

	if _, erodes := l.process.(*rivers); erodes {
		l.incise(n, g.height, isLake)
	}
	l.siltUp(n, z, spill, isLake)
}

// siltUp raises all but the lakes until they fall toward their outlets. It overwrites spill.
func (l level) siltUp(n *network, z, spill []float32, isLake []bool) {
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			if n.receiver[i] == i {
				spill[i] = z[i]
			} else if !isLake[i] {
				spill[i] = 0.8 * l.gentlest(n, i) // the sweep adds the receiver's level
			}
		}
	})
	share := exact.Smoothstep(0, 0.6, l.maturity())
	for _, i := range n.order {
		if r := n.receiver[i]; r != i && !isLake[i] {
			spill[i] = max(z[i], spill[r]+spill[i])
			z[i] = exact.Lerp(z[i], spill[i], share)
		}
	}
}

// incise cuts a bed for each stream, deeper where it is large and steep.
func (l level) incise(n *network, g *heightmap.Grid, isLake []bool) {
	z, cut, sea := g.Data, l.grid(g.Rect), float32(l.options.SeaLevel)
	// A stream that drains the square of this many cells is a third as deep as a river.
	const middling = 14
	deepest, onPlains := float32(2*l.cell*l.maturity()), float32(0.14*l.drift())
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			if r, area, run := n.receiver[i], n.area[i], n.distance(i); !isLake[i] && z[i] > sea {
				grown := area / (area + float32(middling*exact.Sqrt(area)) + middling*middling)
				cut.Data[i] = deepest * grown * run * (onPlains + exact.Clamp((z[i]-z[r])/(l.cell*run), 0, 0.5))
			}
		}
	})
	l.blur(cut, 0.7)
	n.each(func(from, to int32) {
		for i := from; i < to; i++ {
			z[i] = max(z[i]-cut.Data[i], min(z[i], exact.Lerp(z[i], sea, 0.7)))
		}
	})
}

// chooseLakes marks the samples of the hollows that hold water: on the first
// level those that are deep and wide, and on finer ones those that held it before.
func (l level) chooseLakes(n *network, g *ground, spill []float32) []bool {
	type hollow struct {
		samples, wereLake int
		depth             float32
	}
	z := g.height.Data
	hollows, of := []hollow{{}}, make([]int32, len(z))
	for _, i := range n.order {
		if spill[i] == z[i] {
			continue
		}
		if of[i] = of[n.receiver[i]]; of[i] == 0 {
			of[i], hollows = int32(len(hollows)), append(hollows, hollow{})
		}
		h := &hollows[of[i]]
		h.samples, h.depth = h.samples+1, max(h.depth, spill[i]-z[i])
		if g.lake != nil && g.lake.Data[i] > z[i] {
			h.wereLake++
		}
	}
	isLake, least := make([]bool, len(z)), 1<<(2*l.index)/4
	for i, id := range of {
		if h := hollows[id]; id > 0 && l.options.Lakes > 0 && h.samples >= least {
			isLake[i] = g.lake == nil && h.depth > 0.005*l.relief || h.wereLake > h.samples/4
		}
	}
	return isLake
}
