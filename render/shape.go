package render

import (
	"cmp"
	"slices"
	"sync"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/exact"
)

// A shape is a model, made ready to be drawn. Its own axes are x east, y north and z up.
type shape struct {
	*model.Model
	kind *kind
	// middle and radius give a sphere that holds it.
	middle vec
	radius float32
	levels [model.Levels]func() *shapeLevel
	// impostors are made when they are first seen. The second set are for shadows.
	impostors [2][shadowAzimuths][impostorElevations][impostorSizes]lazyImpostor
}

// A shapeLevel is one level of detail.
type shapeLevel struct {
	// clusters are the same clusters four times, sorted from the nearest as seen from the north, east, south and west.
	clusters [4][]*cluster
}

// A cluster is a run of triangles and a sphere that holds them, so that all can be culled at once.
type cluster struct {
	part      *part
	triangles [][3]uint32
	middle    vec
	radius    float32
}

// A part is a mesh with one skin.
type part struct {
	*model.Part
	skin *skin
}

const trianglesPerCluster = 16

// fromGLTF converts from a model's axes, in which y is up and z is south.
func fromGLTF(p [3]float32) vec { return vec{p[0], -p[2], p[1]} }

func newShape(m *model.Model, k *kind) *shape {
	s := &shape{Model: m, kind: k}
	var points []vec
	for i, parts := range m.Levels {
		s.levels[i] = sync.OnceValue(func() *shapeLevel { return newShapeLevel(parts, k) })
		for _, p := range parts {
			for _, position := range p.Positions {
				points = append(points, fromGLTF(position))
			}
		}
	}
	s.middle, s.radius = sphereAround(points)
	return s
}

func sphereAround(points []vec) (middle vec, radius float32) {
	lo, hi := gray(nowhere), gray(-nowhere)
	for _, p := range points {
		lo, hi = lo.least(p), hi.most(p)
	}
	middle = lo.mix(hi, 0.5)
	for _, p := range points {
		radius = max(radius, p.sub(middle).dot(p.sub(middle)))
	}
	return middle, sqrt(radius)
}

func newShapeLevel(parts []model.Part, k *kind) *shapeLevel {
	var all []*cluster
	var points []vec
	for i := range parts {
		p := &part{&parts[i], k.skinOf(parts[i].Skin)}
		for triangles := range slices.Chunk(p.Triangles, trianglesPerCluster) {
			points = points[:0]
			for _, t := range triangles {
				points = append(points, fromGLTF(p.Positions[t[0]]), fromGLTF(p.Positions[t[1]]), fromGLTF(p.Positions[t[2]]))
			}
			c := &cluster{part: p, triangles: triangles}
			c.middle, c.radius = sphereAround(points)
			all = append(all, c)
		}
	}
	level := new(shapeLevel)
	for side := range level.clusters {
		toEye := compass(float32(side) / 4)
		level.clusters[side] = slices.SortedStableFunc(slices.Values(all), func(a, b *cluster) int {
			return cmp.Compare(b.middle.dot(toEye), a.middle.dot(toEye))
		})
	}
	return level
}

// nearestFirst returns the clusters in about the order in which an eye in a direction meets them.
func (l *shapeLevel) nearestFirst(toEye vec) []*cluster {
	switch {
	case toEye.y >= exact.Abs(toEye.x):
		return l.clusters[0]
	case -toEye.y >= exact.Abs(toEye.x):
		return l.clusters[2]
	case toEye.x > 0:
		return l.clusters[1]
	}
	return l.clusters[3]
}
