package erosion

import (
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
)

// Drainage describes how ground sheds its water.
type Drainage struct {
	// Undrained is the share of the land that lies in closed hollows, deeper than
	// a thousandth of the relief. It is under 3% on real ground, and far more in noise.
	Undrained float64
	// Concavity is θ in slope ∝ area^−θ. It depends on the size of the cells.
	Concavity float64
	// Straight is the share of river samples from which the river follows a
	// row, column or diagonal for 32 steps. It too depends on the cells.
	Straight float64
}

// Measure returns the drainage of g toward its border and the sea. The grid must
// pass [heightmap.Grid.Check].
func Measure(g *heightmap.Grid, seaLevel float64) Drainage {
	return Drainage(geomorph.Measure(g, seaLevel))
}
