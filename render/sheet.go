package render

import (
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
)

// A sheet is one level of the clipmap: a lit window of the land at one resolution. It lies within
// a coarser sheet, and blends into that sheet's shape and colour toward its own rim.
type sheet struct {
	// It is made from patch, a window of the terrain as divided into cells.
	patch Patch
	cells image.Point
	// surface is the ground, or the water that covers it.
	surface *heightmap.Grid
	// corner is where its first sample lies, and cell and perMetre convert to and from samples.
	corner, cell, perMetre vec
	// last is the column and the row of its last sample.
	last vec
	// rim is the width, in samples, of the blend into the coarser sheet. It is 0 for a hard edge.
	rim     float32
	coarser *sheet

	// isClose says that it may be seen from close by. Only then has it details, and perhaps the weights of materials.
	isClose bool
	weights []*image.Gray
	details []detail

	texture *texture
	isWet   bool
	// gloom is the share of it that lies under trees, out of the sun.
	gloom float32
	// shade and open are nil without shadows, and canopy without props too.
	shade  *shade
	open   []float32 // the share of the sky that the land leaves to each sample
	canopy *canopy
}

// newSheet places a window of a terrain that is divided into cells.
func (w *world) newSheet(p Patch, cells image.Point, window image.Rectangle) *sheet {
	cell := vec{(w.hi.x - w.lo.x) / float32(cells.X), (w.hi.y - w.lo.y) / float32(cells.Y), 0}
	s := &sheet{
		patch: p, cells: cells, surface: p.Heights.Clone(), cell: cell, perMetre: vec{1 / cell.x, 1 / cell.y, 0},
		corner: vec{w.lo.x + float32(window.Min.X)*cell.x, w.hi.y - float32(window.Min.Y)*cell.y, 0},
		last:   vec{float32(window.Dx() - 1), float32(window.Dy() - 1), 0},
	}
	s.surface.Rect = window
	for i, z := range s.surface.Data {
		if p.Water != nil {
			z += p.Water.Data[i]
		}
		if w.hasSea {
			z = max(z, w.sea)
		}
		s.surface.Data[i] = z
		s.isWet = s.isWet || z > p.Heights.Data[i]
	}
	return s
}

func (s *sheet) size() (columns, rows int) { return s.surface.Rect.Dx(), s.surface.Rect.Dy() }

// point returns a sample's position. Columns and rows count from the sheet's corner.
func (s *sheet) point(column, row int) vec {
	z := s.surface.Data[row*s.surface.Rect.Dx()+column]
	return vec{s.corner.x + float32(column)*s.cell.x, s.corner.y - float32(row)*s.cell.y, z}
}

// locate returns the column and the row at which p lies.
func (s *sheet) locate(p vec) (x, y float32) {
	return (p.x - s.corner.x) * s.perMetre.x, (s.corner.y - p.y) * s.perMetre.y
}

// under returns the finest sheet under p, searching from s toward the coarsest, and p's place on it.
func (s *sheet) under(p vec) (_ *sheet, x, y float32) {
	for {
		x, y = s.locate(p)
		if s.coarser == nil || x >= 0 && y >= 0 && x <= s.last.x && y <= s.last.y {
			return s, x, y
		}
		s = s.coarser
	}
}

// interpolate reads values that are laid out like the sheet's samples.
func (s *sheet) interpolate(values []float32, x, y float32) float32 {
	i, u, v := s.cellAt(x, y)
	return exact.BilinearAt(values, i, s.surface.Rect.Dx(), u, v)
}

// cellAt returns the index of the north-west sample of the cell that holds a place, and the place within the cell.
func (s *sheet) cellAt(x, y float32) (i int, u, v float32) {
	columns, rows := s.size()
	column, row := min(max(int(x), 0), columns-2), min(max(int(y), 0), rows-2)
	return row*columns + column, saturate(x - float32(column)), saturate(y - float32(row))
}

// heightAt returns the height of the surface under p.
func (s *sheet) heightAt(p vec) float32 {
	s, x, y := s.under(p)
	return s.interpolate(s.surface.Data, x, y)
}

// isWaterAt reports whether a place on a lit sheet is mostly water.
func (s *sheet) isWaterAt(x, y float32) bool {
	_, wet := s.texture.bilinear(x, y)
	return wet > 0.5
}

// fallAt returns the gradient of a river's surface at a sample. It is 0 on land, at a shore and at sea.
func (s *sheet) fallAt(column, row int) float32 {
	columns, rows := s.size()
	if s.patch.Water == nil || min(column, row, columns-1-column, rows-1-row) < 1 {
		return 0
	}
	i, depth, bed := row*columns+column, s.patch.Water.Data, s.patch.Heights.Data
	if min(depth[i-1], depth[i+1], depth[i-columns], depth[i+columns]) <= 0 {
		return 0
	}
	rise := func(step int) float32 { return bed[i+step] + depth[i+step] - bed[i-step] - depth[i-step] }
	return vec{rise(1), rise(columns), 0}.mul(s.perMetre).length() / 2
}

// overlap is the number of outer samples that copy the coarser sheet exactly. It is one coarse cell.
const overlap = 2

// ownShare returns this sheet's weight against the coarser sheet at a sample: 0 at the rim, and 1 inside.
func (s *sheet) ownShare(column, row int) float32 {
	if s.rim == 0 {
		return 1
	}
	x, y := float32(column), float32(row)
	return smoothstep(overlap, s.rim, min(x, y, s.last.x-x, s.last.y-y))
}
