package shape

import (
	"context"
	"errors"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

func rowOf(s presets.Step) table.Row {
	row, _ := table.Step(s)
	return row
}

// anyStep reports whether a step needs or leaves t.
func (p *Plan) anyStep(t table.Trait) bool {
	return slices.ContainsFunc(p.Preset.Steps, func(s presets.Step) bool { return rowOf(s).Has(t) })
}

// stepSeed follows from the step's kind, so that adding one leaves the others alone.
func (p *Plan) stepSeed(i int) uint64 {
	name, earlier := p.Preset.Steps[i].Name(), 0
	for _, other := range p.Preset.Steps[:i] {
		if other.Name() == name {
			earlier++
		}
	}
	seed := p.seed(stepStream, earlier)
	for _, letter := range name {
		seed = exact.Seed(seed, uint64(letter))
	}
	return seed
}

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
		if err == nil && stretch && i < end-1 && rowOf(b.Preset.Steps[i]).Has(table.Lowland) {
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
	row, at := rowOf(spec), b.setting(b.stepSeed(i))
	path := table.StepPath(i, row.Name)
	at.Notef = func(format string, args ...any) { b.NoteAtf(path, format, args...) }
	mask, err := b.mask(table.MaskPath(path), spec.Mask(), exact.Seed(at.Seed, maskStream))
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
	key := s.key.With(spec, at.Seed, s.Range(), at.Program.Key, at.Program.Halo, b.outside(spec.Mask()))
	at.Share = b.sharing(key)
	step, err := landform.NewStep(at, spec, s.Stage)
	if err == nil && mask != nil && step.Leaves.Has(landform.Flow) && !s.Has.Has(landform.Flow) {
		// Water runs beyond the mask too.
		at.Share = b.sharing(s.key.With("flow"))
		s.Stage, err = s.WithFlow(at)
	}
	if err != nil {
		return s, b.Preset.Errorf(path, "%v", err)
	}
	return b.cached(s.Then(step, mask).Spilling(s.Stage, step, mask != nil), key), nil
}
