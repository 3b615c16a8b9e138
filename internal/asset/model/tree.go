package model

import (
	"cmp"
	"slices"
)

// A tree is a woody plant before it is meshed. It is about 1 m tall.
type tree struct {
	// trunk starts at the origin. A bush has none.
	trunk  []ring
	limbs  [][]ring
	sprays []spray
	// boughs, if any, replace the sprays in the middle level. Each stands for several.
	boughs []spray
	// roots is the width of the root flare around the trunk, as a share of its radius.
	roots        curve
	bark, leaves *Skin
	// barkStretch is the stretch of its tubes.
	barkStretch float32
}

// rootDepth keeps the downhill side of a trunk in the ground on a slope of 45°.
const rootDepth = 0.06

// barkTile is the most girth that one repeat of the bark covers: about a metre of a grown tree.
const barkTile = 0.078

// newRoots returns the buttresses of a root flare.
func newRoots(r *rng, flare float32) curve {
	const buttresses = 5
	var roots curve
	for range buttresses {
		roots = append(roots, r.about(flare, 0.45), r.about(mul(flare, 0.35), 0.3))
	}
	return append(roots, roots[0])
}

// A woodDetail says how finely a level meshes wood.
type woodDetail struct {
	trunkSides, trunkRings int
	// flare lists the heights of the rings in the root flare, in trunk radii.
	flare []float32
	// sideWidth is the width of a limb's faces, and tolerance how far they may stray.
	sideWidth, tolerance float32
}

var woodDetails = [Levels]woodDetail{
	{trunkSides: 20, trunkRings: 14, flare: []float32{0, 0.35, 0.8, 1.5}, sideWidth: 0.008, tolerance: 0.002},
	{trunkSides: 6, trunkRings: 6, flare: []float32{0}, sideWidth: 0.02, tolerance: 0.009},
	{trunkSides: 3, trunkRings: 4, sideWidth: 1, tolerance: 0.035},
}

// model meshes a tree that has leaves.
func (t *tree) model() *Model {
	// Leaves take what the wood leaves of the budget. Most wood is hidden inside the crown.
	woodBudget := [2]int{3600, 300}
	var m Model
	shade := newShade(t.sprays)
	for level, budget := range woodBudget {
		wood := t.wood(level, budget)
		sprays := t.sprays
		if level > 0 && t.boughs != nil {
			sprays = t.boughs
		}
		leaves := foliage(sprays, t.leaves, shade, (Budget[level]-len(wood.Triangles))/trianglesInSpray)
		shade.darken(wood)
		m.Levels[level] = []Part{wood, leaves}
	}
	// A leaning trunk would show once on each card, so it stays a mesh.
	crown := slices.Clone(m.Levels[0])
	if t.trunk != nil {
		crown[0] = Part{Skin: t.bark}
		t.addLimbs(&crown[0], 1, woodBudget[1])
		shade.darken(crown[0])
		m.Levels[2] = []Part{t.wood(2, 0)}
		shade.darken(m.Levels[2][0])
		m.TrunkRadius = t.trunk[0].radius
	}
	m.Levels[2] = append(m.Levels[2], impostor(crown))
	return m.settle()
}

// wood meshes the trunk, and as many of the thickest limbs as the budget allows.
func (t *tree) wood(level, budget int) Part {
	part := Part{Skin: t.bark}
	part.reserve(budget, budget)
	if t.trunk != nil {
		part.tube(t.trunkTube(level))
	}
	t.addLimbs(&part, level, budget)
	return part
}

func (t *tree) addLimbs(part *Part, level, budget int) {
	detail := woodDetails[level]
	slices.SortStableFunc(t.limbs, func(a, b []ring) int { return cmp.Compare(b[0].radius, a[0].radius) })
	for _, limb := range t.limbs {
		girth := mul(limb[0].radius, circle)
		branch := tube{
			rings: simplified(limb, detail.tolerance),
			sides: min(max(int(girth/detail.sideWidth), 3), detail.trunkSides), wraps: 1 + int(girth/barkTile), stretch: t.barkStretch,
		}
		if len(part.Triangles)+branch.triangles() > budget {
			break
		}
		part.tube(branch)
	}
}

func (t *tree) trunkTube(level int) tube {
	const flareHeight = 3 // in trunk radii
	detail, foot := woodDetails[level], t.trunk[0]
	above := mostRings(t.trunk, detail.trunkRings)[1:]
	rings := []ring{{vec{0, -rootDepth, 0}, foot.radius, foot.color}}
	trunk := tube{sides: detail.trunkSides, wraps: 1 + int(mul(foot.radius, circle)/barkTile), stretch: t.barkStretch}
	if detail.flare == nil {
		rings[0].color = t.trunk[1].color // a dark foot would reach far up
		trunk.rings = slices.Concat(rings, above)
		return trunk
	}
	for _, height := range append(slices.Clip(detail.flare), flareHeight) {
		if part := mul(height, foot.radius) / above[0].at[1]; part < 0.9 {
			color := foot.color.mix(above[0].color, height/flareHeight)
			rings = append(rings, ring{foot.at.mix(above[0].at, part), lerp(foot.radius, above[0].radius, part), color})
		}
	}
	trunk.rings = slices.Concat(rings, above)
	trunk.bulge = func(r ring, around float32) float32 {
		low := min(max(1-r.at[1]/mul(flareHeight, foot.radius), 0), 1.25)
		return 1 + mul(t.roots.at(around), mul(low, mul(low, low)))
	}
	return trunk
}
