package render

import (
	"context"
	"fmt"
	"image"
	"slices"
)

// The land is drawn as nested sheets, each with cells half as wide as the last, as in
// Losasso and Hoppe 2004, "Geometry clipmaps". Each covers only what the cameras see.
const (
	// The coarsest sheet has rootCells along the terrain's longer side, and reaches landReach extents beyond each edge.
	rootCells, landReach = 32, 3
	// A cell is halved if it would be drawn wider than this, in pixels. A landscape's backdrop may be coarser.
	widestPlainCell, widestFarCell = 5.5, 7
	// Materials draw what is small, so small cells may be drawn wider: up to widestNearCell pixels, as they
	// shrink between these sizes in metres.
	widestNearCell, smallCell, verySmallCell = 13, 4, 0.5
	// finestCell, in metres, is as fine as a player's eye can use. float32 cannot place more than finestCells a side.
	finestCell, finestCells = 0.08, 1 << 19
	// farCells is the finest division of the land around a landscape.
	farCells = 512
	// ringRim is the width, in samples, of the rim in which a sheet blends into the coarser sheet.
	ringRim = 16
	// A long lens would make sheets vast. A sheet has at most half as many samples as the picture
	// has pixels, and that limit is clamped to this range.
	leastRingSamples, mostRingSamples = 1 << 16, 1 << 20
	// A sheet that is over the limit is tried again with cells this much wider on the screen.
	ringRelief = 1.2
)

// divisions lists the cells of each sheet, from the coarsest.
func (w *world) divisions() (all []image.Point) {
	// A strip starts finer, so that it is some cells wide.
	const leastAcross, finestRoot = 8, 1024
	root := float32(rootCells)
	for root < finestRoot && root*min(w.hi.x-w.lo.x, w.hi.y-w.lo.y) < leastAcross*w.span {
		root *= 2
	}
	along := func(extent float32) int { return max(int(root*extent/w.span+0.5), 1) }
	most := min(finestCells, w.span/finestCell)
	if w.view == Landscape {
		most = float32(min(farCells, max(w.heights.Rect.Dx(), w.heights.Rect.Dy())/2))
	}
	all = []image.Point{{along(w.hi.x - w.lo.x), along(w.hi.y - w.lo.y)}}
	for side := 2 * root; side <= most; side *= 2 {
		all = append(all, all[len(all)-1].Mul(2))
	}
	return all
}

// sample asks the land for a window, and checks the answer.
func sample(ctx context.Context, land Land, cells image.Point, window image.Rectangle) (Patch, error) {
	p, err := land.Sample(ctx, cells, window)
	if err != nil {
		return p, err
	}
	if err := p.check(); err != nil {
		return p, fmt.Errorf("the land's window %v: %w", window, err)
	}
	if p.Heights.Rect.Size() != window.Size() {
		return p, fmt.Errorf("the land gave %v for the window %v", p.Heights.Rect, window)
	}
	return p, nil
}

// sampleSheet returns a sheet of the land. If it may be seen from close by, it has the land's materials.
func (w *world) sampleSheet(ctx context.Context, land Land, cells image.Point, window image.Rectangle) (*sheet, error) {
	var p Patch
	var weights []*image.Gray
	var err error
	if w.view == Ground && w.furnished != nil {
		p, weights, err = w.furnished.SampleWeights(ctx, cells, window)
	} else {
		p, err = sample(ctx, land, cells, window)
	}
	if err != nil {
		return nil, err
	}
	s := w.newSheet(p, cells, window)
	s.isClose, s.weights = w.view == Ground, weights
	return s, nil
}

// addRings samples the land that the cameras see, and adds its triangles to the world.
func (w *world) addRings(ctx context.Context, land Land, cameras []camera, o Options) error {
	all := w.divisions()
	window := image.Rectangle{all[0].Mul(-landReach), all[0].Mul(landReach + 1).Add(image.Pt(1, 1))}
	for i := 0; !window.Empty(); i++ {
		s, err := w.sampleSheet(ctx, land, all[i], window)
		if err != nil {
			return err
		}
		if w.ground != nil {
			s.nestIn(w.ground)
		}
		w.ground, window = s, image.Rectangle{}
		if i+1 < len(all) {
			window = w.finerWindow(s, cameras, o)
		}
	}
	samples := 0
	for s, finer := w.ground, window; s != nil; s, finer = s.coarser, s.surface.Rect {
		holes := w.holesIn(s, finer)
		area := func(r image.Rectangle) int { return r.Dx() * r.Dy() }
		samples += len(s.surface.Data) - max(area(holes[0].Inset(1)), area(holes[1].Inset(1).Intersect(s.surface.Rect)))
	}
	w.morePositions, w.moreTriangles = slices.Grow(w.morePositions, samples), slices.Grow(w.moreTriangles, 2*samples)
	for s, finer := w.ground, window; s != nil; s, finer = s.coarser, s.surface.Rect {
		w.addTriangles(s, w.holesIn(s, finer))
	}
	return nil
}

// widestCell returns how many pixels wide a cell of the given metres may be drawn, from the ground.
func (w *world) widestCell(cell float32) float32 {
	if w.furnished == nil {
		return widestPlainCell
	}
	return lerp(widestPlainCell, widestNearCell, smoothstep(log2(smallCell), log2(verySmallCell), log2(cell)))
}

// finerWindow returns the window of the next sheet: where s is seen, and too coarse.
func (w *world) finerWindow(s *sheet, cameras []camera, o Options) image.Rectangle {
	widest := widestFarCell * float32(o.Antialias)
	var hidden *skyline
	if w.view == Ground && len(cameras) > 0 {
		widest, hidden = w.widestCell(s.cell.x)*float32(o.Antialias), w.newSkyline(cameras[0].eye, s.cell.x)
	}
	for ; ; widest *= ringRelief {
		var r image.Rectangle
		for i := range cameras {
			r = r.Union(w.tooCoarse(s, &cameras[i], widest, hidden))
		}
		if r.Empty() {
			return r
		}
		r = r.Inset(-ringRim/2 - 2).Intersect(s.surface.Rect.Inset(int(s.rim) / 2))
		if r.Dx() <= ringRim || r.Dy() <= ringRim {
			return image.Rectangle{}
		}
		if 4*r.Dx()*r.Dy() <= min(max(o.Size.X*o.Size.Y/2, leastRingSamples), mostRingSamples) {
			return image.Rectangle{r.Min.Mul(2), r.Max.Mul(2).Sub(image.Pt(1, 1))}
		}
	}
}

// tooCoarse returns the bounds of the samples in sight whose cells are drawn wider than widest.
func (w *world) tooCoarse(s *sheet, c *camera, widest float32, hidden *skyline) (r image.Rectangle) {
	const stride = 4
	slack, reach := 2*stride*s.cell.x, s.cell.x*c.zoom/widest
	columns, rows := s.size()
	for row := 0; row < rows; row += stride {
		for column := 0; column < columns; column += stride {
			p := s.point(column, row)
			v := c.toView(w.bent(c, p))
			isSeen := c.sees(v, slack)
			if w.view == Ground { // the ground at one's feet is below the picture
				isSeen = c.sees(vec{v.x, 0, v.z}, slack)
			} else if w.inset(p) > slack {
				continue
			}
			if isSeen && v.length() < reach+slack/2 && !hidden.hidesAround(p, s.cell.x, stride*s.cell.x/2) {
				at := image.Pt(column, row).Add(s.surface.Rect.Min)
				r = r.Union(image.Rectangle{at, at}.Inset(-stride))
			}
		}
	}
	return r
}

// nestIn blends the rim of s onto the coarser sheet's triangles, so that no crack opens between them.
func (s *sheet) nestIn(coarser *sheet) {
	s.coarser, s.rim = coarser, ringRim
	g := s.surface
	for i, z := range g.Data {
		column, row := i%g.Rect.Dx(), i/g.Rect.Dx()
		if share := s.ownShare(column, row); share < 1 {
			// A sample lies on a coarser one, or halfway along an edge or a diagonal.
			x, y := g.Rect.Min.X+column, g.Rect.Min.Y+row
			g.Data[i] = lerp((coarser.surface.At(x>>1, y>>1)+coarser.surface.At((x+1)>>1, (y+1)>>1))/2, z, share)
		}
	}
}

// holesIn returns the cells of s that the finer window covers, and those that a landscape's mesh covers.
// A cell is named by its north-west corner.
func (w *world) holesIn(s *sheet, finer image.Rectangle) (holes [2]image.Rectangle) {
	if !finer.Empty() {
		holes[0] = image.Rectangle{finer.Min.Div(2), finer.Max.Sub(image.Pt(1, 1)).Div(2)}.Inset(overlap / 2)
	}
	if w.view == Landscape {
		holes[1] = image.Rectangle{Max: s.cells}.Inset(1)
	}
	return holes
}

// skirtDepth is how far a landscape's backdrop dives under its mesh, in cells.
const skirtDepth = 3

// addTriangles adds the cells of s that are not in its holes.
func (w *world) addTriangles(s *sheet, holes [2]image.Rectangle) {
	columns, rows := s.size()
	numbers := make([]uint32, columns*rows) // 1 more than each sample's vertex, once it has one
	vertex := func(column, row int) uint32 {
		number := &numbers[row*columns+column]
		if *number == 0 {
			p, at := s.point(column, row), image.Pt(column, row).Add(s.surface.Rect.Min)
			if w.view == Landscape && at.In(image.Rectangle{image.Pt(1, 1), s.cells}) {
				p.z = min(p.z-skirtDepth*s.cell.x, w.lo.z)
			}
			w.morePositions = append(w.morePositions, [3]float32{p.x, p.y, p.z})
			*number = uint32(len(w.surface.Positions) + len(w.morePositions))
		}
		return *number - 1
	}
	for row := range rows - 1 {
		for column := range columns - 1 {
			if at := image.Pt(column, row).Add(s.surface.Rect.Min); !at.In(holes[0]) && !at.In(holes[1]) {
				nw, ne, sw, se := vertex(column, row), vertex(column+1, row), vertex(column, row+1), vertex(column+1, row+1)
				w.moreTriangles = append(w.moreTriangles, [3]uint32{nw, sw, se}, [3]uint32{nw, se, ne})
			}
		}
	}
}
