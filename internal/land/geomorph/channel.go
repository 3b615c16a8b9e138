package geomorph

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A reach is the stretch of a stream between two stations.
type reach struct {
	from, to *station
	// corner is the sample of the result from which its places are counted, and
	// bounds the samples that it may change.
	corner image.Point
	bounds image.Rectangle
}

// A chisel carves streams into a result.
type chisel struct {
	routed level
	// cells counts the result's cells, and cell is their size in metres. scale is how
	// many of them fit in one cell of the routed level.
	cells image.Point
	scale point
	cell  float32
	// notchWidth is how far to each side a valley is notched, in metres.
	notchWidth float32
	banks      bankNoise
}

// carveStreams cuts each stream's valley, banks and bed into g. It updates the
// levels of lakes, and sets the depths of rivers. Either may be nil.
func (d *drainage) carveStreams(
	ctx context.Context, routed level, cells image.Point, g *ground, lake, river *grid,
) error {
	const rowsPerBand = 48
	c := chisel{routed: routed, cells: cells, cell: float32(g.height.Cell)}
	c.scale = point{float32(cells.X) / float32(routed.cells.X), float32(cells.Y) / float32(routed.cells.Y)}
	const notchCells, inSoil = 1.1, 3.1
	c.notchWidth = exact.Lerp(notchCells, inSoil, routed.smoothedSoil()) * routed.cell
	c.banks = routed.newBankNoise(cells, c.cell)
	r := g.height.Rect
	bands := make([][]reach, (r.Dy()+rowsPerBand-1)/rowsPerBand)
	for i := range d.streams {
		c.eachReach(&d.streams[i], r, func(re reach) {
			for b := (re.bounds.Min.Y - r.Min.Y) / rowsPerBand; b <= (re.bounds.Max.Y-1-r.Min.Y)/rowsPerBand; b++ {
				bands[b] = append(bands[b], re)
			}
		})
	}
	newCuts := func() []channelCut { return make([]channelCut, rowsPerBand*r.Dx()) }
	return work.EachWith(ctx, len(bands), newCuts, func(cuts []channelCut, b int) error {
		band := image.Rect(r.Min.X, r.Min.Y+b*rowsPerBand, r.Max.X, r.Min.Y+(b+1)*rowsPerBand).Intersect(r)
		first := g.height.Index(band.Min.X, band.Min.Y)
		z := g.height.Data[first:][:band.Dx()*band.Dy()]
		var touched image.Rectangle
		for _, re := range bands[b] {
			c.cut(re, band, z, cuts)
			touched = touched.Union(re.bounds.Intersect(band))
		}
		for y := touched.Min.Y; y < touched.Max.Y; y++ {
			for i := g.height.Index(touched.Min.X, y); i < g.height.Index(touched.Max.X, y); i++ {
				if cut := &cuts[i-first]; cut.lowered > 0 || cut.hasNoise {
					c.apply(*cut, g, i, lake, river)
					*cut = channelCut{} // for the next band
				}
			}
		}
		return nil
	})
}

// eachReach visits the reaches of a stream that touch r.
func (c chisel) eachReach(s *stream, r image.Rectangle, visit func(reach)) {
	all := c.samplesWithin(s.least, s.most, max(c.banksWidth(s.largest), c.brink(s.largest.width, s.largest.depth), c.notchWidth))
	c.eachRepeat(all, r, func(corner image.Point) {
		for i := range len(s.stations) - 1 {
			a, b := &s.stations[i], &s.stations[i+1]
			metres := max(c.bedReach(a, b), c.notchReach(a, b))
			if metres == 0 {
				continue
			}
			bounds := c.samplesWithin(point{min(a.x, b.x), min(a.y, b.y)}, point{max(a.x, b.x), max(a.y, b.y)}, metres)
			if within := bounds.Add(corner).Intersect(r); !within.Empty() {
				visit(reach{a, b, corner, within})
			}
		}
	})
}

// samplesWithin returns the result's samples within a distance in metres of a box on the routed level.
func (c chisel) samplesWithin(least, most point, metres float32) image.Rectangle {
	wide := metres/c.routed.cell + 0.01
	sample := func(v, scale float32) int { return int(math.Floor(float64(v)*float64(scale))) + 1 }
	return image.Rectangle{
		image.Pt(sample(least.x-wide, c.scale.x), sample(least.y-wide, c.scale.y)),
		image.Pt(sample(most.x+wide, c.scale.x), sample(most.y+wide, c.scale.y)),
	}
}

// eachRepeat visits the shifts at which bounds overlaps r: none or one, unless the terrain wraps.
func (c chisel) eachRepeat(bounds, r image.Rectangle, visit func(corner image.Point)) {
	var first, last image.Point // periods
	if c.routed.Tileable {
		period := func(v, n int) int { return (v - exact.Mod(v, n)) / n }
		first = image.Pt(period(r.Min.X-bounds.Max.X, c.cells.X)+1, period(r.Min.Y-bounds.Max.Y, c.cells.Y)+1)
		last = image.Pt(period(r.Max.X-bounds.Min.X, c.cells.X), period(r.Max.Y-bounds.Min.Y, c.cells.Y))
	}
	for y := first.Y; y <= last.Y; y++ {
		for x := first.X; x <= last.X; x++ {
			if corner := image.Pt(x*c.cells.X, y*c.cells.Y); bounds.Add(corner).Overlaps(r) {
				visit(corner)
			}
		}
	}
}

// notchReach returns how many metres from a reach its valley's V changes the ground. A
// result as coarse as the routed level cannot show one.
func (c chisel) notchReach(a, b *station) float32 {
	const faintest = 0.02
	if max(a.notch, b.notch) > faintest && c.cell < c.routed.cell {
		return c.notchWidth
	}
	return 0
}

// cut records in cuts how one reach changes a band, whose heights are z.
func (c chisel) cut(re reach, band image.Rectangle, z []float32, cuts []channelCut) {
	const spurShare = 0.55 // of the V's depth; no more is taken off a spur in its way
	a, b, r := re.from, re.to, re.bounds.Intersect(band)
	along := b.minus(a.point).times(c.routed.cell)
	perLength, bed, notch := 1/max(along.dot(along), 1e-20), c.bedReach(a, b), c.notchReach(a, b)
	left := along.turned().times(-exact.Sqrt(perLength))
	farthest, isWet := max(bed, notch), a.wet > 0 && b.wet > 0
	shown, perNotch := min(c.routed.cell/c.cell-1, 1), 1/c.notchWidth
	deepest := float32(spurShare * c.notchWidth)
	metresFrom := func(i int, scale, from float32) float32 {
		return float32((float64(i)/float64(scale) - float64(from)) * float64(c.routed.cell))
	}
	// Counting from a sample that is the same in every window keeps the bits the same.
	anchor := int(float64(a.x) * float64(c.scale.x))
	startX, stepX := metresFrom(anchor, c.scale.x, a.x), c.routed.cell/c.scale.x
	for y := r.Min.Y; y < r.Max.Y; y++ {
		p, first := point{y: metresFrom(y-re.corner.Y, c.scale.y, a.y)}, (y-band.Min.Y)*band.Dx()-band.Min.X
		for x := r.Min.X; x < r.Max.X; x++ {
			p.x = startX + float32(float32(x-re.corner.X-anchor)*stepX)
			beside := min(p.dot(along)*perLength, 1)
			t := max(beside, 0)
			off := p.minus(along.times(t))
			squared := off.dot(off)
			if squared >= farthest*farthest {
				continue
			}
			// Upstream of a reach its level goes on rising, or its end would cut a step there.
			distance, cut, above := exact.Sqrt(squared), &cuts[first+x], z[first+x]-exact.Lerp(a.level, b.level, beside)
			sides := exact.Lerp(a.sides, b.sides, t)
			if excess := above - a.depth - float32(sides*distance); distance < notch && excess > cut.lowered {
				u, excess := float32(distance*perNotch), min(excess, float32(sides*deepest))
				within := exact.Smoothstep(1, 0, float32(u*u))
				cut.lowered = max(cut.lowered, shown*exact.Lerp(a.notch, b.notch, t)*within*excess)
			}
			if distance >= bed {
				continue
			}
			width, depth := exact.Lerp(a.width, b.width, t), exact.Lerp(a.depth, b.depth, t)
			if !cut.hasNoise {
				cut.noise, cut.hasNoise = c.banks.at(x, y), true
			}
			if !isWet {
				c.cutGully(cut, width, depth, distance)
				continue
			}
			at := station{level: exact.Lerp(a.level, b.level, t), width: width, depth: depth, sunk: exact.Lerp(a.sunk, b.sunk, t)}
			toTheLeft := off.dot(left) / max(distance, 1e-20)
			c.cutRiver(cut, &at, toTheLeft*exact.Lerp(a.bend, b.bend, t), distance, above)
		}
	}
}
