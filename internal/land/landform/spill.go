package landform

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/work"
)

// spillSurvey is the cells on which shores are checked. Each such step costs two surveys.
const spillSurvey = RoughSurvey / 2

// spills is what a step that moves the ground does to the lakes before it.
type spills struct {
	frame Frame
	// levels has the new level of each lake whose shore was cut, by its old one.
	levels map[float32]float32
	// pockets marks hollows that were dug beside a lake, but do not open to it.
	pockets []bool
}

// Spilling returns s, which is the stage before and a step. Its lakes sink to where the step has cut their shores.
func (s Stage) Spilling(before Stage, step Step, masked bool) Stage {
	fitsWater := step.Remap != nil || step.Leaves.Has(Lake)
	if !s.Has.Has(Lake) || step.Apply == nil || fitsWater && !masked {
		return s
	}
	var found work.Lazy[*spills]
	out := s
	out.Fill = func(ctx context.Context, p *Patch) error {
		if err := s.Fill(ctx, p); err != nil || p.Channels[Lake] == nil {
			return err
		}
		spilt, err := found.Get(func() (*spills, error) { return findSpills(ctx, before, s, p.WithSide(spillSurvey)) })
		if err == nil {
			spilt.apply(p)
		}
		return err
	}
	return out
}

func findSpills(ctx context.Context, before, after Stage, f Frame) (*spills, error) {
	was, now := f.NewPatch(f.Bounds(), SetOf(Lake, River)), f.NewPatch(f.Bounds(), SetOf(Lake, River))
	if err := before.Fill(ctx, was); err != nil {
		return nil, err
	}
	if err := after.Fill(ctx, now); err != nil {
		return nil, err
	}
	s := &spills{f, map[float32]float32{}, make([]bool, len(now.Height.Data))}
	z, lake := now.Height.Data, now.Channels[Lake].Data
	isNew := func(i int) bool { return lake[i] != was.Channels[Lake].Data[i] }
	// The water spreads from where it was.
	var wet []int
	for i, level := range lake {
		s.pockets[i] = z[i] < level && was.Height.Data[i] >= level && !isNew(i)
		if z[i] < level && !s.pockets[i] {
			wet = append(wet, i)
		}
	}
	for ; len(wet) > 0; wet = wet[1:] {
		level := lake[wet[0]]
		for _, i := range f.neighbours(wet[0]) {
			const noticed = 0.05 // metres
			top := z[i] + now.Channels[River].Data[i]
			isCut := top < was.Height.Data[i]+was.Channels[River].Data[i]-noticed ||
				top == z[i] && (isNew(i) || isNew(wet[0])) // by the mask of a step that leaves water
			switch {
			case lake[i] == level && s.pockets[i]:
				s.pockets[i], wet = false, append(wet, i)
			case lake[i] != level && isCut && top < s.level(level):
				s.levels[level] = top
			}
		}
	}
	return s, nil
}

// neighbours returns the indices of the samples around one of the whole terrain.
func (f Frame) neighbours(i int) (around []int) {
	r := f.Bounds()
	at := image.Pt(i%r.Dx(), i/r.Dx())
	for k := range 9 {
		if next := at.Add(image.Pt(k%3-1, k/3-1)); next.In(r) {
			around = append(around, next.Y*r.Dx()+next.X)
		}
	}
	return around
}

func (s *spills) level(old float32) float32 {
	if level, ok := s.levels[old]; ok {
		return level
	}
	return old
}

func (s *spills) apply(p *Patch) {
	r, lake := p.Height.Rect, p.Channels[Lake]
	nearest := func(axis, i, cells int) int {
		return min(max(int(math.Round(p.place(axis, i)/s.frame.Cell()[axis])), 0), cells)
	}
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		row, first := lake.Row(y), nearest(1, y, s.frame.Cells.Y)*(s.frame.Cells.X+1)
		for x, level := range row {
			switch {
			case level == noLake:
			case s.pockets[first+nearest(0, r.Min.X+x, s.frame.Cells.X)]:
				row[x] = noLake
			default:
				row[x] = s.level(level)
			}
		}
	})
}
