package render

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/terrain/terrain/internal/base/exact"
)

// A kind is all the models of a form. Each is about one unit in size, and stands on the origin.
type kind struct {
	// grow makes a model whose smallest pieces are about grain long. The rng decides its shape.
	grow func(m *model, shape rng, grain float32)
	// middle is the height of the centre of a ball that holds any of them.
	middle, radius float32
	// It darkens the ground as far as spread, by crowds at most.
	spread, crowds float32
	// Each prop has a colour between the tints, mixed with the ground's by the share earthy.
	tints  [2]vec
	earthy float32
	// least is how many pixels tall it must be drawn to be worth it. Smaller ones would only speckle the ground.
	least float32
	// lies says that it tilts with the ground.
	lies bool

	models [variants][detailLevels]struct {
		sync.Once
		model
	}
}

const (
	variants = 4
	// Each level of detail is for twice as many samples as the last, and the first for up to coarsestSamples.
	detailLevels, coarsestSamples = 8, 10
	// grainSamples is about how long a leaf is in the picture, at every level.
	grainSamples = 7.5
)

var kinds = map[Form]*kind{
	Conifer: {
		grow: growConifer, middle: 0.47, radius: 0.58, spread: 0.3, crowds: 1.1, least: 2.5,
		tints: [2]vec{{0.022, 0.056, 0.034}, {0.052, 0.09, 0.028}},
	},
	Broadleaf: {
		grow: growBroadleaf, middle: 0.5, radius: 0.72, spread: 0.55, crowds: 1, least: 2.5,
		tints: [2]vec{{0.042, 0.1, 0.024}, {0.125, 0.165, 0.03}},
	},
	Palm: {
		grow: growPalm, middle: 0.55, radius: 0.75, spread: 0.35, crowds: 0.4, least: 2.5,
		tints: [2]vec{{0.035, 0.095, 0.022}, {0.09, 0.14, 0.028}},
	},
	Bush: {
		grow: growBush, middle: 0.35, radius: 1.45, spread: 1.1, crowds: 1.4, earthy: 0.12, least: 2,
		tints: [2]vec{{0.035, 0.085, 0.028}, {0.1, 0.135, 0.035}},
	},
	Rock: {
		grow: growRock, middle: 0.25, radius: 1.3, spread: 1.25, crowds: 2.5, earthy: 0.3, least: 2, lies: true,
		tints: [2]vec{{0.15, 0.155, 0.16}, {0.24, 0.225, 0.195}},
	},
	Grass: {
		grow: growGrass, middle: 0.4, radius: 1.5, earthy: 0.85, least: 4, lies: true,
		tints: [2]vec{{0.05, 0.15, 0.02}, {0.3, 0.28, 0.08}},
	},
}

// model returns a variant with the detail that suits a size of so many samples. It is made when first needed.
func (k *kind) model(variant int, samples float32) *model {
	level := min(bits.Len(uint(min(samples, 1<<20)/coarsestSamples)), detailLevels-1)
	m := &k.models[variant][level]
	m.Do(func() {
		k.grow(&m.model, rng(exact.Seed(uint64(variant), 1)), grainSamples/float32(int(coarsestSamples)<<level)*1.4)
		m.divide()
	})
	return &m.model
}

// A model is a heap of triangles.
type model struct {
	faces []face
	parts []part
}

// A part is a run of faces and a ball that holds them, which can be skipped as one.
type part struct {
	faces  []face
	middle vec
	radius float32
}

// A face is a triangle with two sides. Its normal is the one that it is lit by.
type face struct {
	corners        [3]vec
	normal, albedo vec
	open           float32 // the share of the sky that the rest of the model leaves it
	stuff          stuff
}

type stuff uint8

const (
	leaf stuff = iota
	wood
	stone
)

func (f *face) middle() vec { return f.corners[0].add(f.corners[1]).add(f.corners[2]).scale(1.0 / 3) }

func gray(v float32) vec { return vec{v, v, v} }

// polygon adds a fan of faces that are like the given one.
func (m *model) polygon(like face, corners ...vec) {
	for i := 2; i < len(corners); i++ {
		like.corners = [3]vec{corners[0], corners[i-1], corners[i]}
		if len(m.faces) == cap(m.faces) { // append would copy a large model many more times
			m.faces = slices.Grow(m.faces, len(m.faces))
		}
		m.faces = append(m.faces, like)
	}
}

// tube adds a tapering limb through the points.
func (m *model) tube(like face, sides int, fromRadius, toRadius float32, points ...vec) {
	u, v := points[len(points)-1].sub(points[0]).unit().across()
	out := func(side float32) vec {
		d := compass(side / float32(sides))
		return u.scale(d.x).add(v.scale(d.y))
	}
	corner := func(i, side int) vec {
		return points[i].add(out(float32(side)).scale(lerp(fromRadius, toRadius, float32(i)/float32(len(points)-1))))
	}
	for i := range len(points) - 1 {
		for side := range sides {
			like.normal = out(float32(side) + 0.5)
			m.polygon(like, corner(i, side), corner(i, side+1), corner(i+1, side+1), corner(i+1, side))
		}
	}
}

// sidesFor returns how many sides make a limb look round.
func sidesFor(radius, grain float32) int { return min(3+int(10*radius/grain), 14) }

func (m *model) divide() {
	const facesToAPart = 48
	for faces := range slices.Chunk(m.faces, facesToAPart) {
		p := part{faces: faces}
		for i := range faces {
			p.middle = p.middle.add(faces[i].middle().scale(1 / float32(len(faces))))
		}
		for i := range faces {
			for _, corner := range faces[i].corners {
				p.radius = max(p.radius, corner.sub(p.middle).length())
			}
		}
		m.parts = append(m.parts, p)
	}
}
