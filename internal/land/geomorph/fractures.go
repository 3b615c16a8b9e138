package geomorph

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// fault crushes the rock along each fault, and shifts the ground beside it.
func (l level) fault(g geology) {
	const (
		valleysApart = 14
		softening    = 2   // log2 of the strength lost in the crushed zone
		offset       = 0.3 // of the beds, as a share of the spacing
	)
	amount, spacing := float32(l.Faults), l.routedSpacing()/l.cell
	if amount == 0 {
		return
	}
	apart := float32(valleysApart * spacing)
	set := fractureSet{seed: l.seed(faultStream, -1), spacing: apart, length: 1.6 * apart, width: apart / 2}
	crushed := max(0.4*l.spacing()/l.cell, 1.2) // cells to each side
	l.eachFracture(g.hardness, set, func(i int, c crack) {
		away, size := exact.Abs(c.across), float32(amount*c.size)
		g.hardness.Data[i] -= float32(softening * size * exact.Smoothstep(crushed, 0, away))
		shift := float32(size * exact.Clamp(c.across, -1, 1) * exact.Smoothstep(set.width, 0, away))
		g.throw.Data[i] += shift
		g.datum.Data[i] += float32(offset * shift * l.spacing())
	})
}

// joints returns how deeply the cracks of this level's scale have weathered, from 0 to 1.
func (l level) joints(r image.Rectangle) *grid {
	depth, amount := l.grid(r), float32(l.Faults)
	if amount == 0 {
		return depth
	}
	set := fractureSet{seed: l.seed(jointStream, l.index), spacing: 22, length: 26, width: 1.8}
	l.eachFracture(depth, set, func(i int, c crack) {
		depth.Data[i] = max(depth.Data[i], amount*c.size*(1-exact.Abs(c.across)/set.width))
	})
	return depth
}

// A fractureSet is straight cracks that lie one to each square of a lattice.
type fractureSet struct {
	seed uint64
	// spacing is the side of a square, and length and width the most that a crack
	// reaches along and to each side, all in cells.
	spacing, length, width float32
}

// A crack is where a sample lies in relation to one fracture.
type crack struct {
	// across is the signed distance from the fracture, in cells. size is 0 at the tips and at most 1.
	across, size float32
}

// eachFracture calls visit for every sample of g that a fracture reaches. The
// fractures of one sample come in the same order in any window.
func (l level) eachFracture(g *grid, set fractureSet, visit func(i int, c crack)) {
	squares := image.Pt(math.MaxInt32, math.MaxInt32) // the lattice's period
	span, per := image.Pt(1, 1).Mul(max(int(set.spacing*256), 256)), image.Pt(256, 256)
	if l.Tileable {
		squares = image.Pt(max(int(float32(l.cells.X)/set.spacing), 1), max(int(float32(l.cells.Y)/set.spacing), 1))
		span, per = l.cells, squares
	}
	square := func(at, span, per int) int { return int(math.Floor(float64(at) * float64(per) / float64(span))) }
	start := func(i, span, per int) int { return int(math.Floor(float64(i) * float64(span) / float64(per))) }
	const rowsPerBand = 64
	r, strike := g.Rect.Add(l.corner()), l.strike()
	bands := (r.Dy() + rowsPerBand - 1) / rowsPerBand
	work.Jobs(bands, func(b int) {
		band := image.Rect(r.Min.X, r.Min.Y+b*rowsPerBand, r.Max.X, r.Min.Y+(b+1)*rowsPerBand).Intersect(r)
		near := band.Inset(-int(set.length+set.width) - 2)
		for j := square(near.Min.Y, span.Y, per.Y) - 1; j <= square(near.Max.Y, span.Y, per.Y); j++ {
			for i := square(near.Min.X, span.X, per.X) - 1; i <= square(near.Max.X, span.X, per.X); i++ {
				random := rng(exact.Seed(exact.Seed(set.seed, uint64(exact.Mod(i, squares.X))), uint64(exact.Mod(j, squares.Y))))
				middle := image.Pt(start(i, span.X, per.X), start(j, span.Y, per.Y))
				middle = middle.Add(image.Pt(int(random.next()*set.spacing), int(random.next()*set.spacing)))
				set.draw(&random, strike, band.Sub(middle), func(p image.Point, c crack) {
					visit((p.Y+middle.Y-r.Min.Y)*r.Dx()+p.X+middle.X-r.Min.X, c)
				})
			}
		}
	})
}

// draw visits the samples in r that a fracture about (0, 0) reaches.
func (set fractureSet) draw(random *rng, strike float32, r image.Rectangle, visit func(image.Point, crack)) {
	const (
		alongStrike = 0.6 // the share that follow the strike
		conjugate   = 65  // the angle at which the others cross it
		scatter     = 9
	)
	angle := strike + random.between(-scatter, scatter)
	if random.next() > alongStrike {
		angle += conjugate
	}
	if random.next() < 0.5 {
		angle += 180
	}
	along, size := heading(angle), random.between(0.35, 1)
	length := float32(size * set.length)
	reach := image.Pt(int(float32(exact.Abs(along.x)*length)+set.width)+1, int(float32(exact.Abs(along.y)*length)+set.width)+1)
	r = r.Intersect(image.Rectangle{reach.Mul(-1), reach.Add(image.Pt(1, 1))})
	for y := r.Min.Y; y < r.Max.Y; y++ {
		from, to := r.Min.X, r.Max.X
		if exact.Abs(along.y) > 0.1 {
			middle, half := float32(y)*along.x/along.y, set.width/exact.Abs(along.y)
			from, to = max(from, int(middle-half)-1), min(to, int(middle+half)+2)
		}
		for x := from; x < to; x++ {
			p := point{float32(x), float32(y)}
			t, across := p.dot(along)/length, p.dot(along.turned())
			if exact.Abs(t) < 1 && exact.Abs(across) < set.width {
				visit(image.Pt(x, y), crack{across, size * (1 - float32(t*t))})
			}
		}
	}
}
