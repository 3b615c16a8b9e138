package testbed

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
)

// Lopsided is 640 m by 320 m. Its corners are at 400 m in the north-west, 300 in
// the north-east, 200 in the south-west and 100 in the south-east.
func Lopsided(t *testing.T) string {
	g := fixture.Grid(65, 33, 10, func(east, south float64) float64 { return 400 - east/6.4 - south/1.6 })
	return WriteHeights(t, filepath.Join(t.TempDir(), "lopsided.tif"), g)
}

// Plain is the least preset: one layer of noise.
const Plain = "layers: [{noise: perlin}]"

// SmallHills has a river, and SmallIsland several. Both are quick to erode.
var (
	SmallHills  = []string{"extent=1024", "elevation=[188, 307]"}
	SmallIsland = []string{"extent=4000", "elevation=[-60, 300]", "layers.0.scale=1500", "steps.1.erode.rivers=1"}
)

// SculptWide is like Sculpt, with 129 samples over any extent.
func SculptWide(t *testing.T, extent float64, at Relief) string {
	t.Helper()
	return Importable(t, fixture.Grid(129, 129, extent/128, at))
}

const (
	// Hillside is 200 m square, with samples 1 m apart. It rises eastward from 100 m by 1 in 5.
	Hillside = "size: 201\nextent: 200\nelevation: [100, 140]\nnormalize: false\nlayers: [{shape: linear, toward: 90}]\n"
	// Meadow is the same square, level at 120 m.
	Meadow = "size: 201\nextent: 200\nelevation: [100, 140]\nnormalize: false\n" +
		"layers: [{shape: linear, curve: [[0, 0.5], [1, 0.5]]}]\n"
)

const (
	// SquareKilometre lacks only its layers, whose values become 0 to 100 m. Its samples are 10 m apart.
	SquareKilometre = "size: 101\nextent: 1000\nelevation: [0, 100]\nnormalize: false\n"
	// EastwardRamp rises 1 m with each sample, so that its height in metres is its column.
	EastwardRamp = SquareKilometre + "layers: [{shape: linear, toward: 90}]\n"
	// LevelGround lies half way up the elevation.
	LevelGround = SquareKilometre + "layers: [{shape: linear, curve: [[0, 0.5], [1, 0.5]]}]\n"
)

// A Relief gives the height at a place, all in metres.
type Relief = func(east, south float64) float64

// Sculpt returns a file, for use as a preset, that is a kilometre square and has samples 10 m apart.
func Sculpt(t *testing.T, at Relief) string {
	t.Helper()
	return Importable(t, fixture.Grid(101, 101, 10, at))
}

// Importable writes a grid to a file that serves as a preset, and returns its path.
func Importable(t *testing.T, g *heightmap.Grid) string {
	t.Helper()
	return WriteHeights(t, filepath.Join(t.TempDir(), "ground.tif"), g)
}

// Incline returns a plane that falls toward a compass direction, and stays above the sea.
func Incline(facing, degrees float64) Relief {
	sin, cos := math.Sincos(ToRadians(facing))
	return func(east, south float64) float64 {
		return 3000 - math.Tan(ToRadians(degrees))*(east*sin-south*cos)
	}
}

// ToRadians converts degrees.
func ToRadians(degrees float64) float64 { return degrees * math.Pi / 180 }

// WornHills is eroded, and lies above the sea.
const WornHills = `
size: 65
extent: 6400
elevation: [100, 900]
normalize: false
layers: [{scale: 2400, octaves: 3}]
steps: [erode]
`

// BlueWater is a palette in which water is blue, and land red.
const BlueWater = "palette={hard: true, shore: 0.5, stops: ['#0000ff', '#ff0000']}"

// Village is level at 50 m. It has a pad, a road along south = 200 and a lake.
const Village = LevelGround + `
features:
  - pad: {name: green, center: [250, 700], radius: 100}
  - road: {name: lane, through: [[460, 200], [500, 200], [540, 200]], width: 20}
  - lake: {center: [700, 700], radius: 100, roughness: 0}
`

// CliffEdge rises from 0 to 100 m in the 20 m about its middle.
const CliffEdge = SquareKilometre + "layers: [{shape: linear, toward: 90, radius: 10}]\n"

// Crisp holds the keys that make a surface keep exactly to its limits.
const Crisp = "softness: 0, variation: 0, "

// RollingGround is a square kilometre of low hills.
const RollingGround = SquareKilometre + "layers: [{scale: 200, octaves: 2}]\n"
