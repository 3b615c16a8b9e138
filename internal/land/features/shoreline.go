package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/presets"
)

// A shoreField is a lake's shore while it is being shaped: the water is where the field is negative.
type shoreField struct {
	distanceField
	// ground has the terrain's height at each sample of the field.
	ground []float64
	// heart is the index of the sample farthest inside the drawn outline. It always stays under water.
	heart  int
	radius float64
}

// shoreline returns the shore of a lake. Unless the roughness is 0, that is the drawn outline with its corners
// rounded and bays added, and without the parts that would need a deep cut or a high dam, or cover a feature.
func (b *builder) shoreline(keys *presets.Lake) ([]plane.Point, error) {
	outline := outlineOf(keys.Site)
	if keys.Roughness == 0 {
		return outline, nil
	}
	f := shoreField{distanceField: distanceFieldOf(outline)}
	f.radius, f.heart = f.inradius(), slices.Index(f.Height.Data, slices.Min(f.Height.Data))
	const cells = 48
	ground, err := b.survey(f.box(), max(f.Extent[0]/cells, finestStation))
	if err != nil {
		return nil, err
	}
	f.ground = make([]float64, len(f.Height.Data))
	f.each(func(i int, at plane.Point) { f.ground[i] = ground.surface(at) })

	b.addBays(f, outline, keys.Roughness)
	b.drawBack(f, b.shoreHeights(f, keys))
	const coves = 0.06 // the radius of the smallest, in inradii
	f.Height.Blur(float64(coves * f.radius))
	heart := f.placeOf(f.heart).Minus(f.corner)
	for _, lake := range hydro.Outline(f.Height, f.Height, f.Extent) {
		if plane.Contains(lake.Outline, heart) {
			return shifted(lake.Outline, f.corner), nil
		}
	}
	return outline, nil // it is thinner than the field's cells
}

// addBays rounds the corners of a shore. Like a natural one, it then reaches out over low ground and
// draws back from high ground.
func (b *builder) addBays(f shoreField, outline []plane.Point, roughness float64) {
	around := choices.Names(plane.Spaced(plane.Closed(outline), f.Height.Cell), f.groundAt)
	slices.Sort(around)
	const gentlest = 2 // metres; less relief than this hardly steers a shore
	middle, relief := around[len(around)/2], max(around[len(around)*3/4]-around[len(around)/4], gentlest)

	const wear, bays, contours, wavelength = 0.3, 0.45, 0.5, 1.3 // in inradii, at full roughness
	f.Height.Blur(float64(wear * roughness * f.radius))
	f.each(func(i int, at plane.Point) {
		above := (f.ground[i] - middle) / relief
		back := float64(bays*b.noiseAt(at, float64(wavelength*f.radius))) + contours*above/exact.Hypot(above, 1)
		f.Height.Data[i] += float32(roughness * f.radius * back)
	})
}

// shoreHeights returns the heights of ground that a lake may cover. They span an easy cut and an easy dam,
// or more if that would leave too little of the lake.
func (b *builder) shoreHeights(f shoreField, keys *presets.Lake) band {
	// The lake keeps this share of its area if it can, but gives up more as the cut and the dam grow.
	const wanted, least, widening = 0.45, 0.15, 1.1
	var covered []float64
	for i, z := range f.ground {
		if f.Height.Data[i] < 0 || i == f.heart {
			covered = append(covered, z)
		}
	}
	slices.Sort(covered)
	share := func(heights band) float64 {
		first, _ := slices.BinarySearch(covered, heights.lowest)
		end, _ := slices.BinarySearch(covered, heights.highest)
		return float64(end-first) / float64(len(covered))
	}
	heart := f.ground[f.heart]
	level, isFixed := b.fixedLevel(f, keys)
	// A shore that was asked to stray less than usual gives way less.
	const leastRoughness = 0.001
	tolerance := max(usualRoughness/max(keys.Roughness, leastRoughness), 1)
	for scale := 1.0; ; scale *= widening {
		dam, cut := float64(scale*tolerance*easyDam), float64(scale*tolerance*easyCut)
		heights := band{level - dam, level + cut}
		if !isFixed {
			heights = lowestFullBand(heart, dam+cut, share)
		}
		if heights.lowest > heart || heights.highest < heart || share(heights) < max(wanted/(scale*scale), least) {
			continue
		}
		if shore := b.sea + quay; keys.Level == nil && heart > shore {
			heights.lowest = max(heights.lowest, shore)
		}
		return heights
	}
}

// usualRoughness is the default of a lake's roughness.
const usualRoughness = 0.5

// fixedLevel returns the level that a lake must have: the given one, or the level of an older lake that
// it overlaps and can easily be joined to.
func (b *builder) fixedLevel(f shoreField, keys *presets.Lake) (level float64, ok bool) {
	if keys.Level != nil {
		return *keys.Level, true
	}
	drawn, heart := plane.Rings(outlineOf(keys.Site)), f.ground[f.heart]
	for _, m := range b.near(drawn.Box()).pools {
		other := float64(m.Level)
		if other-easyDam <= heart && heart <= other+easyCut && m.shore.Meets(drawn, crestWidth) {
			return other, true
		}
	}
	return 0, false
}

// lowestFullBand returns a band of a given thickness around a height. Of those that cover nearly the
// greatest share of the lake, it takes the lowest, since lakes lie in the bottoms of valleys.
func lowestFullBand(height, thickness float64, share func(band) float64) band {
	const tries, nearly = 8, 0.85
	bands := make([]band, tries)
	for i := range bands {
		highest := height + float64(thickness*float64(i+1))/(tries+1)
		bands[i] = band{highest - thickness, highest}
	}
	shares := choices.Names(bands, share)
	enough := float64(nearly * slices.Max(shares))
	return bands[slices.IndexFunc(shares, func(s float64) bool { return s >= enough })]
}

// drawBack takes from a lake the ground outside a band of heights, and the room that earlier pads and lakes
// need. A lake within the band is not avoided, since the two become one.
func (b *builder) drawBack(f shoreField, heights band) {
	type obstacle struct {
		edge   *plane.Segments
		margin float64
	}
	var obstacles []obstacle
	avoid := func(edge *plane.Segments, height float64) {
		const runs = 1.5 // metres for each metre between the two levels
		step := math.Abs(height - exact.Lerp(heights.lowest, heights.highest, damShare))
		obstacles = append(obstacles, obstacle{edge, clearanceReach + min(float64(runs*step), f.radius)})
	}
	near := b.near(f.box())
	for _, m := range near.pads {
		avoid(m.edge, m.Height)
	}
	for _, m := range near.pools {
		if level := float64(m.Level); level < heights.lowest || level > heights.highest {
			avoid(m.shore, level)
		}
	}
	const (
		core, rounding, bays = 0.2, 0.25, 0.8 // in inradii: the least radius, that of corners, and a wavelength
		ragged               = 0.2            // the share of the band by which noise narrows it
	)
	// A dam runs straight across gullies, so it heeds only the broad shape of the ground.
	broad := f.Height.Clone()
	for i, z := range f.ground {
		broad.Data[i] = float32(z)
	}
	broad.Blur(float64(rounding * f.radius))
	// This turns heights into rough distances: a band's thickness is as far as the inradius.
	thickness := heights.highest - heights.lowest
	perHeight, heart := f.radius/thickness, f.placeOf(f.heart)
	f.each(func(i int, at plane.Point) {
		beyond := max(heights.lowest-float64(broad.Data[i]), f.ground[i]-heights.highest)
		beyond += float64(ragged / 2 * thickness * b.noiseAt(at, float64(bays*f.radius)))
		beyond = float64(beyond * perHeight)
		for _, o := range obstacles {
			if o.edge.Box().Grown(o.margin + f.radius).Holds(at) {
				beyond = max(beyond, min(o.margin-o.edge.Outside(at, o.margin+f.radius), f.radius))
			}
		}
		outside := -softMin(-float64(f.Height.Data[i]), -beyond, float64(rounding*f.radius))
		f.Height.Data[i] = float32(min(outside, at.Distance(heart)-float64(core*f.radius)))
	})
}

// groundAt returns the ground at the sample nearest to a place.
func (f shoreField) groundAt(at plane.Point) float64 {
	cells := at.Minus(f.corner).Times(1 / f.Height.Cell)
	return f.ground[f.Height.Index(int(cells[0]+0.5), int(cells[1]+0.5))]
}

// shifted moves points in place.
func shifted(points []plane.Point, by plane.Point) []plane.Point {
	for i := range points {
		points[i] = points[i].Plus(by)
	}
	return points
}
