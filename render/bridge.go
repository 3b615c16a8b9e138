package render

import "github.com/terrain/terrain/internal/base/exact"

// The measures of a timber bridge, in metres.
const (
	deckLift      = 0.04 // above the road, so that the two do not flicker where they meet
	deckThickness = 0.45
	railHeight    = 1.05
	plankWidth    = 0.35
	postSpacing   = 2.1
	postsToAPier  = 4
	// mostPlanks bounds the model of a very long bridge.
	mostPlanks = 4096
)

// deckOf returns a bridge's centre line in the world, without repeated points.
func (w *world) deckOf(b Bridge) (line []vec) {
	for _, at := range b.Deck {
		p := w.place(float32(at[0]), float32(at[1]), float32(at[2])+deckLift)
		if len(line) == 0 || p.level() != line[len(line)-1].level() {
			line = append(line, p)
		}
	}
	return line
}

// newBridge returns a prop that has a kind of its own, and one model.
func (w *world) newBridge(b Bridge, s Scene) prop {
	line := w.deckOf(b)
	var length float32
	for i := range len(line) - 1 {
		length += line[i+1].sub(line[i]).length()
	}
	origin, half := line[len(line)/2], float32(b.Width/2)
	var m model
	stations := resampled(line, max(plankWidth, length/mostPlanks))
	side := func(i int) vec {
		return stations[min(i+2, len(stations)-1)].sub(stations[max(i-2, 0)]).cross(zenith).unit().scale(half)
	}
	d := rng(1)
	planksToAPost := int(postSpacing / plankWidth)
	for i := 0; i+1 < len(stations); i++ {
		from, to := stations[i].sub(origin), stations[i+1].sub(origin)
		plank := face{normal: zenith, albedo: vec{0.24, 0.2, 0.15}.scale(d.between(0.8, 1.15)), open: 1, stuff: wood}
		m.polygon(plank, from.sub(side(i)), from.add(side(i)), to.add(side(i+1)), to.sub(side(i+1)))
		if i%planksToAPost != 0 {
			continue
		}
		next := min(i+planksToAPost, len(stations)-1)
		for _, sign := range [2]float32{-1, 1} {
			post, nextPost := from.add(side(i).scale(sign)), stations[next].sub(origin).add(side(next).scale(sign))
			m.railing(post, nextPost)
			if i%(planksToAPost*postsToAPier) == planksToAPost {
				bed := s.Heights.Data[w.nearest(origin.x+post.x, origin.y+post.y)] - origin.z
				m.beam(vec{post.x, post.y, min(bed, post.z) - 1}, post.sub(vec{0, 0, 0.1}), 0.2, 0.2)
			}
		}
	}
	m.divide()
	k := &kind{grow: func(out *model, _ rng, _ float32) { out.faces = m.faces }}
	for _, p := range m.parts {
		k.radius = max(k.radius, p.middle.length()+p.radius)
	}
	// Its size is its radius, so that it is left out only when all of it is too small to see.
	size := max(k.radius, 1)
	for i := range m.faces {
		for j, corner := range m.faces[i].corners {
			m.faces[i].corners[j] = corner.scale(1 / size)
		}
	}
	k.radius = 1
	return prop{kind: k, at: origin, east: vec{1, 0, 0}, up: zenith, size: size}
}

// resampled returns points along a line, about spacing apart, from its first to its last.
func resampled(line []vec, spacing float32) []vec {
	out, along := []vec{line[0]}, spacing
	for i := range len(line) - 1 {
		length := line[i+1].sub(line[i]).length()
		for ; along < length; along += spacing {
			out = append(out, line[i].mix(line[i+1], along/length))
		}
		along -= length
	}
	if len(line) > 1 {
		out = append(out[:max(len(out)-1, 1)], line[len(line)-1])
	}
	return out
}

// railing adds the girder and the rails between two posts, and those.
func (m *model) railing(post, next vec) {
	raised := func(p vec, by float32) vec { return p.add(vec{0, 0, by}) }
	m.beam(raised(post, -deckThickness/2), raised(next, -deckThickness/2), 0.12, deckThickness/2+0.03)
	m.beam(raised(post, railHeight), raised(next, railHeight), 0.07, 0.045)
	m.beam(raised(post, railHeight/2), raised(next, railHeight/2), 0.03, 0.055)
	m.beam(post, raised(post, railHeight+0.1), 0.07, 0.07)
	m.beam(next, raised(next, railHeight+0.1), 0.069, 0.069) // the last has no other
}

// beam adds a box from one point to another, of the given half width and half height.
func (m *model) beam(from, to vec, width, height float32) {
	along := to.sub(from).unit()
	u, v := along.across()
	if exact.Abs(along.z) < 0.9 {
		u = along.cross(zenith).unit()
		v = u.cross(along)
	}
	timber := face{albedo: vec{0.16, 0.13, 0.095}, open: 0.85, stuff: wood}
	u, v = u.scale(width), v.scale(height)
	corners := [5]vec{u.add(v), u.sub(v), u.add(v).scale(-1), v.sub(u), u.add(v)}
	for i, normal := range [4]vec{u, v.scale(-1), u.scale(-1), v} {
		timber.normal = normal.unit()
		m.polygon(timber, from.add(corners[i]), from.add(corners[i+1]), to.add(corners[i+1]), to.add(corners[i]))
	}
	for i, end := range [2]vec{from, to} {
		timber.normal = along.scale(float32(2*i - 1))
		m.polygon(timber, end.add(corners[0]), end.add(corners[1]), end.add(corners[2]), end.add(corners[3]))
	}
}

// deckAt returns the height of the highest deck over p, if there is one.
func (w *world) deckAt(bridges []Bridge, p vec) (z float32, ok bool) {
	z = -nowhere
	for _, b := range bridges {
		line := w.deckOf(b)
		for i := range len(line) - 1 {
			run := line[i+1].sub(line[i]).level()
			nearest := line[i].mix(line[i+1], saturate(p.sub(line[i]).dot(run)/run.dot(run)))
			if nearest.sub(p).level().length() <= float32(b.Width/2) {
				z, ok = max(z, nearest.z), true
			}
		}
	}
	return z, ok
}
