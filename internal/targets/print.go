package targets

import (
	"cmp"
	"fmt"

	"github.com/terrain/terrain/internal/export"
	"github.com/terrain/terrain/presets"
)

var slicer = Profile{
	target: Print, prepare: preparePrint,
	Assets:   []export.Asset{export.MeshAsset("terrain.3mf"), export.MeshAsset("terrain.stl")},
	Settings: printSettings, HasMesh: true,
}

// PrintSide is a print's longer side in millimetres. It fits the bed of any common printer.
const PrintSide = 150

// printBase is the thickness of its base.
const printBase = 3

func preparePrint(p *presets.Preset) {
	width := PrintSide * min(1, float64(p.Size[0]-1)/float64(p.Size[1]-1))
	p.Mesh.Width, p.Mesh.Base = cmp.Or(p.Mesh.Width, &width), cmp.Or(p.Mesh.Base, printBase)
	p.Mesh.FlatSea = p.Mesh.FlatSea || !p.Gives("mesh.flat_sea")
}

func printSettings(m *Manifest) []Setting {
	spec := m.Preset.Mesh
	scale := *spec.Width / m.Extent[0]
	lowest, highest := m.HeightRange[0], m.HeightRange[1]
	relief := float64(highest) - float64(max(lowest, export.ModelledSea(m.Preset, highest)))
	height := spec.Base + float64(relief*scale*spec.Exaggeration)
	return []Setting{
		{"Units", "millimetres"},
		{"Size", fmt.Sprintf("%.1f x %.1f x %.1f", *spec.Width, m.Extent[1]*scale, height)},
		{"Map scale", fmt.Sprintf("1:%.0f", 1000/scale)},
	}
}
