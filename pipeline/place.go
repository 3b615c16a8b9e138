package pipeline

import "github.com/terrain/terrain/heightmap/heightio"

// Place returns where the terrain lies on the map of its first imported file. It is
// nil if that has no georeference, or if the terrain has another extent.
func (t *Terrain) Place() *heightio.Place { return t.land.Place() }
