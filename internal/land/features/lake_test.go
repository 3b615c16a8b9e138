package features_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/testbed"
)

// Keys: Feature.lake Lake.name Lake.center Lake.radius Lake.area Lake.level Lake.depth Lake.roughness
func TestALakeIsLevelAndHeldByItsShore(t *testing.T) {
	t.Parallel()
	l := levelOf(t, testbed.Hillside, "{lake: {name: tarn, center: [100, 100], radius: 30, level: 123, depth: 3, roughness: 0}}")
	l.CheckLevel(t)
	if len(l.Lakes) != 1 || l.Lakes[0].Name != "tarn" || l.Lakes[0].Level != 123 {
		t.Fatalf("got the lakes %v", l.Lakes)
	}
	testbed.WantNear(t, "the depth", l.depth(100, 100), 3, 0.001)
	testbed.WantNear(t, "the area", testbed.ShareOf(l.Water.Data, func(d float32) bool { return d > 0 })*201*201, math.Pi*30*30, 40)
	testbed.WantBetween(t, "the dam, where the ground was at 113.6 m", l.height(68, 100), 123, 124)

	const square = "{lake: {area: [[60, 60], [140, 60], [140, 140], [60, 140]], roughness: %g}}"
	plain, rough := levelOf(t, testbed.Hillside, fmt.Sprintf(square, 0.0)), levelOf(t, testbed.Hillside, fmt.Sprintf(square, 1.0))
	testbed.WantNear(t, "the area of a square", plane.Area(plain.Lakes[0].Outline), 80*80, 0)
	testbed.WantBetween(t, "its level, where the ground is from 112 to 128 m", plain.Lakes[0].Level, 111, 114)
	var strays float64
	for _, p := range rough.Lakes[0].Outline {
		strays = max(strays, plain.Lakes[0].FromShore(p))
	}
	testbed.WantBetween(t, "how far a rough shore strays, at most its radius", strays, 5, 40)
	rough.CheckLevel(t)

	fed := levelOf(t, testbed.Hillside, "{river: {name: brook, through: [[200, 100], [0, 100]], wander: 0}}, {lake: {center: [100, 100], radius: 25}}")
	fed.CheckLevel(t)
	testbed.WantNear(t, "the rivers, where one runs through a lake", len(fed.Rivers), 1, 0)
}
