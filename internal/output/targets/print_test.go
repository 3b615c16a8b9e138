package targets_test

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/pipeline"
)

func TestPrint(t *testing.T) {
	t.Parallel()
	for overrides, want := range map[string][3]float32{"sea_level=250": {150, 75, 3 + 150*150/640.0}, "mesh={width: 64, base: 2, exaggeration: 0.5}": {64, 32, 17}} {
		m, dir := testbed.Build(t, pipeline.Print, testbed.Lopsided(t), overrides)
		corners := testbed.ReadSTL(filepath.Join(dir, "terrain.stl"))
		if lo, hi := (&mesh.Mesh{Positions: corners}).Bounds(); lo != [3]float32{} || math.Abs(float64(hi[2]-want[2])) > 1e-4 || [2]float32(hi[:2]) != [2]float32(want[:2]) ||
			testbed.Setting(m, "Size") != fmt.Sprintf("%.1f x %.1f x %.1f", want[0], want[1], want[2]) {
			t.Errorf("%s: from %v to %v, want %v; %v", overrides, lo, hi, want, m.Import)
		}
		edges := map[[2][3]float32]int{}
		for i, a := range corners {
			b := corners[i/3*3+(i+1)%3]
			edges[[2][3]float32{a, b}]++
			edges[[2][3]float32{b, a}]--
		}
		if counts := slices.Collect(maps.Values(edges)); slices.Max(counts) != 0 {
			t.Errorf("%s: the solid leaks", overrides)
		}
	}
}
