package scatter_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// An instance is a row of a scatter file.
type instance struct{ east, south, height, yaw, size float64 }

func (in instance) from(east, south float64) float64 { return math.Hypot(in.east-east, in.south-south) }

// readInstances returns the rows of all files that match.
func readInstances(t *testing.T, pattern string) (all []instance) {
	t.Helper()
	for _, path := range fixture.Must(filepath.Glob(pattern)) {
		rows := fixture.Must(csv.NewReader(strings.NewReader(string(fixture.Must(os.ReadFile(path))))).ReadAll())
		for _, row := range rows[1:] {
			var v [5]float64
			for i, text := range row {
				v[i] = fixture.Must(strconv.ParseFloat(text, 64))
			}
			all = append(all, instance{v[0], v[1], v[2], v[3], v[4]})
		}
	}
	return all
}

// even are the keys of an entry that fills all of the ground within its limits.
const even = "spacing: 20, clumps: 0, softness: 0, variation: 0, "

// sown returns the instances of one entry, on 101 samples a side.
func sown(t *testing.T, input, keys string, overrides ...string) []instance {
	t.Helper()
	dir := testbed.TileFolder(t, 1, 101, nil, input, append(overrides, "scatter=[{name: it, "+keys+"}]")...)
	return readInstances(t, filepath.Join(dir, "scatter_it*"))
}

func eachOf(all []instance, measure func(instance) float64) (values []float32) {
	for _, in := range all {
		values = append(values, float32(measure(in)))
	}
	return values
}

func eastOf(in instance) float64 { return in.east }
func sizeOf(in instance) float64 { return in.size }

// wantSpan checks that values stay within a span, and come within the slack of both ends.
func wantSpan(t *testing.T, what string, values []float32, lo, hi, slack float64) {
	t.Helper()
	if len(values) == 0 {
		t.Fatalf("%s: there are none", what)
	}
	const rounding = 0.02
	testbed.WantBetween(t, what+", the least", slices.Min(values), lo-rounding, lo+slack)
	testbed.WantBetween(t, what+", the most", slices.Max(values), hi-slack, hi+rounding)
}

// gaps returns the distance from each of some to the nearest of others that is elsewhere.
func gaps(some, others []instance) []float32 {
	return eachOf(some, func(in instance) float64 {
		least := math.Inf(1)
		for _, other := range others {
			if other != in && math.Abs(other.east-in.east) < least {
				least = min(least, in.from(other.east, other.south))
			}
		}
		return least
	})
}

// Keys: Preset.scatter Scatter.name Scatter.spacing Scatter.size
func TestMeaningOfScatter(t *testing.T) {
	t.Parallel()
	dir := testbed.TileFolder(t, 1, 101, nil, testbed.EastwardRamp, "scatter=[{name: fir, spacing: 20, size: [4, 9], clumps: 0}]")
	all := readInstances(t, filepath.Join(dir, "scatter_fir_x0_y0.csv"))
	testbed.WantNear(t, "one to a square of the spacing", len(all), 2500, 50)
	testbed.WantBetween(t, "the least gap", slices.Min(gaps(all, all)), 13.9, 16)
	wantSpan(t, "sizes", eachOf(all, sizeOf), 4, 9, 0.3)
	wantSpan(t, "yaws", eachOf(all, func(in instance) float64 { return in.yaw }), 0, 359.9, 2)
	wantSpan(t, "above the ground", eachOf(all, func(in instance) float64 { return in.height - in.east/10 }), 0, 0,
		0.01)
}

// Keys: Scatter.height Scatter.slope Scatter.curvature Scatter.flow Scatter.sediment Scatter.mask
func TestMeaningOfAScattersLimits(t *testing.T) {
	testbed.ErodesInParallel(t)
	wantSpan(t, "height", eachOf(sown(t, testbed.EastwardRamp, even+"height: [30, 60]"), eastOf), 300, 600, 5)
	const area = "mask: {area: [[200, -10], [500, -10], [500, 1010], [200, 1010]], radius: 1}"
	wantSpan(t, "mask", eachOf(sown(t, testbed.EastwardRamp, even+area), eastOf), 197, 503, 8)

	// Its slope is 5° at 87 m from the middle, and 12° at 213 m.
	trough := testbed.Sculpt(t, func(east, _ float64) float64 { return 10 + (east-500)*(east-500)/2000 })
	aside := func(in instance) float64 { return math.Abs(in.east - 500) }
	wantSpan(t, "slope", eachOf(sown(t, trough, even+"slope: [5, 12]"), aside), 85, 215, 8)
	// It is convex for 28 m on each side of its crest.
	ridge := testbed.Sculpt(t, func(east, _ float64) float64 { return 10 + 100*math.Exp(-(east-500)*(east-500)/1600) })
	wantSpan(t, "curvature", eachOf(sown(t, ridge, even+"curvature: [0.2, 1]"), aside), 0, 28, 10)

	land := testbed.PieceOf(t, testbed.WornHills)
	dir := testbed.TileFolder(t, 1, 33, nil, testbed.WornHills,
		"scatter=[{name: flow, "+even+"flow: [0.5, 1]}, {name: sediment, "+even+"sediment: [0.5, 1]}]")
	for _, kind := range []pipeline.MapKind{pipeline.Flow, pipeline.Sediment} {
		g, all := testbed.ValuesOf(t, land, kind), sortedInstances(t, dir, string(kind))
		under := eachOf(all, func(in instance) float64 { return nearestSample(g, in) })
		testbed.WantBetween(t, string(kind), testbed.MeanOf(under), testbed.MeanOf(g.Data)+0.15, 1)
	}
}

func nearestSample(g *heightmap.Grid, in instance) float64 {
	return float64(g.At(int(math.Round(in.east/g.Cell)), int(math.Round(in.south/g.Cell))))
}

// Keys: Scatter.softness Scatter.variation
func TestMeaningOfAScattersEdge(t *testing.T) {
	t.Parallel()
	const wood = "spacing: 8, clumps: 0, size: [5, 20], height: [20, 80], "
	within := func(all []instance, west, east float64) []instance {
		return slices.DeleteFunc(slices.Clone(all), func(in instance) bool { return in.east < west || in.east > east })
	}
	soft := sown(t, testbed.EastwardRamp, wood+"softness: 1, variation: 0")
	edge, heart := within(soft, 200, 250), within(soft, 475, 525)
	wantSpan(t, "a soft wood", eachOf(soft, eastOf), 200, 800, 30)
	testbed.WantBetween(t, "the share at its edge", float64(len(edge))/float64(len(heart)), 0.05, 0.3)
	testbed.WantBetween(t, "their size", testbed.MeanOf(eachOf(edge, sizeOf))/testbed.MeanOf(eachOf(heart, sizeOf)), 0.5, 0.8)

	wander := func(keys string) float32 {
		firsts := slices.Repeat([]float32{1000}, 20)
		for _, in := range sown(t, testbed.EastwardRamp, wood+keys) {
			firsts[int(in.south/50)] = min(firsts[int(in.south/50)], float32(in.east))
		}
		testbed.WantBetween(t, keys+", the westmost", slices.Min(firsts), 200, 300)
		return slices.Max(firsts) - slices.Min(firsts)
	}
	testbed.WantBetween(t, "a straight edge wanders", wander("softness: 0, variation: 0"), 0, 8)
	testbed.WantBetween(t, "a ragged edge wanders", wander("softness: 0, variation: 1"), 25, 125)
}

// Keys: Scatter.cover Scatter.clumps
func TestMeaningOfClearingsAndClumps(t *testing.T) {
	t.Parallel()
	const room = 1000 * 1000 / (4 * 4)
	for _, cover := range []float64{0.2, 0.5, 0.8} {
		all := sown(t, testbed.LevelGround, fmt.Sprint("spacing: 4, clumps: 0, cover: ", cover))
		testbed.WantNear(t, "the share that is covered", float64(len(all))/room, cover, 0.08)
	}
	unevenness := func(keys string) float64 {
		counts := make([]float32, 25*25)
		all := sown(t, testbed.LevelGround, "spacing: 10, "+keys)
		for _, in := range all {
			counts[int(in.south/40)*25+int(in.east/40)] += float32(len(counts)) / float32(len(all))
		}
		return math.Sqrt(math.Pow(testbed.RootMeanSquare(counts), 2) - 1)
	}
	testbed.WantGrowing(t, "unevenness", 1.5, unevenness("clumps: 0"), unevenness("clumps: 0.5"), unevenness("clumps: 1"))
}

// Keys: Scatter.surface
func TestMeaningOfAScattersSurface(t *testing.T) {
	t.Parallel()
	const surfaces = "surfaces=[{name: heath, " + testbed.Crisp + "height: [20, 90]}, {name: snow, " + testbed.Crisp + "height: [60, 100]}]"
	shown := sown(t, testbed.EastwardRamp, even+"surface: heath", "palette=gray", surfaces)
	wantSpan(t, "where it is not snowed on", eachOf(shown, eastOf), 198, 602, 8)
	wantSpan(t, "bare ground",
		eachOf(sown(t, testbed.EastwardRamp, even+"surface: ground", "palette=gray", surfaces), eastOf), 0, 202, 8)
}

func fromPad(in instance) float64  { return in.from(250, 700) - 100 }
func fromLake(in instance) float64 { return in.from(700, 700) - 100 }
func fromRoad(in instance) float64 { return in.from(min(max(in.east, 460), 540), 200) - 10 }

// Keys: Scatter.feature Scatter.distance Scatter.water
func TestMeaningOfScatterAmongFeatures(t *testing.T) {
	t.Parallel()
	const dense = "spacing: 6, size: [1, 1], clumps: 0, softness: 0, variation: 0, "
	all := sown(t, testbed.Village, dense)
	for what, from := range map[string]func(instance) float64{"pad": fromPad, "lake": fromLake, "road": fromRoad} {
		testbed.WantBetween(t, "the nearest to the "+what, slices.Min(eachOf(all, from)), 0.5, 3)
	}
	wantSpan(t, "on the pad", eachOf(sown(t, testbed.Village, dense+"feature: green"), fromPad), -100, 0, 8)
	wantSpan(t, "on the road", eachOf(sown(t, testbed.Village, dense+"feature: road"), fromRoad), -10, 0, 1)
	wantSpan(t, "an avenue", eachOf(sown(t, testbed.Village, dense+"feature: lane, distance: [4, 9]"), fromRoad), 4, 9, 1)
	wantSpan(t, "by the lake", eachOf(sown(t, testbed.Village, dense+"water: [10, 30]"), fromLake), 9.5, 30.5, 2)
	wantSpan(t, "reeds", eachOf(sown(t, testbed.Village, dense+"water: [-8, 2]"), fromLake), -8.5, 2.5, 2)

	wantSpan(t, "above the sea", eachOf(sown(t, testbed.EastwardRamp, dense, "sea_level=40"), eastOf), 401, 1000, 3)
	wantSpan(t, "by the sea", eachOf(sown(t, testbed.EastwardRamp, dense+"water: [50, 150]", "sea_level=40"), eastOf), 450,
		550, 2)
}

// Keys: Scatter.form
func TestMeaningOfAScattersForm(t *testing.T) {
	t.Parallel()
	wantSpan(t, "rocks", eachOf(sown(t, testbed.LevelGround, "form: rock, clumps: 0"), sizeOf), 0.5, 3, 0.2)
	wantSpan(t, "conifers", eachOf(sown(t, testbed.LevelGround, "form: conifer, clumps: 0"), sizeOf), 8, 22, 0.5)
}
