package heightio

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/terrain/terrain/internal/work"
)

// Bits of tagSubfileType, and values of tagPhotometric.
const (
	subfileOverview = 1
	subfileMask     = 4

	photometricInverted = 0
	photometricGrey     = 1
	photometricRGB      = 2
	photometricPalette  = 3
	photometricMask     = 4
)

func decodeTIFF(r *io.SectionReader, o DecodeOptions) (*raster, error) {
	dirs, err := readDirectories(r)
	if err != nil {
		return nil, err
	}
	find := func(subfile uint64) int {
		return slices.IndexFunc(dirs, func(d *directory) bool {
			return d.number(tagSubfileType, 0)&(subfileOverview|subfileMask) == subfile
		})
	}
	t, err := dirs[max(find(0), 0)].openImage()
	if err != nil {
		return nil, err
	}
	var mask *tiffImage
	if i := find(subfileMask); i >= 0 {
		mask, err = dirs[i].openImage()
		if err != nil {
			return nil, err
		}
	}
	geo, err := readGeo(t.directory, t.size)
	if err != nil {
		return nil, err
	}

	var m *raster
	switch photometric := t.number(tagPhotometric, photometricGrey); {
	case photometric > photometricMask:
		return nil, errTIFFKind("CMYK, YCbCr or Lab colours")
	case photometric == photometricRGB && t.bands >= 3 && t.kind == sampleUnsigned && t.bits <= 16:
		m, err = t.readColors(o.Format)
	case o.Format != TIFF:
		return nil, errNotColor(o.Format)
	default:
		m, err = t.readHeights(geo, photometric)
	}
	if err == nil && mask != nil && mask.size == t.size {
		err = mask.voidZeros(m, 0)
	}
	if err != nil {
		return nil, err
	}
	geo.apply(m)
	return m, t.err
}

// nodata returns the declared number for no data, or NaN.
func (t *tiffImage) nodata() (v float64, declared bool) {
	text := strings.Replace(strings.TrimSpace(t.text(tagGDALNodataValue)), ",", ".", 1)
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN(), text != ""
	}
	if t.kind == sampleFloat && t.bits == 32 {
		v = float64(float32(v))
	}
	return v, true
}

// alphaBand returns 0 if there is none.
func (t *tiffImage) alphaBand() int {
	extra := t.numbers(tagExtraBands, uint64(t.bands-1))
	if i := slices.IndexFunc(extra, func(use uint64) bool { return use != 0 }); i >= 0 {
		return t.bands - len(extra) + i
	}
	return 0
}

// readHeights reads the first band.
func (t *tiffImage) readHeights(geo georeference, photometric uint64) (*raster, error) {
	// Unsigned numbers with no sign of a survey come from an image or terrain editor.
	surveyed := geo.placed || geo.hasVertical
	m := newRaster(t.size, Info{Metres: surveyed || t.kind != sampleUnsigned, Bits: t.bits})
	scale, offset := geo.scale, geo.offset
	if !m.Metres {
		scale = 1 / float64(t.fullScale())
		if photometric == photometricInverted {
			scale, offset = -scale, 1
		}
	}
	nodata, declared := t.nodata()
	convert := func(sample uint64) float32 {
		v := t.value(sample)
		if v == nodata || isVoid(float32(v)) {
			return void
		}
		return float32(float64(v*scale) + offset)
	}
	absent := convert(0) // GDAL leaves out blocks that hold only nodata, or else only zeros
	if declared {
		absent = void
	}
	err := t.read(0, func(y, from, to int, samples []uint64) {
		row := m.Row(y)[from:to]
		for x := range row {
			row[x] = absent
			if samples != nil {
				row[x] = convert(samples[x])
			}
		}
	})
	if alpha := t.alphaBand(); err == nil && alpha > 0 {
		err = t.voidZeros(m, alpha)
	} else if t.bands > 1 {
		m.notef("the file has %d bands, and the first was read", t.bands)
	}
	if photometric == photometricPalette {
		m.notef("the file has a colour table; the numbers of the colours were read as heights")
	}
	if !declared && m.Metres {
		m.voidUndeclaredMarker()
	}
	if !surveyed && t.kind == sampleFloat {
		m.guessNormalised()
	}
	return m, err
}

// voidZeros voids m wherever a band of t is zero.
func (t *tiffImage) voidZeros(m *raster, band int) error {
	return t.read(band, func(y, from, to int, samples []uint64) {
		for x := from; x < to; x++ {
			if samples == nil || samples[x-from] == 0 {
				m.Set(x, y, void)
			}
		}
	})
}

// readColors reads an RGB picture as format f.
func (t *tiffImage) readColors(f Format) (*raster, error) {
	bands := []int{0, 1, 2}
	if alpha := t.alphaBand(); alpha > 2 {
		bands = append(bands, alpha)
	}
	n := len(bands)
	channels := make([]uint16, n*t.size.X*t.size.Y)
	for i, band := range bands {
		err := t.read(band, func(y, from, _ int, samples []uint64) {
			for x, v := range samples {
				channels[n*(y*t.size.X+from+x)+i] = uint16(v * math.MaxUint16 / t.fullScale())
			}
		})
		if err != nil {
			return nil, err
		}
	}
	p := newPicture(t.size, f, t.bits)
	work.Rows(0, t.size.Y, func(y int) {
		p.setRow(y, func(x int) color.NRGBA64 { return pixelOf(channels[n*(y*t.size.X+x):][:n]) })
	})
	if p.Metres {
		p.voidUndeclaredMarker()
	}
	return p.done(), nil
}
