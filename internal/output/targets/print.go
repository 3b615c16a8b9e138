package targets

import (
	"cmp"
	"fmt"

	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/presets"
)

var slicer = Profile{
	target: Print, prepare: preparePrint, settings: printSettings, HasMesh: true,
	assets: func(*export.Level) []export.Asset {
		return []export.Asset{export.MeshAsset("terrain.3mf", nil), export.MeshAsset("terrain.stl", nil)}
	},
}

// PrintSide is a print's longer side in millimetres. It fits the bed of any common printer.
const PrintSide = 150

// printBase is the default thickness of a print's base, in millimetres.
const printBase = 3

func preparePrint(p *presets.Preset) {
	width := PrintSide * min(1, float64(p.Size[0]-1)/float64(p.Size[1]-1))
	p.Mesh.Width, p.Mesh.Base = cmp.Or(p.Mesh.Width, &width), cmp.Or(p.Mesh.Base, printBase)
	p.Mesh.FlatSea = p.Mesh.FlatSea || !p.Gives("mesh.flat_sea")
}

// printSettings gives the size of the print, or of one tile of it.
func printSettings(e *Export) []Setting {
	spec, extent := e.land.Preset.Mesh, e.land.Frame.Extent
	scale := *spec.Width / extent[0]
	relief := float64(e.highest) - float64(export.FlatSeaOf(e.land.Preset, e.highest).Raise(e.lowest))
	height := spec.Base + float64(relief*scale*spec.Exaggeration)
	width, depth := *spec.Width/float64(e.grid.X), extent[1]*scale/float64(e.grid.Y)
	return []Setting{
		{"Units", "millimetres"},
		{"Size", fmt.Sprintf("%.1f x %.1f x %.1f", width, depth, height)},
		{"Map scale", fmt.Sprintf("1:%.0f", 1000/scale)},
	}
}
