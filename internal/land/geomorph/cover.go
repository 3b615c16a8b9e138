package geomorph

import (
	"context"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

const (
	// Cover is the depth of loose material, on the scale of [ground]. soilCover is full soil, and screeCover is scree.
	soilCover, screeCover = 0.3, 0.45
	// buriedCover is rock under sediment, which finer levels hardly roughen.
	buriedCover = 0.6
	// soilHolds is the gradient at which plain rock shows.
	soilHolds = 0.75
)

// coverOf returns the cover of a slope. Soil thins as it steepens, and gives out
// near the talus angle.
func (o *Options) coverOf(slope, bareness float32) float32 {
	const crags, rounding = 1.2, 0.4
	climate := float32(crags*(o.Crags-0.5)) - float32(rounding*o.Rounding)
	return exact.Clamp(float32(2*(soilHolds-slope))-bareness-climate, -1, soilCover)
}

// weatheredCover returns the bedrock's cover, and smooths the slopes that lie under scree.
func (s *settling) weatheredCover(bareness, openness *grid) *grid {
	const (
		crestAsSlope = 1.5 // a crest has no slope but is as bare as its sides, so its curvature counts as slope
		// How shattered rock is on a plain face, what crests and narrow valleys add to that, and the least.
		plainFace, onCrests, crowded, soundest = 0.35, 3.2, 0.8, 0.08
	)
	slopes, smooth, cover := s.slopes(s.height), s.blurred(s.height, 1.3), s.grid(s.domain())
	s.eachWithNeighbours(s.height, func(i int, z []float32, at, width int) {
		slope := slopes.Data[i] + crestAsSlope*max(crest(z, at, width), 0)/s.cell
		shattered := plainFace - float32(crowded*openness.Data[i]) + onCrests*(z[at]-smooth.Data[i])/s.cell
		cover.Data[i] = max(s.coverOf(slope, bareness.Data[i]), -exact.Clamp(shattered, soundest, 1))
	})
	s.mantle(cover, s.debris(cover, slopes), smooth)
	return cover
}

// buriedIn returns a cover with the sediment added to it.
func (s *settling) buriedIn(cover *grid) *grid {
	const deepEnough = 1.0 / 20 // cells
	each(cover, func(i int) {
		buried := exact.Smoothstep(0, deepEnough*s.cell, s.fill.Data[i]-s.height.Data[i])
		cover.Data[i] = min(max(cover.Data[i], float32(2*buried)-1), buriedCover)
	})
	return s.blurred(cover, 0.9) // or bare rock would show as specks
}

// debris returns how much rock falls on each sample from above: 1 from a bare wall of wholeWall metres.
func (s *settling) debris(cover, slopes *grid) *grid {
	const (
		wholeWall, halfLife = 50, 150   // metres
		face, wall          = 0.8, 1.1  // the gradients from which bare rock sheds some, and all
		stops, rolls        = 0.15, 0.5 // the gradients at which all debris stops, and all rolls on
		bare, most          = -0.3, 2
	)
	debris, runs := s.grid(cover.Rect), exp2(-s.cell/halfLife)
	for _, i := range slices.Backward(s.order) {
		slope, fallen := slopes.Data[i], debris.Data[i]
		if slope > face {
			fallen += exact.Smoothstep(face, wall, slope) * exact.Smoothstep(0, bare, cover.Data[i]) * s.cell / wholeWall
		}
		if fallen == 0 {
			continue
		}
		debris.Data[i] = min(fallen, most)
		if r := s.receiver[i]; r != i {
			debris.Data[r] += float32(debris.Data[i] * runs * exact.Smoothstep(stops, rolls, slope))
		}
	}
	return s.blurred(debris, 1)
}

// mantle turns the slopes on which debris comes to rest into scree, and moves them toward the smoothed heights.
func (s *settling) mantle(cover, debris, smooth *grid) {
	const (
		scattered, deep = 0.2, 0.7
		// Gradients. Scree fades out from holds to sheds, and smooths nothing gentler than floor.
		floor, foot, holds, sheds = 0.25, 0.45, 0.7, 0.88
		rib                       = 0.12 // cells; ground this far above the smoothed heights stays bare
	)
	s.eachWithNeighbours(smooth, func(i int, z []float32, at, width int) {
		if debris.Data[i] <= scattered {
			return
		}
		slope := gradient(z, at, width) / s.cell
		rests := exact.Smoothstep(scattered, deep, debris.Data[i]) * exact.Smoothstep(sheds, holds, slope)
		rests *= exact.Smoothstep(rib*s.cell, 0, s.height.Data[i]-z[at]) * s.maturity()
		cover.Data[i] = exact.Lerp(cover.Data[i], max(cover.Data[i], screeCover), rests)
		if s.lakeOf[i] == 0 && min(z[at], s.height.Data[i]) > s.sea() {
			s.height.Data[i] = exact.Lerp(s.height.Data[i], z[at], rests*exact.Smoothstep(floor, foot, slope))
		}
	})
}

// ruggedness returns a factor on roughness, which varies from district to district.
func (l level) ruggedness(ctx context.Context) (*grid, error) {
	const valleysPerDistrict, smoothest, roughest = 2.5, -1.4, 0.9 // the last two are log2 of the factor
	districts := noise.Options{Scale: valleysPerDistrict * float64(l.routedSpacing()), Octaves: 2, Persistence: 0.7}
	g, err := l.pattern(ctx, ruggedStream, districts, l.domain())
	if err != nil {
		return nil, err
	}
	each(g, func(i int) { g.Data[i] = exp2(exact.Clamp(float32(2*g.Data[i]), smoothest, roughest)) })
	return g, nil
}
