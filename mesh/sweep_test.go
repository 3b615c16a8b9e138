package mesh

import (
	"math"
	"math/rand/v2"
	"testing"
)

// eachTriangle calls test with triangles of many shapes, over ground that is hard to measure.
func eachTriangle(test func(f *field, a, b, c point)) {
	const width, height = 150, 140
	random := rand.New(rand.NewPCG(1, 2))
	for _, ground := range []func(x, y int) float32{
		func(_, _ int) float32 { return random.Float32() },
		func(_, _ int) float32 { return float32(random.IntN(2)) }, // full of ties
		func(x, y int) float32 { return float32(x+3*y)/0.3 + random.Float32()/100 },
		func(x, y int) float32 { return float32(x - 2*y) },
		func(_, _ int) float32 { return float32(random.Float32()) - 9000 },
		func(_, _ int) float32 { return random.Float32() * 1e-42 },
		func(_, _ int) float32 { return random.Float32() * maxHeight },
	} {
		all := box{hi: point{width - 1, height - 1}}
		f := &field{heights: make([]float32, width*height), width: width}
		for i := range f.heights {
			f.heights[i] = ground(i%width, i/width)
		}
		for i := range 2000 {
			f.free = [2]box{all, all.shrunk()}[i%2]
			side := []int{3, 9, 30, height}[i/2%4]
			west, north := random.IntN(width-side+1), random.IntN(height-side+1)
			corner := func() point { return point{int16(west + random.IntN(side)), int16(north + random.IntN(side))} }
			if a, b, c := corner(), corner(), corner(); area(a, b, c) > 0 {
				test(f, a, b, c)
			}
		}
	}
}

func TestSweepIsTheSameOnEveryProcessor(t *testing.T) {
	eachTriangle(func(f *field, a, b, c point) {
		var s sweep
		if !s.prepare(f, a, b, c) {
			return
		}
		for _, stride := range []int{1, 5} {
			if got, want := f.sweep(&s, stride), f.sweepSpans(&s, stride); got.err != want.err || got.err > 0 && got != want {
				t.Fatalf("%+v with stride %d: got %v, but plain Go gives %v", s, stride, got, want)
			}
		}
	})
}

func TestMeasureAgreesWithScanOnWhichSideOfTheLimit(t *testing.T) {
	eachTriangle(func(f *field, a, b, c point) {
		exact := f.scan(a, b, c).err
		for _, limit := range []float32{0, exact / 2, math.Nextafter32(exact, 0), exact, 2 * exact, unlimited} {
			got := f.measure(a, b, c, limit).err
			if got > limit != (exact > limit) || got <= limit && (got < exact || got > exact*(1+tolerance)) {
				t.Fatalf("%v %v %v: measured %g against a limit of %g, but the error is %g", a, b, c, got, limit, exact)
			}
		}
	})
}
