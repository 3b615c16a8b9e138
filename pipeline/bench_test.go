package pipeline_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// reportPeak reports the most memory that the process has held. Run one benchmark
// at a time for it to be that benchmark's.
func reportPeak(b *testing.B) {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.Sys)/1e6, "peak-MB")
}

func BenchmarkErodedHeights(b *testing.B) {
	for _, size := range []int{1025, 4097} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				testbed.Heights(b, "alpine", fmt.Sprint("size=", size))
			}
			reportPeak(b)
		})
	}
}

func BenchmarkNoiseToFile(b *testing.B) {
	for _, size := range []int{1025, 2049, 4097, 8193} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				fixture.Must(testbed.Open(b, testbed.Plain, fmt.Sprint("size=", size)).WriteMap(b.Context(), filepath.Join(b.TempDir(), "h.r32"), pipeline.Height))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size*size), "ns/sample")
			reportPeak(b)
		})
	}
}

func BenchmarkBuild(b *testing.B) {
	for name, overrides := range map[string][]string{"uneroded": {"steps=[]"}, "eroded": nil} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				fixture.Must(pipeline.Build(b.Context(), testbed.Load(b, "alpine", overrides...), b.TempDir(), pipeline.BuildOptions{}))
			}
			reportPeak(b)
		})
	}
}

// BenchmarkWorld writes up to 4.3 GB. Use -benchtime 1x.
func BenchmarkWorld(b *testing.B) {
	for _, c := range []struct {
		name   string
		layout pipeline.Layout
	}{
		{"4097", pipeline.Layout{Grid: [2]int{4, 4}}},
		{"16385", pipeline.Layout{Grid: [2]int{16, 16}}},
		{"32769", pipeline.Layout{Grid: [2]int{32, 32}}},
		{"16385-dressed", pipeline.Layout{Grid: [2]int{16, 16}, Maps: []pipeline.MapKind{pipeline.Color, pipeline.Normal}, Formats: []string{"glb"}}},
	} {
		b.Run(c.name, func(b *testing.B) {
			c.layout.TileSize, c.layout.Formats = 1025, append(c.layout.Formats, "r32")
			o, dir := pipeline.TileOptions{Layout: c.layout, Prepare: true}, b.TempDir()
			fixture.Must(pipeline.WriteTiles(b.Context(), testbed.Load(b, "alpine"), dir, o))
			o.Prepare = false
			start := time.Now()
			report := fixture.Must(pipeline.WriteTiles(b.Context(), testbed.Load(b, "alpine"), dir, o))
			b.ReportMetric(time.Since(start).Seconds()*1000/float64(report.Made), "ms/tile")
			reportPeak(b)
		})
	}
}
