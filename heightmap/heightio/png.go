package heightio

import (
	"bufio"
	"encoding/binary"
	"image/color"
	"image/png"
	"io"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/fastpng"
	"github.com/terrain/terrain/internal/work"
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

// decodePacked reads Terrain-RGB or Terrarium from either container.
func decodePacked(r *io.SectionReader, o DecodeOptions) (*raster, error) {
	switch identify(r).format {
	case PNG:
		return decodePNG(r, o)
	case TIFF:
		return decodeTIFF(r, o)
	}
	return nil, errNotColor(o.Format)
}

func decodePNG(r *io.SectionReader, o DecodeOptions) (*raster, error) {
	file, err := fastpng.Open(r, r.Size())
	if err != nil {
		return nil, err
	}
	if err := checkSize(file.Size.X, file.Size.Y); err != nil {
		return nil, err
	}
	if err := file.CheckLength(); err != nil {
		return nil, err
	}
	var s scale
	for _, text := range file.Text {
		if text.Key == scaleKey {
			s = parseScale(text.Value)
		}
	}
	grey := file.Plain && file.Layout.Channels < 3
	if o.Format == PNG && s.Format == TerrainRGB && !grey {
		o.Format = TerrainRGB
	}
	if o.Format != PNG && grey {
		return nil, errNotColor(o.Format)
	}

	p := newPicture(file.Size, o.Format, file.Layout.Bits)
	if err := p.readPNG(r, file); err != nil {
		return nil, err
	}
	m := p.raster
	if s.Format != TerrainRGB {
		m = p.done()
	}
	if o.Format == PNG && s.Range != nil {
		m.stretch(*s.Range)
	} else if o.Format != PNG && s.Format == "" {
		m.voidUndeclaredMarker()
	}
	s.apply(m)
	return m, nil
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
	if file.Layout == fastpng.Gray16 {
		return file.DecodeRows(func(line []byte, y int) {
			row := p.Row(y)
			for x := range row {
				row[x] = float32(binary.BigEndian.Uint16(line[2*x:])) / math.MaxUint16
			}
		})
	}
	n := file.Layout.Channels
	channels := make([]uint16, n*file.Size.X)
	return file.DecodeRows(func(line []byte, y int) {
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
	work.Rows(0, m.Rect.Dy(), func(y int) {
		row := m.Row(y)
		for x, v := range row {
			if !isVoid(v) {
				row[x] = metres[uint16(float32(v*math.MaxUint16)+0.5)]
			}
		}
	})
	m.Metres = true
}
