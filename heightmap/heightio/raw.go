package heightio

import (
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"math"

	"github.com/terrain/terrain/heightmap"
)

func encodeR32(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	for y := range g.Rect.Dy() {
		if err := binary.Write(w, binary.LittleEndian, o.row(g, y)); err != nil {
			return err
		}
	}
	return nil
}

func decodeR32(r *io.SectionReader, o DecodeOptions) (*raster, error) {
	size := o.Size
	if size == (image.Point{}) {
		side := int(math.Sqrt(float64(r.Size() / 4)))
		size = image.Pt(side, side)
	}
	if err := checkSize(size.X, size.Y); err != nil {
		return nil, err
	}
	if int64(size.X*size.Y*4) != r.Size() {
		return nil, fmt.Errorf("%d bytes are not %d×%d samples", r.Size(), size.X, size.Y)
	}
	m := newRaster(size, Info{Metres: true, Bits: 32})
	return m, binary.Read(r, binary.LittleEndian, m.Data)
}
