package model

import (
	"errors"
	"image"
	"slices"
)

// Assemble makes a model of a user's meshes, which it changes. They are up to three levels of
// detail, finest first, of any size and anywhere. Parts may lack normals and UVs. The levels that
// are missing are each made from the one before.
func Assemble(levels [][]Part) (*Model, error) {
	m := new(Model)
	for i, parts := range levels {
		if slices.ContainsFunc(parts, Part.isWild) {
			return nil, errors.New("a vertex has a value that is not a number, or is beyond 1e9")
		}
		if m.Levels[i] = joined(parts); len(m.Levels[i]) == 0 {
			return nil, errors.New("it has a level of detail with no triangles")
		}
	}
	if err := m.stand(); err != nil {
		return nil, err
	}
	bleedCutouts(slices.Concat(m.Levels[:]...))
	for i := len(levels); i < Levels; i++ {
		m.Levels[i] = coarser(m.Levels[i-1], i)
	}
	m.TrunkRadius = footRadius(m.Levels[0])
	return m.measure(), nil
}

func (p Part) isWild() bool {
	wild := func(v [3]float32) bool { return vec(v).isWild() }
	return slices.ContainsFunc(p.Positions, wild) || slices.ContainsFunc(p.Normals, wild) || slices.ContainsFunc(p.Colors, wild) ||
		slices.ContainsFunc(p.UVs, func(uv [2]float32) bool { return wild(vec{uv[0], uv[1]}) })
}

// joined returns one part for each skin, with every attribute, and with no unused vertex or empty triangle.
func joined(parts []Part) (all []Part) {
	for _, part := range parts {
		part.Triangles = slices.DeleteFunc(part.Triangles, func(t [3]uint32) bool {
			ab, ac := part.edges(t)
			return ab.cross(ac) == vec{}
		})
		if len(part.Triangles) == 0 {
			continue
		}
		i := slices.IndexFunc(all, func(p Part) bool { return p.Skin == part.Skin })
		if i < 0 {
			i, all = len(all), append(all, Part{Skin: part.Skin})
		}
		all[i].take(&part)
	}
	return all
}

// take adds another part's triangles. A vertex with no normal is split, and shaded flat, as glTF asks.
func (p *Part) take(other *Part) {
	taken := make([]uint32, len(other.Positions)) // each vertex's new index, plus 1
	for _, t := range other.Triangles {
		ab, ac := other.edges(t)
		for k, i := range t {
			if taken[i] != 0 {
				t[k] = taken[i] - 1
				continue
			}
			uv, color := [2]float32{}, white
			if other.UVs != nil {
				uv = other.UVs[i]
			}
			if other.Colors != nil {
				color = other.Colors[i]
			}
			if other.Normals == nil || other.Normals[i] == (vec{}) {
				t[k] = p.vertex(other.Positions[i], ab.unit().cross(ac.unit()).unit(), uv, color)
			} else {
				t[k] = p.vertex(other.Positions[i], other.Normals[i], uv, color)
				taken[i] = t[k] + 1
			}
		}
		p.Triangles = append(p.Triangles, t)
	}
}

// footHeight is the share of a model's height in which its foot is looked for.
const footHeight = 0.15

// stand scales a model to 1 m, and puts its foot on the origin. An origin that is already in the
// model's foot stays, since what lies below it is roots.
func (m *Model) stand() error {
	const (
		deepestRoots = 0.4  // of the whole height; a model that is centred on its origin has 0.5
		widest       = 1000 // times the height
	)
	low, high := Bounds(m.Levels[0])
	height := high[1] - low[1]
	var foot Part
	for _, part := range m.Levels[0] {
		for _, p := range part.Positions {
			if p[1] <= lerp(low[1], high[1], footHeight) {
				foot.Positions = append(foot.Positions, p)
			}
		}
	}
	west, east := Bounds([]Part{foot})
	origin := vec(west).mix(east, 0.5).level().along(up, low[1])
	if low[1] <= 0 && -low[1] < mul(height, deepestRoots) && max(west[0], west[2]) <= 0 && min(east[0], east[2]) >= 0 {
		origin = vec{}
	}
	height = high[1] - origin[1]
	for _, part := range slices.Concat(m.Levels[:]...) {
		for i, p := range part.Positions {
			p = vec(p).sub(origin)
			if !(vec(p).length() < mul(height, widest)) {
				return errors.New("it is too flat to be scaled by its height; y is up in a GLB")
			}
			part.Positions[i] = vec{p[0] / height, p[1] / height, p[2] / height}
		}
	}
	return nil
}

// footRadius returns the middle distance from the axis of the solid vertices near the ground.
func footRadius(parts []Part) float32 {
	var radii []float32
	for _, part := range parts {
		for _, p := range part.Positions {
			if part.Skin.Cutoff == 0 && p[1] <= footHeight {
				radii = append(radii, vec(p).level().length())
			}
		}
	}
	if len(radii) == 0 {
		return 0
	}
	slices.Sort(radii)
	return radii[len(radii)/2]
}

// bleedCutouts mends the pictures whose transparent texels no skin shows.
func bleedCutouts(parts []Part) {
	shown := map[*image.NRGBA]bool{}
	for _, part := range parts {
		shown[part.Skin.Normal] = true
		shown[part.Skin.Color] = shown[part.Skin.Color] || part.Skin.Cutoff == 0
	}
	for picture, isShown := range shown {
		if picture != nil && !isShown {
			bleed(picture)
		}
	}
}
