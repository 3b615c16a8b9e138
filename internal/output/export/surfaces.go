package export

import (
	"context"
	"fmt"
	"image"
)

// SurfaceAssets adds surface_NAME.png for each surface that occurs. Tiles must all have the same
// files, so each gets one for every surface that could occur.
func SurfaceAssets(ctx context.Context, s AssetSet) error {
	weights, err := s.Maps.weights(ctx)
	if err != nil {
		return err
	}
	all := s.terrain.SurfaceNames()
	for i, stem := range fileStems(all) {
		name, weight := s.name("surface_"+stem+".png"), weights[all[i]]
		if s.Out.has(name) || weight == nil && s.Suffix == "" {
			continue
		}
		if weight == nil {
			weight = image.NewGray(s.Maps.heights.Rect)
		}
		weight = stretchGray(weight, s.Size)
		about := fmt.Sprintf("weight of %s, %s", stem, Dimensions(s.Size))
		if err := s.Out.addPicture(ctx, name, about, weight); err != nil {
			return err
		}
	}
	return nil
}

// stretchGray copies the nearest pixel, so that weights still sum to 255.
func stretchGray(m *image.Gray, size image.Point) *image.Gray {
	from := m.Rect.Size()
	if size == from {
		return m
	}
	nearest := func(i, from, to int) int { return (i*(from-1) + (to-1)/2) / (to - 1) }
	out := image.NewGray(image.Rectangle{Max: size})
	for y := range size.Y {
		row := m.Pix[nearest(y, from.Y, size.Y)*m.Stride:]
		for x := range size.X {
			out.Pix[y*out.Stride+x] = row[nearest(x, from.X, size.X)]
		}
	}
	return out
}
