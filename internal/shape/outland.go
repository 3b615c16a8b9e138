package shape

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

const (
	// SurroundReach is how many times its own extent a surrounded terrain goes on, each way.
	SurroundReach = 3
	outlandSpans  = 2*SurroundReach + 1
	// sketchCells is the terrain's longer side in the grid that the outland starts from. Steps add the rest.
	sketchCells = 64
	// outlandBytes covers the sketch and a draft of erosion.
	outlandBytes = 16 << 20
)

// outland returns land of the terrain's own kind, for a frame many times as wide: its
// layers, shaped by a draft of its steps. own is the terrain's heights on the frame.
func (t *Terrain) outland(ctx context.Context, frame landform.Frame, own *heightmap.Grid) (landform.Stage, error) {
	plan := t.Quiet()
	plan.Global, plan.Cache, plan.Draft, plan.Loop = nil, nil, true, 0
	plan.Preset.Steps = slices.DeleteFunc(slices.Clone(plan.Preset.Steps), isPlaced)
	shift := frame.Cells.Mul(SurroundReach)
	window := image.Rectangle{Max: frame.Cells.Mul(outlandSpans).Add(image.Pt(1, 1))}.Sub(shift)

	// The layers of a file say nothing of what lies around it, nor do those of an island.
	followsLayers := !t.hasEdge() && !t.anyStep(table.Lowland)
	draw := t.hillsFromEdge
	if followsLayers {
		draw = t.layersBeyond
	}
	sketch, err := draw(ctx, frame.NewPatch(window, 0), own)
	if err != nil {
		return landform.Stage{}, err
	}
	if _, highest := sketch.Range(); float64(highest) < t.Preset.SeaLevel && !followsLayers {
		plan.Preset.Steps = nil
	} else if !followsLayers && !plan.anyStep(table.Water) {
		plan.Preset.Steps = []presets.Step{{Erode: presets.Default[presets.Erode]()}}
	}

	sketch.Rect = sketch.Rect.Add(shift)
	b := builder{plan, widened(frame)}
	s, err := b.draft(ctx, resampling(&landform.Patch{Frame: b.frame, Height: sketch}, t.stage.Range()))
	if err != nil || !followsLayers {
		return centred(s), err
	}
	return t.matched(ctx, centred(s), frame, own)
}

// draft applies the steps at a bounded cost, however wide the land. Valleys are routed on few
// cells and kept as a grid, in which `detail` then cuts the smaller ones.
func (b builder) draft(ctx context.Context, sketch landform.Stage) (landform.Stage, error) {
	const (
		routedCells, keptCells = 256, 512
		cellsToAValley         = 4.01 // a little over what erosion routes one on
		widestSpacing          = 1e6  // that erosion takes; a draft bounds the cells beyond it
		detailStrength         = 0.6
	)
	steps, extent := b.Preset.Steps, max(b.frame.Extent[0], b.frame.Extent[1])
	s, solved := stage{Stage: sketch}, 0
	fine := presets.Detail{Below: new(2 * extent / keptCells)}
	for i, step := range steps {
		if rowOf(step).Has(table.Global) {
			solved = i + 1
		}
		if step.Erode != nil {
			coarse := *step.Erode
			fine.Spacing, fine.Gullies, fine.Crags = coarse.Spacing, coarse.Gullies, coarse.Crags
			fine.Strength = detailStrength * (1 - float64(coarse.Rounding/2))
			coarse.Spacing = max(coarse.Spacing, cellsToAValley*extent/routedCells)
			b.Draft, coarse.Spacing = coarse.Spacing > widestSpacing, min(coarse.Spacing, widestSpacing)
			steps[i].Erode = &coarse
		}
	}
	s, err := b.steps(ctx, s, 0, solved, false)
	if err != nil {
		return sketch, err
	}
	if fine.Spacing > 0 {
		frame := b.frame.WithSide(keptCells)
		kept := frame.NewPatch(frame.Bounds(), s.Has)
		if err := s.Fill(ctx, kept); err != nil {
			return sketch, err
		}
		if depth := kept.TakeWater(float32(b.Preset.SeaLevel)); depth != nil { // lakes become plains
			err = kept.Height.Blend(depth, heightmap.Add, 1, nil)
		}
		s.Stage = resampling(kept, s.Range())
		b.Preset.Steps = slices.Insert(steps, solved, presets.Step{Detail: &fine})
	}
	if err == nil {
		s, err = b.steps(ctx, s, solved, len(b.Preset.Steps), false)
	}
	return s.Stage, err
}

// resampling returns the stage that interpolates a patch, which has no water.
func resampling(from *landform.Patch, span [2]float32) landform.Stage {
	s := landform.Stage{Lo: span[0], Hi: span[1], Fill: func(_ context.Context, p *landform.Patch) error {
		scale := heightmap.Scale{From: from.Cells, To: p.Cells}
		scale.Resample(p.Height, from.Height)
		for c, g := range p.Channels {
			if g != nil && from.Channels[c] != nil {
				scale.Resample(g, from.Channels[c])
			}
		}
		return nil
	}}
	for c, g := range from.Channels {
		if g != nil {
			s.Has |= landform.SetOf(landform.Channel(c))
		}
	}
	return s
}

// isPlaced reports whether a step belongs to one place, or to the terrain's own frame.
func isPlaced(step presets.Step) bool {
	for l := step.Mask(); l != nil; l = l.Mask {
		if row := table.Source(l); row.Name != "noise" && !row.Has(table.Ground) {
			return true
		}
	}
	row := rowOf(step)
	return row.Has(table.Lowland) || row.Has(table.Program) || row.Has(table.Metres)
}

// widened returns the outland's frame, which has f in its middle and cells of the same size.
func widened(f landform.Frame) landform.Frame {
	for axis, extent := range f.Extent {
		f.Origin[axis] -= float64(SurroundReach * extent)
		f.Extent[axis] *= outlandSpans
	}
	f.Cells = f.Cells.Mul(outlandSpans)
	return f
}

// centred returns a stage of the widened frame as one of the terrain's.
func centred(wide landform.Stage) landform.Stage {
	fill := func(ctx context.Context, p *landform.Patch) error {
		moved := func(g *heightmap.Grid) *heightmap.Grid {
			if g == nil {
				return nil
			}
			return &heightmap.Grid{Rect: g.Rect.Add(p.Cells.Mul(SurroundReach)), Cell: g.Cell, Data: g.Data}
		}
		out := &landform.Patch{Frame: widened(p.Frame), Height: moved(p.Height)}
		for c, g := range p.Channels {
			out.Channels[c] = moved(g)
		}
		return wide.Fill(ctx, out)
	}
	return landform.Stage{Lo: wide.Lo, Hi: wide.Hi, Has: wide.Has, Fill: fill}
}

// matched returns s scaled so that, on the terrain, it has the mean and the deviation of own.
func (t *Terrain) matched(
	ctx context.Context, s landform.Stage, f landform.Frame, own *heightmap.Grid,
) (landform.Stage, error) {
	p := f.NewPatch(own.Rect, 0)
	if err := s.Fill(ctx, p); err != nil {
		return s, err
	}
	from, spread := moments(p.Height.Data)
	to, wanted := moments(own.Data)
	const mostGain = 2 // more would blow up what is all but level on the terrain
	gain := min(wanted/max(spread, 1e-20), mostGain)
	ease, out := t.easing(), s
	out.Fill = func(ctx context.Context, p *landform.Patch) error {
		err := s.Fill(ctx, p)
		for i, z := range p.Height.Data {
			p.Height.Data[i] = ease(to + float32(gain*(z-from)))
		}
		return err
	}
	return out, nil
}

// moments returns the mean and the standard deviation, or zeros for no values.
func moments(values []float32) (mean, deviation float32) {
	var sum, squares float64
	n := float64(max(len(values), 1))
	for _, v := range values {
		sum += float64(v)
	}
	for _, v := range values {
		off := float64(v) - sum/n
		squares += float64(off * off)
	}
	return float32(sum / n), float32(math.Sqrt(squares / n))
}
