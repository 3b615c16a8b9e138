package heightio

import (
	"bufio"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fastpng"
	"github.com/terrain/terrain/internal/base/work"
)

func encodePNG(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	q, err := newQuantizer(g, o.Range)
	if err != nil {
		return err
	}
	s := newScale(g, PNG, o)
	s.Range = &q.span
	return fastpng.EncodeRows(w, g.Rect.Size(), fastpng.Gray16, func(dst []byte, y int) {
		for x, v := range o.row(g, y) {
			binary.BigEndian.PutUint16(dst[2*x:], q.level(v))
		}
	}, fastpng.Text{Key: scaleKey, Value: s.String()})
}

func encodeTerrainRGB(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	p := packings[TerrainRGB]
	if err := checkRange(g, [2]float32{p.metres(0), p.metres(1<<24 - 1)}); err != nil {
		return err
	}
	return fastpng.EncodeRows(w, g.Rect.Size(), fastpng.RGB, func(dst []byte, y int) {
		for x, v := range o.row(g, y) {
			code := p.code(v)
			dst[3*x], dst[3*x+1], dst[3*x+2] = byte(code>>16), byte(code>>8), byte(code)
		}
	}, fastpng.Text{Key: scaleKey, Value: newScale(g, TerrainRGB, o).String()})
}

// openPacked opens Terrain-RGB or Terrarium in either container.
func openPacked(file *source, o DecodeOptions) (*sheet, error) {
	switch identify(file).format {
	case PNG:
		return openPNG(file, o)
	case TIFF:
		return openTIFF(file, o)
	}
	return nil, errNotColor(o.Format)
}

func openPNG(from *source, o DecodeOptions) (*sheet, error) {
	file, err := fastpng.Open(from, from.Size())
	if err != nil {
		return nil, err
	}
	check := checkStoredSize[int]
	if !file.Plain { // it is unpacked whole
		check = checkSize[int]
	}
	if err := check(file.Size.X, file.Size.Y); err != nil {
		return nil, err
	}
	var recorded scale
	for _, text := range file.Text {
		if text.Key == scaleKey {
			recorded = parseScale(text.Value)
		}
	}
	grey := file.Plain && file.Layout.Channels < 3
	if o.Format == PNG && recorded.Format == TerrainRGB && !grey {
		o.Format = TerrainRGB
	}
	if o.Format != PNG && grey {
		return nil, errNotColor(o.Format)
	}
	s := newSheet(file.Size)
	recorded.apply(s)
	s.read = func(window image.Rectangle) (*raster, error) {
		if err := file.CheckLength(); err != nil {
			return nil, err
		}
		p := newPicture(window, o.Format, file.Layout.Bits)
		if err := p.readPNG(from.fromStart(), file); err != nil {
			return nil, err
		}
		p.trusted = recorded.Format != ""
		if recorded.Format != TerrainRGB {
			p.done()
		}
		if o.Format == PNG && recorded.Range != nil {
			p.stretch(*recorded.Range)
		}
		return p.raster, nil
	}
	return s, nil
}

func (p *picture) readPNG(r io.Reader, file *fastpng.File) error {
	if !file.Plain {
		img, err := png.Decode(bufio.NewReader(r))
		if err != nil {
			return damaged("%v", err)
		}
		p.setImage(img)
		return nil
	}
	eachRow := func(take func(line []byte, y int)) error {
		return file.DecodeRows(func(line []byte, y int) {
			if y >= p.Rect.Min.Y && y < p.Rect.Max.Y {
				take(line, y)
			}
		})
	}
	if file.Layout == fastpng.Gray16 {
		return eachRow(func(line []byte, y int) {
			row, line := p.Row(y), line[2*p.Rect.Min.X:]
			for x := range row {
				row[x] = float32(binary.BigEndian.Uint16(line[2*x:])) / math.MaxUint16
			}
		})
	}
	n := file.Layout.Channels
	channels := make([]uint16, n*file.Size.X)
	return eachRow(func(line []byte, y int) {
		for i := range channels {
			if file.Layout.Bits == 8 {
				channels[i] = uint16(line[i]) * 257
			} else {
				channels[i] = binary.BigEndian.Uint16(line[2*i:])
			}
		}
		p.setRow(y, func(x int) color.NRGBA64 { return pixelOf(channels[n*x:][:n]) })
	})
}

// stretch turns samples from 0 to 1 into metres.
func (m *raster) stretch(span [2]float32) {
	metres := make([]float32, 1<<16)
	for level := range metres {
		metres[level] = float32(exact.Lerp(float64(span[0]), float64(span[1]), float64(level)/math.MaxUint16))
	}
	metres[math.MaxUint16] = span[1]
	work.Rows(m.Rect.Min.Y, m.Rect.Max.Y, func(y int) {
		row := m.Row(y)
		for x, v := range row {
			if !isVoid(v) {
				row[x] = metres[uint16(float32(v*math.MaxUint16)+0.5)]
			}
		}
	})
	m.Metres = true
}
