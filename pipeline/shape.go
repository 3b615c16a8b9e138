package pipeline

import (
	"context"
	"math"
	"math/bits"
	"sync"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/palette"
)

// terrain carries the plan out.
func (p *plan) terrain(ctx context.Context) (t *Terrain, err error) {
	p.options.progress("surveying the land", 0)
	t = &Terrain{plan: p, frame: p.newFrame()}
	if t.palette, err = newPalette(p.preset); err != nil {
		return nil, err
	}
	if t.stage, err = t.shape(ctx); err != nil {
		return nil, err
	}
	if !p.hasStep(erodes) {
		t.flow, err = erosion.NewFlow(t.stage.Source(t.frame), erosion.Options{SeaLevel: p.preset.SeaLevel, Tileable: p.preset.Tileable})
		if err == nil {
			err = p.global.share(t.flow)
		}
		if err != nil {
			return nil, err
		}
	}
	t.painter = sync.OnceValues(func() (*palette.Painter, error) {
		return palette.NewPainter(t.palette, palette.Options{
			Lowest: float64(t.stage.Lo), Highest: float64(t.stage.Hi), SeaLevel: p.preset.SeaLevel,
			Seed: t.seed(paletteStream, 0), Origin: t.frame.Origin, Period: t.frame.Period(),
		})
	})
	return t, nil
}

// shape returns the finished heights.
func (t *Terrain) shape(ctx context.Context) (landform.Stage, error) {
	// Clamps at the end come after the last stretch, which would move their limits.
	all := len(t.preset.Steps)
	shaping := all
	for shaping > 0 && t.preset.Steps[shaping-1].Clamp != nil {
		shaping--
	}
	s, err := t.fitted(ctx, shaping)
	if err != nil || shaping == all {
		return s, err
	}
	if s, err = t.steps(ctx, s, shaping, all, false); err != nil {
		return s, err
	}
	return s.Fit(s.Range(), s.Range(), nil), nil
}

// fitted returns the layers after the given number of steps, at their final elevation.
func (t *Terrain) fitted(ctx context.Context, steps int) (landform.Stage, error) {
	s, err := t.layers()
	if err != nil {
		return s, err
	}
	stretch := t.preset.Elevation != nil && t.preset.Normalize
	var want [2]float32
	if e := t.preset.Elevation; e != nil {
		want = [2]float32{float32(e[0]), float32(e[1])}
	}
	switch stepped := steps > 0; {
	case t.preset.Elevation == nil && t.isBare() && !stepped:
		return s, nil
	case t.preset.Elevation == nil:
		want = s.Range()
	case !stretch:
		s = s.Rescale(s.Range(), want)
	case stepped:
		if s, err = t.stretched(ctx, s, want, nil); err != nil {
			return s, err
		}
	}
	if steps > 0 {
		if s, err = t.steps(ctx, s, 0, steps, stretch); err != nil {
			return s, err
		}
		want = s.Range()
	}
	if !stretch && t.preset.Elevation != nil {
		return s.Fit(want, want, nil), nil
	}

	side := landform.FineSurvey
	if t.hasStep(simulates) {
		// A small terrain does not wait for levels of erosion that it never shows.
		side = min(max(1<<bits.Len(uint(max(t.frame.Cells.X, t.frame.Cells.Y)-1)), 128), landform.FineSurvey)
	}
	found, err := t.survey(ctx, s, t.frame.WithSide(side), t.frame)
	if !stretch {
		want = found
	} else if err == nil && want[0] != want[1] && t.showsFlat(ctx, s, found) {
		t.options.notef("the terrain is flat; noise shows only if its scale spans a few samples, which are %.3g m apart", t.frame.Step()[0])
	}
	return s.Fit(found, want, t.pivot()), err
}

// showsFlat reports whether s, in which a survey found the given range, has no
// relief at the terrain's own size.
func (t *Terrain) showsFlat(ctx context.Context, s landform.Stage, found [2]float32) bool {
	if len(t.preset.Steps) == 0 && max(t.frame.Cells.X, t.frame.Cells.Y) < landform.FineSurvey {
		if own, err := s.Survey(ctx, t.frame, t.frame); err == nil {
			found = own
		}
	}
	return s.IsFlat(found)
}

// stretched maps the range of s to want, in the same way at every size.
func (t *Terrain) stretched(ctx context.Context, s landform.Stage, want [2]float32, pivot *float32) (landform.Stage, error) {
	frame := t.frame.WithSide(landform.RoughSurvey)
	found, err := t.survey(ctx, s, frame, frame)
	return s.Fit(found, want, pivot), err
}

// survey finds the range of s. That of an animation spans its whole loop, or
// its frames would flicker.
func (t *Terrain) survey(ctx context.Context, s landform.Stage, coarse, final landform.Frame) ([2]float32, error) {
	if t.loop == 0 {
		return t.global.span(func() ([2]float32, error) { return s.Survey(ctx, coarse, final) })
	}
	const moments = 12
	all := [2]float32{math.MaxFloat32, -math.MaxFloat32}
	for i := range moments {
		frame := coarse.WithSide(landform.RoughSurvey / 2)
		frame.Time = t.loop * float64(i) / moments
		found, err := s.Survey(ctx, frame, frame)
		if err != nil {
			return all, err
		}
		all = [2]float32{min(all[0], found[0]), max(all[1], found[1])}
	}
	return all, nil
}

// pivot returns the sea level if steps have shaped a coast there, which
// stretching must then leave in place.
func (t *Terrain) pivot() *float32 {
	if t.hasStep(makesCoast) {
		return new(float32(t.preset.SeaLevel))
	}
	return nil
}
