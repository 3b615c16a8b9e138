package geomorph

import (
	"math"
	"math/bits"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// A slopeLaw holds what decides the slope at one sample. Heights are metres, and
// lengths cells.
type slopeLaw struct {
	// target is the height that the ground would have if nothing wore it.
	target float32
	// reach is the length over which the ground regains its target.
	reach float32
	// limit is the rise per cell that the slope approaches.
	limit float32
	// least is the rise per cell that keeps a plain draining.
	least float32
	datum float32
}

// A marcher builds a surface upward from its outlets by fast marching (Sethian
// 1996). Each sample stands as high as its own slope allows above the lowest way
// down, so slopes meet in sharp ridges, and no hollow is left.
type marcher struct {
	*network
	laws []slopeLaw
	beds *column // nil if the rock is all alike
	sea  float32
	// unit is a usual rise per cell, which keeps powers of slopes within range.
	unit float32
	// lower has a bit for each neighbour that was settled before a sample.
	lower []uint8
}

// rise returns the rise per cell at sample i, whose way down is at the given
// height and distance. It also returns how closely the sample follows its target.
func (m *marcher) rise(i int32, below, distance float32) (rise, follows float32) {
	s := &m.laws[i]
	reach, limit := s.reach, s.limit
	if m.beds != nil {
		strength := m.beds.strength(below - s.datum)
		reach, limit = reach/strength, limit*strength
	}
	follows = 1 / (distance + reach)
	rise = (s.target - below) * follows
	if rise <= s.least {
		return s.least, 0
	}
	// The fourth power leaves gentle slopes alone, and bends sharply at the limit.
	over := rise / limit
	over *= over
	eased := 1 / exact.Sqrt(exact.Sqrt(1+float32(over*over)))
	return rise * eased, follows * eased
}

// march computes z upward from the outlets, which are marked in the state and already have
// their heights. The queue's buckets span lo to hi.
func (m *marcher) march(z []float32, lo, hi float32) {
	state, q, perMetre := m.state, &m.queue, (buckets-1)/max(hi-lo, 1e-20)
	push := func(i int32) {
		q.slots[i] = int32(exact.Clamp((z[i]-lo)*perMetre, 0, buckets-1))
		q.push(i)
	}
	ranked := m.queueOutlets(push)
	for _, i := range m.order[:ranked] {
		m.lower[i] = 0
	}
	for rank := ranked; rank < len(m.order); rank++ {
		i := q.pop()
		near := m.neighbours(i)
		var flags uint64 // a byte for each neighbour
		for k, j := range &near {
			flags |= uint64(state[j]) << (8 * k)
		}
		lower, found := gather(flags/settled), gather(flags/unfound)
		if state[i]&outlet != 0 {
			lower = 0
		} else if lower&0b1111 != 0 {
			z[i] = min(z[i], m.acrossFacet(i, z, &near, lower))
		}
		m.order[rank], m.lower[i] = i, lower
		state[i] |= settled
		below := max(z[i], m.sea)
		for ; found != 0; found &= found - 1 {
			k := bits.TrailingZeros8(found) & 7
			if j := near[k]; state[j]&unfound != 0 { // on a narrow world that wraps, it may be there twice
				state[j] ^= unfound
				rise, _ := m.rise(j, below, distances[k])
				z[j] = below + float32(rise*distances[k])
				push(j)
			}
		}
	}
}

// gather packs the lowest bit of each of eight bytes into one byte.
func gather(bytes uint64) uint8 { return uint8(bytes & 0x0101010101010101 * 0x0102040810204080 >> 56) }

// cornersOf gives the two corners that flank each side in around.
var cornersOf = [4][2]int{{4, 6}, {5, 7}, {4, 5}, {6, 7}}

// acrossFacet returns the height of a sample whose way down passes between its
// lowest side and a corner, so that slopes can face in any direction.
func (m *marcher) acrossFacet(i int32, z []float32, near *[8]int32, lower uint8) float32 {
	side, lowest := float32(math.MaxFloat32), 0
	for k := range 4 {
		if lower>>k&1 != 0 && z[near[k]] < side {
			side, lowest = z[near[k]], k
		}
	}
	corner := side
	for _, k := range cornersOf[lowest] {
		if lower>>k&1 != 0 {
			corner = min(corner, z[near[k]])
		}
	}
	side = max(side, m.sea)
	across := side - max(corner, m.sea)
	rise, follows := m.rise(i, side, 1)
	// A sample that follows its target has the target's slope across as well.
	squared := float32(rise*rise) - float32(across*across*(1-float32(follows*follows)))
	if squared < float32(across*across*(1-follows)) {
		return math.MaxFloat32 // the way down is the corner itself
	}
	return side + exact.Sqrt(squared)
}

// accumulate finds the catchments of a marched surface. Water fans out over open
// slopes, and keeps to one channel once it drains the given number of cells.
func (m *marcher) accumulate(z []float32, channel float32) {
	m.rain()
	perUnit := 1 / m.unit
	for _, i := range slices.Backward(m.order) {
		if m.lower[i] == 0 {
			m.receiver[i] = i
			continue
		}
		near, area := m.neighbours(i), m.area[i]
		var weights [8]float32
		var sum, steepest float32
		receiver, jitters := i, m.jitters(i)
		for lower := m.lower[i]; lower != 0; lower &= lower - 1 {
			k := bits.TrailingZeros8(lower) & 7
			slope := max((z[i]-z[near[k]])*perDistance[k>>2]*perUnit, 1e-6)
			if seems := slope * jitter(jitters, k); seems > steepest {
				steepest, receiver = seems, near[k]
			}
			weights[k] = float32(slope * slope * slope)
			sum += weights[k]
		}
		m.receiver[i] = receiver
		if receiver == i {
			continue
		}
		if area >= channel {
			m.area[receiver] += area
			continue
		}
		share := area / sum
		for lower := m.lower[i]; lower != 0; lower &= lower - 1 {
			k := bits.TrailingZeros8(lower) & 7
			m.area[near[k]] += float32(share * weights[k])
		}
	}
}
