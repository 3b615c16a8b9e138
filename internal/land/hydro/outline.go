package hydro

import (
	"image"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// Outline returns the lakes whose shores are where a grid passes through 0, by
// marching squares. The grid is negative in the water, and spans the extent. levels
// has the same samples, and gives each lake's level. The grid's edge closes a lake.
func Outline(shore, levels *heightmap.Grid, extent [2]float64) (lakes []Lake) {
	t := tracer{shore: shore, extent: extent, crossed: map[image.Point]bool{}}
	var islands [][]Place
	for y := shore.Rect.Min.Y; y < shore.Rect.Max.Y; y++ {
		for x := shore.Rect.Min.X; x < shore.Rect.Max.X; x++ {
			at := image.Pt(x, y)
			if !t.isWet(at) || t.isWet(at.Add(west)) || t.crossed[at] {
				continue
			}
			if ring := t.ring(at); plane.Area(ring) > 0 {
				lakes = append(lakes, Lake{Level: levels.At(x, y), Outline: ring})
			} else if plane.Area(ring) < 0 {
				islands = append(islands, ring)
			}
		}
	}
	for _, island := range islands {
		// A lake on an island comes after the lake around it.
		for i, lake := range slices.Backward(lakes) {
			if plane.Area(lake.Outline) > -plane.Area(island) && plane.Contains(lake.Outline, island[0]) {
				lakes[i].Islands = append(lakes[i].Islands, island)
				break
			}
		}
	}
	return lakes
}

var west = image.Pt(-1, 0)

type tracer struct {
	shore  *heightmap.Grid
	extent [2]float64
	// crossed marks the wet samples whose western shore is in a ring already.
	crossed map[image.Point]bool
}

func (t tracer) isWet(p image.Point) bool { return p.In(t.shore.Rect) && t.shore.At(p.X, p.Y) < 0 }

// ring follows the shore from the west of a wet sample, with the water on its right.
func (t tracer) ring(start image.Point) (ring []Place) {
	for at, out := start, west; ring == nil || at != start || out != west; {
		if out == west {
			t.crossed[at] = true
		}
		if p := t.crossing(at, out); ring == nil || p != ring[len(ring)-1] && p != ring[0] {
			ring = append(ring, p)
		}
		switch ahead := image.Pt(-out.Y, out.X); {
		case !t.isWet(at.Add(ahead)):
			out = ahead
		case !t.isWet(at.Add(ahead).Add(out)):
			at = at.Add(ahead)
		default:
			at, out = at.Add(ahead).Add(out), ahead.Mul(-1)
		}
	}
	return ring
}

// FineOutline is like [Outline], and follows the shore more closely between the samples of a coarse grid.
func FineOutline(shore, levels *heightmap.Grid, extent [2]float64) []Lake {
	t, lakes := tracer{shore: shore, extent: extent}, Outline(shore, levels, extent)
	for i, lake := range lakes {
		lakes[i].Outline = t.refined(lake.Outline)
		for k, island := range lake.Islands {
			lake.Islands[k] = t.refined(island)
		}
	}
	return lakes
}

// refined adds a point to the middle of each edge, and moves it onto the curve on which
// the interpolated grid is 0. An edge along the grid's border has no such curve, and stays.
func (t tracer) refined(ring []Place) (finer []Place) {
	const farthest = 0.3 // of the edge's length
	r := t.shore.Rect
	at := func(p Place) float64 {
		x, y := p[0]*float64(r.Dx()-1)/t.extent[0], p[1]*float64(r.Dy()-1)/t.extent[1]
		return float64(exact.BilinearClamped(t.shore.Data, r, float64(r.Min.X)+x, float64(r.Min.Y)+y))
	}
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		middle, aside := a.Toward(b, 0.5), b.Minus(a).Right().Times(farthest)
		wet, dry := middle.Plus(aside), middle.Minus(aside)
		finer = append(finer, a)
		if box := (plane.Box{Max: t.extent}); box.Holds(wet) && box.Holds(dry) && at(wet) < 0 && at(dry) > 0 {
			if at(middle) < 0 {
				wet = middle
			} else {
				dry = middle
			}
			finer = append(finer, wet.Toward(dry, at(wet)/(at(wet)-at(dry))))
		}
	}
	return finer
}

// crossing returns where the shore lies between a wet sample and the dry one beside it.
func (t tracer) crossing(wet, out image.Point) Place {
	share, r := 0.0, t.shore.Rect
	if dry := wet.Add(out); dry.In(r) {
		depth := float64(t.shore.At(wet.X, wet.Y))
		share = depth / (depth - float64(t.shore.At(dry.X, dry.Y)))
	}
	along := func(i, step, samples int, length float64) float64 {
		return float64((float64(i) + float64(share*float64(step))) * length / float64(samples-1))
	}
	return Place{along(wet.X-r.Min.X, out.X, r.Dx(), t.extent[0]), along(wet.Y-r.Min.Y, out.Y, r.Dy(), t.extent[1])}
}
