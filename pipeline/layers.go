package pipeline

import (
	"cmp"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

// unit is the range in which layers meet.
var unit = [2]float32{0, 1}

// isBare reports whether the terrain has one layer that is used as it comes.
// It needs no conversion to the unit range, which would cost time and last bits.
func (p *plan) isBare() bool {
	l := p.preset.Layers[0]
	return len(p.preset.Layers) == 1 && l.Range == nil && len(l.Curve) == 0 && !l.Invert && l.Mask == nil && l.Weight == 1
}

// layers combines the preset's layers. The result is in metres if one of them is.
func (t *Terrain) layers() (s landform.Stage, err error) {
	if t.isBare() {
		s, _, err = t.source(layerKey(0), &t.preset.Layers[0], t.seed(layerStream, 0))
		return s, err
	}
	for i := range t.preset.Layers {
		l, key, seed := &t.preset.Layers[i], layerKey(i), t.seed(layerStream, i)
		top, mask, err := t.layer(key, l, seed, t.measured)
		switch {
		case err != nil:
		case i == 0:
			s, err = alone(top, l.Weight, mask)
		default:
			s, err = s.Blend(top, l.Blend, float32(l.Weight), mask)
		}
		if err != nil {
			return s, err
		}
	}
	if t.measured != nil {
		s = s.Rescale(unit, t.measured.span)
	}
	return s, nil
}

// alone applies the weight and mask of a layer that has nothing to meet.
func alone(s landform.Stage, weight float64, mask *landform.Stage) (landform.Stage, error) {
	s = s.Rescale(unit, [2]float32{0, float32(weight)})
	if mask == nil {
		return s, nil
	}
	return s.Blend(*mask, heightmap.Multiply, 1, nil)
}

// layer returns a layer in the unit range, and its mask if it has one. Files in
// metres share the scale of measured, unless that is nil.
func (t *Terrain) layer(key string, l *presets.Layer, seed uint64, measured *imported) (s landform.Stage, mask *landform.Stage, err error) {
	s, span, err := t.source(key, l, seed)
	if err != nil {
		return s, nil, err
	}
	if file := t.imports[key]; file != nil && file.Metres {
		span = cmp.Or(measured, file).span
	}
	s = adjusted(s.Rescale(span, unit), l)
	mask, err = t.mask(key+".mask", l.Mask, exact.Seed(seed, maskStream))
	return s, mask, err
}

func adjusted(s landform.Stage, l *presets.Layer) landform.Stage {
	if l.Range != nil {
		s = s.Levels(float32(l.Range[0]), float32(l.Range[1]))
	}
	if len(l.Curve) > 0 {
		s = s.Then(landform.Curve(0, 1, points(l.Curve)), nil)
	}
	if l.Invert {
		s = s.Rescale(unit, [2]float32{1, 0})
	}
	return s
}

func points(list []presets.Point) [][2]float64 {
	out := make([][2]float64, len(list))
	for i, p := range list {
		out[i] = p
	}
	return out
}

// mask returns nil if l is nil.
func (t *Terrain) mask(key string, l *presets.Layer, seed uint64) (*landform.Stage, error) {
	if l == nil {
		return nil, nil
	}
	s, inner, err := t.layer(key, l, seed, nil)
	if err == nil {
		s, err = alone(s, l.Weight, inner)
	}
	return new(s.Levels(0, 1)), err
}

// source returns a layer's raw values, and those that stand for 0 and 1.
func (t *Terrain) source(key string, l *presets.Layer, seed uint64) (s landform.Stage, span [2]float32, err error) {
	if l.Seed != nil {
		seed = exact.Seed(t.seed(sharedStream, 0), uint64(*l.Seed))
	}
	switch {
	case l.File != "":
		file := t.imports[key]
		s = landform.Picture(t.frame, file.heights)
		s.Lo, s.Hi = file.span[0], file.span[1]
	case l.Height != nil || l.Slope != nil:
		s = landform.Selection{Height: (*[2]float64)(l.Height), Slope: (*[2]float64)(l.Slope), Softness: l.Softness}.Stage()
	case l.Shape != "":
		s, err = t.newShape(l, seed).Stage(t.frame)
	default:
		s, err = landform.Noise(t.frame, t.noiseOptions(l, seed), l.Stretch)
	}
	if err != nil {
		return s, span, t.preset.Errorf(key, "%v", err)
	}
	return s, s.Range(), nil
}

func (t *Terrain) newShape(l *presets.Layer, seed uint64) landform.Shape {
	half := [2]float64{t.frame.Extent[0] / 2, t.frame.Extent[1] / 2}
	shape := landform.Shape{Kind: l.Shape, Center: half, Radius: [2]float64{min(half[0], half[1]), min(half[0], half[1])}, Toward: l.Toward}
	if l.Center != nil {
		shape.Center = *l.Center
	}
	if l.Radius != nil {
		shape.Radius = [2]float64{*l.Radius, *l.Radius}
	}
	if l.Warp != nil {
		shape.Strength = l.Warp.Strength
		shape.Noise = noise.Options{Seed: seed, Scale: l.Warp.Scale, Octaves: l.Warp.Octaves, Animated: t.loop > 0, Loop: t.loop}
	}
	return shape
}

func (p *plan) noiseOptions(l *presets.Layer, seed uint64) noise.Options {
	o := noise.Options{
		Kind: l.Noise, Fractal: l.Fractal, Fade: l.Fade, Feature: l.Feature, Distance: l.Distance, Seed: seed,
		Scale: l.Scale, Octaves: l.Octaves, Persistence: l.Persistence, Lacunarity: l.Lacunarity,
		Animated: p.loop > 0, Loop: p.loop,
	}
	for _, band := range l.Bands {
		o.Bands = append(o.Bands, noise.Band(band))
	}
	if l.Warp != nil {
		o.Warp = noise.Warp(*l.Warp)
	}
	return o
}
