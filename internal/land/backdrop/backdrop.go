// Package backdrop carries a terrain on beyond its edges, so that a view has land up to the horizon.
//
// It sketches wider land of the same kind, shapes the sketch with a cheap draft of the preset's
// steps, and blends the terrain into it over a narrow join.
package backdrop

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan/table"
)

// The widths of the join, as shares of the terrain's longer side.
const (
	// joinShare is the width of the blend. Erosion is simulated to a sixteenth beyond the edge, and only
	// the inner half of that is free of boundary effects.
	joinShare = 1.0 / 32
	// settleShare is how far out the backdrop is still raised or lowered to meet the terrain's edge.
	settleShare = 0.5
)

// A source is the terrain that a backdrop is made for.
type source struct {
	*land.Terrain
	// hasSea says that ground below sea level is drawn as sea.
	hasSea bool
}

// Around returns the terrain with land that goes on beyond its edges, for [Reach] times its extent
// each way. Within its bounds it is the same, bit for bit. Like any terrain it can be sampled in any
// window, at any resolution. A terrain that is tileable or endless goes on already, and is returned as it is.
func Around(ctx context.Context, t *land.Terrain, hasSea bool) (*land.Terrain, error) {
	isEndless := !t.Preset.Normalize && !t.HasEdge() && !t.AnyStep(table.Global)
	if t.Frame.Tileable || isEndless {
		return t, nil
	}
	j, err := cache.Memo(t.Cache, t.Key.With("backdrop", t.Frame.Time), func() (*join, int64, error) {
		j, err := source{t, hasSea}.newJoin(ctx)
		return j, keptBytes, err
	})
	if err != nil {
		return nil, err
	}
	return t.Wrapped("backdrop", j.around), nil
}

// A join blends a terrain into its backdrop.
type join struct {
	backdrop landform.Stage
	// lean is added to the backdrop to make it meet the terrain's edge. sketch is the cells of its grid.
	lean   *heightmap.Grid
	sketch image.Point
	width  float64 // metres
	sea    float32
}

func (t source) newJoin(ctx context.Context) (*join, error) {
	frame := t.Frame.WithSide(sketchCells)
	long := max(frame.Extent[0], frame.Extent[1])
	j := &join{sketch: frame.Cells, width: long * joinShare, sea: float32(t.Preset.SeaLevel)}
	// The two are made to agree in the middle of the join.
	joined := frame.Bounds().Inset(-sketchCells * joinShare / 2)
	own, far := frame.NewPatch(joined, t.Stage().Has), frame.NewPatch(joined, 0)
	err := t.Stage().Fill(ctx, own)
	if err != nil {
		return nil, err
	}
	j.backdrop, err = t.backdrop(ctx, frame, own.Height.Crop(frame.Bounds()))
	if err != nil {
		return nil, err
	}
	if err := j.backdrop.Fill(ctx, far); err != nil {
		return nil, err
	}
	depth := own.TakeWater(j.sea)
	for i := range own.Height.Data {
		own.Height.Data[i] -= far.Height.Data[i]
		if depth != nil { // a lake that the edge cuts gets a shore
			own.Height.Data[i] += depth.Data[i]
		}
	}
	j.lean = spreadEdge(own.Height, frame.Bounds().Inset(-sketchCells))
	eachBeyond(frame, j.lean.Rect, func(x, y int, beyond float64) {
		j.lean.Set(x, y, j.lean.At(x, y)*float32(exact.Smoothstep(long*settleShare, 0, beyond)))
	})
	return j, nil
}

// around returns a stage that gives inner on the terrain, the backdrop far from it, and a blend between.
func (j *join) around(inner landform.Stage) landform.Stage {
	out := inner
	out.Fill = func(ctx context.Context, p *landform.Patch) error {
		r := p.Height.Rect
		if r.In(p.Bounds()) {
			return inner.Fill(ctx, p)
		}
		cell := p.Cell()
		joined := r.Intersect(p.Bounds().Inset(-1 - int(j.width/min(cell[0], cell[1]))))
		own, far := p.NewPatch(joined, inner.Has), p.NewPatch(r, j.backdrop.Has)
		if !joined.Empty() {
			if err := inner.Fill(ctx, own); err != nil {
				return err
			}
		}
		if err := j.backdrop.Fill(ctx, far); err != nil {
			return err
		}
		j.blend(p, own, far)
		return nil
	}
	return out
}

// blend sets p from the backdrop, far, and the terrain, own. own covers only the part of p that the blend reaches.
func (j *join) blend(p, own, far *landform.Patch) {
	lean := heightmap.New(p.Height.Rect, p.Height.Cell)
	heightmap.Scale{From: j.sketch, To: p.Cells}.Resample(lean, j.lean)
	at := func(g *heightmap.Grid, x, y int) float32 {
		if g == nil || !image.Pt(x, y).In(g.Rect) {
			return 0
		}
		return g.At(x, y)
	}
	eachBeyond(p.Frame, p.Height.Rect, func(x, y int, beyond float64) {
		share, z := float32(exact.Smoothstep(0, j.width, beyond)), at(own.Height, x, y)
		p.Height.Set(x, y, exact.Lerp(z, far.Height.At(x, y)+lean.At(x, y), share))
		for i, g := range p.Channels {
			switch c, near := landform.Channel(i), own.Channels[i]; {
			case g == nil:
			case share == 0 && near != nil:
				g.Set(x, y, near.At(x, y))
			case c == landform.River:
				// All water is a depth here, so that it can dwindle. The backdrop has none but the sea.
				depth := at(near, x, y)
				if lake := own.Channels[landform.Lake]; share < 1 && lake != nil && z >= j.sea {
					depth = max(depth, lake.At(x, y)-z)
				}
				g.Set(x, y, depth*(1-share))
			case c != landform.Lake:
				g.Set(x, y, exact.Lerp(at(near, x, y), at(far.Channels[c], x, y), share))
			}
		}
	})
}

// eachBeyond visits the samples of r, with their distances in metres from the terrain.
func eachBeyond(f landform.Frame, r image.Rectangle, visit func(x, y int, beyond float64)) {
	cell := f.Cell()
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		south := float64(max(-y, y-f.Cells.Y, 0)) * cell[1]
		for x := r.Min.X; x < r.Max.X; x++ {
			visit(x, y, exact.Hypot(float64(max(-x, x-f.Cells.X, 0))*cell[0], south))
		}
	})
}

// spreadEdge carries the outermost samples of g out over r. Each sample
// is the mean of a stretch of the edge that grows with its distance, so that nothing is drawn out into streaks.
func spreadEdge(g *heightmap.Grid, r image.Rectangle) *heightmap.Grid {
	width, height := g.Rect.Dx()-1, g.Rect.Dy()-1
	perimeter := 2 * (width + height)
	// along returns how far clockwise round the edge its sample nearest to (x, y) lies.
	along := func(x, y int) int {
		x, y = min(max(x, 0), width), min(max(y, 0), height)
		switch min(y, width-x, height-y, x) {
		case y:
			return x
		case width - x:
			return width + y
		case height - y:
			return 2*width + height - x
		}
		return perimeter - y
	}
	edge := make([]float32, perimeter)
	for y := range height + 1 {
		for x := range width + 1 {
			if x%width == 0 || y%height == 0 {
				edge[along(x, y)] = g.At(g.Rect.Min.X+x, g.Rect.Min.Y+y)
			}
		}
	}
	// The sums run three times round, so that no stretch has to wrap.
	sums := make([]float64, 3*perimeter+1)
	for i := range 3 * perimeter {
		sums[i+1] = sums[i] + float64(edge[i%perimeter])
	}
	r = r.Sub(g.Rect.Min)
	out := heightmap.New(r, g.Cell)
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		for x := r.Min.X; x < r.Max.X; x++ {
			half := min(max(-x, x-width, -y, y-height, 0), perimeter/12) // a third of a side keeps a coast a coast
			at := perimeter + along(x, y)
			out.Set(x, y, float32((sums[at+half+1]-sums[at-half])/float64(2*half+1)))
		}
	})
	out.Rect = r.Add(g.Rect.Min)
	out.Blur(out.Cell / 2)
	return out
}
