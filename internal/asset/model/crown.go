package model

import (
	"cmp"
	"math"
	"slices"
)

// A crown describes a tree or a bush whose leaves grow in clumps, each at the end of a limb.
type crown struct {
	// base is the height at which leaves start, and width the greatest radius.
	base, width float32
	// profile is the radius from the base to the top.
	profile curve
	// leader is the height to which the trunk runs. A bush has 0.
	leader, trunkRadius float32
	// wood says how its branches grow.
	wood skeleton

	clumps      int
	clumpRadius float32
	// twigs is the number in a clump, and sprays the number on a twig.
	twigs, sprays int
	sprayLength   float32
	// droop pulls sprays down, or up if negative.
	droop float32
}

func (c crown) grow(t *tree, r *rng) {
	s := c.wood
	s.rng, s.joints = r, []joint{{direction: up}}
	if c.leader > 0 {
		trunk := s
		trunk.crook, trunk.bow = mul(s.crook, 0.4), 0
		trunk.extend(0, r.inBall().level().scale(0.07).along(up, c.leader))
		s.joints = trunk.joints
	}
	clumps := c.placeClumps(r)
	for _, clump := range clumps {
		s.reach(clump)
	}
	for _, clump := range clumps {
		c.fill(t, &s, clump)
	}
	t.limbs = s.limbs(c.trunkRadius)
	if c.leader > 0 {
		t.trunk, t.limbs = t.limbs[0], t.limbs[1:]
	}
}

func (c crown) middle() vec { return up.scale(lerp(c.base, 1, 0.4)) }

// placeClumps spreads clumps under the crown's surface, each as far from the others as a few
// tries allow. The farthest come first, so that their limbs are the ones that others fork from.
func (c crown) placeClumps(r *rng) []vec {
	const tries = 7
	var clumps []vec
	for range c.clumps {
		var best vec
		var widest float32
		for range tries {
			height := r.between(0, 1)
			radius := mul(max(mul(c.width, c.profile.at(height))-c.clumpRadius, 0), r.between(0.55, 1.15))
			at := heading(r.between(0, 360), 0).scale(radius)
			at[1] = lerp(c.base+mul(c.clumpRadius, 0.4), 1-c.clumpRadius, height)
			gap := float32(math.MaxFloat32)
			for _, other := range clumps {
				gap = min(gap, at.sub(other).length())
			}
			if gap > widest {
				best, widest = at, gap
			}
		}
		clumps = append(clumps, best)
	}
	slices.SortStableFunc(clumps, func(a, b vec) int { return cmp.Compare(b.length(), a.length()) })
	return clumps
}

// fill grows the twigs of a clump, mostly on its outer side, and their sprays.
func (c crown) fill(t *tree, s *skeleton, clump vec) {
	r := s.rng
	away := clump.sub(c.middle()).unit()
	radius, tint := r.about(c.clumpRadius, 0.25), r.vary(grey(0.88), 0.1)
	for range c.twigs {
		out := r.direction().along(away, 0.5).along(up, 0.2).unit()
		to := clump.along(out.times(vec{1, 0.7, 1}), mul(radius, r.between(0.45, 0.9)))
		to[1] = max(to[1], mul(c.sprayLength, 0.3))
		tip := s.joints[s.reach(to)]
		for range c.sprays {
			direction := tip.direction.scale(0.4).along(out, 0.4).add(r.direction()).times(vec{1, 0.7, 1}).along(up, -c.droop).unit()
			t.sprays = append(t.sprays, spray{
				foot: tip.at.mix(s.joints[tip.parent].at, r.between(0, 0.6)), direction: direction,
				facing: out.along(up, 0.6).along(r.direction(), 0.6), length: r.about(c.sprayLength, 0.22),
				outward: out.scale(0.7).along(away, 0.7).along(up, 0.45).unit(),
				tint:    r.vary(tint, 0.06), cell: r.below(twigCells),
			})
		}
	}
}
