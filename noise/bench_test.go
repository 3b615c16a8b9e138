package noise

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
)

// The workload of docs/performance.md. GOMAXPROCS sets its threads, and
// GODEBUG=cpu.avx512f=off holds it to AVX2.
const benchSide, benchOctaves = 2048, 8

func benchmarkFill(b *testing.B, o Options) (perSecond float64) {
	o.Scale, o.Octaves = 512, benchOctaves
	n, out := must(b, o), make([]float32, benchSide*benchSide)
	for b.Loop() {
		if err := n.Fill(b.Context(), out, square(benchSide)); err != nil {
			b.Fatal(err)
		}
	}
	perSecond = float64(b.N*len(out)*benchOctaves) / b.Elapsed().Seconds()
	b.ReportMetric(perSecond/1e6, "Moctave-samples/s")
	return perSecond
}

var workloads = []struct {
	name string
	Options
}{
	{"perlin", Options{}}, {"value", Options{Kind: Value}}, {"simplex", Options{Kind: Simplex}}, {"cellular", Options{Kind: Cellular}},
	{"warped", Options{Warp: Warp{Strength: 100, Scale: 512, Octaves: 1}}}, {"ridged", Options{Fractal: Ridged}}, {"damped", Options{Fractal: Damped}},
}

func BenchmarkFill(b *testing.B) {
	for _, c := range workloads {
		b.Run(c.name, func(b *testing.B) { benchmarkFill(b, c.Options) })
	}
}

// BenchmarkTwoCores takes turns with one thread and two, and compares their median times.
func BenchmarkTwoCores(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	out := make([]float32, benchSide*benchSide)
	for _, c := range workloads[:5] {
		b.Run(c.name, func(b *testing.B) {
			c.Scale = 512
			n, times := must(b, c.Options), [2][]time.Duration{}
			for b.Loop() {
				for i := range times {
					runtime.GOMAXPROCS(i + 1)
					for range 5 {
						start := time.Now()
						fixture.OK(b, n.Fill(b.Context(), out, square(benchSide)))
						times[i] = append(times[i], time.Since(start))
					}
				}
			}
			slices.Sort(times[0])
			slices.Sort(times[1])
			b.ReportMetric(float64(times[0][len(times[0])/2])/float64(times[1][len(times[1])/2]), "speed-up")
		})
	}
}

func BenchmarkSizes(b *testing.B) {
	for _, side := range []int{1025, 2049, 4097, 8193} {
		b.Run(fmt.Sprint(side), func(b *testing.B) {
			n, out := must(b, Options{Scale: 512}), slices.Repeat([]float32{1}, side*side)
			for b.Loop() {
				fixture.OK(b, n.Fill(b.Context(), out, square(side)))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(out)), "ns/sample")
		})
	}
}

func BenchmarkAt(b *testing.B) {
	n, x := must(b, Options{Scale: 512}), 0.0
	for b.Loop() {
		x++
		n.At(x, 7)
	}
}
