package heightio

import (
	"io"

	"github.com/terrain/terrain/heightmap"
)

// encodeEXR writes uncompressed scan lines of one float channel. It is named R
// because that is the one that every version of Godot reads.
func encodeEXR(w io.Writer, g *heightmap.Grid, o EncodeOptions) error {
	width, height := g.Rect.Dx(), g.Rect.Dy()
	window := []int32{0, 0, int32(width - 1), int32(height - 1)}
	head := exrHeader(
		attribute("channels", "chlist", "R\x00", []int32{exrFloat, 0, 1, 1}, "\x00"),
		attribute("compression", "compression", uint8(0)),
		attribute("dataWindow", "box2i", window),
		attribute("displayWindow", "box2i", window),
		attribute("lineOrder", "lineOrder", uint8(0)),
		attribute("pixelAspectRatio", "float", float32(1)),
		attribute("screenWindowCenter", "v2f", []float32{0, 0}),
		attribute("screenWindowWidth", "float", float32(1)),
		attribute(scaleKey, "string", newScale(g, EXR, o).String()),
	)
	offsets := make([]int64, height)
	for y := range offsets {
		offsets[y] = int64(len(head)+8*height) + int64(y)*int64(8+4*width)
	}
	_, err := w.Write(appendLittle(head, offsets))
	for y := 0; y < height && err == nil; y++ {
		_, err = w.Write(appendLittle(nil, int32(y), int32(4*width)))
		if err == nil {
			err = writeFloats(w, o.row(g, y))
		}
	}
	return err
}

func exrHeader(attributes ...any) []byte {
	const version = uint32(2)
	return append(appendLittle(appendLittle(nil, exrMagic, version), attributes...), 0)
}

func attribute(name, kind string, values ...any) []byte {
	data := appendLittle(nil, values...)
	return appendLittle(nil, name, "\x00", kind, "\x00", int32(len(data)), data)
}
