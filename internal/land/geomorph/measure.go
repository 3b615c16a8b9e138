package geomorph

import (
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
)

// Figures are explained at erosion.Drainage.
type Figures struct{ Undrained, Concavity, Straight float64 }

// Measure returns the drainage of g toward its border and the sea. The grid must
// pass [heightmap.Grid.Check].
func Measure(g *heightmap.Grid, seaLevel float64) Figures {
	n, sea := newNetwork(g.Rect.Size()), float32(seaLevel)
	n.route(g, sea)
	spill := n.spill(g.Data)
	lo, hi := g.Range()
	land, hollow := 0, 0
	for i, z := range g.Data {
		if z >= sea {
			land++
		}
		if spill[i]-z > (hi-lo)/1000 {
			hollow++
		}
	}
	return Figures{float64(hollow) / float64(max(land, 1)), n.concavity(spill), n.straightness(spill)}
}

// concavity fits log slope against log catchment, using the median slope of each octave of catchments.
func (n *network) concavity(z []float32) float64 {
	const smallest, largest, fewest = 4, 13, 30
	var slopes [largest + 1][]float32
	for i, r := range n.receiver {
		if doubling := math.Ilogb(float64(n.area[i])); doubling >= smallest && doubling <= largest && z[i] > z[r] {
			slopes[doubling] = append(slopes[doubling], (z[i]-z[r])/n.distance(int32(i)))
		}
	}
	var points [][2]float64
	var mean float64
	for doubling, s := range slopes {
		if len(s) >= fewest {
			slices.Sort(s)
			points = append(points, [2]float64{float64(doubling), exact.Log(float64(s[len(s)/2])) / math.Ln2})
			mean += float64(doubling)
		}
	}
	if len(points) < 3 {
		return 0
	}
	mean /= float64(len(points))
	var covariance, variance float64
	for _, p := range points {
		covariance += float64((p[0] - mean) * p[1])
		variance += float64((p[0] - mean) * (p[0] - mean))
	}
	return -covariance / variance
}

func (n *network) straightness(z []float32) float64 {
	const riverArea, run = 256, 32
	rivers, straight := 0, 0
	for start, area := range n.area {
		// Each bit stands for a direction that the river has not yet left by more than a cell.
		held, at, steps := 0b1111, start, 0
		for ; area >= riverArea && steps < run && z[n.receiver[at]] < z[at]; steps++ {
			at = int(n.receiver[at])
			dx, dy := at%n.width-start%n.width, at/n.width-start/n.width
			for bit, off := range [4]int{dx, dy, dx - dy, dx + dy} {
				if off*off > 1 {
					held &^= 1 << bit
				}
			}
		}
		if steps == run {
			rivers++
			straight += min(held, 1)
		}
	}
	return float64(straight) / float64(max(rivers, 1))
}
