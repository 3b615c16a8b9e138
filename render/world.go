package render

import (
	"context"
	"image"
	"slices"
	"sync/atomic"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/sky"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/mesh"
)

// A world is a scene made ready to be drawn.
type world struct {
	surface *mesh.Mesh
	// morePositions and moreTriangles are a block's sides, or the sheets' triangles.
	morePositions [][3]float32
	moreTriangles [][3]uint32

	lo, hi vec     // the surface's bounds
	span   float32 // its longer side
	floor  float32 // the height of a block's underside

	heights *heightmap.Grid // nil for a bare mesh
	ground  *sheet          // the finest sheet; nil for a bare mesh

	kit       *kit.Kit      // empty if the land has none
	furnished furnishedLand // nil unless the kit has materials
	layers    []*layer
	// closest is the most pixels to a metre at which the terrain's own sheet is drawn.
	closest float32
	// failure is the first error in making a material, which happens while the picture is shaded.
	failure atomic.Pointer[error]

	props []prop
	// propsLo and propsHi bound the props, and widestProp is the greatest diameter of any.
	propsLo, propsHi vec
	widestProp       float32

	// largestSeen is the most pixels across that any prop is drawn.
	largestSeen float32

	// hasLand says that sheets continue the land beyond the terrain. onlyLand says that they replace its mesh too.
	hasLand, onlyLand bool
	hasSea            bool
	sea               float32
	deep              vec // the colour of the open sea

	// stops is how far a player's eye has opened.
	stops float64
	light light
	sky   *dome // nil in a studio
	view  View
}

const (
	// plinth is the thickness of a block under its lowest point, as a share of its span.
	plinth = 0.035
	// floatSlack is a share of a height that float32 can still tell from it.
	floatSlack = 1e-5
	// A terrain is an island if more than this share of its border is under the sea.
	islandBorder = 0.9
)

// deepSea is the albedo of the open sea, until the terrain's deepest place gives a better one.
var deepSea = vec{0.006, 0.03, 0.08}

// newWorld returns a world that can be framed. It has to be dressed before it is drawn.
func newWorld(s Scene, o Options) *world {
	day := sky.New(sky.Options{SunAzimuth: o.SunAzimuth, SunAltitude: o.SunAltitude, Haze: o.Haze, Seed: o.Seed})
	w := &world{surface: s.Mesh, heights: s.Heights, light: newLight(day, o.View), view: o.View}
	w.kit = new(kit.Kit)
	if land, ok := s.Land.(furnishedLand); ok {
		if w.kit = land.Kit(); len(w.kit.Materials) > 0 {
			w.furnished = land
		}
	}
	lo, hi := s.Mesh.Bounds()
	w.lo, w.hi = vecOf(lo), vecOf(hi)
	if s.Water != nil {
		w.fillLakes(s.Water)
	}
	w.span = max(w.hi.x-w.lo.x, w.hi.y-w.lo.y)
	w.floor = w.lo.z - plinth*w.span - exact.Abs(w.lo.z)*floatSlack
	if s.SeaLevel != nil && float32(*s.SeaLevel) > w.lo.z {
		w.hasSea, w.sea = true, float32(*s.SeaLevel)
		w.deep = deepSea.mul(w.light.on(zenith, 1, 1))
	}
	goesOn := s.Land != nil && !w.kit.Window
	w.onlyLand = goesOn && o.View == Ground
	w.hasLand = w.onlyLand || goesOn && o.View == Landscape && o.Projection != Orthographic && !w.isIsland()
	if w.onlyLand {
		w.surface = &mesh.Mesh{}
	} else if o.View != Map {
		w.addSides()
	}
	if o.View == Landscape || o.View == Ground {
		w.sky = &dome{Sky: day, light: w.light, wind: direction(day.Wind, 0)}
	}
	return w
}

// dress adds the land and the props that the cameras see, and lights the ground.
func (w *world) dress(ctx context.Context, s Scene, o Options, cameras []camera) error {
	if w.sky != nil {
		if err := w.sky.makeWisps(ctx, o.Seed); err != nil {
			return err
		}
	}
	if s.Heights == nil {
		return nil
	}
	if w.hasLand {
		if err := w.addRings(ctx, s.Land, cameras, o); err != nil {
			return err
		}
	}
	size := s.Heights.Rect.Size()
	if !w.onlyLand {
		own := w.newSheet(s.patch(), size.Sub(image.Pt(1, 1)), image.Rectangle{Max: size})
		own.coarser, w.ground = w.ground, own
		if err := w.lookCloser(ctx, own, cameras, o); err != nil {
			return err
		}
	}
	var probes []probe
	if w.onlyLand {
		const probesASide = 24
		probes = w.probes(cameras, min(probesASide, min(o.Size.X, o.Size.Y)))
	}
	w.addLayers(ctx, probes, o)
	if s.Props != nil && len(cameras) > 0 {
		if err := w.addProps(ctx, s, cameras, o); err != nil {
			return err
		}
	}
	if err := w.bake(ctx, w.ground, o); err != nil {
		return err
	}
	w.ground.open = nil
	w.stops = w.adaptation(probes)
	for i := range w.props {
		if p := &w.props[i]; p.ground.isClose && p.shape.kind.crowds > 0 {
			// A prop's own crown is in the ground's gloom, and in its own colours too.
			p.open = sqrt(p.ground.groundAt(p.ground.locate(p.at)).open)
		}
	}
	if w.hasSea && !w.onlyLand { // the open sea has the colour of the deepest place
		deepest := slices.Index(s.Heights.Data, slices.Min(s.Heights.Data))
		w.deep, _ = w.ground.texture.bilinear(float32(deepest%size.X), float32(deepest/size.X))
	}
	return nil
}

// lookCloser gives the terrain's own sheet its details and materials, if a camera is near enough to see them.
func (w *world) lookCloser(ctx context.Context, own *sheet, cameras []camera, o Options) (err error) {
	own.isClose = w.view == Ground
	if w.furnished == nil || w.kit.Window {
		return nil
	}
	const places = 64 // a side
	columns, rows := own.size()
	for i := range places * places {
		p := own.point(i%places*columns/places, i/places*rows/places)
		w.closest = max(w.closest, pixelsPerMetre(cameras, p, w.span/places, o))
	}
	// Details have no mipmaps, so a cell must be wider than a pixel.
	own.isClose = own.isClose || w.closest*min(farthestFromAir*closeEnough, own.cell.x) > 1
	if own.isClose {
		_, own.weights, err = w.furnished.SampleWeights(ctx, own.cells, own.surface.Rect)
	}
	return err
}

// closeEnough is the share of farthestFromAir at which enough of the materials shows to be worth making them.
const closeEnough = 0.7

// addProps adds the scatter in sight, and the bridges.
func (w *world) addProps(ctx context.Context, s Scene, cameras []camera, o Options) error {
	err := w.sowInSight(ctx, s, cameras, o)
	for i := 0; i < len(s.Props.Bridges) && err == nil; i++ {
		if b := s.Props.Bridges[i]; w.canShow(b, cameras) {
			err = w.addBridge(b)
		}
	}
	w.propsLo, w.propsHi = gray(nowhere), gray(-nowhere)
	for i := range w.props {
		p := &w.props[i]
		across := sighting{prop: p, depth: p.at.sub(cameras[0].eye).length()}.across(&cameras[0])
		p.isNear, w.largestSeen = across > finestAbove, max(w.largestSeen, across/float32(o.Antialias))
		radius := p.size * p.shape.radius
		w.propsLo, w.propsHi = w.propsLo.least(p.at.sub(gray(radius))), w.propsHi.most(p.at.add(gray(radius)))
		w.widestProp = max(w.widestProp, 2*radius)
	}
	return err
}

// isIsland reports whether the terrain is land with sea all round it.
func (w *world) isIsland() bool { return w.floodedBorder() > islandBorder && w.hi.z > w.sea }

// place returns the position that lies east and south of the north-west corner.
func (w *world) place(east, south, height float32) vec {
	return vec{w.lo.x + east, w.hi.y - south, height}
}

// fillLakes lifts the mesh and the heights from the beds to the water's surface.
func (w *world) fillLakes(depth *heightmap.Grid) {
	w.surface, w.heights = new(*w.surface), w.heights.Clone()
	w.surface.Positions = slices.Clone(w.surface.Positions)
	for i, p := range w.surface.Positions {
		w.surface.Positions[i][2] += depth.Data[w.nearest(p[0], p[1])]
		w.hi.z = max(w.hi.z, w.surface.Positions[i][2])
	}
	for i, d := range depth.Data {
		w.heights.Data[i] += d
	}
}

// nearest returns the index of the sample that is nearest to a place.
func (w *world) nearest(x, y float32) int {
	size := w.heights.Rect.Size()
	column := int(saturate((x-w.lo.x)/(w.hi.x-w.lo.x))*float32(size.X-1) + 0.5)
	row := int(saturate((w.hi.y-y)/(w.hi.y-w.lo.y))*float32(size.Y-1) + 0.5)
	return row*size.X + column
}

// heightAt returns the nearest sample's height, or the sea's if that is higher.
func (w *world) heightAt(x, y float32) float32 {
	z := (w.lo.z + w.hi.z) / 2
	if w.heights != nil {
		z = w.heights.Data[w.nearest(x, y)]
	}
	if w.hasSea && z < w.sea {
		return w.sea
	}
	return z
}

// inset returns how far inside the terrain's edge a point lies, negative outside.
func (w *world) inset(p vec) float32 {
	return min(p.x-w.lo.x, w.hi.x-p.x, p.y-w.lo.y, w.hi.y-p.y)
}

// floodedBorder returns the share of the border that lies under the sea.
func (w *world) floodedBorder() float32 {
	const steps = 64
	wet := 0
	for i := range steps {
		p := w.lo.mix(w.hi, float32(i)/steps)
		for _, edge := range [][2]float32{{p.x, w.lo.y}, {p.x, w.hi.y}, {w.lo.x, p.y}, {w.hi.x, p.y}} {
			if w.hasSea && w.heightAt(edge[0], edge[1]) <= w.sea {
				wet++
			}
		}
	}
	return float32(wet) / (4 * steps)
}
