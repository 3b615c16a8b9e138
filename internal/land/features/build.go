package features

import (
	"context"
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

// A Setting is what features are built on.
type Setting struct {
	// Preset lists them, and gives errors their lines.
	Preset *presets.Preset
	// Ground is in final metres, and Waters its own.
	Ground landform.Stage
	Waters hydro.Waters
	Frame  landform.Frame
	Seed   uint64
	// Files has those of stamps, by the path of the stamp's keys.
	Files map[string]File
	// Like, unless nil, was built on much the same ground. Roads, rivers and shores take the same courses.
	Like *Built
	// Note takes each note, with the path of the feature that caused it.
	Note func(path, text string)
}

// Built is a preset's features, ready to draw at any size.
type Built struct {
	Layout Layout
	// Stage is the ground with the features on it.
	Stage landform.Stage
	// Range holds every height that they set.
	Range [2]float32

	courses map[string][]plane.Point
}

// A builder plans one feature after another. It sees the ground only through surveys at
// cells of their own, so nothing that it decides depends on the size or on a window.
type builder struct {
	Setting
	ctx   context.Context
	sea   float64
	noise *noise.Noise
	out   Built
	edits []edit
	featureSet

	// path is that of the present feature's keys, and label how notes name it.
	path, label string
}

// Build plans the features.
func Build(ctx context.Context, s Setting) (*Built, error) {
	b := &builder{Setting: s, ctx: ctx, sea: s.Preset.SeaLevel, featureSet: featureSetOf(s.Waters)}
	b.out = Built{Range: s.Ground.Range(), courses: map[string][]plane.Point{}}
	var err error
	b.noise, err = noise.New(noise.Options{Seed: s.Seed, Scale: 1, Octaves: 3, Persistence: 0.45})
	if err != nil {
		return nil, err
	}
	for _, i := range order(s.Preset.Features) {
		if err := b.build(i); err != nil {
			return nil, err
		}
	}
	b.noteDeadEnds()
	b.out.Layout, b.out.Stage = b.layout(), s.Ground.Then(editStep(b.edits), nil)
	return &b.out, nil
}

// order is that of the list, but a road waits for the pads and the water that it has to meet.
func order(list []presets.Feature) (indices []int) {
	isMet := func(f presets.Feature) bool { return f.Road == nil && f.Stamp == nil }
	var waiting []int
	for i, f := range list {
		if f.Road != nil {
			waiting = append(waiting, i)
		} else {
			indices = append(indices, i)
		}
		if !slices.ContainsFunc(list[i+1:], isMet) {
			indices, waiting = append(indices, waiting...), nil
		}
	}
	return indices
}

func (b *builder) build(i int) error {
	f := b.Preset.Features[i]
	b.path = table.FeaturePath(i, f.Kind())
	b.label = b.path
	if f.Name() != "" {
		b.label = fmt.Sprintf("the %s %s", f.Kind(), f.Name())
	}
	switch {
	case f.Pad != nil:
		return b.pad(f.Pad)
	case f.Road != nil:
		return b.road(f.Road)
	case f.River != nil:
		return b.river(f.River)
	case f.Lake != nil:
		return b.lake(f.Lake)
	default:
		return b.stamp(f.Stamp)
	}
}

// notef gives a note about the present feature.
func (b *builder) notef(format string, args ...any) { b.Note(b.path, fmt.Sprintf(format, args...)) }

// errorf returns an error at one of the present feature's keys.
func (b *builder) errorf(key, format string, args ...any) error {
	return b.Preset.Errorf(b.path+"."+key, format, args...)
}

// course returns the line of the present road, river or shore, from find unless it is known.
func (b *builder) course(find func() ([]plane.Point, error)) (line []plane.Point, err error) {
	if b.Like != nil {
		return b.Like.courses[b.path], nil
	}
	line, err = find()
	b.out.courses[b.path] = line
	return line, err
}

// includeHeights widens the range to hold the heights.
func (b *builder) includeHeights(heights ...float64) {
	const rims = 2 // metres that the banks of water stand above it, at most
	lo, hi := float32(slices.Min(heights)), float32(slices.Max(heights)+rims)
	b.out.Range = [2]float32{min(b.out.Range[0], lo), max(b.out.Range[1], hi)}
}

// noiseAt returns smooth noise of a wavelength, mostly from −1 to 1.
func (b *builder) noiseAt(at plane.Point, wavelength float64) float64 {
	const spread = 2.5
	return exact.Clamp(float64(spread*float64(b.noise.At(at[0]/wavelength, at[1]/wavelength))), -1, 1)
}

// footprint returns the box that the terrain covers.
func (b *builder) footprint() plane.Box { return plane.Box{Max: b.Frame.Extent} }

func formatPoint(p plane.Point) string { return fmt.Sprintf("[%.0f, %.0f]", p[0]+0, p[1]+0) }
