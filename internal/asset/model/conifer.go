package model

import "github.com/terrain/terrain/internal/base/exact"

// A spire describes a conifer: whorls of boughs on a straight trunk.
type spire struct {
	// skirt is the height of the lowest living boughs, and width the length of the longest.
	skirt, width float32
	// profile is the length of the boughs from the skirt to the top.
	profile curve
	whorls  int
	// sag is the angle at which the lowest boughs hang, and ragged how far their lengths vary.
	sag, ragged float32
}

var spires = [Variants]spire{
	// A spruce that grew in the open, a slim fir, and an old tree that has lost its lower boughs.
	{skirt: 0.13, width: 0.245, profile: curve{0.9, 0.9, 0.68, 0.45, 0.22, 0.01}, whorls: 20, sag: 28, ragged: 0.2},
	{skirt: 0.11, width: 0.195, profile: curve{1, 0.86, 0.67, 0.46, 0.24, 0.01}, whorls: 23, sag: 18, ragged: 0.17},
	{skirt: 0.28, width: 0.225, profile: curve{0.68, 1, 0.8, 0.54, 0.27, 0.02}, whorls: 16, sag: 24, ragged: 0.3},
}

func conifer(r *rng, o Options) grower {
	needles := needledTwig{color: o.colorOr(vec{0.07, 0.125, 0.046}), wood: vec{0.09, 0.06, 0.035}}.skin(r)
	bark := platedBark{plate: vec{0.19, 0.145, 0.112}, furrow: vec{0.07, 0.052, 0.04}, columns: 16, rows: 16, depth: 2.5}.skin(r)
	return func(variant int, r *rng) *Model {
		t := &tree{bark: bark, leaves: needles, roots: newRoots(r, 0.7), barkStretch: 0.8}
		spires[variant].grow(t, r)
		return t.model()
	}
}

func (s spire) grow(t *tree, r *rng) {
	const (
		trunkRadius = 0.0135
		trunkTop    = 0.97
		boughs      = 6 // in a whorl
		snags       = 16
	)
	lean := r.inBall().level().scale(0.02)
	axis := func(y float32) vec { return lean.scale(mul(y, y)).along(up, y) }
	for i := range 9 {
		t.trunk = append(t.trunk, ring{axis(mul(share(i, 8), trunkTop)), mul(trunkRadius, curve{1, 0.78, 0.56, 0.3, 0.04}.at(share(i, 8))), white})
	}
	bearing, width := r.between(0, 360), r.about(s.width, 0.08)
	for range snags { // dead boughs below the crown
		bearing += goldenAngle
		from, out := axis(mul(s.skirt, r.between(0.5, 1.2))), heading(bearing, r.between(-25, 5))
		tip := from.along(out, r.between(0.025, 0.09))
		t.limbs = append(t.limbs, []ring{{from, 0.0015, grey(0.7)}, {from.mix(tip, 0.6).along(up, 0.005), 0.001, grey(0.7)}, {tip, 0.0003, grey(0.7)}})
	}
	for whorl := range s.whorls {
		bearing += goldenAngle
		vigour := r.about(1, mul(s.ragged, 0.4))
		for i := range boughs {
			height := saturate((float32(whorl) + r.within(0.2)) / float32(s.whorls-1))
			height = lerp(height, mul(height, 2-height), 0.2) // whorls crowd toward the top
			length := mul(mul(width, s.profile.at(height)), r.about(vigour, s.ragged))
			rise := lerp(-s.sag, 35, mul(height, mul(height, height))) + r.within(7)
			t.bough(r, axis(lerp(s.skirt, 0.94, height)), bearing+share(360*i, boughs)+r.within(18), rise, length+0.012)
		}
	}
	for i := range 4 { // the leader
		out := heading(share(180*i, 4), 0)
		s := spray{foot: axis(lerp(0.935, 0.97, share(i, 3))), direction: up, facing: out, length: 0.03, outward: out.add(up).unit(), tint: white, cell: i}
		t.sprays, t.boughs = append(t.sprays, s), append(t.boughs, s)
	}
}

// bough adds a limb that dips and then turns up at its tip, with sprays to each side and hanging below.
func (t *tree) bough(r *rng, from vec, bearing, rise, length float32) {
	const (
		segments    = 4
		sprayLength = 0.064
		sprayGap    = 0.0105
	)
	line, limb := []vec{from}, []ring{{from, mul(length, 0.014), grey(0.6)}}
	for i := range segments {
		from = from.along(heading(bearing, rise+curve{2, -8, 0, 20}.at(share(i, segments-1))), mul(length, 0.85/segments))
		line, limb = append(line, from), append(limb, ring{from, mul(length, lerp(0.012, 0.002, share(i+1, segments))), grey(0.6)})
	}
	if length > sprayLength {
		t.limbs = append(t.limbs, limb)
	}
	out, size := heading(bearing, 0), min(sprayLength, mul(length, 0.5)+0.012)
	aside, tint := out.cross(up), r.vary(grey(0.88), 0.1)
	count := 4 + int(length/sprayGap)
	for i := range count {
		along := lerp(0.1, 0.8, share(i, count-1))
		at, direction := pointOn(line, along)
		s := spray{foot: at, length: r.about(size, 0.2), cell: r.below(twigCells), tint: tint.scale(r.about(1, 0.08))}
		side := aside.scale(float32(i%2*2 - 1))
		switch {
		case i == count-1:
			s.direction, s.facing = direction, up.along(side, r.within(0.5))
		case i%3 == 1:
			s.direction, s.facing = direction.along(up, -r.between(0.35, 1)).along(side, r.within(0.3)).unit(), side.along(out, r.within(0.9))
		default:
			s.direction = direction.along(side, r.between(0.45, 1)).along(up, -r.between(0.05, 0.45)).unit()
			s.facing = up.along(side, r.between(0.1, 0.9))
		}
		s.outward = out.along(up, 0.65).along(side, 0.25).unit()
		t.sprays = append(t.sprays, s)
	}
	// From afar a bough is three cards that cross along it, so that the gaps between whorls stay open.
	last := t.sprays[len(t.sprays)-1]
	run := last.foot.along(last.direction, last.length).sub(line[0])
	for _, roll := range [3]float32{-0.4, 0.4, 4} {
		side := aside.scale(roll)
		t.boughs = append(t.boughs, spray{
			foot: line[0].along(up, mul(size, -0.2)).along(run, -0.1), direction: run.unit(), length: mul(run.length(), 1.15),
			facing: up.add(side), slim: mul(saturate(length/0.2), min(0.36+mul(exact.Abs(roll), 0.1), 0.7)),
			outward: out.along(up, 0.65).along(side.unit(), 0.25).unit(), tint: tint, cell: r.below(twigCells),
		})
	}
}
