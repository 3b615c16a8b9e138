package heightio

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// markers are the numbers that commonly stand for no data.
var markers = []float64{
	-9999, -10000, -32767, -32768, -99999, -999999, math.MinInt32,
	9999, 32767, 32768, 65535, 99999, 999999, math.MaxInt32, math.MaxUint32,
}

// markerGap is the least distance in metres from all other heights at which a marker is taken to mean no data.
const markerGap = 1000

// voidUndeclared voids the samples whose nodata value the file does not declare: the value
// that the user gave, if any, and a well-known marker that lies far from all other heights.
func (m *raster) voidUndeclared(g *georeference, given *float64) {
	stored := func(number float64) float32 { return float32(number) }
	if m.measured {
		stored = g.heights()
	} else if !m.Metres && m.white > 0 {
		stored = func(number float64) float32 { return float32(number / m.white) }
	}
	if given != nil {
		m.voidAll(stored(*given))
	}
	if !m.Metres || m.trusted {
		return
	}
	lowest, highest := m.validRange(-math.MaxFloat32, math.MaxFloat32)
	for _, end := range [...]float32{lowest, highest} {
		i := slices.IndexFunc(markers, func(number float64) bool { return stored(number) == end })
		if i < 0 {
			continue
		}
		lo, hi := m.validRange(end, math.MaxFloat32)
		if end == highest {
			lo, hi = m.validRange(-math.MaxFloat32, end)
		}
		switch {
		case lo > hi || min(exact.Abs(lo-end), exact.Abs(hi-end)) < markerGap:
		case g.declaresNodata:
			m.notef("samples of %.10g lie far from the rest; if they mean no data, set nodata: %.10g",
				markers[i], markers[i])
		default:
			m.voidAll(end)
			m.notef("samples of %.10g lie far from the rest, and were taken to mean no data", markers[i])
		}
	}
}

// voidAll voids every sample at a height. It allows an error of one bit, since the height may have been scaled differently.
func (m *raster) voidAll(height float32) {
	for i, v := range m.Data {
		if exact.Abs(v-height) <= exact.Abs(height)*0x1p-23 {
			m.Data[i] = void
		}
	}
}
