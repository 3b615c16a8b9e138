package shape

import (
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/presets"
)

// justAbove is the sea level that puts a sea which is stored as 0 under water. Sea
// is what lies below its level, and raising that leaves every height as it was read.
const justAbove = 0.01

// A flatSea is what a file in metres has at exactly 0.
type flatSea struct {
	found bool
	// shore is the lowest height above it.
	shore float32
}

// findFlatSea looks for a level expanse at 0 that reaches the edge, as SRTM and its like store the sea.
func findFlatSea(g *heightmap.Grid) flatSea {
	const leastShare = 0.005
	last := g.Rect.Max.Sub(image.Pt(1, 1))
	level, atEdge, shore := 0, false, float32(math.MaxFloat32)
	for y := range last.Y {
		row, below := g.Row(y), g.Row(y+1)
		for x, v := range row[:last.X] {
			if v == 0 && row[x+1] == 0 && below[x] == 0 && below[x+1] == 0 {
				level++
				atEdge = atEdge || x == 0 || y == 0 || x == last.X-1 || y == last.Y-1
			} else if v > 0 && v < shore {
				shore = v
			}
		}
	}
	hasLand := shore < math.MaxFloat32
	return flatSea{hasLand && atEdge && float64(level) >= leastShare*float64(len(g.Data)), shore}
}

// settleSea floods a sea that is stored as 0, unless the preset has a sea level of its own.
func (p *Plan) settleSea() {
	file := p.measured
	if file == nil || !file.sea.found || p.Preset.SeaLevel != 0 {
		return
	}
	p.Preset.SeaLevel = justAbove
	const cliff = 100 // few coasts are that high all along
	if file.sea.shore > cliff {
		p.Notef("%s is 0 along its edge, %.0f m below all else, which was taken as sea; "+
			"if it means no data, set nodata: 0 in its layer", file.name, file.sea.shore)
		return
	}
	p.NoteAtf("sea_level", "%s stores its sea as 0, so sea_level is %g; if that is dry land, set sea_level=-1",
		file.name, justAbove)
}

// keepingSea puts a file's level sea back after steps that weather the land. It has no
// real depth, so the least sediment or roughness would surface as islands.
func (b builder) keepingSea(s, before stage, steps int) stage {
	reshapes := func(step presets.Step) bool { return step.Erode == nil && step.Detail == nil && step.Thermal == nil }
	file := b.measured
	if file == nil || !file.sea.found && !file.flooded || slices.ContainsFunc(b.Preset.Steps[:steps], reshapes) {
		return s
	}
	return stage{s.KeepBelow(before.Stage, float32(b.Preset.SeaLevel)), s.key.With("sea")}
}
