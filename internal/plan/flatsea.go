package plan

import (
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
)

// justAbove is the sea level for a file that stores its sea as 0. Only ground below sea level is
// sea, so the level is raised a little. Lowering the ground would change the file's heights.
const justAbove = 0.01

// A flatSea says whether a file in metres stores a sea as heights of exactly 0.
type flatSea struct {
	found bool
	// shore is the file's lowest height above 0.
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
	file := p.Measured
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

// HasLevelSea reports whether the file has a sea with no real depth: one stored as 0, or missing parts that were made sea.
func (file Import) HasLevelSea() bool { return file.sea.found || file.flooded }
