package land

import (
	"cmp"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

// unit is the range in which layers are blended.
var unit = [2]float32{0, 1}

// layers combines the preset's layers. The result is in metres if one of them is.
func (b builder) layers() (stage, error) {
	s, err := b.combined()
	if err != nil {
		return stage{}, err
	}
	p := b.Preset
	key := cache.Key{}.With(b.frame.Extent, p.Origin, p.Tileable, p.Seed, p.SeaLevel, b.Loop, b.Draft, p.Layers)
	for i := range p.Layers {
		key = key.With(b.InputKeys(&p.Layers[i]))
	}
	return b.cached(s, key), nil
}

func (b builder) combined() (s landform.Stage, err error) {
	if b.HasBareLayer() {
		return b.source(table.LayerPath(0), &b.Preset.Layers[0], b.Seed(plan.LayerStream, 0))
	}
	for i := range b.Preset.Layers {
		l := &b.Preset.Layers[i]
		top, mask, err := b.layer(table.LayerPath(i), l, b.Seed(plan.LayerStream, i), b.Measured)
		if err == nil && l.Amplitude != nil {
			top, err = b.aboutZero(top, table.LayerPath(i), *l.Amplitude)
		}
		switch {
		case err != nil:
		case i == 0:
			s, err = weighted(top, l.Weight, mask)
		default:
			s, err = s.Blend(top, l.Blend, float32(l.Weight), mask)
		}
		if err != nil {
			return s, err
		}
	}
	if b.Measured != nil {
		s = s.Rescale(unit, b.Measured.Span)
	}
	return s, nil
}

// aboutZero scales a layer to an amplitude in metres on each side of 0, expressed in the unit range.
func (b builder) aboutZero(s landform.Stage, path string, metres float64) (landform.Stage, error) {
	if b.Measured == nil {
		return s, b.Preset.Errorf(path+".amplitude", "is in metres, and no layer here is a file in metres; "+
			"use weight, which is a share of the relief")
	}
	reach := float32(metres) / (b.Measured.Span[1] - b.Measured.Span[0])
	return s.Rescale(unit, [2]float32{-reach, reach}), nil
}

// weighted applies the weight and mask of a layer that has nothing to blend with.
func weighted(s landform.Stage, weight float64, mask *landform.Stage) (landform.Stage, error) {
	s = s.Rescale(unit, [2]float32{0, float32(weight)})
	if mask == nil {
		return s, nil
	}
	return s.Blend(*mask, heightmap.Multiply, 1, nil)
}

// layer returns a layer in the unit range, and its mask if it has one. Files in
// metres share the scale of measured, unless that is nil.
func (b builder) layer(
	path string, l *presets.Layer, seed uint64, measured *plan.Import,
) (s landform.Stage, mask *landform.Stage, err error) {
	s, err = b.source(path, l, seed)
	if err != nil {
		return s, nil, err
	}
	span := s.Range()
	if file := b.Imports[l]; file != nil && file.Metres {
		span = cmp.Or(measured, file).Span
	}
	mask, err = b.mask(table.MaskPath(path), l.Mask, plan.MaskStream.From(seed))
	return adjusted(s.Rescale(span, unit), l), mask, err
}

func adjusted(s landform.Stage, l *presets.Layer) landform.Stage {
	if l.Range != nil {
		s = s.Levels(float32(l.Range[0]), float32(l.Range[1]))
	}
	if len(l.Curve) > 0 {
		s = s.Then(landform.Curve(0, 1, l.Curve), nil)
		s.Lo, s.Hi = 0, 1
	}
	if l.Invert {
		s = s.Rescale(unit, [2]float32{1, 0})
	}
	return s
}

// mask returns nil if l is nil.
func (b builder) mask(path string, l *presets.Layer, seed uint64) (*landform.Stage, error) {
	if l == nil {
		return nil, nil
	}
	s, inner, err := b.layer(path, l, seed, nil)
	if err == nil {
		s, err = weighted(s, l.Weight, inner)
	}
	return new(s.Levels(0, 1)), err
}

// source returns a layer's raw values. The ends of its range stand for 0 and 1.
func (b builder) source(path string, l *presets.Layer, seed uint64) (s landform.Stage, err error) {
	if l.Seed != nil {
		seed = exact.Seed(b.Seed(plan.SharedStream, 0), uint64(*l.Seed))
	}
	row, at := table.Source(l), b.setting(seed)
	if row.Has(table.File) {
		at.File, at.FileRange = b.Imports[l].Heights, b.Imports[l].Span
	}
	if row.Has(table.Program) {
		at.Program, err = program(l.Custom, "Sources", b.Sources)
	}
	if err == nil {
		s, err = landform.NewSource(at, l)
	}
	if err != nil {
		return s, b.Preset.Errorf(path, "%v", err)
	}
	return s, nil
}
