package geomorph

import (
	"context"
	"encoding/binary"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

const (
	// gullyLength is how many cells water is followed. Capping it is what lets a
	// window be made alone (Schott et al. 2024), and coarser levels have the rest.
	gullyLength = 7
	// fullGully is the catchment, in cells, beyond which a gully grows no more.
	// The sum of eight such catchments fits in a byte.
	fullGully = 31
	// cutLength is how many cells upstream a cut is felt.
	cutLength = 3
)

// valleyShare is 1 on a level that still has valleys to add, and 0 below their spacing.
func (l level) valleyShare() float32 {
	const none, all = -3.6, -2.2 // log2 of the cell over the spacing
	return exact.Smoothstep(none, all, log2(l.cell/l.spacing()))
}

// rillShare is how strongly this level cuts rills into steep slopes: in full just below the
// valleys, and not at all three levels further down.
func (l level) rillShare() float32 {
	const none, all = -6, -3.5
	return float32(l.Gullies) * exact.Smoothstep(none, all, log2(l.cell/l.spacing()))
}

// showers is how many passes of runoff cut this level.
func (l level) showers() int {
	switch {
	case l.valleyShare() > 0.5:
		return 3
	case l.valleyShare() > 0 || l.rillShare() > 0.1:
		return 1
	}
	return 0
}

// widenings is how many cells to each side a cut pulls the slopes down. Rills are too small for that.
func (l level) widenings() int { return l.showers() - 1 }

func (l level) showerHalo() int { return gullyLength + cutLength + l.widenings() + 3 }

// runoff returns how deeply water cuts at each sample: about 1 in a full valley.
func (l level) runoff(ctx context.Context, g *ground) (*grid, error) {
	const (
		rillDepth, valleysPerDistrict = 4.5, 5
		// Rills need thin soil, and a slope between these shares of the talus.
		onSoil, gentlest, steepest = 0.2, 0.25, 0.92
		// Rills come in districts, which Gullies enlarges. The depth of valleys varies less.
		fewDistricts, manyDistricts                   = 0.4, -0.9
		weakestRills, strongestRills                  = 0.1, 1.3
		valleysVary, weakestValleys, strongestValleys = 0.6, 0.6, 1.2
	)
	districts := noise.Options{Scale: valleysPerDistrict * l.Spacing, Octaves: 3}
	vigour, err := l.pattern(ctx, gullyStream, districts, g.height.Rect)
	if err != nil {
		return nil, err
	}
	// One shower must do the work of several.
	valleys, rills := float32(l.maturity()*l.valleyShare()), l.maturity()*l.rillShare()*rillDepth
	if l.showers() == 1 {
		valleys *= 2
	} else {
		rills /= 2
	}
	threshold, perTalus := float32(exact.Lerp(fewDistricts, manyDistricts, l.Gullies)), 1/(l.talus()*l.cell)
	z, width, sea := g.height.Data, vigour.Rect.Dx(), l.sea()
	eachInner(vigour, func(from, to int) {
		for i := from; i < to; i++ {
			cover, district := g.cover.Data[i], vigour.Data[i]
			thin := exact.Lerp(onSoil, 1, fading(cover, -soilCover/3, 2*soilCover/3))
			steep := 1 - fading(gradient(z, i, width)*perTalus, gentlest, steepest)
			scored := rills * thin * steep * exact.Clamp(2*(district-threshold), weakestRills, strongestRills)
			cut := max(valleys*exact.Clamp(1+float32(valleysVary*district), weakestValleys, strongestValleys), scored)
			vigour.Data[i] = cut * fading(cover, soilCover, buriedCover)
			if z[i] < sea {
				vigour.Data[i] = 0
			}
		}
	})
	return vigour, nil
}

// A shower is one pass of runoff over a window. Its slices have an entry for each sample.
type shower struct {
	level
	height *grid
	// ways has one bit set for each sample: its receiver's index in around. area is its catchment.
	ways, area, nextArea []byte
	// falls is the drop per cell to the receiver, and shares is the part of that drop that water cuts away.
	falls, shares, cut, nextCut []float32
}

// gully lets water gather and cut. Each sample falls toward its receiver as far
// as its reach says, as in a carver, so no gully cuts below its way out.
func (l level) gully(g *ground, vigour *grid) {
	const tail = 8 // bytes are read eight at a time
	r, samples := vigour.Rect, len(vigour.Data)
	s := shower{
		level: l, height: g.height,
		ways: make([]byte, samples+tail), area: make([]byte, samples+tail), nextArea: make([]byte, samples+tail),
		falls: l.grid(r).Data, shares: l.grid(r).Data, cut: l.grid(r).Data, nextCut: l.grid(r).Data,
	}
	for nth := range l.showers() {
		s.findWays(l.seed(gullyStream, nth+l.index<<8))
		clear(s.area)
		for range gullyLength {
			s.gather()
		}
		s.cutDown(vigour.Data)
		for range l.widenings() {
			s.widen()
		}
		const blurred = 0.5 // a gully one sample wide would show the grid
		z, cut, width := g.height.Data, s.cut, r.Dx()
		eachInner(vigour, func(from, to int) {
			for i := from; i < to; i++ {
				z[i] -= cut[i] - float32(blurred*crest(cut, i, width))
			}
		})
	}
}

// findWays picks each sample's receiver, and sets the falls. A random choice keeps gullies off the grid's directions.
func (s *shower) findWays(seed uint64) {
	z, width, corner := s.height.Data, s.height.Rect.Dx(), s.height.Rect.Min.Add(s.corner())
	period := math.MaxInt
	if s.Tileable {
		period = s.cells.X
	}
	eachInner(s.height, func(from, to int) {
		at := s.wrapped(corner.Add(image.Pt(1, from/width)))
		row := exact.Seed(seed, uint64(at.Y))
		for i := from; i < to; i, at.X = i+1, at.X+1 {
			if at.X == period {
				at.X = 0
			}
			east, south := z[i-1]-z[i+1], z[i-width]-z[i+width]
			// The receiver is a side or the corner next to it, with odds that follow the slope's direction.
			random := float32(float32(int32(exact.Scramble(row+uint64(at.X))>>48)) / (1 << 16))
			dx := sign(east) &^ signMask(exact.Abs(east)-float32(exact.Abs(south)*random))
			dy := sign(south) &^ signMask(exact.Abs(south)-float32(exact.Abs(east)*random))
			way := wayOf[(3*dy+dx+4)&15]
			s.ways[i], s.falls[i] = 1<<way, max(z[i]-z[i+dy*width+dx], 0)*perDistance[way>>2&1]
		}
	})
}

// wayOf gives the index in around of each step, from north-west to south-east.
var wayOf = [16]uint8{7, 3, 6, 1, 0, 0, 5, 2, 4}

// gather moves the catchments one step downstream. It works on eight samples at once, a byte each.
func (s *shower) gather() {
	const ones = 0x0101010101010101
	width, ways, area, next := s.height.Rect.Dx(), s.ways, s.area, s.nextArea
	from := func(j, way int) uint64 {
		return binary.LittleEndian.Uint64(area[j:]) & (binary.LittleEndian.Uint64(ways[j:]) >> way & ones * fullGully)
	}
	eachInner(s.height, func(first, end int) {
		for i := first; i < end; i += 8 {
			sum := ones + from(i-1, 0) + from(i+1, 1) + from(i-width, 2) + from(i+width, 3) +
				from(i-width-1, 4) + from(i-width+1, 5) + from(i+width-1, 6) + from(i+width+1, 7)
			over := (sum>>5 | sum>>6 | sum>>7) & ones
			sum = (sum | over*fullGully) & (ones * fullGully)
			if i+8 <= end {
				binary.LittleEndian.PutUint64(next[i:], sum)
				continue
			}
			for k := range end - i { // the next row is another goroutine's
				next[i+k] = byte(sum >> (8 * k))
			}
		}
	})
	s.area, s.nextArea = next, area
}

// cutDown sets how far each sample is lowered.
func (s *shower) cutDown(vigour []float32) {
	const (
		fullReach = 1.4  // cells
		onRidges  = 0.15 // subtracted from the square root of every catchment, so that ridges are not cut
		steepest  = 1.2  // a gradient; cliffs are cut no faster
	)
	var reaches [fullGully + 1]float32
	for a := range reaches {
		reaches[a] = fullReach * max(exact.Sqrt(float32(a)/fullGully)-onRidges, 0)
	}
	var offsets [1 << 8]int
	for k, d := range around {
		offsets[1<<k] = d[1]*s.height.Rect.Dx() + d[0]
	}
	falls, shares, ways := s.falls, s.shares, s.ways
	eachInner(s.height, func(from, to int) {
		for i := from; i < to; i++ {
			reach := float32(vigour[i] * reaches[s.area[i]&fullGully])
			falls[i], shares[i] = min(falls[i], steepest*s.cell), reach/(1+reach)
			s.cut[i] = falls[i] * shares[i]
		}
	})
	for range cutLength {
		cut, next := s.cut, s.nextCut
		eachInner(s.height, func(from, to int) {
			for i := from; i < to; i++ {
				next[i] = (cut[i+offsets[ways[i]]] + falls[i]) * shares[i]
			}
		})
		s.cut, s.nextCut = next, cut
	}
}

// widen lowers the ground beside each cut, so that the showers together steepen no slope much past the talus.
func (s *shower) widen() {
	cut, next, width := s.cut, s.nextCut, s.height.Rect.Dx()
	talus, share := float32(s.talus()*s.cell), 2/float32(s.showers())
	eachInner(s.height, func(from, to int) {
		for i := from; i < to; i++ {
			slack := float32(share * max(talus-s.falls[i], talus/10))
			sides := maxOfCuts(cut[i-1], cut[i+1], cut[i-width], cut[i+width])
			corners := maxOfCuts(cut[i-width-1], cut[i-width+1], cut[i+width-1], cut[i+width+1])
			next[i] = max(cut[i], sides-slack, corners-float32(math.Sqrt2*slack))
		}
	})
	s.cut, s.nextCut = next, cut
}

// maxOfCuts is a faster max for floats that are not negative, which sort as their bits do.
func maxOfCuts(a, b, c, d float32) float32 {
	bits := math.Float32bits
	return math.Float32frombits(max(bits(a), bits(b), bits(c), bits(d)))
}
