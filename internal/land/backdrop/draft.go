package backdrop

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

const (
	// Reach is how far the backdrop goes on each way, in multiples of the terrain's extent.
	Reach = 3
	spans = 2*Reach + 1
	// sketchCells is the cells along the terrain in the backdrop's first, coarse grid. Steps add the finer forms.
	sketchCells = 64
	// keptBytes is about the memory of the sketch and a draft of erosion.
	keptBytes = 16 << 20
)

// backdrop returns land of the terrain's own kind, for a frame many times as wide: its
// layers, shaped by a draft of its steps. own is the terrain's heights on the frame.
func (t source) backdrop(ctx context.Context, frame landform.Frame, own *heightmap.Grid) (landform.Stage, error) {
	p := t.Quiet()
	p.Global, p.Cache, p.Draft, p.Loop = nil, nil, true, 0
	p.Preset.Steps = slices.DeleteFunc(slices.Clone(p.Preset.Steps), isPlaced)
	shift := frame.Cells.Mul(Reach)
	window := image.Rectangle{Max: frame.Cells.Mul(spans).Add(image.Pt(1, 1))}.Sub(shift)

	// A file has no data beyond its edges, and an island's layers would go on as land where there should be sea.
	followsLayers := !t.HasEdge() && !t.AnyStep(table.Lowland)
	draw := t.hillsFromEdge
	if followsLayers {
		draw = t.layersBeyond
	}
	sketch, err := draw(ctx, frame.NewPatch(window, 0), own)
	if err != nil {
		return landform.Stage{}, err
	}
	if _, highest := sketch.Range(); float64(highest) < t.Preset.SeaLevel && !followsLayers {
		p.Preset.Steps = nil
	} else if !followsLayers && !p.AnyStep(table.Water) {
		p.Preset.Steps = []presets.Step{{Erode: presets.Default[presets.Erode]()}}
	}

	sketch.Rect = sketch.Rect.Add(shift)
	wide := widened(frame)
	s, err := draft(ctx, p, wide, resampling(&landform.Patch{Frame: wide, Height: sketch}, t.Stage().Range()))
	if err != nil || !followsLayers {
		return centred(s), err
	}
	return t.matched(ctx, centred(s), frame, own)
}

// draft applies the steps at a bounded cost, however wide the land. Valleys are routed on few
// cells and kept as a grid, in which `detail` then cuts the smaller ones.
func draft(ctx context.Context, p *plan.Plan, wide landform.Frame, sketch landform.Stage) (landform.Stage, error) {
	const (
		routedCells, keptCells = 256, 512
		cellsToAValley         = 4.01 // erosion routes on cells of a quarter of the spacing; a little more avoids rounding to a finer level
		widestSpacing          = 1e6  // metres, the most that erosion accepts; on wider land its draft mode bounds the cells
		detailStrength         = 0.6
	)
	steps, extent := p.Preset.Steps, max(wide.Extent[0], wide.Extent[1])
	solved := 0
	fine := presets.Detail{Below: new(2 * extent / keptCells)}
	for i, step := range steps {
		if plan.StepHas(step, table.Global) {
			solved = i + 1
		}
		if step.Erode != nil {
			coarse := *step.Erode
			fine.Spacing, fine.Gullies, fine.Crags = coarse.Spacing, coarse.Gullies, coarse.Crags
			fine.Strength = detailStrength * (1 - float64(coarse.Rounding/2))
			coarse.Spacing = max(coarse.Spacing, cellsToAValley*extent/routedCells)
			p.Draft, coarse.Spacing = coarse.Spacing > widestSpacing, min(coarse.Spacing, widestSpacing)
			steps[i].Erode = &coarse
		}
	}
	s, err := land.Steps(ctx, p, wide, sketch, 0, solved)
	if err != nil {
		return sketch, err
	}
	if fine.Spacing > 0 {
		frame := wide.WithSide(keptCells)
		kept := frame.NewPatch(frame.Bounds(), s.Has)
		if err := s.Fill(ctx, kept); err != nil {
			return sketch, err
		}
		if depth := kept.TakeWater(float32(p.Preset.SeaLevel)); depth != nil { // lakes become plains
			err = kept.Height.Blend(depth, heightmap.Add, 1, nil)
		}
		s = resampling(kept, s.Range())
		p.Preset.Steps = slices.Insert(steps, solved, presets.Step{Detail: &fine})
	}
	if err == nil {
		s, err = land.Steps(ctx, p, wide, s, solved, len(p.Preset.Steps))
	}
	return s, err
}

// resampling returns a stage that interpolates a patch. The patch must have no water.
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

// isPlaced reports whether a step is tied to places on the terrain, and so cannot shape the backdrop.
func isPlaced(step presets.Step) bool {
	for l := step.Mask(); l != nil; l = l.Mask {
		if row := table.Source(l); row.Name != "noise" && !row.Has(table.Ground) {
			return true
		}
	}
	row, _ := table.Step(step)
	return row.Has(table.Lowland) || row.Has(table.Program) || row.Has(table.Metres)
}

// widened returns the backdrop's frame, which has f in its middle and cells of the same size.
func widened(f landform.Frame) landform.Frame {
	for axis, extent := range f.Extent {
		f.Origin[axis] -= float64(Reach * extent)
		f.Extent[axis] *= spans
	}
	f.Cells = f.Cells.Mul(spans)
	return f
}

// centred shifts a stage of the widened frame, so that it takes the terrain's own sample numbers.
func centred(wide landform.Stage) landform.Stage {
	fill := func(ctx context.Context, p *landform.Patch) error {
		moved := func(g *heightmap.Grid) *heightmap.Grid {
			if g == nil {
				return nil
			}
			return &heightmap.Grid{Rect: g.Rect.Add(p.Cells.Mul(Reach)), Cell: g.Cell, Data: g.Data}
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
func (t source) matched(
	ctx context.Context, s landform.Stage, f landform.Frame, own *heightmap.Grid,
) (landform.Stage, error) {
	p := f.NewPatch(own.Rect, 0)
	if err := s.Fill(ctx, p); err != nil {
		return s, err
	}
	from, spread := moments(p.Height.Data)
	to, wanted := moments(own.Data)
	const mostGain = 2 // if s is nearly level on the terrain, more would make the land beyond huge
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
