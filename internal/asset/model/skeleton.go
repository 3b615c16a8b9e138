package model

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// A joint is a point on a branch.
type joint struct {
	at, direction vec
	// parent comes earlier in the skeleton. The root is its own parent.
	parent int
	// sapRun is the distance from the root, along the wood.
	sapRun float32
}

// A skeleton is a tree's wood, grown by joining each new tip to the wood that is already there.
type skeleton struct {
	joints []joint
	rng    *rng
	// step is the distance between joints, and crook how far each strays as a share of it.
	step, crook float32
	// thrift weighs the run of sap against new wood. It is the cosine of the usual angle of a fork.
	thrift float32
	// bow bends a branch's middle up, or down if negative, by a share of its length.
	bow float32
	// bole is the height below which nothing branches.
	bole float32
}

// extend grows a branch from a joint to a place, and returns its last joint.
func (s *skeleton) extend(from int, to vec) int {
	start := s.joints[from]
	length := to.sub(start.at).length()
	control := start.at.mix(to, 0.45).along(start.direction, mul(length, 0.12)).along(up, mul(length, s.bow))
	steps := 1 + int(length/s.step)
	for i := range steps {
		t, last := share(i+1, steps), s.joints[from]
		at := start.at.mix(control, t).mix(control.mix(to, t), t)
		at = at.along(s.rng.inBall(), mul(s.crook, length/float32(steps)))
		s.joints = append(s.joints, joint{at, at.sub(last.at).unit(), from, last.sapRun + at.sub(last.at).length()})
		from = len(s.joints) - 1
	}
	return from
}

// reach grows a branch to a place from the joint that costs least, and returns its last joint.
func (s *skeleton) reach(to vec) int {
	best, least := 0, float32(math.MaxFloat32)
	for i := range s.joints {
		j := &s.joints[i]
		dx, dy, dz := to[0]-j.at[0], to[1]-j.at[1], to[2]-j.at[2]
		if cost := exact.Sqrt(mul(dx, dx)+mul(dy, dy)+mul(dz, dz)) + mul(s.thrift, j.sapRun); cost < least && j.at[1] >= s.bole {
			best, least = i, cost
		}
	}
	return s.extend(best, to)
}

// limbs returns the skeleton as lines of rings, with the trunk first. Each follows the thicker
// way at every fork. By Leonardo's rule, a branch's cross-section is the sum of those it carries.
func (s *skeleton) limbs(trunkRadius float32) [][]ring {
	load, heir := make([]float32, len(s.joints)), make([]int, len(s.joints))
	for i, j := range slices.Backward(s.joints) {
		load[i] += j.at.sub(s.joints[j.parent].at).length()
		if i == 0 {
			break
		}
		load[j.parent] += load[i]
		if heir[j.parent] == 0 || load[i] > load[heir[j.parent]] {
			heir[j.parent] = i
		}
	}
	var limbs [][]ring
	ringAt := func(i int) ring { return ring{s.joints[i].at, mul(trunkRadius, exact.Sqrt(load[i]/load[0])), white} }
	for i, j := range s.joints {
		if i == 0 || heir[j.parent] == i && j.parent != 0 {
			continue
		}
		limb := []ring{{s.joints[j.parent].at, mul(ringAt(i).radius, 1.15), white}}
		for next := i; next != 0; next = heir[next] {
			limb = append(limb, ringAt(next))
		}
		limb[len(limb)-1].radius = mul(limb[len(limb)-1].radius, 0.4)
		limbs = append(limbs, limb)
	}
	return limbs
}
