package mesh_test

import (
	"fmt"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/mesh"
)

func BenchmarkTriangulate(b *testing.B) {
	run := func(b *testing.B, name string, g *heightmap.Grid, o mesh.Options) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			var m *mesh.Mesh
			for b.Loop() {
				m, _ = triangulate(b, g, o)
			}
			b.ReportMetric(float64(len(m.Triangles)), "triangles")
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(m.Triangles)), "ns/triangle")
		})
	}
	// The same kind of ground over ever more area, so that output grows with size.
	for _, side := range []int{1025, 2049, 4097, 8193} {
		b.Run(fmt.Sprint(side), func(b *testing.B) {
			g := hills(side, side, 512, 1)
			run(b, "error", g, mesh.Options{MaxError: 0.1})
			run(b, "budget", g, mesh.Options{MaxTriangles: 100_000})
			if side <= 2049 {
				run(b, "thorough", g, mesh.Options{MaxError: 0.1, Thorough: true})
			}
		})
	}
}
