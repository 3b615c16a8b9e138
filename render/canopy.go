package render

import (
	"context"
	"image"
)

// A canopy is a shadow map of the props: the part of a sheet that they stand on or
// shade, as the sun sees it (Williams 1978, "Casting curved shadows on curved surfaces").
type canopy struct {
	sun  camera
	size image.Point
	// nearness is the nearness of the first prop that each texel's ray meets, or 0.
	nearness []float32
	texel    float32 // metres
}

const (
	// canopyTexels is the number of texels to a sheet's cell, which smooths the edges of shadows.
	canopyTexels = 1.5
	// closeTexel is a texel's width in pixels, where a view from the air is near enough to see materials.
	closeTexel = 3
	canopySide = 3072 // at most
	// tallestProp, in metres, is how far above the ground the map reaches. On a fine sheet it reaches
	// tallestInCells, and the tops of trees take their shadows from a coarser sheet.
	tallestProp, tallestInCells = 40, 64
	// sunMargin, in metres, keeps the sun's camera beyond every prop.
	sunMargin = 1000
)

// newCanopy returns nil if no prop stands on s or shades it.
func (w *world) newCanopy(ctx context.Context, s *sheet) (*canopy, error) {
	if len(w.props) == 0 {
		return nil, nil
	}
	toSun := w.light.toSun
	columns, rows := s.size()
	middle, reach := s.point(columns/2, rows/2), s.last.mul(s.cell).length()+w.hi.sub(w.lo).length()+sunMargin
	c := newCamera(middle.add(toSun.scale(reach)), degrees(toSun.x, toSun.y), degrees(toSun.z, toSun.level().length()))
	c.orthographic, c.isSun, c.far = true, true, 2*reach
	lo, hi := vec{nowhere, nowhere, 0}, vec{-nowhere, -nowhere, 0}
	const stride = 4 // samples
	margin := stride * s.cell.x
	around := gray(tallestProp*longestShadow + margin)
	from, to := w.propsLo.sub(around), w.propsHi.add(around)
	for row := 0; row < rows; row += stride {
		for column := 0; column < columns; column += stride {
			if p := s.point(column, row); p.x > from.x && p.x < to.x && p.y > from.y && p.y < to.y {
				v := c.toView(p)
				lo, hi = lo.least(v), hi.most(v)
			}
		}
	}
	lo, hi = lo.sub(vec{margin, margin + min(tallestProp, tallestInCells*s.cell.x), 0}), hi.add(vec{margin, margin, 0})
	finest := s.cell.x / canopyTexels
	if w.onlyLand { // a cell may be wide on the screen, but a shadow's texel must not be
		finest *= widestPlainCell / w.widestCell(2*s.cell.x)
	} else if s.isClose && w.closest > 0 {
		finest = min(finest, closeTexel/w.closest)
	}
	if lo.x > hi.x || finest*smallestProp > w.widestProp {
		return nil, nil
	}
	texel := max(finest, max(hi.x-lo.x, hi.y-lo.y)/canopySide)
	c.zoom, c.cx, c.cy = 1/texel, -lo.x/texel, -lo.y/texel
	m := &canopy{size: image.Pt(int((hi.x-lo.x)/texel)+2, int((hi.y-lo.y)/texel)+2), texel: texel}
	c.size = vec{float32(m.size.X), float32(m.size.Y), 0}
	m.sun, m.nearness = c, make([]float32, m.size.X*m.size.Y)
	screen := newScreen(m.size, 2*tilePixels)
	props := w.binProps(&c, screen)
	return m, screen.eachTile(ctx, func(t *tile, n int) {
		t.drawProps(&c, props[n])
		for y := t.rect.Min.Y; y < t.rect.Max.Y; y++ {
			for x, h := range t.row(y) {
				m.nearness[y*m.size.X+t.rect.Min.X+x] = h.nearness()
			}
		}
	})
}

// at returns the share of the sun that props leave to p, from the 3 by 3 texels around
// it, or false if p is off the map. Props less than bias metres away do not count.
func (m *canopy) at(p vec, bias float32) (sunlit float32, ok bool) {
	x, y, nearness := m.sun.project(m.sun.toView(p))
	if !(x >= 1 && y >= 1 && x < m.sun.size.x-1 && y < m.sun.size.y-1) {
		return 1, false
	}
	column, u := split(x)
	row, v := split(y)
	for j, down := range [3]float32{1 - v, 1, v} {
		texels := m.nearness[(row+j-1)*m.size.X+column-1:][:3]
		for i, across := range [3]float32{1 - u, 1, u} {
			if texels[i] <= nearness+bias {
				sunlit += down * across
			}
		}
	}
	return sunlit / 4, true
}

// throughLeaves is the share of the sun that comes down through a crown, scattered.
const throughLeaves = 0.07

func (m *canopy) onGround(p vec) float32 {
	sunlit, _ := m.at(p, 0)
	return lerp(throughLeaves, 1, sunlit)
}

// sunlightOnProp returns the share of the sun that the land and the props leave to a point of a prop.
// Props within bias metres toward the sun do not count.
func (s *sheet) sunlightOnProp(p, normal vec, bias float32) float32 {
	if s.shade == nil {
		return 1
	}
	s, x, y := s.under(p)
	land := s.sunlightAt(x, y, p.z)
	for ; s != nil && land > 0; s = s.coarser {
		if m := s.canopy; m != nil {
			if sunlit, ok := m.at(p.add(normal.scale(normalBias*m.texel)), bias+shadowBias*m.texel); ok {
				return land * lerp(throughLeaves, 1, sunlit)
			}
		}
	}
	return land
}

// crowding returns how many crowns hang over each sample of s, roughly, or nil if there are no props.
func (w *world) crowding(s *sheet) []float32 {
	if s.canopy == nil {
		return nil
	}
	columns, rows := s.size()
	out := make([]float32, columns*rows)
	for i := range w.props {
		p := &w.props[i]
		if p.shape.kind.crowds == 0 {
			continue
		}
		x, y := s.locate(p.at)
		radius := p.shape.kind.spread * p.size * s.perMetre.x
		reach := max(radius, 1)
		if x < -reach || y < -reach || x > s.last.x+reach || y > s.last.y+reach {
			continue
		}
		weight := p.shape.kind.crowds * radius * radius / (reach * reach)
		for row := max(int(y-reach)+1, 0); row <= min(int(y+reach), rows-1); row++ {
			for column := max(int(x-reach)+1, 0); column <= min(int(x+reach), columns-1); column++ {
				dx, dy := float32(column)-x, float32(row)-y
				near := positive(1 - (dx*dx+dy*dy)/(reach*reach))
				out[row*columns+column] += weight * near * near
			}
		}
	}
	return out
}
