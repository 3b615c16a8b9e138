package features_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// BenchmarkFeatures builds valley with its five features, and without them.
func BenchmarkFeatures(b *testing.B) {
	for _, c := range []struct{ name, features string }{{"none", "features=[]"}, {"five", "seed=1"}} {
		b.Run("build/"+c.name, func(b *testing.B) {
			for b.Loop() {
				p := testbed.Load(b, "valley", c.features, "preview={view: block}") // or each would be seen from elsewhere
				fixture.Must(pipeline.Build(b.Context(), p, b.TempDir(), pipeline.BuildOptions{}))
			}
		})
		b.Run("heights/"+c.name, func(b *testing.B) {
			for b.Loop() {
				testbed.Heights(b, "valley", c.features)
			}
		})
	}
}

const hillsOf4km = "extent: 4000\nelevation: [40, 330]\nlayers: [{scale: 1500, octaves: 6}]\nsteps: [erode]\n"

// BenchmarkRoad times erosion alone, and with a road from corner to corner.
func BenchmarkRoad(b *testing.B) {
	for _, c := range []struct{ name, features string }{
		{"erosion", "features=[]"}, {"and road", "features=[{road: {through: [[100, 300], [3900, 3700]]}}]"},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				testbed.Heights(b, hillsOf4km, c.features)
			}
		})
	}
}

// BenchmarkManyFeatures lays out farms, each of a pad, a pond, a brook and a road. The land
// falls toward the south, so that all are alike: a brook that had to climb would cut a wide gorge.
func BenchmarkManyFeatures(b *testing.B) {
	for _, farms := range []int{0, 4, 40} {
		var list []string
		for i := range farms {
			x, y := 300+550*(i%7), 300+550*(i*3%7+i/7)%3850
			list = append(list, fmt.Sprintf("{pad: {center: [%d, %d], radius: 30}}, {lake: {center: [%d, %[2]d], radius: 30}}", x, y, x+150),
				fmt.Sprintf("{river: {through: [[%d, %d], [%d, %d]], width: 4}}", x+150, y, x+200, y+200),
				fmt.Sprintf("{road: {through: [[%d, %d], [%d, %d]], grade: 15}}", x, y, x-200, y+200))
		}
		b.Run(fmt.Sprint(4*farms), func(b *testing.B) {
			for b.Loop() {
				testbed.Heights(b, hillsOf4km, "layers=[{scale: 1500, weight: 0.2}, {shape: linear}]", "features=["+strings.Join(list, ", ")+"]")
			}
		})
	}
}
