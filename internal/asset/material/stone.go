package material

import (
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// stones is a fall of pebbles or of broken rock.
type stones struct {
	where  sowing
	size   span
	colors ramp
	// worn stones are rounded by water, and the others have facets.
	worn bool
	// flatness is a stone's thickness as a share of its width.
	flatness span
	// sunk is the share of that thickness that is below what the stone rests on.
	sunk float32
	// dust is how much they take the colour of the soil, most of all at their feet.
	dust float32
	// marks is the strength of the speckles and stains on them.
	marks float32
	// rolls is how many nearby places each tries, to settle in the lowest. It packs a heap.
	rolls     int
	roughness float32
}

// A facet is a side of a stone.
type facet struct {
	outward         vec
	distance, slope float32
	// tone is how much lighter it has weathered.
	tone float32
}

const stoneFacets = 7

// A stone is convex, and hides only what is lower than itself.
type stone struct {
	box
	kind   *stones
	facets [stoneFacets]facet
	// It rests on a plane of height base and gradient tilt. Its top is two planes that fall away along ridge.
	base, thickness float32
	tilt, ridge     vec
	color           rgb
	// The strengths of the marks on its skin. Its bands repeat along grain.
	speckles, stains, bands float32
	grain                   vec
	// chipped is how far its faces stray from planes, in metres.
	chipped float32
}

func (k stones) paint(c *canvas) {
	places := c.sow(k.where)
	all := make([]stone, len(places))
	for i, p := range places {
		all[i] = k.shape(c.rng, p)
	}
	if k.rolls > 0 {
		// In a heap the small stones sift down, and leave the large ones on top.
		slices.SortStableFunc(all, func(a, b stone) int { return a.layer() - b.layer() })
	}
	heap := c.heap()
	var scratch stroke
	for i := range all {
		all[i].settle(heap, c.rng)
		heap.paintRows(&all[i], &scratch, -heap.size, 2*heap.size)
	}
	c.ground = newField(layoutSize, c.tile)
	for i := range c.ground.values {
		c.ground.values[i] = heap.texels[i].z
	}
	draw(c, all)
}

// layer orders stones roughly by size.
func (s *stone) layer() int { return int(s.halfLength * mad(exact.Abs(s.axis.x), 1.5, 0.5) / cm) }

// heap returns a small canvas of the ground, on which stones find their places at every size alike.
func (c *canvas) heap() *canvas {
	plain := newField(layoutSize, c.tile)
	heap := &canvas{size: layoutSize, tile: c.tile, pixel: c.tile / layoutSize, grain: plain, mottle: plain}
	heap.texels = make([]texel, len(c.ground.values))
	for i, z := range c.ground.values {
		heap.texels[i].z = z
	}
	return heap
}

func (c *canvas) heightAt(p vec) float32 {
	return c.texels[wrap(floor(p.y/c.pixel), c.size)*c.size+wrap(floor(p.x/c.pixel), c.size)].z
}

func (k *stones) shape(r *rng, p vec) stone {
	length := float32(r.graded(k.size) / 2)
	width := float32(length * r.between(0.45, 0.9))
	s := stone{
		box: box{p, r.direction(), length, width}, kind: k, color: r.shade(k.colors, 0.25).warmed(r.spread(0.04)),
		thickness: 2 * width * r.in(k.flatness), ridge: r.direction().times(r.between(0.05, 0.45)),
	}
	s.speckles, s.stains = k.marks*r.graded(span{0.35, 2.5}), k.marks*r.between(0.3, 1.5)
	s.bands, s.grain = k.marks*positive(r.between(-1, 1.2)), r.direction().times(r.between(1, 3)/width)
	s.chipped = lesser(width*0.12, 8*mm) * r.graded(span{0.5, 1.5})
	// The facets face all ways in turn, and touch or cut an ellipse that is a little smaller than the box.
	const seventhTurn = 1.254 // the tangent of 360°/7
	toward := r.direction()
	for i := range s.facets {
		toward = toward.veered(seventhTurn)
		out := toward.veered(r.spread(0.5))
		out = vec{out.x * width, out.y * length}.unit()
		reach := vec{out.x * length, out.y * width}.length()
		s.facets[i] = facet{out, reach * r.between(0.62, 0.92), r.graded(span{0.5, 5}), r.spread(0.3)}
		if k.worn {
			s.facets[i].distance = reach * r.between(0.68, 1.02)
		}
	}
	return s
}

// settle rests the stone on the heap.
func (s *stone) settle(heap *canvas, r *rng) {
	along, across := s.axis.times(s.halfLength*0.6), s.axis.across().times(s.halfWidth*0.6)
	start := s.centre
	for try := range s.kind.rolls + 1 {
		p := start.plus(vec{r.spread(3), r.spread(3)}.times(s.halfLength * float32(min(try, 1))))
		front, back := heap.heightAt(p.plus(along)), heap.heightAt(p.minus(along))
		left, right := heap.heightAt(p.plus(across)), heap.heightAt(p.minus(across))
		if base := lerp(max(front+back, left+right)/2, max(front, back, left, right, heap.heightAt(p)), 0.75); try == 0 || base < s.base {
			s.centre, s.base = p, base
			s.tilt = vec{(front - back) / s.halfLength, (left - right) / s.halfWidth}.times(0.5)
		}
	}
	const steepest = 0.6
	s.tilt = s.tilt.times(steepest / max(s.tilt.length(), steepest))
	s.base -= float32(s.thickness * s.kind.sunk)
}

// rounded returns how far a place is inside the outline of a worn stone, and its height there.
func (s *stone) rounded(p vec, perDistance *[stoneFacets]vec) (inside, height float32) {
	var sum float32
	for _, out := range perDistance {
		d := positive(out.dot(p))
		d *= d
		sum += float32(d * d)
	}
	square := sqrt(sum)
	return float32((1 - square) * s.halfWidth / 2), float32(sqrt(positive(1-sum)) * s.thickness)
}

// angular is like rounded for a stone with facets, and also returns the tone of the facet there.
func (s *stone) angular(p vec) (inside, height, tone float32) {
	inside = lesser(s.halfLength-exact.Abs(p.x), s.halfWidth-exact.Abs(p.y))
	height = s.thickness - exact.Abs(mad(s.ridge.y, s.halfWidth, s.ridge.dot(p)))
	lip := float32(s.thickness * 0.3)
	for i := range s.facets {
		f := &s.facets[i]
		d := f.distance - f.outward.dot(p)
		inside = lesser(inside, d)
		if side := mad(d, f.slope, lip); side < height {
			height, tone = side, f.tone
		}
	}
	return inside, height, tone
}

func (s *stone) paint(st *stroke) {
	k := s.kind
	var perDistance [stoneFacets]vec
	if k.worn {
		for i, f := range s.facets {
			perDistance[i] = f.outward.times(1 / f.distance)
		}
	}
	for i := range st.texels {
		p, t, mottle := st.place(i), &st.texels[i], st.mottle[i]
		if s.base+s.tilt.dot(p)+s.thickness < t.z {
			continue
		}
		// Broken stone flakes along its grain, in steps.
		layer := mad(mottle, 0.9, s.grain.dot(p))
		band := exact.Abs(layer-float32(floor(layer))-0.5) - 0.25
		var inside, height, tone float32
		if k.worn {
			inside, height = s.rounded(p, &perDistance)
			inside, height = mad(mottle, s.chipped/4, inside), mad(mottle, s.chipped/3, height)
		} else {
			inside, height, tone = s.angular(p)
			inside, height = mad(mottle, s.chipped*0.7, inside), mad(mad(band, 1.5, mottle*0.7), s.chipped, height)
		}
		z := s.base + s.tilt.dot(p) + height
		share := float32(st.coverage(inside) * st.coverage(2*(z-t.z)))
		if share == 0 {
			continue
		}
		marks := mad(mottle, s.stains, mad(st.grain[i], s.speckles, mad(2*band, s.bands, tone)))
		color := s.color.times(brightness(marks)).warmed(mottle * s.stains / 7)
		dust := unit(k.dust * mad(mottle, -0.6, 1.5-unit((z-t.z)/s.thickness)))
		t.cover(color.mix(t.color, dust), z, lerp(k.roughness, t.roughness, dust), share)
	}
}
