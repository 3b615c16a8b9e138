package export

import (
	"context"
	"encoding/binary"
	"fmt"
	"image"
	"io"
	"strings"

	"github.com/terrain/terrain/internal/base/exr"
	"github.com/terrain/terrain/internal/cover"
)

// controlIDs is how many textures a control map tells apart. Terrain3D allows 32, but the last two ids
// can make a word that is a NaN as a float, and programs may alter the bits of a NaN.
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

// writeWordsAsEXR writes each word as the bits of a float. It bypasses heightio, which would refuse many as heights.
func writeWordsAsEXR(w io.Writer, r image.Rectangle, word func(x, y int) uint32) error {
	var row []byte
	return exr.Write(w, r.Size(), func(y int) error {
		row = row[:0]
		for x := r.Min.X; x < r.Max.X; x++ {
			row = binary.LittleEndian.AppendUint32(row, word(x, r.Min.Y+y))
		}
		_, err := w.Write(row)
		return err
	})
}
