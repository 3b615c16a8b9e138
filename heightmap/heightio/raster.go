package heightio

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
)

// A raster is a file's samples as a decoder leaves them: void where there is no
// data, and on cells that need not be square.
type raster struct {
	*heightmap.Grid
	Info
	// cellX and cellY are in metres, and count only if HasCell.
	cellX, cellY float64
}

func newRaster(size image.Point, info Info) *raster {
	return &raster{Grid: heightmap.New(image.Rectangle{Max: size}, 1), Info: info}
}

func (m *raster) notef(format string, args ...any) {
	m.Notes = append(m.Notes, fmt.Sprintf(format, args...))
}

func (m *raster) setCell(x, y float64) { m.cellX, m.cellY, m.HasCell = x, y, true }

// finish makes the grid what Decode promises.
func (m *raster) finish() error {
	if firstVoid(m.Data) >= 0 {
		m.Filled = fillVoids(m.Grid)
		if m.Filled == len(m.Data) {
			return errors.New("every sample in the file is marked as having no data")
		}
	}
	if !m.Metres && m.Bits == 16 && hasOnlyByteLevels(m.Data) {
		m.Bits = 8
		m.notef("the file has 16 bits a sample but uses only the 256 levels of 8-bit data")
	}
	if !m.HasCell {
		return nil
	}
	// No planet is so large that these should be lengths, or products of them overflow.
	if cell := [2]float64{m.cellX, m.cellY}; !(min(cell[0], cell[1]) > 1e-30 && max(cell[0], cell[1]) < 1e30) {
		return damaged("its cells are %g by %g m", cell[0], cell[1])
	}
	m.makeSquare()
	return nil
}

// hasOnlyByteLevels reports whether samples from 0 to 1 are 8-bit data that was
// widened. A mask of a few levels is not.
func hasOnlyByteLevels(samples []float32) bool {
	var used [256]bool
	levels := 0
	for _, v := range samples {
		level := int(float32(v*math.MaxUint16) + 0.5)
		if level%257 != 0 || uint(level) > math.MaxUint16 {
			return false
		}
		if !used[level/257] {
			used[level/257] = true
			levels++
		}
	}
	return levels > 16
}

// validRange is like Range, for the samples above floor that are not void.
func (m *raster) validRange(floor float32) (lo, hi float32) {
	lo, hi = math.MaxFloat32, -math.MaxFloat32
	for _, v := range m.Data {
		if v > floor && !isVoid(v) {
			if v < lo {
				lo = v
			}
			if v > hi {
				hi = v
			}
		}
	}
	return lo, hi
}

// markers are the numbers that commonly stand for no data.
var markers = []float32{-9999, -10000, -32767, -32768, -99999, -999999}

// voidUndeclaredMarker finds nodata that the file forgot to declare: a well-known
// marker, a kilometre or more below everything else.
func (m *raster) voidUndeclaredMarker() {
	lowest, _ := m.validRange(-math.MaxFloat32)
	if !slices.Contains(markers, lowest) {
		return
	}
	if next, highest := m.validRange(lowest); next > highest || next < lowest+1000 {
		return
	}
	for i, v := range m.Data {
		if v == lowest {
			m.Data[i] = void
		}
	}
	m.notef("samples of %g lie far below the rest, and were taken to mean no data", lowest)
}

// guessNormalised handles floats that come with no scale: terrain editors export
// them from 0 to 1.
func (m *raster) guessNormalised() {
	if lo, hi := m.validRange(-math.MaxFloat32); lo >= 0 && hi <= 1 && lo < hi {
		m.Metres = false
		m.notef("all samples lie between 0 and 1, so they were not taken as metres")
	}
}

// The orientations of TIFF and Exif that are named in the code. 5 to 8 are 1 to
// 4 with rows and columns exchanged.
const (
	eastFirst      = 2
	southEastFirst = 3
	southFirst     = 4
)

// reorient turns samples that were stored in the given orientation north up.
func (m *raster) reorient(orientation uint64) {
	if orientation < 2 || orientation > 8 {
		return
	}
	if orientation > 4 {
		turned := heightmap.New(image.Rect(0, 0, m.Rect.Dy(), m.Rect.Dx()), 1)
		for y := range m.Rect.Dy() {
			for x, v := range m.Row(y) {
				turned.Set(y, x, v)
			}
		}
		m.Grid, m.cellX, m.cellY = turned, m.cellY, m.cellX
		orientation -= 4
	}
	if orientation == southEastFirst || orientation == southFirst {
		slices.Reverse(m.Data)
	}
	if orientation == eastFirst || orientation == southFirst {
		for y := range m.Rect.Dy() {
			slices.Reverse(m.Row(y))
		}
	}
}
