package noise

import "testing"

// The workload of docs/performance.md. Run it with -cpu 1,2.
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

func BenchmarkFill(b *testing.B) {
	for _, c := range []struct {
		name string
		Options
	}{
		{"perlin", Options{}}, {"value", Options{Kind: Value}}, {"simplex", Options{Kind: Simplex}}, {"cellular", Options{Kind: Cellular}},
		{"warped", Options{Warp: Warp{Strength: 100, Scale: 512}}}, {"ridged", Options{Fractal: Ridged}}, {"damped", Options{Fractal: Damped}},
	} {
		b.Run(c.name, func(b *testing.B) { benchmarkFill(b, c.Options) })
	}
}

func BenchmarkAt(b *testing.B) {
	n, x := must(b, Options{Scale: 512}), 0.0
	for b.Loop() {
		x++
		n.At(x, 7)
	}
}
