package land

import (
	"slices"

	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/presets"
)

// landmarks returns where the layers have peaks and pits that a survey may step
// over: the extremes of files, and shapes that are narrow.
func (b builder) landmarks(coarse landform.Frame) (all []landform.Landmark) {
	// A survey may miss a shape whose radius is under narrow cells.
	// That shape is sampled with cellsAcross cells to its radius.
	const narrow, cellsAcross, finest = 4, 16, 1 << 14
	for i := range b.Preset.Layers {
		for l := &b.Preset.Layers[i]; l != nil; l = l.Mask {
			if file := b.Imports[l]; file != nil {
				all = append(all, landform.Landmarks(file.Heights)...)
			}
			if l.Radius == nil || *l.Radius > narrow*coarse.Cell()[0] {
				continue
			}
			extent := b.frame.Extent
			cells := coarse.WithSide(int(min(cellsAcross*max(extent[0], extent[1]) / *l.Radius, finest))).Cells
			for _, at := range placesOn(l, extent) {
				all = append(all, landform.Landmark{At: [2]float64{at[0] / extent[0], at[1] / extent[1]}, Cells: cells})
			}
		}
	}
	return all
}

// placesOn returns a few places where a shape, a path or an area is at its full height.
func placesOn(l *presets.Layer, extent [2]float64) []presets.Point {
	switch drawing := slices.Concat(l.Path, l.Area); {
	case len(drawing) > 0:
		return []presets.Point{drawing[0], drawing[len(drawing)/2], drawing[len(drawing)-1]}
	case l.Center != nil:
		return []presets.Point{*l.Center}
	}
	return []presets.Point{{extent[0] / 2, extent[1] / 2}}
}

// ownRange returns the range of the layers, if they are one unchanged file and so need no survey.
func (b builder) ownRange() (span [2]float32, ok bool) {
	if !b.HasBareLayer() || b.First == nil || b.Preset.Layers[0].Warp != nil {
		return span, false
	}
	span[0], span[1] = b.First.Heights.Range()
	return span, span[0] < span[1]
}
