package land_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
	"github.com/terrain/terrain/pipeline"
)

var mixes = flag.Int("mixes", 8, "audit the water after this many random mixes of steps")

// randomMix returns a preset with an erosion, and up to three more steps around it. Half of the steps have a mask.
func randomMix(seed int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	masked := func(name, keys string) string {
		mask := pick("shape: radial", "shape: radial, radius: 900, invert: true", "scale: 1500, range: [0.45, 0.55]",
			"area: [[0, 0], [2400, 0], [2400, 1200], [0, 1200]], radius: 100", "slope: [12, 90]", "height: [-100, 180]")
		return fmt.Sprintf("{%s: {%s}}", name, strings.TrimPrefix(keys+pick("", ", mask: {"+mask+"}"), ", "))
	}
	erosion := func() string {
		return masked("erode", fmt.Sprintf("strength: %s, rounding: %s, lakes: %s, rivers: %s, inflow: %s",
			pick("0.2", "0.5", "0.8"), pick("0", "0.1"), pick("0", "0.3", "1"), pick("0.5", "1"), pick("0", "12", "400")))
	}
	others := [][2]string{
		{"glacier", "tarns: 1"}, {"coast", "cliffs: 1"}, {"blur", "radius: 15"}, {"blur", "radius: 150"},
		{"craters", "diameter: [40, 600]"}, {"dunes", "spacing: 200, height: 15"}, {"terrace", "levels: 5"},
		{"curve", ""}, {"clamp", "min: 130, max: 260"}, {"invert", ""}, {"thermal", ""}, {"detail", "below: 60"}, {"island", ""},
	}
	steps := []string{erosion()}
	for range 1 + random.IntN(3) { // a preset may have only four global steps
		other := others[random.IntN(len(others))]
		steps = append(steps, pick(erosion(), masked(other[0], other[1]), masked(other[0], other[1]), masked(other[0], other[1])))
	}
	if random.IntN(4) == 0 {
		steps[0], steps[1] = steps[1], steps[0]
	}
	return fmt.Sprintf("{seed: %d, size: 257, extent: 2400, elevation: [%s, 320], tileable: %s, layers: [{scale: 1200}], steps: [%s]}",
		seed, pick("-40", "60"), pick("false", "false", "false", "true"), strings.Join(steps, ", "))
}

func TestWaterKeepsEveryRuleAfterAnyMixOfSteps(t *testing.T) {
	testbed.ErodesInParallel(t)
	tried := map[string]int{}
	for seed := range *mixes {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			preset := randomMix(seed)
			a := audit.New(t, testbed.Caching(), preset)
			a.CheckNaturalWater()
			if reportAudit(t, "mix", a, tried); t.Failed() {
				t.Log(preset)
			}
		})
	}
	for _, rule := range []string{audit.HasMouth, audit.JoinsTrunk, audit.AsDeep, audit.Banked, audit.LakeLevel, audit.NoWall} {
		if tried[rule] == 0 {
			t.Errorf("nothing put %q to the test", rule)
		}
	}
}

func TestRiversHaveAMouthWhereThatIsHardToFind(t *testing.T) {
	testbed.ErodesInParallel(t)
	for name, keys := range map[string]string{
		"in a sea that only the last stretch makes": "seed: 136, elevation: [-40, 320], steps: [" +
			"erode: {strength: 0.2, rounding: 0.1, lakes: 0, rivers: 1}, blur: {radius: 150}]",
		"on the flat floor of a dry world": "seed: 137, elevation: [60, 320], steps: [erode: {strength: 0.2, rivers: 1}, island]",
	} {
		a := audit.New(t, testbed.Caching(), "{size: 257, extent: 2400, tileable: true, layers: [{scale: 1200}], "+keys+"}")
		a.CheckNaturalWater()
		reportAudit(t, name, a, map[string]int{})
		testbed.WantBetween(t, name+": the mouths checked", a.Tried[audit.HasMouth], 1, 1000)
	}
}

func TestASmallLakesOutlineLiesOnItsShore(t *testing.T) {
	testbed.ErodesInParallel(t)
	const preset = "{size: 1001, extent: 1000, elevation: [100, 250], layers: [{scale: 300}], steps: [erode: {lakes: 1, inflow: 0}]}"
	a := audit.New(t, testbed.Caching(), preset)
	a.CheckOutlines(0.2)
	reportAudit(t, "at cells of 1 m", a, map[string]int{})
	testbed.WantBetween(t, "the places checked", a.Tried[audit.OnShore], 100, 1e6)
}

// Later steps make many hollows, and erosion's keys still say which of them hold water.
func TestOnlyARiverFillsAHollowThatALaterStepDigs(t *testing.T) {
	testbed.ErodesInParallel(t)
	lakes := func(keys string) int {
		// Ground with one slope has no lake basins of its own.
		const slope = "{size: 65, extent: 2400, elevation: [100, 200], layers: [{shape: linear}]}"
		steps := "steps=[erode: {" + keys + "}, craters: {diameter: [200, 500], density: 1}]"
		return len(audit.Parse(t, audit.BuiltFile(t, pipeline.Options{}, slope, steps)).Lakes)
	}
	testbed.WantNear(t, "the lakes without rivers", lakes("lakes: 1, rivers: 0"), 0, 0)
	testbed.WantNear(t, "the lakes at lakes: 0", lakes("lakes: 0, rivers: 1"), 0, 0)
	testbed.WantBetween(t, "the lakes along rivers", lakes("lakes: 0.3, rivers: 1"), 1, 100)
}

func TestRiversRiseOnlyUnderTheMaskOfAWetErosion(t *testing.T) {
	testbed.ErodesInParallel(t)
	// It falls to the south, and only the north-west quarter gets rain.
	const preset = `{size: 65, extent: 3200, elevation: [100, 500], layers: [{shape: linear, toward: 0}], steps: [
		erode: {rivers: 0}, erode: {rivers: 1, inflow: 0, mask: {area: [[0, 0], [1600, 0], [1600, 1600], [0, 1600]], radius: 50}}]}`
	reachesTheSouth := false
	for _, r := range audit.Parse(t, audit.BuiltFile(t, pipeline.Options{}, preset)).Rivers {
		testbed.WantBetween(t, "the metres east of a spring", r.Points[0].Place()[0], 0, 2000)
		reachesTheSouth = reachesTheSouth || r.Points[len(r.Points)-1].Place()[1] == 3200
	}
	if !reachesTheSouth {
		t.Error("no river runs on beyond the mask to the edge")
	}
}
