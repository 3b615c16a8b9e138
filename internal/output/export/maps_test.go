package export_test

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// craterLayer has a rim that holds a lake.
const craterLayer = "layers=[{shape: radial, curve: [[0, 0.1], [0.4, 0.9], [1, 0.1]]}]"

// The sun is 45° up in the north-west, and the light is the cosine of the angle between it and the normal.
func TestMeaningOfSlopeAndHillshade(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ facing, slope, light float64 }{
		{0, 0, math.Sqrt(0.5)},
		{315, 45, 1},
		{315, 15, math.Sqrt(0.75)},
		{135, 15, 0.5},
		{135, 60, 0},
		{45, 45, 0.5},
		{225, 45, 0.5},
	} {
		p := testbed.PieceOf(t, testbed.Sculpt(t, testbed.Incline(c.facing, c.slope)))
		what := fmt.Sprintf("%g° facing %g", c.slope, c.facing)
		testbed.WantNear(t, "the slope of "+what, testbed.MeanOf(testbed.ValuesOf(t, p, pipeline.Slope).Data), c.slope, 0.01)
		testbed.WantNear(t, "the light on "+what, testbed.MeanOf(testbed.ValuesOf(t, p, pipeline.Hillshade).Data), c.light, 0.001)
	}
}

// The normal of a slope of 30° leans ½ toward where it faces, and is 0.866 up.
//
// Keys: Preset.normals
func TestMeaningOfNormals(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		normals string
		facing  float64
		want    [4]uint8
	}{
		{"normals=opengl", 0, [4]uint8{128, 191, 238, 255}},
		{"normals=directx", 0, [4]uint8{128, 64, 238, 255}},
		{"normals=opengl", 90, [4]uint8{191, 128, 238, 255}},
		{"normals=directx", 90, [4]uint8{191, 128, 238, 255}},
	} {
		m := testbed.PictureOf(t, testbed.PieceOf(t, testbed.Sculpt(t, testbed.Incline(c.facing, 30)), c.normals), pipeline.Normal)
		testbed.WantColor(t, fmt.Sprint(c.normals, " facing ", c.facing), m.At(50, 50), c.want)
	}
}

// A change of gradient of 0.2 across a sample gives ±½.
func TestMeaningOfCurvature(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		ground testbed.Relief
		want   float64
	}{
		"a crest that runs south": {func(east, _ float64) float64 { return -0.1 * math.Abs(east-500) }, 0.5},
		"a gully that runs east":  {func(_, south float64) float64 { return 0.1 * math.Abs(south-500) }, -0.5},
		"a plane":                 {testbed.Incline(70, 30), 0},
	} {
		testbed.WantNear(t, name, testbed.ValuesOf(t, testbed.PieceOf(t, testbed.Sculpt(t, c.ground)), pipeline.Curvature).At(50, 50), c.want, 0.001)
	}
}

// From the bottom of a funnel whose sides rise at 30°, 1 − sin 30° of the sky is in view.
func TestMeaningOfOcclusion(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ side, want float64 }{"a funnel": {30, 0.5}, "a peak": {-30, 1}} {
		cone := testbed.Sculpt(t, func(e, s float64) float64 { return math.Tan(testbed.ToRadians(c.side)) * math.Hypot(e-500, s-500) })
		testbed.WantNear(t, name, testbed.ValuesOf(t, testbed.PieceOf(t, cone), pipeline.Occlusion).At(50, 50), c.want, 0.04)
	}
}

// A valley falls to the south, down the column that is a quarter of the way east.
func TestMeaningOfFlow(t *testing.T) {
	t.Parallel()
	valley := fixture.Grid(65, 65, 125, func(e, s float64) float64 { return 500 + math.Abs(e-2000)/5 - s/20 })
	flow := testbed.ValuesOf(t, testbed.PieceOf(t, testbed.Importable(t, valley)), pipeline.Flow)
	row := flow.Row(56)
	testbed.WantNear(t, "the river's column", slices.Index(row, slices.Max(row)), 16, 1)
	testbed.WantBetween(t, "the flow near its mouth", slices.Max(row), 0.8, 1)
	testbed.WantBetween(t, "the flow on the ridge", row[63], 0, 0.2)
	testbed.WantGrowing(t, "the flow on the ridge, half way down the side and in the river", 1.1,
		float64(row[63]), testbed.MeanOf(row[35:45]), float64(slices.Max(row)))
}

func TestMeaningOfSediment(t *testing.T) {
	t.Parallel()
	testbed.WantNear(t, "without a step", slices.Max(testbed.ValuesOf(t, testbed.PieceOf(t, testbed.CliffEdge), pipeline.Sediment).Data), 0, 0)
	talus := testbed.ValuesOf(t, testbed.PieceOf(t, testbed.CliffEdge, "size=65x9", "steps=[thermal]"), pipeline.Sediment)
	testbed.WantBetween(t, "at the foot of a crumbled cliff", talus.At(31, 4), 0.5, 1)
	testbed.WantNear(t, "far from it", talus.At(4, 4), 0, 0.01)

	p := testbed.PieceOf(t, testbed.WornHills)
	slope, sediment := testbed.ValuesOf(t, p, pipeline.Slope), testbed.ValuesOf(t, p, pipeline.Sediment)
	testbed.WantGrowing(t, "the slope of buried and of bare ground", 1,
		testbed.MeanOf(testbed.ValuesWhere(slope, sediment, 0.7, 1)), testbed.MeanOf(testbed.ValuesWhere(slope, sediment, 0, 0.3)))
}

// Keys: Step.erode
func TestLakesAndRiversAreWaterColoured(t *testing.T) {
	testbed.ErodesInParallel(t)
	for name, overrides := range map[string][]string{
		"a lake": {craterLayer, "steps=[{erode: {strength: 0.3, lakes: 1, rivers: 0}}]"},
		"rivers": {"extent=20000", "layers.0.scale=15000", "steps=[{erode: {lakes: 0, rivers: 1}}]"},
	} {
		view := []string{testbed.BlueWater, "preview={view: map, size: 65, shadows: false, antialias: 1}"}
		p := testbed.PieceOf(t, testbed.WornHills, append(view, overrides...)...)
		depth := testbed.ValuesOf(t, p, pipeline.Water)
		for kind, m := range map[string]image.Image{
			"colour map": testbed.PictureOf(t, p, pipeline.Color),
			"preview":    fixture.Must(p.Preview(t.Context())),
		} {
			blueness := testbed.Minus(testbed.ChannelOf(m, 2), testbed.ChannelOf(m, 0))
			testbed.WantBetween(t, name+" in the "+kind, testbed.MeanOf(testbed.ValuesWhere(blueness, depth, 1, 1e9)), 0.1, 1)
			testbed.WantBetween(t, "the land by "+name+" in the "+kind, testbed.MeanOf(testbed.ValuesWhere(blueness, depth, 0, 0)), -1, -0.3)
		}
	}
}

func TestALakeDarkensWithDepthAndIsDrawnLevel(t *testing.T) {
	t.Parallel()
	const lake = "steps=[{erode: {strength: 0.3, lakes: 1, rivers: 0}}]"
	p := testbed.PieceOf(t, testbed.WornHills, craterLayer, lake, "palette={shore: 0.9, stops: ['#000000', '#ffffff']}")
	depth, shade := testbed.ValuesOf(t, p, pipeline.Water), testbed.ChannelOf(testbed.PictureOf(t, p, pipeline.Color), 0)
	testbed.WantBetween(t, "how much lighter the shallows are",
		testbed.MeanOf(testbed.ValuesWhere(shade, depth, 1, 15))-testbed.MeanOf(testbed.ValuesWhere(shade, depth, 30, 1e9)), 0.1, 1)

	m := testbed.PreviewOf(t, testbed.WornHills, "view: map, shadows: false", craterLayer, lake, testbed.BlueWater, "preview.size=65")
	light := testbed.ValuesWhere(testbed.ChannelOf(m, 2), depth, slices.Max(depth.Data)/2, 1e9)
	testbed.WantNear(t, "the bed's relief in the light on deep water", slices.Max(light)-slices.Min(light), 0, 0.03)
}

// Every map that has values is written with them as floats, and from black to white in a picture.
func TestMeaningOfBlackAndWhite(t *testing.T) {
	t.Parallel()
	land := testbed.Open(t, testbed.WornHills, "sea_level=500", "size=33")
	p := fixture.Must(land.Piece(t.Context(), land.Bounds()))
	lowest, highest := p.Heights().Range()
	spans := map[pipeline.MapKind][2]float32{
		pipeline.Height: {lowest, highest}, pipeline.Slope: {0, 90}, pipeline.Hillshade: {0, 1},
		pipeline.Occlusion: {0, 1}, pipeline.Flow: {0, 1}, pipeline.Water: {0, 400},
		pipeline.Curvature: {-1, 1}, pipeline.Sediment: {0, 1},
	}
	for _, kind := range pipeline.MapKinds() {
		path := filepath.Join(t.TempDir(), "map.png")
		fixture.Must(land.WriteMap(t.Context(), path, kind))
		m := testbed.ReadPicture(path)
		switch kind {
		case pipeline.Color, pipeline.Normal, pipeline.Splat:
			for channel := range 4 {
				want := testbed.ChannelOf(testbed.PictureOf(t, p, kind), channel)
				testbed.WantNear(t, string(kind)+" as a file", testbed.Difference(testbed.ChannelOf(m, channel), want), 0, 0)
			}
		case pipeline.TerrainRGB:
			got := testbed.GridOf(m.Bounds().Size(), func(x, y int) float32 {
				r, g, b, _ := m.At(x, y).RGBA()
				return float32(r>>8<<16|g>>8<<8|b>>8)/10 - 10000
			})
			testbed.WantNear(t, "heights packed into colours", testbed.Difference(got, p.Heights()), 0, 0.05)
		default:
			values, span := testbed.ValuesOf(t, p, kind), spans[kind]
			want := testbed.GridOf(m.Bounds().Size(), func(x, y int) float32 {
				return (values.At(x, y) - span[0]) / (span[1] - span[0])
			})
			for _, picture := range []image.Image{m, fixture.Must(p.Map(t.Context(), kind))} {
				testbed.WantNear(t, string(kind)+" as a picture", testbed.Difference(testbed.ChannelOf(picture, 0), want), 0, 0.004)
			}
			fixture.Must(land.WriteMap(t.Context(), path+".tif", kind))
			testbed.WantNear(t, string(kind)+" as floats", testbed.Difference(testbed.ReadHeights(t, path+".tif", image.Point{}), values), 0, 0)
		}
	}
}
