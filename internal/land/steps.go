package land

import (
	"context"
	"errors"
	"slices"

	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

// steps applies the preset's steps from first up to end to s, which is in metres.
func (b builder) steps(ctx context.Context, s stage, first, end int, stretch bool) (_ stage, err error) {
	for i := first; i < end; i++ {
		s, err = b.step(s, i)
		if spec := b.Preset.Steps[i]; stretch && spec.Mask() != nil && spec.Clamp != nil && !b.pinsCoast(spec.Clamp) {
			path := table.StepPath(i, spec.Name())
			b.NoteAtf(path, "%s has a mask, and the stretch to elevation comes after it and moves its heights; "+
				"put it last, or for level ground at a set height, use a `pad` under `features`", path)
		}
		// Later steps need true slopes.
		if err == nil && stretch && i < end-1 && plan.StepHas(b.Preset.Steps[i], table.Lowland) {
			s, err = b.stretched(ctx, s, s.Range(), b.pivot())
		}
		if err != nil {
			return s, err
		}
	}
	return s, nil
}

// pinsCoast reports whether a clamp only says what is sea, or what is land, which the stretch keeps.
func (b builder) pinsCoast(c *presets.Clamp) bool {
	const shore = 10 // metres above the sea
	sea := b.Preset.SeaLevel
	isSea, isLand := c.Min == nil && c.Max != nil && *c.Max < sea, c.Max == nil && c.Min != nil && *c.Min <= sea+shore
	return b.pivot() != nil && (isSea || isLand)
}

// step returns s followed by the i-th step.
func (b builder) step(s stage, i int) (stage, error) {
	spec := b.Preset.Steps[i]
	row, _ := table.Step(spec)
	at := b.setting(b.StepSeed(i))
	path := table.StepPath(i, row.Name)
	at.Notef = func(format string, args ...any) { b.NoteAtf(path, format, args...) }
	mask, err := b.mask(table.MaskPath(path), spec.Mask(), plan.MaskStream.From(at.Seed))
	if err != nil {
		return s, err
	}
	if row.Has(table.Global) && b.Loop > 0 {
		err = errors.New("cannot be animated, because each frame would drain in its own way")
	}
	if row.Has(table.Program) {
		at.Program, err = program(spec.Custom.Name, "Steps", b.Steps)
	}
	if err != nil {
		return s, b.Preset.Errorf(path, "%v", err)
	}
	key := s.key.With(spec, at.Seed, s.Range(), at.Program.Key, at.Program.Halo, b.InputKeys(spec.Mask()))
	at.Share = b.sharing(key, modelBytes)
	step, err := landform.NewStep(at, spec, s.Stage)
	if err != nil {
		return s, b.Preset.Errorf(path, "%v", err)
	}
	return b.cached(s.Then(step, mask), key), nil
}

// watered returns s with its rivers and lakes, if its steps call for any. It comes after the last step.
func (b builder) watered(s stage) (stage, error) {
	if !s.AwaitsWater() {
		return s, nil
	}
	key, at := s.key.With("water"), b.setting(0)
	at.Share = b.sharing(key, waterBytes)
	wet, err := s.Watered(at)
	return stage{wet, key}, err
}

// keepingSea restores an imported file's flat sea after steps that weather the land. That sea has no
// real depth, so the least sediment or roughness would surface as islands.
func (b builder) keepingSea(s, before stage, steps int) stage {
	reshapes := func(step presets.Step) bool { return step.Erode == nil && step.Detail == nil && step.Thermal == nil }
	file := b.Measured
	if file == nil || !file.HasLevelSea() || slices.ContainsFunc(b.Preset.Steps[:steps], reshapes) {
		return s
	}
	return stage{s.KeepBelow(before.Stage, float32(b.Preset.SeaLevel)), s.key.With("sea")}
}
