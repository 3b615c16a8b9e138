package land

import (
	"context"
	"math"
	"math/bits"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/plan/table"
)

// ground is the layers, the steps and the stretch.
type ground struct {
	stage
	// planned returns the same ground with a stretch that does not depend on the size.
	// It is nil if the size changes nothing anyway.
	planned func(context.Context) (stage, error)
	// dropKept, unless nil, frees the samples that are kept from the survey.
	dropKept func()
}

// plannedSurvey is the cells of the survey that stretches planned ground.
const plannedSurvey = 256

func (b builder) heights(ctx context.Context) (ground, error) {
	// Trailing steps that set exact heights, such as clamp, run after the stretch, which would move those heights.
	all := len(b.Preset.Steps)
	shaping := all
	for shaping > 0 && plan.StepHas(b.Preset.Steps[shaping-1], table.Metres) {
		shaping--
	}
	g, err := b.fitted(ctx, shaping)
	if err != nil || shaping == all {
		return g, err
	}
	finish := func(ctx context.Context, b builder, s stage) (stage, error) {
		s, err := b.steps(ctx, s, shaping, all, false)
		if err == nil {
			s, err = b.watered(s)
		}
		return s.fit(s.Range(), s.Range(), nil), err
	}
	if planned := g.planned; planned != nil {
		g.planned = func(ctx context.Context) (stage, error) {
			s, err := planned(ctx)
			if err != nil {
				return s, err
			}
			return finish(ctx, builder{b.Quiet(), b.frame}, s)
		}
	}
	g.stage, err = finish(ctx, b, g.stage)
	return g, err
}

// fitted returns the layers after the given number of steps, at their final elevation.
// If those are all the steps, the result has its water too.
func (b builder) fitted(ctx context.Context, steps int) (ground, error) {
	s, err := b.layers()
	elevation := b.Preset.Elevation
	if err != nil || elevation == nil && b.HasBareLayer() && steps == 0 {
		return ground{stage: s}, err
	}
	stretch, want := elevation != nil && b.Preset.Normalize, s.Range()
	if elevation != nil {
		want = [2]float32{float32(elevation[0]), float32(elevation[1])}
	}
	switch own, known := b.ownRange(); {
	case !stretch:
		s = stage{s.Rescale(s.Range(), want), s.key.With("rescale", want)}
	case known && steps == 0:
		return ground{stage: s.fit(own, want, nil)}, nil
	case known:
		s = s.fit(own, want, nil)
	case steps > 0:
		s, err = b.stretched(ctx, s, want, nil)
	}
	if err == nil && steps > 0 {
		before := s
		s, err = b.steps(ctx, s, 0, steps, stretch)
		s = b.keepingSea(s, before, steps)
		want = s.Range()
	}
	if err == nil && steps == len(b.Preset.Steps) && stretch && s.AwaitsWater() {
		s, err = b.withFinalSea(ctx, s)
	}
	if err == nil && steps == len(b.Preset.Steps) {
		s, err = b.watered(s)
	}
	if err != nil || !stretch && elevation != nil {
		return ground{stage: s.fit(want, want, nil)}, err
	}

	fit := func(found [2]float32) stage {
		if !stretch {
			return s.fit(found, found, b.pivot())
		}
		return s.fit(found, want, b.pivot())
	}
	if s.AwaitsWater() { // water will be found on the stretched ground, which must be the same at every size
		frame := b.frame.WithSide(landform.RoughSurvey)
		found, err := b.survey(ctx, s, frame, frame)
		return ground{stage: fit(found)}, err
	}
	surveyed := b.frame.WithSide(b.surveySide())
	var dropKept func()
	if surveyed.Cells == b.frame.Cells && b.AnyStep(table.Global) && b.Cache == nil && b.Global == nil {
		s.Stage, dropKept = s.Kept(surveyed) // the survey, the files and the scatter all ask for these very samples
	}
	found, err := b.survey(ctx, s, surveyed, b.frame)
	if stretch && err == nil && want[0] != want[1] && b.showsFlat(ctx, s, found) {
		b.NoteFlat(s.IsFlat(found))
	}
	return ground{fit(found), func(ctx context.Context) (stage, error) {
		frame := b.frame.WithSide(plannedSurvey)
		found, err := b.rangeOf(ctx, s, frame, frame)
		return fit(found), err
	}, dropKept}, err
}

// withFinalSea stretches s now if the last stretch would make a sea, drain one or deepen one greatly.
// Rivers must be found with the sea that they will end in.
func (b builder) withFinalSea(ctx context.Context, s stage) (stage, error) {
	const cells, mostDeepening = 128, 2
	frame, sea := b.frame.WithSide(cells), float32(b.Preset.SeaLevel)
	found, err := b.survey(ctx, s, frame, frame)
	depth, final := max(sea-found[0], 0), max(sea-s.Lo, 0)
	if changes := final > mostDeepening*depth || final == 0 && depth > 0; err != nil || !changes {
		return s, err
	}
	if depth == 0 { // a finer survey may find a puddle, which is no coast to keep
		return b.stretched(ctx, s, s.Range(), nil)
	}
	return b.stretched(ctx, s, s.Range(), b.pivot())
}

// surveySide returns the cells of the last survey. A small terrain does not wait
// for levels of erosion that it never shows.
func (b builder) surveySide() int {
	if !b.AnyStep(table.Global) {
		return landform.FineSurvey
	}
	const coarsest = 128
	return min(max(1<<bits.Len(uint(b.frame.Side()-1)), coarsest), landform.FineSurvey)
}

// showsFlat reports whether s, in which a survey found the given range, has no
// relief at the terrain's own size.
func (b builder) showsFlat(ctx context.Context, s stage, found [2]float32) bool {
	if len(b.Preset.Steps) == 0 && b.frame.Side() < landform.FineSurvey {
		if own, err := b.rangeOf(ctx, s, b.frame, b.frame); err == nil {
			found = own
		}
	}
	return s.IsFlat(found)
}

// stretched maps the range of s to want, in the same way at every size.
func (b builder) stretched(ctx context.Context, s stage, want [2]float32, pivot *float32) (stage, error) {
	frame := b.frame.WithSide(landform.RoughSurvey)
	found, err := b.survey(ctx, s, frame, frame)
	return s.fit(found, want, pivot), err
}

// survey finds the range of s. An animation's range spans its whole loop, or
// its frames would flicker.
func (b builder) survey(ctx context.Context, s stage, coarse, final landform.Frame) ([2]float32, error) {
	if b.Loop == 0 {
		return b.Global.Range(func() ([2]float32, error) { return b.rangeOf(ctx, s, coarse, final) })
	}
	const moments = 12
	all := [2]float32{math.MaxFloat32, -math.MaxFloat32}
	for i := range moments {
		frame := coarse.WithSide(landform.RoughSurvey / 2)
		frame.Time = b.Loop * float64(i) / moments
		found, err := b.rangeOf(ctx, s, frame, frame)
		if err != nil {
			return all, err
		}
		all = [2]float32{min(all[0], found[0]), max(all[1], found[1])}
	}
	return all, nil
}

// rangeOf surveys s and visits its landmarks, through the cache.
func (b builder) rangeOf(ctx context.Context, s stage, coarse, final landform.Frame) ([2]float32, error) {
	return cache.Memo(b.Cache, s.key.With("range", coarse, final), func() ([2]float32, int64, error) {
		found, err := s.Survey(ctx, coarse, final)
		if err == nil {
			found, err = s.Visit(ctx, found, final, b.landmarks(coarse))
		}
		return found, 0, err
	})
}

// pivot returns the sea level if steps have shaped a coast there, which
// stretching must then leave in place.
func (b builder) pivot() *float32 {
	if b.AnyStep(table.Coast) {
		return new(float32(b.Preset.SeaLevel))
	}
	return nil
}
