package model

// A twig picture holds four twigs. Each runs along the diagonal of its own square, where a
// spray of leaves wastes the fewest texels.
const (
	twigSide  = 256
	twigCells = 4
)

// twigCorner returns the UV of a corner of a twig's square. The twig runs from (0, 1) to (1, 0).
func twigCorner(cell int, u, v float32) [2]float32 {
	return [2]float32{mul(float32(cell%2)+u, 0.5), mul(float32(cell/2)+v, 0.5)}
}

// A twigFrame is the square of one twig on a canvas.
type twigFrame struct {
	*canvas
	*rng
	corner vec
}

// paintTwigs returns a canvas on which paint has drawn each twig from its foot toward its tip.
func paintTwigs(r *rng, paint func(f twigFrame, foot, tip vec)) *canvas {
	const inset = 3
	c := newCanvas(2*twigSide, 2*twigSide)
	for cell := range twigCells {
		corner := vec{float32(cell % 2 * twigSide), float32(cell / 2 * twigSide)}
		paint(twigFrame{c, r, corner}, corner.add(vec{inset, twigSide - inset}), corner.add(vec{twigSide - inset, inset}))
	}
	return c
}

// room returns how far one can go from a place in a direction before coming within margin of the edge.
func (f twigFrame) room(from, direction vec, margin float32) float32 {
	room := float32(2 * twigSide)
	for axis := range 2 {
		at, step := from[axis]-f.corner[axis], direction[axis]
		if at < margin || at > twigSide-margin {
			return 0
		}
		if step > 0 {
			room = min(room, (twigSide-margin-at)/step)
		} else if step < 0 {
			room = min(room, (margin-at)/step)
		}
	}
	return room
}

// A leafyTwig describes the twigs of a broad-leaved plant.
type leafyTwig struct {
	leaf        leafShape
	color, wood vec
	// leafLength and gap, the distance between leaves, are in texels.
	leafLength, gap float32
	shoots          int
}

func (t leafyTwig) skin(r *rng) *Skin {
	const roughness = 0.7
	return paintTwigs(r, t.paint).foliage("leaves", roughness)
}

func (t leafyTwig) paint(f twigFrame, foot, tip vec) {
	const segments = 6
	bend := f.within(18)
	stem := arc(foot, swung(tip.sub(foot).unit(), mul(bend, -0.4)), mul(tip.sub(foot).length(), 0.82), bend, segments)
	shoots := [][]vec{stem}
	f.stalk(stem, curve{1.9, 0.7}, t.wood, t.wood, vec{})
	for i := range t.shoots {
		side := float32(i%2*2 - 1)
		at, direction := pointOn(stem, lerp(0.1, 0.85, share(i, t.shoots))+f.within(0.03))
		direction = swung(direction, mul(side, f.between(32, 55)))
		length := mul(min(f.room(at, direction, mul(t.leafLength, 0.5)), twigSide/2), f.between(0.7, 1))
		shoot := arc(at, direction, length, mul(side, f.between(-25, 5)), segments)
		f.stalk(shoot, curve{1.1, 0.5}, t.wood, t.wood, vec{})
		shoots = append(shoots, shoot)
	}
	// Leaves in the first layer lie in the shade of the second.
	for _, light := range [2]float32{0.68, 1.1} {
		for _, shoot := range shoots {
			t.clothe(f, shoot, t.color.scale(light))
		}
	}
}

// clothe paints leaves on alternate sides of a shoot.
func (t leafyTwig) clothe(f twigFrame, shoot []vec, color vec) {
	count := 1 + int(shoot[len(shoot)-1].sub(shoot[0]).length()/t.gap)
	side := float32(f.below(2)*2 - 1)
	for i := range count {
		along := lerp(0.2, 1, share(i+1, count))
		at, direction := pointOn(shoot, along-f.between(0, 0.08))
		side = -side
		direction = swung(direction, mul(side, f.about(lerp(65, 25, mul(along, along)), 0.5)))
		length, shape := f.about(t.leafLength, 0.25), t.leaf
		shape.width = mul(shape.width, f.between(0.6, 1.1)) // some are seen at a slant
		if f.room(at, direction, 2+mul(length, mul(shape.width, 0.6))) > length {
			f.leaf(shape, at, at.along(direction, length), f.vary(color, 0.2), f.inBall().scale(0.7))
		}
	}
}

// A needledTwig describes the flat sprays of a conifer.
type needledTwig struct{ color, wood vec }

func (t needledTwig) skin(r *rng) *Skin {
	const roughness = 0.85
	return paintTwigs(r, t.paint).foliage("needles", roughness)
}

func (t needledTwig) paint(f twigFrame, foot, tip vec) {
	const (
		shoots = 17
		margin = 9  // leaves room for the needles
		gap    = 19 // texels between the shoots on a shoot
	)
	stem := arc(foot, tip.sub(foot).unit(), mul(tip.sub(foot).length(), 0.93), f.within(5), 8)
	f.stalk(stem, curve{2.2, 0.8}, t.wood, t.wood, vec{})
	for i := range shoots {
		side := float32(i%2*2 - 1)
		at, direction := pointOn(stem, lerp(0.07, 0.9, share(i, shoots))+f.within(0.015))
		direction = swung(direction, mul(side, f.between(36, 50)))
		length := mul(f.room(at, direction, margin), f.between(0.6, 1))
		shoot, color := arc(at, direction, length, mul(side, f.between(-16, 0)), 4), f.vary(t.color, 0.14)
		for from := f.about(2*gap, 0.3); from < length-gap; from += f.about(gap, 0.3) {
			at, direction := pointOn(shoot, from/length)
			side = -side
			direction = swung(direction, mul(side, f.between(28, 42)))
			reach := min(f.room(at, direction, margin), f.about(mul(length-from, 0.45), 0.3), 2*gap)
			t.clothe(f, []vec{at, at.along(direction, reach)}, color.scale(0.85))
		}
		t.clothe(f, shoot, color)
	}
	t.clothe(f, stem[2:], t.color)
}

// clothe paints needles along a shoot. They are paler toward its tip, which is this year's growth.
func (t needledTwig) clothe(f twigFrame, shoot []vec, color vec) {
	const (
		gap    = 1.5 // in texels
		needle = 7.5
	)
	old, young, lean := color.scale(0.62), color.times(vec{1.5, 1.4, 1.1}), f.inBall().scale(0.4)
	f.stalk(shoot, curve{1.6, 1.2}, old.mix(t.wood, 0.4), color, lean)
	count := int(shoot[len(shoot)-1].sub(shoot[0]).length() / gap)
	for i := range count {
		along := share(i+1, count)
		at, direction := pointOn(shoot, along)
		aside := sideOf(direction).scale(mul(float32(i%2*2-1), f.between(0.45, 1.2)))
		f.stroke(at, at.along(direction.add(aside).unit(), f.about(needle, 0.2)), 0.85, 0.45,
			old.mix(young, mul(along, along)).scale(f.about(1, 0.22)), lean.along(aside, 0.4))
	}
}
