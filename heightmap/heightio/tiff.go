package heightio

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/work"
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

func openTIFF(file *source, o DecodeOptions) (*sheet, error) {
	dirs, err := readDirectories(file.fromStart())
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
	photometric := t.number(tagPhotometric, photometricGrey)
	colored := photometric == photometricRGB && t.bands >= 3 && t.kind == sampleUnsigned && t.bits <= 16
	switch {
	case photometric > photometricMask:
		return nil, errTIFFKind("CMYK, YCbCr or Lab colours")
	case !colored && o.Format != TIFF:
		return nil, errNotColor(o.Format)
	}
	s := newSheet(t.size)
	s.read = func(window image.Rectangle) (m *raster, err error) {
		if colored {
			m, err = t.readColors(window, o.Format)
		} else {
			m, err = t.readHeights(window, &s.georeference, photometric)
		}
		if err == nil && mask != nil && mask.size == t.size {
			err = mask.voidZeros(m, 0)
		}
		return m, cmp.Or(err, t.err)
	}
	return s, s.readGeoTIFF(t.directory)
}

// alphaBand returns the index of the alpha band, and whether there is one.
func (t *tiffImage) alphaBand() (band int, ok bool) {
	extra := t.numbers(tagExtraBands, uint64(t.bands-1))
	if i := slices.IndexFunc(extra, func(use uint64) bool { return use != 0 }); i >= 0 {
		return t.bands - len(extra) + i, true
	}
	return 0, false
}

// readHeights reads the first band.
func (t *tiffImage) readHeights(window image.Rectangle, geo *georeference, photometric uint64) (*raster, error) {
	m, height := t.newRaster(window, *geo, photometric == photometricInverted)
	absent := height(0) // GDAL leaves out blocks that hold only nodata, or else only zeros
	if geo.declaresNodata {
		absent = void
	}
	err := t.read(0, window, func(y, from, to int, samples []uint64) {
		row := m.Data[m.Index(from, y):][:to-from]
		for x := range row {
			row[x] = absent
			if samples != nil {
				row[x] = height(t.value(samples[x]))
			}
		}
	})
	if alpha, ok := t.alphaBand(); err == nil && ok {
		err = t.voidZeros(m, alpha)
	} else if t.bands > 1 {
		m.notef("the file has %d bands, and the first was read", t.bands)
	}
	if photometric == photometricPalette {
		m.notef("the file has a colour table; the numbers of the colours were read as heights")
	}
	if !geo.isSurveyed() && t.kind == sampleFloat {
		m.guessNormalised()
	}
	return m, err
}

// voidZeros voids m wherever a band of t is zero.
func (t *tiffImage) voidZeros(m *raster, band int) error {
	return t.read(band, m.Rect, func(y, from, to int, samples []uint64) {
		for x := from; x < to; x++ {
			if samples == nil || samples[x-from] == 0 {
				m.Set(x, y, void)
			}
		}
	})
}

// readColors reads an RGB picture as format f.
func (t *tiffImage) readColors(window image.Rectangle, f Format) (*raster, error) {
	bands := []int{0, 1, 2}
	if alpha, ok := t.alphaBand(); ok && alpha > 2 {
		bands = append(bands, alpha)
	}
	n := len(bands)
	p := newPicture(window, f, t.bits)
	channels := make([]uint16, n*len(p.Data))
	for i, band := range bands {
		err := t.read(band, window, func(y, from, _ int, samples []uint64) {
			for x, v := range samples {
				channels[n*p.Index(from+x, y)+i] = uint16(v * math.MaxUint16 / t.fullScale())
			}
		})
		if err != nil {
			return nil, err
		}
	}
	work.Rows(window.Min.Y, window.Max.Y, func(y int) {
		p.setRow(y, func(x int) color.NRGBA64 { return pixelOf(channels[n*p.Index(x, y):][:n]) })
	})
	return p.done(), nil
}
