package export

import (
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"strings"

	"github.com/terrain/terrain/internal/cover"
)

// controlIDs is how many textures a control map tells apart. Terrain3D has two more, but with those
// some words would be NaNs, whose bits need not survive.
const controlIDs = 30

// ControlTextures lists the surfaces by their ids in a control map. All tiles share them.
func ControlTextures(t *cover.Terrain) []string {
	stems := fileStems(t.SurfaceNames())
	if len(stems) > controlIDs {
		t.Notef("the control map has room for %d surfaces, and leaves out %s", controlIDs,
			strings.Join(stems[controlIDs:], ", "))
	}
	return stems[:min(len(stems), controlIDs)]
}

// ControlAsset adds Terrain3D's control.exr, which holds the two heaviest surfaces at each sample.
func ControlAsset(ctx context.Context, s AssetSet) error {
	byName, err := s.Maps.weights(ctx)
	if err != nil {
		return err
	}
	var weights []*image.Gray
	for _, name := range s.terrain.SurfaceNames() {
		weights = append(weights, byName[name])
	}
	weights = weights[:min(len(weights), controlIDs)]
	r := s.Maps.heights.Rect
	about := fmt.Sprintf("Terrain3D's control map, %s", Dimensions(r.Size()))
	return s.Out.Add(ctx, s.name("control.exr"), about, func(w io.Writer) error {
		return writeWordsAsEXR(w, r, func(x, y int) uint32 { return controlWord(weights, x, y) })
	})
}

// controlWord packs the heaviest surface as the base, and the next as the overlay.
func controlWord(weights []*image.Gray, x, y int) uint32 {
	const baseShift, overlayShift, blendShift = 27, 22, 14
	var base, overlay, most, next uint32
	for id, picture := range weights {
		if picture == nil {
			continue
		}
		switch w := uint32(picture.GrayAt(x, y).Y); {
		case w > most:
			base, most, overlay, next = uint32(id), w, base, most
		case w > next:
			overlay, next = uint32(id), w
		}
	}
	if next == 0 {
		return base<<baseShift | base<<overlayShift
	}
	blend := (255*next + (most+next)/2) / (most + next)
	return base<<baseShift | overlay<<overlayShift | blend<<blendShift
}

// writeWordsAsEXR writes bits as one channel of floats. As heights many would be refused.
func writeWordsAsEXR(w io.Writer, r image.Rectangle, word func(x, y int) uint32) error {
	const magic, version, float, one = 20000630, 2, 2, 0x3f800000
	words := func(values ...uint32) string {
		b, _ := binary.Append(nil, binary.LittleEndian, values) // they have a fixed size
		return string(b)
	}
	window := words(0, 0, uint32(r.Dx()-1), uint32(r.Dy()-1))
	b := []byte(words(magic, version))
	for _, a := range [][3]string{
		{"channels", "chlist", "R\x00" + words(float, 0, 1, 1) + "\x00"}, {"compression", "compression", "\x00"},
		{"dataWindow", "box2i", window}, {"displayWindow", "box2i", window}, {"lineOrder", "lineOrder", "\x00"},
		{"pixelAspectRatio", "float", words(one)},
		{"screenWindowCenter", "v2f", words(0, 0)}, {"screenWindowWidth", "float", words(one)},
	} {
		b = fmt.Appendf(b, "%s\x00%s\x00%s%s", a[0], a[1], words(uint32(len(a[2]))), a[2])
	}
	b = append(b, 0)
	firstRow, rowBytes := uint64(len(b)+8*r.Dy()), uint64(8+4*r.Dx())
	for y := range uint64(r.Dy()) {
		b = binary.LittleEndian.AppendUint64(b, firstRow+y*rowBytes)
	}
	for y := range r.Dy() {
		b = append(b, words(uint32(y), uint32(4*r.Dx()))...)
		for x := r.Min.X; x < r.Max.X; x++ {
			b = binary.LittleEndian.AppendUint32(b, word(x, r.Min.Y+y))
		}
		if _, err := w.Write(b); err != nil {
			return err
		}
		b = b[:0]
	}
	return nil
}
