package heightmap

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A Blend is a way to combine a grid with one laid on top of it.
type Blend string

// The blends. In Add, Subtract, Min and Max the weight scales the top grid. In
// Multiply and Mix it says how far to go from the bottom grid to the result.
const (
	Add      Blend = "add"
	Subtract Blend = "subtract"
	Multiply Blend = "multiply"
	Min      Blend = "min"
	Max      Blend = "max"
	Mix      Blend = "mix"
)

type blender struct {
	name    Blend
	combine func(bottom, top, weight float32) float32
}

var blenders = []blender{
	{Add, func(b, t, w float32) float32 { return b + float32(w*t) }},
	{Subtract, func(b, t, w float32) float32 { return b - float32(w*t) }},
	{Multiply, func(b, t, w float32) float32 { return exact.Lerp(b, float32(b*t), w) }},
	{Min, func(b, t, w float32) float32 { return min(b, w*t) }},
	{Max, func(b, t, w float32) float32 { return max(b, w*t) }},
	{Mix, exact.Lerp[float32]},
}

// Blends lists every blend.
func Blends() []Blend { return choices.Names(blenders, func(b blender) Blend { return b.name }) }

// Blend combines top into g. Unless mask is nil, g changes fully where mask is 1
// and not at all where it is 0. All three must have the same Rect.
func (g *Grid) Blend(top *Grid, mode Blend, weight float32, mask *Grid) error {
	i := slices.IndexFunc(blenders, func(b blender) bool { return b.name == mode })
	if i < 0 {
		return fmt.Errorf("unknown blend %q; choose from %v", mode, Blends())
	}
	if err := cmp.Or(top.Check(), g.Check(top, mask)); err != nil {
		return err
	}
	combine := blenders[i].combine
	work.Rows(g.Rect.Min.Y, g.Rect.Max.Y, func(y int) {
		row, over := g.Row(y), top.Row(y)
		if mask == nil {
			for x, v := range row {
				row[x] = combine(v, over[x], weight)
			}
			return
		}
		for x, m := range mask.Row(y) {
			row[x] = exact.Lerp(row[x], combine(row[x], over[x], weight), m)
		}
	})
	return nil
}
