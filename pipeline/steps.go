package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/presets"
)

func stepKey(i int, s presets.Step) string { return fmt.Sprintf("steps.%d.%s", i, s.Name()) }

// stepSeed follows from the step's kind, so that adding one leaves the others alone.
func (p *plan) stepSeed(i int) uint64 {
	name, earlier := p.preset.Steps[i].Name(), 0
	for _, other := range p.preset.Steps[:i] {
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
// The result has the range of s, less what was clamped away.
func (t *Terrain) steps(ctx context.Context, s landform.Stage, first, end int, stretch bool) (landform.Stage, error) {
	for i := first; i < end; i++ {
		spec := t.preset.Steps[i]
		key, want, seed := stepKey(i, spec), s.Range(), t.stepSeed(i)
		step, err := t.step(spec, s, seed)
		if err != nil {
			return s, t.preset.Errorf(key, "%v", err)
		}
		mask, err := t.mask(key+".mask", spec.Mask(), exact.Seed(seed, maskStream))
		if err != nil {
			return s, err
		}
		if s = s.Then(step, mask); spec.Clamp == nil {
			s.Lo, s.Hi = want[0], want[1]
		}
		// An island is lower than the land it came from, and later steps need true slopes.
		if spec.Island != nil && stretch && i < end-1 {
			if s, err = t.stretched(ctx, s, want, t.pivot()); err != nil {
				return s, err
			}
		}
	}
	return s, nil
}

func (t *Terrain) step(spec presets.Step, s landform.Stage, seed uint64) (landform.Step, error) {
	switch {
	case simulates(spec):
		return t.simulation(spec, s, seed)
	case spec.Island != nil:
		if float64(s.Lo) >= t.preset.SeaLevel {
			t.options.notef("the island has no sea, because elevation does not reach below sea_level")
		}
		radii := [2]float64{t.frame.Extent[0] / 2, t.frame.Extent[1] / 2}
		if r := spec.Island.Radius; r != nil {
			radii = [2]float64{*r, *r}
		}
		return landform.Island(t.frame, s, radii, spec.Island.Roughness, float32(t.preset.SeaLevel), seed)
	case spec.Terrace != nil:
		return landform.Terrace(s, spec.Terrace.Levels, spec.Terrace.Sharpness, spec.Terrace.Variation, seed), nil
	case spec.Curve != nil:
		return landform.Curve(s.Lo, s.Hi, points(spec.Curve.Points)), nil
	case spec.Blur != nil:
		return landform.Blur(s, spec.Blur.Radius), nil
	case spec.Clamp != nil:
		lo, hi := cmp.Or(spec.Clamp.Min, new(math.Inf(-1))), cmp.Or(spec.Clamp.Max, new(math.Inf(1)))
		return landform.Clamp(s, float32(*lo), float32(*hi), float32(spec.Clamp.Softness)), nil
	case spec.Craters != nil:
		c := spec.Craters
		return landform.Craters{Diameter: c.Diameter, Density: c.Density, Depth: c.Depth, Age: c.Age, Seed: seed}.Step(t.frame, s)
	case spec.Dunes != nil:
		d := spec.Dunes
		return landform.Dunes{Spacing: d.Spacing, Height: d.Height, Wind: d.Wind, Sinuosity: d.Sinuosity, Seed: seed}.Step(t.frame, s)
	default:
		return landform.Invert(s), nil
	}
}

func (t *Terrain) simulation(spec presets.Step, s landform.Stage, seed uint64) (landform.Step, error) {
	if t.loop > 0 {
		return landform.Step{}, errors.New("cannot be animated, because each frame would drain in its own way")
	}
	o, build := erosion.Options{SeaLevel: t.preset.SeaLevel, Seed: seed, Tileable: t.preset.Tileable}, erosion.New
	if e := spec.Erode; e != nil {
		o.Strength, o.Talus, o.Sediment, o.Gullies, o.Crags = e.Strength, e.Talus, e.Sediment, e.Gullies, e.Crags
		o.Strata, o.Rounding, o.Lakes, o.Rivers = e.Strata, e.Rounding, e.Lakes, e.Rivers
	} else {
		o.Strength, o.Talus, build = spec.Thermal.Strength, spec.Thermal.Talus, erosion.NewThermal
	}
	model, err := build(s.Source(t.frame), o)
	if err == nil {
		err = t.global.share(model)
	}
	return landform.Erode(s, model, spec.Thermal != nil), err
}
