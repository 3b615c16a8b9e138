package export

import "math"

// Scale returns the heights that are black and white in 16 bits.
func (p *Piece) Scale() (lo, hi float32) {
	if r := p.terrain.Preset.HeightRange; r != nil {
		return float32(r[0]), float32(r[1])
	}
	return p.HeightRange()
}

// CheckScale returns an error if the preset has a height_range that would clip the piece.
func (p *Piece) CheckScale() error {
	if p.terrain.Preset.HeightRange == nil {
		return nil
	}
	black, white := p.Scale()
	lo, hi := p.heights.Range()
	if lo >= black && hi <= white {
		return nil
	}
	needLo, needHi := p.HeightRange()
	return p.terrain.Preset.Errorf("height_range", "found [%g, %g], but there is land from %.7g to %.7g m, "+
		"and none is clipped; [%g, %g] holds all of it", black, white, lo, hi,
		math.Floor(float64(min(black, needLo))), math.Ceil(float64(max(white, needHi))))
}
