package export

import (
	"math"

	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/mesh"
)

// A Space says where a terrain lies in a program's world.
type Space struct {
	// Scale is the program's units in a metre, and Corner is where the terrain's north-west
	// corner lies at a height of 0. Both are along east, north and up.
	Scale, Corner [3]float64
	// Arrange turns east, north and up into the program's x, y and z.
	Arrange func(east, north, up float64) [3]float64
	// Yaw turns degrees clockwise from north into the program's own.
	Yaw func(float64) float64
	// Unit names what lengths are in.
	Unit string

	// TurnsOBJ says that the program's importer gives an OBJ half a turn about the vertical,
	// and ZUpOBJ that it expects z to be up.
	TurnsOBJ, ZUpOBJ bool
}

// Height converts a height in metres to the program's.
func (s Space) Height(metres float64) float64 { return s.Corner[2] + float64(metres*s.Scale[2]) }

// Place converts a place in the preset's metres to the program's coordinates.
func (s Space) Place(east, south, height float64) [3]float64 {
	return s.Arrange(s.Corner[0]+float64(east*s.Scale[0]), s.Corner[1]-float64(south*s.Scale[1]), s.Height(height))
}

// Length converts the size of something that stands on the terrain to the program's units.
func (s Space) Length(metres float64) float64 { return float64(metres * s.Scale[0]) }

// exaggeration returns how much steeper the ground is in the program than in the preset.
func (s Space) exaggeration() float64 { return s.Scale[2] / s.Scale[0] }

func (s Space) axes() Axes {
	const turn = 360
	return Axes{"x,y,z,yaw,size", func(in scatter.Instance) [5]float64 {
		at := s.Place(in.East, in.South, in.Height)
		return [5]float64{at[0], at[1], at[2], math.Mod(s.Yaw(in.Yaw)+turn, turn), s.Length(in.Size)}
	}, appendFixed}
}

// move converts a mesh in metres to what the program's importer expects. The mesh's y runs north
// from a line that lies southEdge metres south of the terrain's north edge.
func (s Space) move(m *mesh.Mesh, southEdge float64) {
	m.Transform(s.Scale, [3]float64{s.Corner[0], s.Corner[1] - float64(southEdge*s.Scale[1]), s.Corner[2]})
	if !s.TurnsOBJ {
		return
	}
	for _, vectors := range [][][3]float32{m.Positions, m.Normals} {
		for i, v := range vectors {
			vectors[i] = [3]float32{-v[0], -v[1], v[2]}
		}
	}
}
