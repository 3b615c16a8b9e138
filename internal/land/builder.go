package land

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
)

// A builder turns a plan into stages.
type builder struct {
	*plan.Plan
	frame landform.Frame
}

// A stage is a [landform.Stage] with its cache key, a digest of all that it depends on.
type stage struct {
	landform.Stage
	key cache.Key
}

// Check reports the faults that [Build] would find, without its work.
func Check(ctx context.Context, p *plan.Plan) error {
	p.NoteSampling()
	b := builder{p, p.Frame()}
	s, err := b.layers()
	if err == nil {
		_, err = b.steps(ctx, s, 0, len(p.Preset.Steps), false)
	}
	return cmp.Or(err, features.Check(p.Preset, b.frame.Extent))
}

// cached returns a stage whose patches the cache keeps.
func (b builder) cached(s landform.Stage, key cache.Key) stage {
	return stage{s.Cached(b.Cache, key), key}
}

// fit is [landform.Stage.Fit] with a key.
func (s stage) fit(from, to [2]float32, pivot *float32) stage {
	return stage{s.Fit(from, to, pivot), s.key.With("fit", from, to, pivot)}
}

func (b builder) setting(seed uint64) landform.Setting {
	at := landform.Setting{Frame: b.frame, SeaLevel: b.Preset.SeaLevel, Seed: seed, Loop: b.Loop, Notef: b.Notef}
	at.Draft = b.Draft
	if b.Measured != nil {
		at.MeasuredCell = new(b.frame.Extent[0] / float64(b.Measured.Heights.Rect.Dx()-1))
	}
	return at
}

// The most that a model holds once it is solved: one of ground, and one of water.
const modelBytes, waterBytes = 60 << 20, 24 << 20

// sharing returns a [landform.Setting]'s Share, which finds a model in the cache by key, or loads its saved work.
func (b builder) sharing(key cache.Key, bytes int64) func(*geomorph.Model) (*geomorph.Model, error) {
	return func(fresh *geomorph.Model) (*geomorph.Model, error) {
		m, _ := cache.Memo(b.Cache, key.With("model"), func() (*geomorph.Model, int64, error) {
			return fresh, bytes + b.ImportedBytes(), nil // it keeps the stages before it alive
		})
		return m, b.Global.Share(m)
	}
}

// program returns the source or step of the given name.
func program(name, kind string, supplied map[string]landform.Program) (landform.Program, error) {
	p, ok := supplied[name]
	switch {
	case len(supplied) == 0:
		return p, fmt.Errorf("%s comes from a Go program, which supplies it in pipeline.Options.%s", name, kind)
	case !ok:
		advice := choices.Suggest(name, slices.Sorted(maps.Keys(supplied)))
		return p, fmt.Errorf("pipeline.Options.%s has no %s; %s", kind, name, advice)
	}
	return p, nil
}
