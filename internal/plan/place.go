package plan

import (
	"math"

	"github.com/terrain/terrain/heightmap/heightio"
)

// Place returns where the terrain lies on the map of its first file. It is nil if
// the file has no coordinates, or if the preset's extent differs from the file's, which makes it a scale model.
func (p *Plan) Place() *heightio.Place {
	if p.First == nil {
		return nil
	}
	const sameWidth = 0.001
	if own, _ := p.First.Heights.Extent(); math.Abs(*p.Preset.Extent/own-1) > sameWidth {
		return nil
	}
	return p.First.Place
}

// NoteLostPlace tells if the first file has a place that the terrain does not keep.
func (p *Plan) NoteLostPlace() {
	if p.First == nil || p.Place() != nil {
		return
	}
	if bounds := p.First.Place.Bounds(); bounds[0] != 0 || bounds[3] != 0 { // a file at the origin has no real place
		p.NoteAtf("extent", "the extent differs from the true width of %s, so the output has no place on the map",
			p.First.name)
	}
}
