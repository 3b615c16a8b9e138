package features

import (
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/internal/plane"
)

// A survey is a window of the ground, with the features so far.
type survey struct {
	*landform.Patch
	cell [2]float64
	sea  float64
}

// survey samples a box, at cells of at most the given size. They halve the extent again and
// again, as those of erosion do.
func (b *builder) survey(box plane.Box, cell float64) (survey, error) {
	const fewest, most = 32, 1 << 24
	side := fewest
	for side < most && b.terrain().Span()/float64(side) > cell {
		side *= 2
	}
	f := b.Frame.WithSide(side)
	s := survey{cell: f.Cell(), sea: b.sea}
	corner := func(p plane.Point) image.Point {
		return image.Pt(int(math.Floor(p[0]/s.cell[0])), int(math.Floor(p[1]/s.cell[1])))
	}
	r := image.Rectangle{corner(box.Min), corner(box.Max).Add(image.Pt(2, 2))}
	s.Patch = f.NewPatch(r, landform.SetOf(landform.Lake, landform.River))
	return s, b.Ground.Then(step(b.works), nil).Fill(b.ctx, s.Patch)
}

// surveyAlong visits each point of a line, with a survey of the ground within reach of it.
func (b *builder) surveyAlong(line []plane.Point, reach, cell float64, visit func(i int, s survey)) error {
	const cellsAtOnce = 96 // a diagonal line has little use for most of a larger window
	for first, end := 0, 0; first < len(line); first = end {
		box := plane.BoxOf()
		for ; end < len(line) && !(box.Span() > max(float64(cellsAtOnce*cell), float64(2*reach))); end++ {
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
func (s survey) eachBlock(visit func(landform.Block)) {
	window := *s.Patch
	window.Tileable = false
	r := s.Height.Rect
	window.EachBlock(plane.BoxOf(s.place(r.Min.X, r.Min.Y), s.place(r.Max.X, r.Max.Y)), visit)
}

func (s survey) place(x, y int) plane.Point {
	return plane.Point{float64(float64(x) * s.cell[0]), float64(float64(y) * s.cell[1])}
}

// locate returns the index of the north-west corner of a place's cell, and the shares of the way
// across it. A place beyond the window counts as on its edge.
func (s survey) locate(at plane.Point) (i int, east, south float64) {
	r := s.Height.Rect
	const within = 1.0001
	x := exact.Clamp(at[0]/s.cell[0]-float64(r.Min.X), 0, float64(r.Dx())-within)
	y := exact.Clamp(at[1]/s.cell[1]-float64(r.Min.Y), 0, float64(r.Dy())-within)
	return int(y)*r.Dx() + int(x), x - float64(int(x)), y - float64(int(y))
}

// nearest returns the index of the sample that is nearest to a place.
func (s survey) nearest(at plane.Point) int {
	i, east, south := s.locate(at)
	return i + int(east+0.5) + int(south+0.5)*s.Height.Rect.Dx()
}

// read returns the value at a place, of a grid like the heights.
func (s survey) read(g *heightmap.Grid, at plane.Point) float64 {
	i, east, south := s.locate(at)
	row := func(i int) float64 { return exact.Lerp(float64(g.Data[i]), float64(g.Data[i+1]), east) }
	return exact.Lerp(row(i), row(i+g.Rect.Dx()), south)
}

// height returns that of the ground.
func (s survey) height(at plane.Point) float64 { return s.read(s.Height, at) }

// top returns the height of the i-th sample, or that of the water over it.
func (s survey) top(i int) (z float64, isWet bool) {
	ground := s.Height.Data[i]
	water := max(ground+s.Channels[landform.River].Data[i], s.Channels[landform.Lake].Data[i], float32(s.sea))
	return float64(water), water > ground
}
