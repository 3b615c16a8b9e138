package noise

import (
	"math"

	"github.com/terrain/terrain/internal/base/choices"
)

// A Kind is the noise of one octave.
type Kind string

// The kinds.
const (
	Perlin   Kind = "perlin"   // a unit gradient at each corner of a square lattice
	Value    Kind = "value"    // a number at each corner
	Simplex  Kind = "simplex"  // gradients on a lattice of triangles
	Cellular Kind = "cellular" // distances to scattered points
	// White is independent from sample to sample of a window, and in cells of 1
	// for single points. It has no scale, octaves or warp.
	White Kind = "white"
)

type kind struct {
	name Kind
	// cells is how many of the lattice's cells span a wavelength in x and in y.
	cells [2]float64
	// On each axis a sample hashes a run of cells: hashes is its length, and first is its start relative to the sample's cell.
	first, hashes [2]int
	// gain scales the kernel's values to ±1.
	gain float32
	// repeat is how many cells the lattice itself takes to repeat.
	repeat float64
}

var kinds = []kind{
	{Perlin, [2]float64{1, 1}, [2]int{0, 0}, [2]int{2, 2}, math.Sqrt2, 1},
	{Value, [2]float64{1, 1}, [2]int{0, 0}, [2]int{2, 2}, 1.0 / (1 << 31), 1},
	{Simplex, [2]float64{2, 1 / rowHeight}, [2]int{-1, 0}, [2]int{4, 2}, simplexGain, 2},
	{Cellular, [2]float64{1, 1}, [2]int{-1, -1}, [2]int{3, 3}, 1, 1},
	{name: White},
}

// Kinds lists every kind, the default first.
func Kinds() []Kind { return choices.Names(kinds, func(k kind) Kind { return k.name }) }

// A Fade is the curve that blends from one side of a cell to the other.
type Fade string

// The fades.
const (
	Quintic Fade = "quintic" // 6t⁵ − 15t⁴ + 10t³, which hides cells even in normal maps
	Cubic   Fade = "cubic"   // 3t² − 2t³
	Linear  Fade = "linear"
)

type fade struct {
	name Fade
	// terms are the coefficients of t⁵ down to t.
	terms [5]float32
}

var fades = []fade{{Quintic, [5]float32{6, -15, 10, 0, 0}}, {Cubic, [5]float32{0, 0, -2, 3, 0}}, {Linear, [5]float32{0, 0, 0, 0, 1}}}

// Fades lists every fade, the default first.
func Fades() []Fade { return choices.Names(fades, func(f fade) Fade { return f.name }) }

// A Distance is the metric that cellular noise uses.
type Distance string

// The distances.
const (
	Euclidean Distance = "euclidean"
	Manhattan Distance = "manhattan" // the sum along the two axes
	Chebyshev Distance = "chebyshev" // the larger of the two
)

// Distances lists every distance, the default first.
func Distances() []Distance { return []Distance{Euclidean, Manhattan, Chebyshev} }

// A Feature is what cellular noise shows.
type Feature string

// The features.
const (
	F1        Feature = "f1"    // the distance to the nearest point
	F2MinusF1 Feature = "f2-f1" // the distance to the second nearest point, less F1; lowest on the cells' borders
	CellValue Feature = "cell"  // one number for each cell
)

type feature struct {
	name Feature
	// terms are the coefficients of the nearest distance, the second nearest, the nearest point's hash, and 1.
	terms [4]float32
}

var features = []feature{
	{F1, [4]float32{2 / farthest, 0, 0, -1}},
	{F2MinusF1, [4]float32{-2 / farthest, 2 / farthest, 0, -1}},
	{CellValue, [4]float32{0, 0, 1.0 / (1 << 31), 0}},
}

// Features lists every feature, the default first.
func Features() []Feature { return choices.Names(features, func(f feature) Feature { return f.name }) }
