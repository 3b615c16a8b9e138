package heightio

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
)

var errCutOff = errors.New("the file is cut off: it ends before its data does")

// A raster is a file's samples as a decoder leaves them.
type raster struct {
	*heightmap.Grid
	Info
}

func checkSize[T int | int64 | uint64](width, height T) error {
	if width < 2 || height < 2 {
		return fmt.Errorf("the file is %d×%d samples; a terrain needs at least 2×2", width, height)
	}
	if width > heightmap.MaxSide || height > heightmap.MaxSide {
		return fmt.Errorf("the file is %d×%d samples, and the most that can be read is %d a side; crop it or scale it down first", width, height, heightmap.MaxSide)
	}
	return nil
}

func newRaster(size image.Point, info Info) *raster {
	return &raster{Grid: heightmap.New(image.Rectangle{Max: size}, 1), Info: info}
}

func (m *raster) finish() error {
	if firstVoid(m.Data) >= 0 {
		return errors.New("the file has samples with no data")
	}
	return nil
}

func firstVoid(samples []float32) int {
	return slices.IndexFunc(samples, func(v float32) bool { return math.Float32bits(v)<<1 >= 0xff<<24 })
}
