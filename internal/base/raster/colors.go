package raster

import (
	"fmt"
	"image"
)

// CheckColors returns an error unless colors is nil, or its Pix and Stride cover every pixel of its Rect without overlap.
func CheckColors(colors *image.NRGBA) error {
	if colors == nil || colors.Rect.Empty() {
		return nil
	}
	size := colors.Rect.Size()
	// As floats, these cannot overflow.
	row, stride := float64(4*float64(size.X)), float64(colors.Stride)
	if size.Y > 1 && stride < row || float64(len(colors.Pix)) < float64(stride*float64(size.Y-1))+row {
		return fmt.Errorf("the colours are %dx%d, which %d bytes with a stride of %d do not fill",
			size.X, size.Y, len(colors.Pix), colors.Stride)
	}
	return nil
}
