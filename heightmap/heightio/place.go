package heightio

import (
	"fmt"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/crs"
)

// A lattice is where samples lie in a map's coordinates, which run east and north.
type lattice struct {
	// first is the centre of the first pixel. column and row are the steps to the next column and the next row.
	first, column, row [2]float64
}

// northUp returns the lattice of rows that run east, north first.
func northUp(west, north, dx, dy float64) *lattice {
	return &lattice{[2]float64{west, north}, [2]float64{dx, 0}, [2]float64{0, -dy}}
}

// fromCorner converts a lattice whose origin is the first pixel's outer corner to one whose origin is its centre.
func (l lattice) fromCorner() *lattice { return &lattice{l.at(0.5, 0.5), l.column, l.row} }

func (l *lattice) step(columns, rows float64) (d [2]float64) {
	for axis := range d {
		d[axis] = float64(columns*l.column[axis]) + float64(rows*l.row[axis])
	}
	return d
}

func (l *lattice) at(column, row float64) [2]float64 {
	d := l.step(column, row)
	return [2]float64{l.first[0] + d[0], l.first[1] + d[1]}
}

// area returns the signed area of a cell.
func (l *lattice) area() float64 {
	return float64(l.column[0]*l.row[1]) - float64(l.column[1]*l.row[0])
}

// skew returns the tangent of the angle between the lattice's axes and the map's.
func (l *lattice) skew() float64 {
	return max(math.Abs(l.column[1]/l.column[0]), math.Abs(l.row[0]/l.row[1]))
}

// isTurned reports whether the lattice is rotated by more than a world file's rounding explains.
func (l *lattice) isTurned() bool { return l.skew() > 1e-7 }

// A Place is a grid's georeference: the map coordinates of its corners, and their
// coordinate system. Get one from [Info], and give it to [Encode].
type Place struct {
	*lattice
	size   image.Point
	system *crs.System // nil if none was stated
	keys   geoKeys
}

// corners returns the north-west and the south-east sample.
func (p *Place) corners() [2][2]float64 {
	return [2][2]float64{p.first, p.at(float64(p.size.X-1), float64(p.size.Y-1))}
}

// Bounds returns the west, south, east and north of the corner samples, in the map's own coordinates.
func (p *Place) Bounds() [4]float64 {
	if p == nil || p.lattice == nil {
		return [4]float64{}
	}
	c := p.corners()
	return [4]float64{c[0][0], c[1][1], c[1][0], c[0][1]}
}

// String gives the bounds as a crop is written, and the name of their coordinate system.
func (p *Place) String() string {
	if p != nil && p.system != nil && p.system.Name != "" {
		return fmt.Sprintf("%s in %.60q", boxText(p.Bounds()), p.system.Name)
	}
	return boxText(p.Bounds())
}

// Window returns the place of a window of a grid. The grid has the given size, and covers all of p.
func (p *Place) Window(size image.Point, window image.Rectangle) *Place {
	if p == nil || p.lattice == nil {
		return nil
	}
	stretch := func(from, to int) float64 { return float64(from-1) / float64(max(to-1, 1)) }
	redrawn := &lattice{p.first, p.step(stretch(p.size.X, size.X), 0), p.step(0, stretch(p.size.Y, size.Y))}
	redrawn.first = redrawn.at(float64(window.Min.X), float64(window.Min.Y))
	return &Place{redrawn, window.Size(), p.system, p.keys}
}

// PRJ returns what the .prj beside an Esri ASCII grid at this place should hold. It
// is empty if the coordinate system is not known.
func (p *Place) PRJ() string {
	if p == nil || p.system == nil {
		return ""
	}
	return p.system.Text
}

// placeOf returns where Encode puts a grid of the given size and cell.
func (o EncodeOptions) placeOf(size image.Point, cell float64) *Place {
	if p := o.Place.Window(size, image.Rectangle{Max: size}); p != nil {
		return p
	}
	return &Place{lattice: northUp(o.Origin[0], o.Origin[1], cell, cell), size: size, system: localPlane(1)}
}

// localPlane returns the system of a map that is tied to no place on the globe.
func localPlane(unit float64) *crs.System { return &crs.System{Unit: unit, Ellipsoid: crs.WGS84} }
