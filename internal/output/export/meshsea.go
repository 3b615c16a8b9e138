package export

import (
	"math"

	"github.com/terrain/terrain/presets"
)

// noSea is a level below all ground.
const noSea = -math.MaxFloat32

// ModelledSea returns the height below which a mesh is level, for a terrain with
// the given highest point. A sea with no land in it would be a blank slab, so its bed is modelled.
func ModelledSea(p *presets.Preset, highest float32) float32 {
	if sea := float32(p.SeaLevel); p.Mesh.FlatSea && highest > sea {
		return sea
	}
	return noSea
}

func (p *Piece) sea() float32 {
	_, highest := p.terrain.Range()
	return ModelledSea(p.terrain.Preset, highest)
}

// noteSea tells if a level sea would hide all of the relief, or does hide most.
func (p *Piece) noteSea() {
	const most = 0.8
	lo, hi := p.terrain.Range()
	switch sea := p.sea(); {
	case !p.terrain.Preset.Mesh.FlatSea || lo == hi:
	case sea == noSea:
		p.terrain.Notef("all of the terrain lies under sea_level, so the mesh is its bed, and not the level sea")
	case sea-lo > most*(hi-lo):
		p.terrain.Notef("the level sea hides %.0f of the %.0f m of relief; mesh.flat_sea=false models its bed",
			sea-lo, hi-lo)
	}
}
