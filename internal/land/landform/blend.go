package landform

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
)

// Rescale maps the value from[0] to to[0], and from[1] to to[1].
func (s Stage) Rescale(from, to [2]float32) Stage {
	if from == to {
		return s
	}
	var k float32
	if from[0] != from[1] {
		k = (to[1] - to[0]) / (from[1] - from[0])
	}
	a, b := to[0]+float32((s.Lo-from[0])*k), to[0]+float32((s.Hi-from[0])*k)
	return s.eachRow(min(a, b), max(a, b), func(row []float32) {
		for i, v := range row {
			row[i] = to[0] + float32((v-from[0])*k)
		}
	})
}

// Levels maps lo to 0 and hi to 1, and cuts off what lies beyond them.
func (s Stage) Levels(lo, hi float32) Stage {
	return s.eachRow(0, 1, func(row []float32) {
		for i, v := range row {
			row[i] = exact.Clamp((v-lo)/max(hi-lo, 1e-9), 0, 1)
		}
	})
}

// KeepBelow returns s with the heights of an earlier stage wherever those lie below a level.
func (s Stage) KeepBelow(earlier Stage, level float32) Stage {
	out := s
	out.Lo, out.landscape = min(s.Lo, earlier.Lo), nil
	out.Fill = func(ctx context.Context, p *Patch) error {
		if err := s.Fill(ctx, p); err != nil {
			return err
		}
		old, err := earlier.sampleAt(ctx, p)
		for i := 0; err == nil && i < len(old.Data); i++ {
			if old.Data[i] < level {
				p.Height.Data[i] = old.Data[i]
			}
		}
		return err
	}
	return out
}

// Blend lays top on s, as [heightmap.Grid.Blend] does. The mask may be nil.
func (s Stage) Blend(top Stage, mode heightmap.Blend, weight float32, mask *Stage) (Stage, error) {
	// Every blend is monotonic in each input, so its extremes come from the inputs' extremes.
	corners := func(values ...float32) *heightmap.Grid {
		return &heightmap.Grid{Rect: image.Rect(0, 0, len(values), 1), Cell: 1, Data: values}
	}
	extremes := corners(s.Lo, s.Lo, s.Hi, s.Hi)
	err := extremes.Blend(corners(top.Lo, top.Hi, top.Lo, top.Hi), mode, weight, nil)
	out := Stage{Fill: func(ctx context.Context, p *Patch) error {
		if err := s.Fill(ctx, p); err != nil {
			return err
		}
		over, err := top.sampleAt(ctx, p)
		var where *heightmap.Grid
		if err == nil && mask != nil {
			where, err = mask.sampleAt(ctx, p)
		}
		if err != nil {
			return err
		}
		return p.Height.Blend(over, mode, weight, where)
	}}
	if out.halo = s.halo; out.halo == nil {
		out.halo = top.halo
	} else if top.halo != nil {
		out.halo = func(f Frame) int { return max(s.halo(f), top.halo(f)) }
	}
	if out.Lo, out.Hi = extremes.Range(); mask != nil {
		out.Lo, out.Hi = min(out.Lo, s.Lo), max(out.Hi, s.Hi)
	}
	return out, err
}
