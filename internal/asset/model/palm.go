package model

// The cells of a palm's picture.
const (
	livingFrond = iota
	deadFrond
)

// A palmHabit describes a palm.
type palmHabit struct {
	// lean is how far the crown is from above the foot.
	lean, trunkRadius, frondLength float32
	fronds, dead                   int
}

// An upright coconut palm, a leaning one, and a stout one with a full head.
var palmHabits = [Variants]palmHabit{{0.07, 0.0135, 0.36, 26, 3}, {0.26, 0.013, 0.34, 23, 2}, {0.03, 0.021, 0.4, 30, 4}}

func palm(r *rng, o Options) grower {
	colors := [ribbonCells]vec{livingFrond: o.colorOr(vec{0.085, 0.15, 0.034}), deadFrond: {0.26, 0.175, 0.08}}
	fronds := paintRibbons(2*ribbonWidth, func(c *canvas, cell int, foot vec) {
		paintPalmFrond(c, r, foot, colors[cell])
	}).foliage("fronds", 0.45)
	bark := palmBark(r)
	return func(variant int, r *rng) *Model {
		habit := palmHabits[variant]
		t := &tree{bark: bark, trunk: habit.trunk(r), roots: curve{0.6, 0.6}}
		head := habit.head(r, t.trunk[len(t.trunk)-2].at)
		m := &Model{TrunkRadius: habit.trunkRadius}
		for level := range Levels {
			wood := t.wood(level, 0)
			m.Levels[level] = []Part{wood, frondPart(head, fronds, level, Budget[level]-len(wood.Triangles))}
		}
		return m.settle()
	}
}

func (h palmHabit) trunk(r *rng) (rings []ring) {
	const height, count = 0.76, 12
	lean := heading(r.between(0, 360), 0).scale(r.about(h.lean, 0.2))
	for i := range count + 1 {
		t := share(i, count)
		// It leans from the foot, and then turns up to the light.
		at := lean.scale(mul(t, 1.7-mul(t, 0.7))).along(up, mul(t, height))
		rings = append(rings, ring{at, mul(h.trunkRadius, curve{1.25, 1, 0.9, 0.85, 0.8, 0.8}.at(t)), white})
	}
	// The stalks of old fronds sheathe the top.
	top, sheath := rings[count], vec{0.5, 0.42, 0.2}
	return append(rings, ring{top.at.along(up, 0.025), mul(top.radius, 1.6), sheath}, ring{top.at.along(up, 0.07), mul(top.radius, 0.2), sheath})
}

// head returns the fronds. Young ones stand up in the middle, and the oldest hang dead.
func (h palmHabit) head(r *rng, heart vec) (fronds []ribbon) {
	bearing := r.between(0, 360)
	for i := range h.fronds + h.dead {
		age := share(i, h.fronds)
		bearing += goldenAngle
		rise, arch := lerp(84, -12, age)+r.within(7), r.about(lerp(75, 60, age), 0.25)
		f := ribbon{
			foot: heart.along(up, lerp(0.03, -0.01, age)), bearing: bearing + r.within(10), roll: r.within(50),
			length: r.about(mul(h.frondLength, min(0.75+age, 1)), 0.1), width: mul(h.frondLength, 0.4), fold: lerp(0.05, -0.3, min(age+age, 1)),
			upright: 0.5, footShade: 0.6, tint: r.vary(vec{0.85, 0.95, 0.85}.mix(vec{0.9, 0.76, 0.55}, mul(age, age)), 0.06),
		}
		if i >= h.fronds {
			f.cell, f.length, f.width, f.tint = deadFrond, mul(f.length, 0.75), mul(f.width, 0.6), grey(r.between(0.6, 1))
			rise, arch = r.between(-55, -35), 35
		}
		f.rise = curve{rise, rise - mul(arch, 0.35), rise - arch}
		fronds = append(fronds, f)
	}
	return fronds
}

func paintPalmFrond(c *canvas, r *rng, foot, color vec) {
	const pairs = 44
	leaflet := leafShape{curve{0.45, 1, 0.95, 0.7, 0}, 0.034}
	rachis := []vec{foot, foot.along(skyward, 225), foot.along(skyward, 450)}
	for i := range 2 * pairs {
		t := share(i, 2*pairs)
		at, _ := pointOn(rachis, lerp(0.14, 1, t))
		direction := swung(skyward, mul(float32(i%2*2-1), curve{72, 60, 54, 44, 8}.at(t)+r.within(3.5)))
		length := r.about(curve{80, 132, 138, 130, 105, 52}.at(t), 0.07)
		c.leaf(leaflet, at, at.along(direction, length), r.vary(color, 0.14), r.inBall().scale(0.35))
	}
	rib := color.times(vec{2.2, 1.5, 1.4})
	c.stalk(rachis, curve{5, 2.4, 0.8}, rib, rib, vec{})
}

// palmBark is ringed by the scars of fallen fronds.
func palmBark(r *rng) *Skin {
	const scars = 6
	wander, fibres, stains := newLattice(r, 2, 8), newLattice(r, 64, 16), newLattice(r, 4, 8)
	return solidSkin("bark", barkSide/2, 0.9, func(u, v float32) (vec, float32) {
		phase := mul(v+1, scars) + mul(wander.at(u, v), 0.2)
		phase -= float32(int(phase))
		band, fibre := curve{0, 0.9, 1, 0.9, 0.8, 0.7, 0.55, 0}.at(phase), fibres.at(u, v)
		color := vec{0.08, 0.06, 0.045}.mix(vec{0.32, 0.265, 0.2}, band)
		return color.scale(1 + mul(fibre, 0.2) + mul(stains.at(u, v), 0.18)), mul(band, 2.5) + mul(fibre, 0.5)
	})
}
