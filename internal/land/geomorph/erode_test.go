package geomorph_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

const (
	// uplands are 32 valleys wide, the most that is quick to erode. Their samples are 50 m apart.
	uplands = "size: 129\nextent: 6400\nelevation: [100, 900]\nlayers: [{scale: 4000, octaves: 3}]\n"
	// noWater keeps beds and shores out of the heights.
	noWater = "rivers: 0, lakes: 0, inflow: 0"
	// plainRock also leaves out the geology and the deposits.
	plainRock = noWater + ", strata: 0, faults: 0, sediment: 0"
)

// valleysIn counts the dips of a profile that have ground higher by depth on both sides.
func valleysIn(profile []float32, depth float32) (count int) {
	turn, falling := profile[0], false
	for _, z := range profile {
		switch {
		case falling && z > turn+depth:
			count++
			turn, falling = z, false
		case !falling && z < turn-depth:
			turn, falling = z, true
		case falling == (z < turn):
			turn = z
		}
	}
	return count
}

// valleySpacing returns the mean metres between valleys along the rows.
func valleySpacing(g *heightmap.Grid, depth float32) float64 {
	count := 0
	for y := range g.Rect.Dy() {
		count += valleysIn(g.Row(y), depth)
	}
	width, _ := g.Extent()
	return width * float64(g.Rect.Dy()) / float64(count)
}

// Keys: Erode.strength
func TestMeaningOfErodeStrength(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.Importable(t, testbed.Heights(t, uplands))
	before := testbed.Heights(t, ground)
	var moved []float64
	for _, strength := range []float64{0, 0.05, 0.25, 0.9} {
		g := testbed.Stepped(t, ground, fmt.Sprintf("erode: {strength: %g, %s}", strength, noWater))
		moved = append(moved, testbed.Difference(g, before))
	}
	testbed.WantNear(t, "the change at no strength", moved[0], 0, 0.01)
	testbed.WantBetween(t, "the change at a slight strength, in 800 m of relief", moved[1], 0.1, 25)
	testbed.WantGrowing(t, "the change", 1.5, moved...)
}

// A plane that falls south has no valleys of its own, and each row crosses those that it gets.
//
// Keys: Erode.spacing
func TestValleysAreSpacingApartWhateverTheExtent(t *testing.T) {
	testbed.ErodesInParallel(t)
	apart := func(spacing, extent float64) float64 {
		step := fmt.Sprintf("erode: {spacing: %g, gullies: 0, %s}", spacing, plainRock)
		g := testbed.Stepped(t, testbed.SculptWide(t, extent, testbed.Incline(180, 10)), step, fmt.Sprintf("cell=%g", spacing/8))
		got := valleySpacing(g, float32(spacing/200))
		// Rows cross many valleys at a slant, which makes them seem further apart.
		testbed.WantBetween(t, fmt.Sprintf("valleys at a spacing of %g m over %g m", spacing, extent), got/spacing, 0.6, 2.5)
		return got
	}
	// A scale model would have its valleys four times as far apart.
	testbed.WantBetween(t, "the effect of four times the extent", apart(200, 12800)/apart(200, 3200), 0.5, 2)
	testbed.WantBetween(t, "the effect of four times the spacing", apart(400, 3200)/apart(100, 3200), 1.7, 8)
}

// Erosion lowers the summits, which the stretch then raises again. Hard rock may stand somewhat steeper.
//
// Keys: Erode.talus
func TestTalusLimitsSlopesEvenAfterTheStretch(t *testing.T) {
	testbed.ErodesInParallel(t)
	steepest := func(g *heightmap.Grid) float64 { return testbed.QuantileOf(g.Slope().Data, 0.9) }
	for name, layer := range map[string]string{
		"a mesa": "layers=[{shape: radial, range: [0.1, 0.25]}]",
		"peaks":  "layers=[{scale: 1200, octaves: 3}]",
	} {
		testbed.WantBetween(t, "the slopes of "+name+" before", steepest(testbed.Heights(t, uplands, layer)), 40, 90)
		var slopes []float64
		for _, talus := range []float64{22, 40} {
			g := testbed.Stepped(t, uplands, fmt.Sprintf("erode: {talus: %g, %s}", talus, plainRock), layer)
			lo, hi := g.Range()
			testbed.WantNear(t, "the relief of "+name, hi-lo, 800, 20)
			testbed.WantBetween(t, fmt.Sprintf("the slopes of %s at a talus of %g°", name, talus),
				steepest(g), talus/2, talus+11)
			slopes = append(slopes, steepest(g))
		}
		testbed.WantGrowing(t, "the slopes of "+name, 1.2, slopes...)
	}
}

// wantGullies checks what gullies have done to ground that falls south.
func wantGullies(t *testing.T, change *heightmap.Grid) {
	t.Helper()
	deepest := -testbed.QuantileOf(change.Data, 0.01)
	testbed.WantBetween(t, "the depth of gullies", deepest, change.Cell/50, 3*change.Cell)
	testbed.WantBetween(t, "what gullies build, for each metre that they cut", testbed.QuantileOf(change.Data, 0.99)/deepest, -1, 0.15)
	testbed.WantBetween(t, "how much longer gullies are down the slope than across it",
		testbed.StepAcross(change, 1, 0)/testbed.StepAcross(change, 0, 1), 1.2, 100)
}

// Weak erosion leaves the fall line pointing south.
//
// Keys: Erode.gullies
func TestGulliesCutHollowsAlongTheFallLine(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 3200, testbed.Incline(180, 30))
	scored := func(gullies float64) *heightmap.Grid {
		step := fmt.Sprintf("erode: {strength: 0.15, gullies: %g, crags: 0, %s}", gullies, plainRock)
		return testbed.Stepped(t, ground, step, "size=257")
	}
	smooth := scored(0)
	light, deep := testbed.Minus(scored(0.4), smooth), testbed.Minus(scored(1), smooth)
	wantGullies(t, deep)
	testbed.WantGrowing(t, "what gullies take away", 1.4, 0, -testbed.MeanOf(light.Data), -testbed.MeanOf(deep.Data))
}

// Keys: Erode.crags
func TestCragsRoughenOnlyBareSteepRock(t *testing.T) {
	testbed.ErodesInParallel(t)
	// It falls south: at 6° in its northern half, and at 40° in its southern.
	ground := testbed.SculptWide(t, 3200, func(_, south float64) float64 { return 3000 - 0.1*south - 0.74*max(south-1600, 0) })
	broken := func(crags float64) *pipeline.Piece {
		step := fmt.Sprintf("erode: {strength: 0.15, crags: %g, gullies: 0, %s}", crags, plainRock)
		return testbed.SteppedPiece(t, ground, step, "size=257")
	}
	smooth, rough := broken(0).Heights(), broken(1)
	change, cover := testbed.BumpsOf(testbed.Minus(rough.Heights(), smooth)), testbed.ValuesOf(t, rough, pipeline.Sediment)
	gentle, steep := testbed.PartOf(change, 0, 0.05, 1, 0.3), testbed.PartOf(change, 0, 0.65, 1, 0.95)
	testbed.WantGrowing(t, "the change on gentle and on steep ground", 5,
		testbed.RootMeanSquare(gentle.Data), testbed.RootMeanSquare(steep.Data))
	testbed.WantGrowing(t, "the change under soil and on bare rock", 3,
		testbed.RootMeanSquare(testbed.ValuesWhere(change, cover, 0.25, 1)), testbed.RootMeanSquare(testbed.ValuesWhere(change, cover, 0, 0)))
	// Valleys run down the slope, so they add little to this.
	roughness := func(g *heightmap.Grid) float64 {
		return testbed.StepAcross(testbed.PartOf(testbed.BumpsOf(g), 0, 0.65, 1, 0.95), 0, 1)
	}
	testbed.WantGrowing(t, "the roughness down the steep ground", 1.15, roughness(smooth), roughness(rough.Heights()))
	standing := testbed.PartOf(testbed.Minus(rough.Heights(), smooth), 0, 0.65, 1, 0.95)
	testbed.WantBetween(t, "the share of the rock that stands higher", testbed.ShareOf(standing.Data, testbed.Positive), 0.25, 0.75)
}

// Ribs and chutes run down a wall, so it is rougher across than down.
//
// Keys: Erode.crags
func TestCragsRunDownAWall(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 3200, testbed.Incline(180, 48))
	broken := func(crags float64) *heightmap.Grid {
		step := fmt.Sprintf("erode: {strength: 0.1, crags: %g, gullies: 0, %s}", crags, plainRock)
		return testbed.Stepped(t, ground, step, "size=257")
	}
	ribs := testbed.PartOf(testbed.Minus(broken(1), broken(0.5)), 0.1, 0.1, 0.9, 0.9)
	testbed.WantGrowing(t, "the roughness down and across the wall", 1.3, testbed.StepAcross(ribs, 0, 1), testbed.StepAcross(ribs, 1, 0))
}

// Keys: Erode.sediment
func TestSedimentSpreadsValleyFloors(t *testing.T) {
	testbed.ErodesInParallel(t)
	var buried []float64
	for _, sediment := range []float64{0, 0.3, 1} {
		step := fmt.Sprintf("erode: {sediment: %g, %s}", sediment, noWater)
		p := testbed.SteppedPiece(t, uplands, step, "elevation=[100, 500]")
		cover, slope := testbed.ValuesOf(t, p, pipeline.Sediment), p.Heights().Slope()
		buried = append(buried, testbed.ShareOf(cover.Data, func(v float32) bool { return v > 0.7 }))
		if sediment > 0 {
			testbed.WantGrowing(t, "the slope of the floors and of the rest", 1.5,
				testbed.MeanOf(testbed.ValuesWhere(slope, cover, 0.7, 1)), testbed.MeanOf(testbed.ValuesWhere(slope, cover, 0, 0.4)))
		}
	}
	testbed.WantGrowing(t, "the share of buried ground", 1.3, buried...)
}

// mountainFront falls south to a foot at 3600 m, beyond which lies nearly level ground at the given height.
// Its one large valley comes out in the middle.
func mountainFront(foot float64) testbed.Relief {
	return func(east, south float64) float64 {
		inland := 3600 - south
		return foot + 0.001*inland + max(min(0.5*inland, 0.15*inland+0.3*math.Abs(east-3200)), 0)
	}
}

// Keys: Erode.sediment
func TestAValleyBuildsAFanOnAPlain(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 6400, mountainFront(100))
	worn := func(sediment float64) *heightmap.Grid {
		return testbed.Stepped(t, ground, fmt.Sprintf("erode: {strength: 0.3, sediment: %g, %s}", sediment, noWater))
	}
	laid := testbed.Minus(worn(0.5), worn(0))
	thickness := func(east, south float64) float64 {
		return testbed.MeanOf(testbed.PartOf(laid, (east-150)/6400, (south-50)/6400, (east+150)/6400, (south+50)/6400).Data)
	}
	apex := thickness(3200, 3750)
	testbed.WantBetween(t, "the fan at the valley's mouth", apex, 5, 150)
	testbed.WantGrowing(t, "the fan from its toe to its apex", 1.2, max(thickness(3200, 6000), 0), thickness(3200, 4100), apex)
	for _, east := range []float64{700, 5700} {
		testbed.WantBetween(t, "the deposit beside the fan", thickness(east, 4100), -apex/4, apex/2)
	}
}

// Keys: Erode.sediment
func TestAValleyBuildsADeltaInAShallowSea(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 6400, mountainFront(-4))
	// advance returns the metres by which the land passes the old shore, between two shares of the way east.
	advance := func(g *heightmap.Grid, west, east float64) float64 {
		return testbed.ShareOf(testbed.PartOf(g, west, 3650.0/6400, east, 1).Data, testbed.Positive) * 2800
	}
	bare := testbed.Stepped(t, ground, "erode: {strength: 0.3, sediment: 0, lakes: 0}")
	testbed.WantNear(t, "new land without sediment", advance(bare, 0, 1), 0, 5)
	g := testbed.Stepped(t, ground, "erode: {strength: 0.3, sediment: 1, lakes: 0}")
	delta := advance(g, 0.45, 0.55)
	testbed.WantBetween(t, "new land at the valley's mouth", delta, 100, 2000)
	testbed.WantBetween(t, "new land along the rest of the shore", (advance(g, 0, 0.3)+advance(g, 0.7, 1))/2, 0, delta/2)
	offshore := testbed.PartOf(g, 0.45, 3750.0/6400, 0.55, 1)
	testbed.WantBetween(t, "the slope of the delta's top",
		testbed.QuantileOf(testbed.ValuesWhere(offshore.Slope(), offshore, 0, 1e9), 0.5), 0, 4)
}

// benching returns by how many degrees the mean slope differs between neighbouring bands of height.
func benching(g *heightmap.Grid) float64 {
	const band = 20
	var means []float32
	slope, top := g.Slope(), float32(testbed.QuantileOf(g.Data, 0.85))
	for z := float32(testbed.QuantileOf(g.Data, 0.15)); z < top; z += band {
		means = append(means, float32(testbed.MeanOf(testbed.ValuesWhere(slope, g, z, z+band))))
	}
	return testbed.RootMeanSquare(testbed.RisesOf(means))
}

// Level beds make cliffs and benches at the same heights everywhere. Tilted ones cross the contours.
//
// Keys: Erode.strata Erode.dip
func TestMeaningOfStrataAndDip(t *testing.T) {
	testbed.ErodesInParallel(t)
	bedded := func(keys string) *heightmap.Grid {
		step := "erode: {faults: 0, sediment: 0, " + noWater + ", " + keys + "}"
		return testbed.Stepped(t, uplands, step, "extent=3200", "layers.0.scale=3000")
	}
	none, level, tilted := bedded("strata: 0"), bedded("strata: 1"), bedded("strata: 1, dip: 35")
	testbed.WantGrowing(t, "benches along the contours", 1.3, benching(none), benching(bedded("strata: 0.4")), benching(level))
	testbed.WantGrowing(t, "benches along the contours in tilted and in level beds", 2, benching(tilted), benching(level))
}

// A smaller terrain may lie on the hinge of a fold, and have no long ridges.
//
// Keys: Erode.dip
func TestTiltedBedsMakeParallelRidges(t *testing.T) {
	testbed.ErodesInParallel(t)
	grain := func(dip float64) float64 {
		return grainOf(testbed.Stepped(t, uplands, fmt.Sprintf("erode: {dip: %g, strata: 1, faults: 0, %s}", dip, noWater)))
	}
	testbed.WantGrowing(t, "the grain of level and of tilted beds", 2, grain(0), grain(60))
}

// grainOf is 0 where small forms run every way alike, and 1 where all are parallel.
func grainOf(g *heightmap.Grid) float64 {
	small := testbed.Minus(g, testbed.BlurredBy(g, 3*g.Cell))
	var cos, sin, all float64
	for y := 8; y < g.Rect.Dy()-8; y++ {
		for x := 8; x < g.Rect.Dx()-8; x++ {
			e, n := small.Gradient(x, y)
			cos, sin, all = cos+float64(e*e-n*n), sin+float64(2*e*n), all+float64(e*e+n*n)
		}
	}
	return math.Hypot(cos, sin) / all
}

// A cone has no direction of its own, so any grain in what faults change is theirs.
//
// Keys: Erode.faults
func TestFaultsBreakTheRockAlongParallelLines(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 3200, func(e, s float64) float64 { return 3000 - 0.9*math.Hypot(e-1600, s-1600) })
	broken := func(faults float64) *heightmap.Grid {
		const bare = "strength: 0.1, crags: 1, gullies: 0, strata: 0, sediment: 0, " + noWater
		return testbed.Stepped(t, ground, fmt.Sprintf("erode: {faults: %g, %s}", faults, bare), "size=257")
	}
	sound := broken(0)
	slight, full := testbed.Minus(broken(0.3), sound), testbed.Minus(broken(1), sound)
	testbed.WantGrowing(t, "what faults change", 1.5, 0, testbed.RootMeanSquare(slight.Data), testbed.RootMeanSquare(full.Data))
	testbed.WantGrowing(t, "what faults wear away", 1.5, 0, -testbed.MeanOf(slight.Data), -testbed.MeanOf(full.Data))
	testbed.WantGrowing(t, "the grain of sound rock and of the cracks", 2, grainOf(sound), grainOf(full))
}

// Keys: Erode.rounding
func TestRoundingBluntsTheRidges(t *testing.T) {
	testbed.ErodesInParallel(t)
	var crests []float64
	for _, rounding := range []float64{1, 0.4, 0} {
		step := fmt.Sprintf("erode: {rounding: %g, %s}", rounding, plainRock)
		g := testbed.Stepped(t, uplands, step, "extent=3200", "elevation=[100, 400]")
		crests = append(crests, testbed.QuantileOf(testbed.PartOf(testbed.BumpsOf(g), 0.05, 0.05, 0.95, 0.95).Data, 0.98))
	}
	testbed.WantGrowing(t, "the sharpness of crests as rounding falls", 1.1, crests...)
}

// Keys: Erode.lakes
func TestLakesFillMoreHollows(t *testing.T) {
	testbed.ErodesInParallel(t)
	var wet []float64
	for _, lakes := range []float64{0, 0.4, 1} {
		p := testbed.SteppedPiece(t, uplands, fmt.Sprintf("erode: {lakes: %g, rivers: 0}", lakes), "layers.0.scale=1500")
		wet = append(wet, testbed.ShareOf(testbed.ValuesOf(t, p, pipeline.Water).Data, testbed.Positive))
	}
	testbed.WantNear(t, "the share of water without lakes", wet[0], 0, 0)
	testbed.WantGrowing(t, "the share of water", 1.5, wet...)
	testbed.WantBetween(t, "the share of water at most", wet[2], 0.02, 0.4)
}

// Keys: Erode.rivers
func TestRiversCarryMoreWater(t *testing.T) {
	testbed.ErodesInParallel(t)
	var water []float64
	for _, rivers := range []float64{0, 0.5, 1} {
		p := testbed.SteppedPiece(t, uplands, fmt.Sprintf("erode: {rivers: %g, lakes: 0}", rivers))
		depth := testbed.ValuesOf(t, p, pipeline.Water)
		water = append(water, testbed.MeanOf(depth.Data))
		if rivers == 1 {
			testbed.WantBetween(t, "how far wet ground stands above what is around it",
				testbed.MeanOf(testbed.ValuesWhere(testbed.BumpsOf(p.Heights()), depth, 1e-6, 1e9)), -100, -0.1)
		}
	}
	testbed.WantNear(t, "the water without rivers", water[0], 0, 0)
	testbed.WantGrowing(t, "the water", 1.5, water...)
}

// A square kilometre gathers too little water for a river of its own.
//
// Keys: Erode.inflow
func TestInflowBringsARiverThroughASmallTerrain(t *testing.T) {
	testbed.ErodesInParallel(t)
	water := func(keys string) *heightmap.Grid {
		small := []string{"extent=1000", "elevation=[100, 200]", "layers.0.scale=800"}
		return testbed.ValuesOf(t, testbed.SteppedPiece(t, uplands, "erode: {lakes: 0, "+keys+"}", small...), pipeline.Water)
	}
	none, usual, large := water("inflow: 0"), water("inflow: 12"), water("inflow: 200")
	testbed.WantGrowing(t, "the water", 1.5, testbed.MeanOf(none.Data), testbed.MeanOf(usual.Data), testbed.MeanOf(large.Data))
	testbed.WantNear(t, "the default's difference from 12 km²", testbed.Difference(water(""), usual), 0, 0)

	var ends []image.Point
	brooks := slices.Max(none.Data)
	for i, depth := range large.Data {
		if p := image.Pt(i%129, i/129); depth > brooks && !p.In(large.Rect.Inset(1)) {
			ends = append(ends, p)
		}
	}
	var apart float64
	for _, p := range ends {
		apart = max(apart, large.Cell*math.Hypot(float64(p.X-ends[0].X), float64(p.Y-ends[0].Y)))
	}
	testbed.WantBetween(t, "the metres between the places where the river meets the edge", apart, 250, 1415)
}
