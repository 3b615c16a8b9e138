package features

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

// A Setting is the input of [Build].
type Setting struct {
	// Preset lists the features, and knows their lines for error messages.
	Preset *presets.Preset
	// Ground is the terrain in final metres, and Waters are its natural rivers and lakes.
	Ground landform.Stage
	Waters hydro.Waters
	Frame  landform.Frame
	Seed   uint64
	// Files holds each stamp's heightmap, by the stamp's path in the preset.
	Files map[string]File
	// Like is optional: the same features on nearly the same ground. Roads, rivers and shores then
	// reuse its courses, which keeps them in place at every size.
	Like *Built
	// Note receives each note, with the path of the feature that caused it.
	Note func(path, text string)
}

// Built is a preset's features, ready to draw at any size.
type Built struct {
	Layout Layout
	// Stage is the ground with the features on it.
	Stage landform.Stage
	// Range is the lowest and the highest height of the ground and the features.
	Range [2]float32

	courses map[string][]plane.Point
}

// A builder plans one feature after another. It sees the ground only through surveys, which
// choose their own cell size, so no decision depends on the output's size or on a window.
type builder struct {
	Setting
	ctx   context.Context
	sea   float64
	noise *noise.Noise
	out   Built
	edits []edit
	featureSet
	// keptGround holds the bare ground for coarse surveys, by their number of cells.
	keptGround map[image.Point]*landform.Patch

	// path locates the current feature in the preset, as in features.2.road. label names it in notes.
	path, label string
	// silting says what to do with the hollows that the current feature closes.
	silting siltRule
}

// Build plans the features.
func Build(ctx context.Context, s Setting) (*Built, error) {
	b := &builder{Setting: s, ctx: ctx, sea: s.Preset.SeaLevel, featureSet: featureSetOf(s.Waters)}
	b.out = Built{Range: s.Ground.Range(), courses: map[string][]plane.Point{}}
	b.keptGround = map[image.Point]*landform.Patch{}
	var err error
	b.noise, err = noise.New(noise.Options{Seed: s.Seed, Scale: 1, Octaves: 3, Persistence: 0.45})
	if err != nil {
		return nil, err
	}
	b.out.Layout.Earthworks = make([]Earthworks, len(s.Preset.Features))
	// Roads come last, since they have to meet, climb or bridge all the rest.
	for _, isRoad := range []bool{false, true} {
		for i, f := range s.Preset.Features {
			if (f.Road != nil) != isRoad {
				continue
			}
			if err := b.build(i); err != nil {
				return nil, err
			}
		}
	}
	b.noteDeadEnds()
	b.out.Layout, b.out.Stage = b.layout(), s.Ground.Then(editStep(b.edits), nil)
	return &b.out, nil
}

// build adds the i-th feature of the preset.
func (b *builder) build(i int) (err error) {
	f := b.Preset.Features[i]
	b.path = table.FeaturePath(i, f.Kind())
	b.label = b.path
	if f.Name() != "" {
		b.label = fmt.Sprintf("the %s %s", f.Kind(), f.Name())
	}
	b.silting = siltRule{}
	first, cells := len(b.edits), float64(compactCells)
	switch {
	case f.Pad != nil:
		err = b.pad(f.Pad)
	case f.Road != nil:
		cells, err = roadCells, b.road(f.Road)
	case f.River != nil:
		cells, err = riverCells, b.river(f.River)
	case f.Lake != nil:
		err = b.lake(f.Lake)
	default:
		err = b.stamp(f.Stamp)
	}
	if err != nil {
		return err
	}
	b.out.Layout.Earthworks[i], err = b.inspect(first, cells)
	b.noteDeep(f, b.out.Layout.Earthworks[i])
	return err
}

// notef gives a note about the current feature.
func (b *builder) notef(format string, args ...any) { b.Note(b.path, fmt.Sprintf(format, args...)) }

// errorf returns an error at one of the current feature's keys.
func (b *builder) errorf(key, format string, args ...any) error {
	return b.Preset.Errorf(b.path+"."+key, format, args...)
}

// course returns the line of the current road, river or shore. It calls find unless Like has the line.
func (b *builder) course(find func() ([]plane.Point, error)) ([]plane.Point, error) {
	return b.decided("course", find)
}

// decided is like course, for any of the current feature's places that must not depend on the size.
func (b *builder) decided(what string, find func() ([]plane.Point, error)) (places []plane.Point, err error) {
	key := b.path + " " + what
	if b.Like != nil {
		return b.Like.courses[key], nil
	}
	places, err = find()
	b.out.courses[key] = places
	return places, err
}

// includeHeights widens the range to hold the heights.
func (b *builder) includeHeights(heights ...float64) {
	const rims = 2 // metres; no bank of a river or a lake stands higher above its water
	lo, hi := float32(slices.Min(heights)), float32(slices.Max(heights)+rims)
	b.out.Range = [2]float32{min(b.out.Range[0], lo), max(b.out.Range[1], hi)}
}

// noiseAt returns smooth noise of a wavelength, mostly from −1 to 1.
func (b *builder) noiseAt(at plane.Point, wavelength float64) float64 {
	const gain = 2.5 // the raw noise seldom passes ±0.4
	return exact.Clamp(float64(gain*float64(b.noise.At(at[0]/wavelength, at[1]/wavelength))), -1, 1)
}

// footprint returns the box that the terrain covers.
func (b *builder) footprint() plane.Box { return plane.Box{Max: b.Frame.Extent} }

func formatPoint(p plane.Point) string { return fmt.Sprintf("[%.0f, %.0f]", p[0]+0, p[1]+0) }
