package export

import "github.com/terrain/terrain/presets"

// A FlatSea is the level below which a mesh is flat. The zero FlatSea flattens nothing.
type FlatSea struct {
	Level float32
	IsSet bool
}

// FlatSeaOf returns the flat sea of a terrain with the given highest point. A terrain that is
// all under water would be a blank slab, so it gets none and its bed is modelled.
func FlatSeaOf(p *presets.Preset, highest float32) FlatSea {
	if sea := float32(p.SeaLevel); p.Mesh.FlatSea && highest > sea {
		return FlatSea{sea, true}
	}
	return FlatSea{}
}

// Covers reports whether ground of that height lies under the flat sea.
func (s FlatSea) Covers(z float32) bool { return s.IsSet && z < s.Level }

// Raise returns the height that the mesh has over ground of height z.
func (s FlatSea) Raise(z float32) float32 {
	if s.Covers(z) {
		return s.Level
	}
	return z
}

func (p *Piece) sea() FlatSea {
	_, highest := p.terrain.Range()
	return FlatSeaOf(p.terrain.Preset, highest)
}

// noteSea tells if a level sea would hide all of the relief, or does hide most.
func (p *Piece) noteSea() {
	const most = 0.8
	lo, hi := p.terrain.Range()
	switch sea := p.sea(); {
	case !p.terrain.Preset.Mesh.FlatSea || lo == hi:
	case !sea.IsSet:
		p.terrain.Notef("all of the terrain lies under sea_level, so the mesh is its bed, and not the level sea")
	case sea.Level-lo > most*(hi-lo):
		p.terrain.Notef("the level sea hides %.0f of the %.0f m of relief; mesh.flat_sea=false models its bed",
			sea.Level-lo, hi-lo)
	}
}
