package heightio

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/work"
)

// A raster is a file's samples as a decoder leaves them: void where there is no
// data, and on cells that need not be square.
type raster struct {
	*heightmap.Grid
	Info
	// cellX and cellY are in metres, and count only if HasCell.
	cellX, cellY float64
	// measured says that the samples were scaled to metres by georeference.heights. If they
	// were not, white is the stored number that maps to 1, or 0 if that is unknown.
	measured bool
	white    float64
	// trusted says that this package wrote the file, so no height is an undeclared nodata marker.
	trusted bool
}

func newRaster(window image.Rectangle, info Info) *raster {
	return &raster{Grid: heightmap.New(window, 1), Info: info}
}

// newSurvey returns a raster for measured heights in metres, as georeference.heights gives them.
func newSurvey(window image.Rectangle, bits int) *raster {
	m := newRaster(window, Info{Metres: true, Bits: bits})
	m.measured = true
	return m
}

// remarks are notes for the user.
type remarks []string

func (r *remarks) notef(format string, args ...any) { *r = append(*r, fmt.Sprintf(format, args...)) }

func (m *raster) notef(format string, args ...any) { (*remarks)(&m.Notes).notef(format, args...) }

func (m *raster) fill(v float32) {
	for i := range m.Data {
		m.Data[i] = v
	}
}

func (m *raster) setCell(x, y float64) { m.cellX, m.cellY, m.HasCell = x, y, true }

// finish fills the voids and makes the cells square, as Decode promises. If seaLevel is not nil, low voids become sea.
func (m *raster) finish(seaLevel *float64) error {
	if firstVoid(m.Data) >= 0 {
		if seaLevel != nil {
			m.flood(float32(*seaLevel))
		} else if m.Metres {
			m.suggestSea()
		}
		m.Filled = fillVoids(m.Grid)
		if m.Filled == len(m.Data) {
			return errors.New("every sample that was read is marked as having no data")
		}
	}
	if !m.Metres && m.Bits == 16 && hasOnlyByteLevels(m.Data) {
		m.Bits = 8
		m.notef("the file has 16 bits a sample but uses only the 256 levels of 8-bit data")
	}
	if !m.HasCell {
		return nil
	}
	// Cells outside this range are nonsense, and their products would overflow.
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

// validRange is like Range, for the samples between floor and ceiling that are not void.
func (m *raster) validRange(floor, ceiling float32) (lo, hi float32) {
	lows, highs := make([]float32, m.Rect.Dy()), make([]float32, m.Rect.Dy())
	floor, ceiling = max(floor, -voidSize), min(ceiling, voidSize)
	work.Rows(0, len(lows), func(y int) {
		var lo, hi float32 = math.MaxFloat32, -math.MaxFloat32
		for _, v := range m.Row(m.Rect.Min.Y + y) {
			if v < lo && v > floor && v < ceiling {
				lo = v
			}
			if v > hi && v > floor && v < ceiling {
				hi = v
			}
		}
		lows[y], highs[y] = lo, hi
	})
	return slices.Min(lows), slices.Max(highs)
}

// guessNormalised marks float samples as not being metres if all lie from 0 to 1,
// which is how terrain editors export them.
func (m *raster) guessNormalised() {
	if lo, hi := m.validRange(-math.MaxFloat32, math.MaxFloat32); lo >= 0 && hi <= 1 && lo < hi {
		m.Metres, m.measured = false, false
		m.notef("all samples lie between 0 and 1, so they were not taken as metres")
	}
}

// Values of the orientation tag of TIFF and Exif. 1 is north up. Adding transposed
// to 1, 2, 3 or 4 exchanges rows and columns.
const (
	eastFirst      = 2
	southEastFirst = 3
	southFirst     = 4
	transposed     = 4
)

// validOrientation returns v, or 1 (north up) for a value that TIFF does not define.
func validOrientation(v uint64) uint64 {
	if v < 1 || v > 2*transposed {
		return 1
	}
	return v
}

// reorient turns samples that were stored in the given orientation north up.
func (m *raster) reorient(orientation uint64) {
	if orientation > transposed {
		turned := heightmap.New(image.Rect(0, 0, m.Rect.Dy(), m.Rect.Dx()), 1)
		for y := range m.Rect.Dy() {
			for x, v := range m.Row(y) {
				turned.Set(y, x, v)
			}
		}
		m.Grid = turned
		orientation -= transposed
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
