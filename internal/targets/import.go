package targets

import "image"

// Import returns what to enter in the target's dialog, for a manifest that has the land's own range of heights.
func (t Profile) Import(m Manifest) []Setting {
	if t.Settings == nil {
		return nil
	}
	if r := m.Preset.HeightRange; r != nil && t.Quantizes {
		m.HeightRange = [2]float32{float32(r[0]), float32(r[1])}
	}
	return t.Settings(&m)
}

// TileMaps returns the size of the maps of a tile that has so many samples. They
// are stretched to a square if the target needs that, and can undo it.
func (t Profile) TileMaps(samples image.Point) image.Point {
	if t.sides == nil || t.oneSpacing {
		return samples
	}
	side := max(samples.X, samples.Y)
	return image.Pt(side, side)
}
