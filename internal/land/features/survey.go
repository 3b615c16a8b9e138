package features

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/landform"
)

// A survey is a window of the ground, with the features so far.
type survey struct {
	*landform.Patch
	cell [2]float64
	sea  float64
}

// survey samples a box, with cells of at most the given size. The cell is the extent divided by a power
// of two, so that the samples fall on erosion's own grids.
func (b *builder) survey(box plane.Box, cell float64) (survey, error) {
	const fewest, most = 32, 1 << 24
	// A feature may be far larger than the terrain, and little beyond that matters.
	box = box.Within(b.footprint().Grown(float64(b.footprint().Span() / 16)))
	const mostInBox = 512
	side, cell := fewest, max(cell, box.Span()/mostInBox)
	for side < most && b.footprint().Span()/float64(side) > cell {
		side *= 2
	}
	f := b.Frame.WithSide(side)
	s := survey{cell: f.Cell(), sea: b.sea}
	corner := func(p plane.Point) image.Point {
		return image.Pt(int(math.Floor(p[0]/s.cell[0])), int(math.Floor(p[1]/s.cell[1])))
	}
	r := image.Rectangle{corner(box.Min), corner(box.Max).Add(image.Pt(2, 2))}
	s.Patch = f.NewPatch(r, landform.SetOf(landform.Lake, landform.River))
	ground := b.Ground
	if side <= widestKeptSide {
		ground.Fill = b.fillFromKept
	}
	return s, ground.Then(editStep(b.edits), nil).Fill(b.ctx, s.Patch)
}

// widestKeptSide is the most cells across the terrain at which the builder keeps all the ground for later
// surveys. Steps with wide halos make many small windows far dearer than one whole.
const widestKeptSide = 256

// fillFromKept fills a survey's patch with the ground, which it computes once for each size of cell.
func (b *builder) fillFromKept(ctx context.Context, p *landform.Patch) error {
	whole, ok := b.keptGround[p.Cells]
	if !ok {
		const beyond = 3 // cells, for rounding
		margin := max(p.Cells.X, p.Cells.Y)/16 + beyond
		whole = p.NewPatch(p.Bounds().Inset(-margin), landform.SetOf(landform.Lake, landform.River))
		if err := b.Ground.Fill(ctx, whole); err != nil {
			return err
		}
		b.keptGround[p.Cells] = whole
	}
	if !p.Height.Rect.In(whole.Height.Rect) {
		return b.Ground.Fill(ctx, p)
	}
	landform.CopyRect(p.Height, whole.Height, p.Height.Rect)
	for c, g := range p.Channels {
		if g != nil {
			landform.CopyRect(g, whole.Channels[c], g.Rect)
		}
	}
	return nil
}

// surveyAlong visits each point of a line, with a survey of the ground within reach of it.
func (b *builder) surveyAlong(line []plane.Point, reach, cell float64, visit func(i int, s survey)) error {
	const cellsAtOnce = 96 // a diagonal line has little use for most of a larger window
	for first, end := 0, 0; first < len(line); first = end {
		box := plane.BoxOf()
		for ; end < len(line) && box.Union(plane.BoxOf(line[end])).Span() <= max(cellsAtOnce*cell, 2*reach); end++ {
			box = box.Union(plane.BoxOf(line[end]))
		}
		s, err := b.survey(box.Grown(reach), cell)
		if err != nil {
			return err
		}
		for i := first; i < end; i++ {
			visit(i, s)
		}
	}
	return nil
}

// eachBlock visits every sample once, from many goroutines.
func (s *survey) eachBlock(visit func(landform.Block)) {
	window := *s.Patch
	window.Tileable = false
	r := s.Height.Rect
	window.EachBlock(plane.BoxOf(s.place(r.Min.X, r.Min.Y), s.place(r.Max.X, r.Max.Y)), visit)
}

func (s *survey) place(x, y int) plane.Point {
	return plane.Point{float64(float64(x) * s.cell[0]), float64(float64(y) * s.cell[1])}
}

// A location is a place among the samples of a survey.
type location struct {
	// corner is the index of the north-west sample, and columns is the row stride.
	corner, columns int
	east, south     float64
}

// locate finds a place among the samples. A place outside the window is moved to its edge.
func (s *survey) locate(x, y float64) location {
	r := s.Height.Rect
	const within = 1.0001
	x = exact.Clamp(x/s.cell[0]-float64(r.Min.X), 0, float64(r.Dx())-within)
	y = exact.Clamp(y/s.cell[1]-float64(r.Min.Y), 0, float64(r.Dy())-within)
	return location{int(y)*r.Dx() + int(x), r.Dx(), x - float64(int(x)), y - float64(int(y))}
}

// nearest returns the index of the nearest sample.
func (l location) nearest() int { return l.corner + int(l.east+0.5) + int(l.south+0.5)*l.columns }

// read interpolates a grid that has the survey's window.
func (l location) read(g *heightmap.Grid) float64 {
	return exact.BilinearAt(g.Data, l.corner, l.columns, l.east, l.south)
}

// height returns the ground's height at a place.
func (s *survey) height(at plane.Point) float64 { return s.locate(at[0], at[1]).read(s.Height) }

// top returns the height of the i-th sample's water surface, or of its ground if it is dry.
func (s *survey) top(i int) (z float64, isWet bool) {
	ground := s.Height.Data[i]
	water := max(ground+s.Channels[landform.River].Data[i], s.Channels[landform.Lake].Data[i], float32(s.sea))
	return float64(water), water > ground
}

// surface returns the height of the water at a place, or of the ground if it is dry.
func (s *survey) surface(at plane.Point) float64 {
	l := s.locate(at[0], at[1])
	if top, isWet := s.top(l.nearest()); isWet {
		return top
	}
	return l.read(s.Height)
}
