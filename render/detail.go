package render

import (
	"math"

	"github.com/terrain/terrain/internal/asset/water"
)

// A groundPoint is all that a close sheet knows of one place. Ground that is seen from
// close by is lit for each pixel, so these are kept apart, where a texel has only their product.
type groundPoint struct {
	// albedo is the colour map's, or under water the bed's.
	albedo vec
	// east and north are the gradient.
	east, north float32
	// sunlit is the share of the sun that the land leaves, and open the share of the sky that land and props leave.
	sunlit, open float32
	// churn is how much the water foams, from 0 to 1.
	churn float32
	// depth is the water's, in metres. On land it is negative, and passes through 0 at the very shore.
	depth float32
	// weights are the materials', as the channels of a texel.
	weights uint64
}

// A detail is a groundPoint packed for a sheet's sample.
type detail struct {
	weights uint64
	values  [8]int16
	depth   float32
}

// A detail's shares are multiplied by shareOne. Its gradient is multiplied by gradientOne, which allows 89°.
const shareOne, gradientOne = math.MaxInt16, 512

func (g *groundPoint) pack() detail {
	share := func(v float32) int16 { return int16(shareOne * saturate(v)) }
	gradient := func(v float32) int16 { return int16(min(max(gradientOne*v, math.MinInt16), math.MaxInt16)) }
	return detail{g.weights, [8]int16{
		share(g.albedo.x), share(g.albedo.y), share(g.albedo.z), share(g.sunlit), share(g.open), share(g.churn),
		gradient(g.east), gradient(g.north),
	}, g.depth}
}

// groundAt interpolates the details at a place on the sheet.
func (s *sheet) groundAt(x, y float32) groundPoint {
	i, u, v := s.cellAt(x, y)
	below := i + s.surface.Rect.Dx()
	nw, ne, sw, se := &s.details[i], &s.details[i+1], &s.details[below], &s.details[below+1]
	a, b, c, d := (1-u)*(1-v), u*(1-v), (1-u)*v, u*v
	var values [8]float32
	for k := range values {
		values[k] = (a*float32(nw.values[k]) + b*float32(ne.values[k]) + c*float32(sw.values[k]) + d*float32(se.values[k])) *
			(1.0 / shareOne)
	}
	weights := filterCell(nw.weights, ne.weights, sw.weights, se.weights, uint64(256*u), uint64(256*v))
	return groundPoint{
		albedo: vec{values[0], values[1], values[2]}, sunlit: values[3], open: values[4], churn: values[5],
		east: values[6] * (shareOne / gradientOne), north: values[7] * (shareOne / gradientOne),
		depth: a*nw.depth + b*ne.depth + c*sw.depth + d*se.depth, weights: weights.even | weights.odd<<8,
	}
}

func (g *groundPoint) normal() vec { return vec{-g.east, -g.north, 1}.unit() }

// weightsAt packs the materials' weights at a sample.
func (s *sheet) weightsAt(x, y int) (packed uint64) {
	for i, m := range s.weights {
		if m != nil {
			packed |= uint64(m.Pix[y*m.Stride+x]) << (8 * i)
		}
	}
	return packed
}

// bakeDetail completes a sample's detail, from the point that its texel was lit by.
func (w *world) bakeDetail(s *sheet, x, y int, g groundPoint) {
	d := &s.details[y*s.texture.width+x]
	g.depth, g.weights = d.depth, s.weightsAt(x, y)
	if g.depth > 0 {
		g.churn = smoothstep(water.RapidsBegin, water.RapidsWhite, s.fallAt(x, y))
		if g.weights != 0 {
			g.albedo = w.plainColor(g.weights)
		}
	}
	if share := s.ownShare(x, y); share < 1 && s.coarser.isClose {
		g = s.coarser.groundAt(s.coarser.locate(s.point(x, y))).mix(g, share)
	}
	*d = g.pack()
}

func (g groundPoint) mix(to groundPoint, t float32) groundPoint {
	weights := filterCell(g.weights, to.weights, 0, 0, uint64(256*t), 0)
	return groundPoint{
		g.albedo.mix(to.albedo, t), lerp(g.east, to.east, t), lerp(g.north, to.north, t), lerp(g.sunlit, to.sunlit, t),
		lerp(g.open, to.open, t), lerp(g.churn, to.churn, t), lerp(g.depth, to.depth, t), weights.even | weights.odd<<8,
	}
}

const (
	// Land counts as rising from the water by at least this gradient, so that low land far from a shore is dry.
	leastBank = 0.05
	// highAndDry is the least depth, in metres. It is reached far from any shore.
	highAndDry = -50
)

// startDetails makes the sheet's details, with their depths. On land, the depth is measured up to the level of the
// nearest water. The shore then lies where that level really meets the ground, and not on the edges of cells.
func (w *world) startDetails(s *sheet) {
	columns, rows := s.size()
	s.details = make([]detail, columns*rows)
	type shore struct{ level, distance float32 }
	var nearest []shore
	if s.isWet {
		nearest = make([]shore, len(s.details))
	}
	for i := range s.details {
		s.details[i].depth = highAndDry
		if depth := w.depthAt(s.patch, i, 0); depth > 0 && s.isWet {
			nearest[i], s.details[i].depth = shore{level: s.patch.Heights.Data[i] + depth}, depth
		} else if s.isWet {
			nearest[i].distance = nowhere
		}
	}
	if !s.isWet {
		return
	}
	// Two sweeps carry the nearest water's level over the land, as in a chamfer distance transform.
	for _, step := range [2]int{1, -1} {
		for n := range nearest {
			i := n
			if step < 0 {
				i = len(nearest) - 1 - n
			}
			if x := i%columns - step; x >= 0 && x < columns && nearest[i-step].distance+s.cell.x < nearest[i].distance {
				nearest[i] = shore{nearest[i-step].level, nearest[i-step].distance + s.cell.x}
			}
			if j := i - step*columns; j >= 0 && j < len(nearest) && nearest[j].distance+s.cell.y < nearest[i].distance {
				nearest[i] = shore{nearest[j].level, nearest[j].distance + s.cell.y}
			}
		}
	}
	for i, water := range nearest {
		if water.distance > 0 {
			rise := max(s.patch.Heights.Data[i]-water.level, leastBank*(water.distance-s.cell.x), tiny)
			s.details[i].depth = max(-rise, highAndDry)
		}
	}
}
