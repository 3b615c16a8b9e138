package render

import (
	"image"
	"math"
	"slices"
	"sync"
)

// An impostor is a picture of a shape from one direction, with depths and normals. A wood of
// 100,000 trees is drawn from a few dozen of them, at the cost of their samples and not their triangles.
type impostor struct {
	width, height int
	// originX and originY are where the shape's origin lies, in texels, and perUnit is the texels to its height.
	originX, originY, perUnit float32
	// upright is the cosine of the view's elevation, which shortens the shape's z axis.
	upright float32
	solids  []solid
	paints  []paint
}

// A solid is the share of a texel that the shape covers, and its depth there: 0 at the origin and positive toward the eye.
type solid struct {
	cover uint8
	depth int8
}

// A paint is a surfel in bytes. The albedo is its square root, and the normal is right, up and toward the eye.
type paint struct {
	albedo [3]uint8
	leafy  uint8
	normal [3]int8
}

const (
	// A shape has impostors from all round, and from straight below to straight above. Shadows' are cheaper, so there are more.
	impostorAzimuths, shadowAzimuths, impostorElevations = 4, 8, 13
	elevationStep                                        = math.Pi / (impostorElevations - 1)
	// Each size is twice the last, from smallestImpostor texels across the bounding sphere.
	impostorSizes, smallestImpostor = 7, 4
	// Sizes below drawnSize are averaged from it. Sizes from finestSize up are drawn from the finest level of detail.
	drawnSize, finestSize = 4, 5
)

type lazyImpostor struct {
	once sync.Once
	*impostor
}

// A pose picks one of a shape's impostors. One that is for shadows has no paints.
type pose struct {
	isShadow                 bool
	azimuth, elevation, size int
}

// impostor returns the picture nearest to a view from a direction, with about the given samples across the sphere.
func (s *shape) impostor(toEye vec, across float32, isShadow bool) *impostor {
	p, step := pose{isShadow: isShadow}, shadowAzimuths/impostorAzimuths
	if isShadow {
		step = 1
	}
	turns := math.Atan2(float64(toEye.x), float64(toEye.y))/(2*math.Pi) + 1
	p.azimuth = int(turns*float64(shadowAzimuths/step)+0.5) * step % shadowAzimuths
	p.elevation = int(math.Acos(float64(min(max(-toEye.z, -1), 1)))/elevationStep + 0.5)
	if p.elevation == 0 || p.elevation == impostorElevations-1 {
		p.azimuth = shadowAzimuths / 2 // from the south, so that its rows run along the x axis
	}
	p.size = min(max(int(log2(across/smallestImpostor)+0.5), 0), impostorSizes-1)
	return s.posed(p)
}

func (s *shape) posed(p pose) *impostor {
	set := &s.impostors[0]
	if p.isShadow {
		set = &s.impostors[1]
	}
	lazy := &set[p.azimuth][p.elevation][p.size]
	lazy.once.Do(func() {
		if p.size >= drawnSize {
			lazy.impostor = s.photograph(p)
			return
		}
		p.size++
		lazy.impostor = s.posed(p).halved()
	})
	return lazy.impostor
}

// darkrooms are the tiles that impostors are drawn in.
var darkrooms = sync.Pool{New: func() any { return new(tile) }}

// depthUnit is the length in a shape that one step of a solid's depth stands for.
func (s *shape) depthUnit() float32 { return (s.radius + s.middle.length()) / math.MaxInt8 }

func (s *shape) photograph(p pose) *impostor {
	azimuth, altitude := 360*float64(p.azimuth)/shadowAzimuths, 180*float64(p.elevation)/(impostorElevations-1)-90
	side, distance := smallestImpostor<<p.size, 2*(s.radius+s.middle.length())
	c := newCamera(direction(azimuth, altitude).scale(distance), azimuth, altitude)
	c.orthographic, c.far, c.zoom = true, 2*distance, float32(side)/(2*s.radius)
	middle := c.toView(s.middle)
	c.cx, c.cy = float32(side)/2-c.zoom*middle.x, float32(side)/2-c.zoom*middle.y
	t := darkrooms.Get().(*tile)
	defer darkrooms.Put(t)
	t.rect, t.hits, t.facets = image.Rect(0, 0, side, side), slices.Grow(t.hits[:0], side*side)[:side*side], t.facets[:0]
	clear(t.hits)
	level := 1
	if p.size >= finestSize && !p.isShadow {
		level = 0
	}
	t.drawMesh(&c, sighting{prop: &prop{shape: s, east: vec{1, 0, 0}, up: zenith, size: 1}}, level)

	drawn := box{int32(side), int32(side), 0, 0}
	for i, h := range t.hits {
		if x, y := int32(i%side), int32(i/side); h != 0 {
			drawn = box{min(drawn.x0, x), min(drawn.y0, y), max(drawn.x1, x+1), max(drawn.y1, y+1)}
		}
	}
	m := newImpostor(int(max(drawn.x1-drawn.x0, 0)), int(max(drawn.y1-drawn.y0, 0)), !p.isShadow)
	m.originX, m.originY, m.perUnit, m.upright = c.cx-float32(drawn.x0), c.cy-float32(drawn.y0), c.zoom, -c.down.z
	for i := range m.solids {
		x, y := int(drawn.x0)+i%m.width, int(drawn.y0)+i/m.width
		h := t.hits[y*side+x]
		if h == 0 {
			continue
		}
		m.solids[i] = solid{math.MaxUint8, int8((distance - c.depth(h.nearness())) / s.depthUnit())}
		if m.paints != nil {
			it := t.facets[h.facet()].meshSurfel(float32(x)+0.5, float32(y)+0.5, 1)
			it.normal = c.turn(it.normal).mul(vec{1, -1, -1})
			m.paints[i] = paintOf(it)
		}
	}
	return m
}

func newImpostor(width, height int, isPainted bool) *impostor {
	m := &impostor{width: width, height: height, solids: make([]solid, width*height)}
	if isPainted {
		m.paints = make([]paint, width*height)
	}
	return m
}

func paintOf(it surfel) paint {
	root := func(v float32) uint8 { return uint8(math.MaxUint8*sqrt(saturate(v)) + 0.5) }
	n := it.normal.scale(math.MaxInt8)
	return paint{
		[3]uint8{root(it.albedo.x), root(it.albedo.y), root(it.albedo.z)}, uint8(math.MaxUint8 * saturate(it.leafy)),
		[3]int8{int8(n.x), int8(n.y), int8(n.z)},
	}
}

// mean averages the 2 by 2 texels from (left, top), weighted by their cover and by a place between them.
func (m *impostor) mean(left, top int, u, v float32) (it surfel, cover, depth float32) {
	for corner, weight := range [4]float32{(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v} {
		x, y := left+corner&1, top+corner>>1
		if uint(x) >= uint(m.width) || uint(y) >= uint(m.height) {
			continue
		}
		s, p := m.solids[y*m.width+x], paint{}
		if m.paints != nil {
			p = m.paints[y*m.width+x]
		}
		// A fragment's centroid may lie on an empty texel, so no neighbour's weight is quite 0.
		weight = (weight + tiny) * float32(s.cover)
		root := vec{float32(p.albedo[0]), float32(p.albedo[1]), float32(p.albedo[2])}
		it.albedo = it.albedo.add(root.mul(root).scale(weight))
		it.normal = it.normal.add(vec{float32(p.normal[0]), float32(p.normal[1]), float32(p.normal[2])}.scale(weight))
		it.leafy, cover, depth = it.leafy+weight*float32(p.leafy), cover+weight, depth+weight*float32(s.depth)
	}
	k := 1 / (cover + tiny)
	it.albedo, it.leafy = it.albedo.scale(k/(math.MaxUint8*math.MaxUint8)), it.leafy*k/math.MaxUint8
	it.normal = it.normal.add(vec{z: tiny}).unit()
	return it, cover, depth * k
}

func (m *impostor) halved() *impostor {
	half := newImpostor((m.width+1)/2, (m.height+1)/2, m.paints != nil)
	half.originX, half.originY, half.perUnit, half.upright = m.originX/2, m.originY/2, m.perUnit/2, m.upright
	for i := range half.solids {
		it, cover, depth := m.mean(i%half.width*2, i/half.width*2, 0.5, 0.5)
		half.solids[i] = solid{uint8(min(cover, math.MaxUint8)), int8(depth)}
		if half.paints != nil {
			half.paints[i] = paintOf(it)
		}
	}
	return half
}
