package land

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

// Layout returns the water and the features as lines. The caller must not change them.
func (t *Terrain) Layout(ctx context.Context) (features.Layout, error) {
	var layout features.Layout
	var err error
	if t.built != nil {
		layout = t.built.Layout
	} else {
		layout.Waters, err = t.stage.Waters(ctx)
	}
	layout.Waters = layout.Above(float32(t.Preset.SeaLevel)) // the stretch may have sunk some of them
	return layout, err
}

// laidOut is ground with the preset's features on it.
type laidOut struct {
	stage
	// built is nil if there are none.
	built *features.Built
	notes []note
}

type note struct{ key, text string }

// layOut builds the features on a stage. like, unless nil, gives their courses.
func (b builder) layOut(ctx context.Context, s stage, like *features.Built) (laidOut, error) {
	if len(b.Preset.Features) == 0 {
		return laidOut{stage: s}, nil
	}
	files, key := map[string]features.File{}, s.key.With(b.Preset.Features)
	for path, l := range b.Preset.Imports() {
		if file := b.Imports[l]; strings.HasPrefix(path, "features.") {
			files[path] = features.File{Heights: file.Heights, HasCell: file.HasCell, InMetres: file.Metres}
			key = key.With(file.Key)
		}
	}
	return cache.Memo(b.Cache, key.With("built", like != nil), func() (out laidOut, bytes int64, err error) {
		waters, err := s.Waters(ctx)
		if err != nil {
			return out, 0, err
		}
		out.built, err = features.Build(ctx, features.Setting{
			Preset: b.Preset, Ground: s.Stage, Waters: waters.Above(float32(b.Preset.SeaLevel)), Frame: b.frame,
			Seed: b.Seed(plan.FeatureStream, 0), Files: files, Like: like,
			Note: func(key, text string) { out.notes = append(out.notes, note{key, text}) },
		})
		if err == nil {
			out.stage = stage{out.built.Stage, key}
		}
		const linesBytes = 4 << 20 // generous for a level
		return out, linesBytes + b.ImportedBytes(), err
	})
}

// finish builds the features on the finished ground, and returns a way to get the planned one.
func (b builder) finish(ctx context.Context, g ground) (laidOut, plannedStage, error) {
	if err := features.Check(b.Preset, b.frame.Extent); err != nil {
		return laidOut{}, nil, err
	}
	var final laidOut
	var planned work.Lazy[laidOut]
	plan := func(ctx context.Context) (laidOut, error) {
		if g.planned == nil {
			return final, nil
		}
		return planned.Get(func() (laidOut, error) {
			s, err := g.planned(ctx)
			if err != nil {
				return laidOut{}, err
			}
			return b.layOut(ctx, s, nil)
		})
	}
	var like laidOut
	var err error
	hasCourse := func(f presets.Feature) bool { return f.Road != nil || f.River != nil || f.Lake != nil }
	if g.planned != nil && slices.ContainsFunc(b.Preset.Features, hasCourse) {
		b.Report("laying out the features", 0)
		like, err = plan(ctx)
	}
	if err == nil {
		final, err = b.layOut(ctx, g.stage, like.built)
	}
	for _, note := range final.notes {
		b.NoteAtf(note.key, "%s%s", b.lineOf(note.key), note.text)
	}
	return final, plan, err
}

// lineOf returns the file and the line of a key as a prefix for a note, or nothing if the key was not
// read from a file. Cached notes lack it, since an edit elsewhere in the file moves the line.
func (b builder) lineOf(key string) string {
	at, ok := errors.AsType[*presets.Error](b.Preset.Errorf(key, ""))
	if !ok || at.Line == 0 {
		return ""
	}
	at.Key = ""
	return at.Error()
}

// A plannedStage gives the ground on which choices are made that must not depend on the size. It
// is the finished ground, but stretched by a survey of fixed cells.
type plannedStage func(context.Context) (laidOut, error)
