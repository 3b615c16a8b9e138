package landform

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
)

// A survey samples the whole terrain coarsely, to find its range of heights. These are its cells a side.
const (
	RoughSurvey = 512
	FineSurvey  = 1024
)

// Survey returns the lowest and highest values of s on the frame coarse. If final is
// finer, it refines the best candidates down to final's cells. The cost is bounded,
// however fine those are.
func (s Stage) Survey(ctx context.Context, coarse, final Frame) ([2]float32, error) {
	g, err := s.sample(ctx, coarse, coarse.Bounds())
	if err != nil {
		return [2]float32{}, err
	}
	var found [2]float32
	found[0], found[1] = g.Range()
	if final.Cells.X <= coarse.Cells.X && final.Cells.Y <= coarse.Cells.Y {
		return found, nil
	}
	for end, sign := range [2]float32{-1, 1} {
		leads, f := extremes(g, sign, nil), coarse
		for f.Cells != final.Cells {
			finer := final
			if final.Side() > 8*f.Side() {
				finer.Cells = f.Cells.Mul(8)
			}
			leads, err = s.follow(ctx, leads, sign, f, finer)
			if err != nil {
				return found, err
			}
			f = finer
		}
		found[end] = sign * leads[0].score
	}
	return found, nil
}

// A Landmark is where a peak or a pit may be too narrow for a survey.
type Landmark struct {
	// At is in shares of the extent, east and south.
	At [2]float64
	// Cells is a resolution that shows it.
	Cells image.Point
}

// Landmarks returns the highest and the lowest places of a grid that covers the terrain.
func Landmarks(g *heightmap.Grid) (all []Landmark) {
	const each = 3
	cells := g.Rect.Max.Sub(image.Pt(1, 1))
	for _, sign := range [2]float32{-1, 1} {
		leads := extremes(g, sign, nil)
		for _, l := range leads[:min(len(leads), each)] {
			at := [2]float64{float64(l.at.X) / float64(cells.X), float64(l.at.Y) / float64(cells.Y)}
			all = append(all, Landmark{at, cells})
		}
	}
	return all
}

// Visit widens a range by the values of s around each landmark: on the frame f, and
// at the landmark's own resolution, so that every size allows for it.
func (s Stage) Visit(ctx context.Context, found [2]float32, f Frame, landmarks []Landmark) ([2]float32, error) {
	const around = 2 // samples
	sampleAt := func(share float64, cells int) int { return int(math.Round(min(max(share, -1), 2) * float64(cells))) }
	for _, l := range landmarks {
		// Halos are counted in cells. At a tiny file's resolution they would span the terrain many times.
		for max(l.Cells.X, l.Cells.Y) < RoughSurvey/2 {
			l.Cells = l.Cells.Mul(2)
		}
		for _, cells := range slices.Compact([]image.Point{f.Cells, l.Cells}) {
			on := f
			on.Cells = cells
			at := image.Pt(sampleAt(l.At[0], cells.X), sampleAt(l.At[1], cells.Y))
			window := image.Rectangle{at, at.Add(image.Pt(1, 1))}.Inset(-around).Intersect(on.Bounds())
			if window.Empty() {
				continue
			}
			g, err := s.sample(ctx, on, window)
			if err != nil {
				return found, err
			}
			lo, hi := g.Range()
			found = [2]float32{min(found[0], lo), max(found[1], hi)}
		}
	}
	return found, nil
}

// A lead is a candidate for the highest or the lowest place.
type lead struct {
	at    image.Point
	score float32
}

const (
	leadsKept = 8
	// leadSpacing keeps the leads from all being one summit.
	leadSpacing = 16
)

// extremes merges g's highest samples into leads, or its lowest if sign is -1, and keeps the best few.
func extremes(g *heightmap.Grid, sign float32, leads []lead) []lead {
	for y0 := g.Rect.Min.Y; y0 < g.Rect.Max.Y; y0 += leadSpacing {
		for x0 := g.Rect.Min.X; x0 < g.Rect.Max.X; x0 += leadSpacing {
			best := lead{score: -math.MaxFloat32}
			for y := y0; y < min(y0+leadSpacing, g.Rect.Max.Y); y++ {
				for i, v := range g.Data[g.Index(x0, y):][:min(leadSpacing, g.Rect.Max.X-x0)] {
					if sign*v > best.score {
						best = lead{image.Pt(x0+i, y), sign * v}
					}
				}
			}
			if len(leads) < leadsKept || best.score > leads[leadsKept-1].score {
				leads = append(leads, best)
				slices.SortStableFunc(leads, func(a, b lead) int { return cmp.Compare(b.score, a.score) })
				leads = leads[:min(len(leads), leadsKept)]
			}
		}
	}
	return leads
}

// follow looks around each lead on a finer frame.
func (s Stage) follow(ctx context.Context, leads []lead, sign float32, from, to Frame) (next []lead, err error) {
	rescale := func(i, from, to int) int { return int(int64(i) * int64(to) / int64(from)) }
	for _, l := range leads {
		at := image.Pt(rescale(l.at.X, from.Cells.X, to.Cells.X), rescale(l.at.Y, from.Cells.Y, to.Cells.Y))
		g, err := s.sample(ctx, to, image.Rectangle{at, at}.Inset(-2*leadSpacing).Intersect(to.Bounds()))
		if err != nil {
			return nil, err
		}
		next = extremes(g, sign, next)
	}
	return next, nil
}
