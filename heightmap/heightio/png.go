package heightio

import (
	"encoding/binary"
	"image/color"
	"image/png"
	"io"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/fastpng"
)

func encodePNG(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	q, err := newQuantizer(g, o.Range)
	if err != nil {
		return err
	}
	return fastpng.EncodeRows(w, g.Rect.Size(), fastpng.Gray16, func(dst []byte, y int) {
		for x, v := range o.row(g, y) {
			binary.BigEndian.PutUint16(dst[2*x:], q.level(v))
		}
	})
}

func decodePNG(r *io.SectionReader, _ DecodeOptions) (*raster, error) {
	img, err := png.Decode(r)
	if err != nil {
		return nil, err
	}
	m := newRaster(img.Bounds().Size(), Info{Bits: 8})
	if img.ColorModel() == color.Gray16Model {
		m.Bits = 16
	}
	for i := range m.Data {
		m.Data[i] = float32(color.Gray16Model.Convert(img.At(i%m.Rect.Dx(), i/m.Rect.Dx())).(color.Gray16).Y) / 65535
	}
	return m, nil
}
