package land_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// countingHills is a source that counts the samples asked of it.
type countingHills struct{ samples atomic.Int64 }

func (*countingHills) Key() string { return "hills" }

func (c *countingHills) Fill(_ context.Context, g *heightmap.Grid, at pipeline.Frame) error {
	c.samples.Add(int64(len(g.Data)))
	wave := func(metres float64) float32 { return float32(0.25 + math.Sin(metres/170)/4) }
	columns := make([]float32, g.Rect.Dx())
	for i := range columns {
		columns[i] = wave(float64(g.Rect.Min.X+i) * at.Cell[0])
	}
	for y := g.Rect.Min.Y; y < g.Rect.Max.Y; y++ {
		row, south := g.Row(y), wave(float64(y)*at.Cell[1])
		for i := range row {
			row[i] = south + columns[i]
		}
	}
	return nil
}

// repeatedSteps are those that read the ground before them more than once.
var repeatedSteps = []struct {
	name, step string
	few        int
}{
	{"detail", "detail: {below: 100}", 1},
	{"slope mask", "curve: {points: [[0, 0], [0.5, 0.49], [1, 1]], mask: {slope: [5, 30], softness: 0.5}}", 3},
	{"wide blur", "blur: {radius: 250, mask: {shape: radial}}", 2},
}

func repeated(step string, times int) string {
	return "steps=[" + strings.Repeat("{"+step+"}, ", times) + "]"
}

func TestFourTimesTheStepsReadAtMostSixTimesTheSamples(t *testing.T) {
	t.Parallel()
	samples := func(steps string) float64 {
		hills := new(countingHills)
		o := pipeline.Options{Sources: map[string]pipeline.Source{"hills": hills}}
		const preset = "{size: 129, extent: 2000, elevation: [40, 400], normalize: false, layers: [{custom: hills}]}"
		land := testbed.OpenWith(t, o, preset, steps)
		testbed.Window(land, land.Bounds())
		return float64(hills.samples.Load())
	}
	for _, c := range repeatedSteps {
		few, many := samples(repeated(c.step, c.few)), samples(repeated(c.step, 4*c.few))
		testbed.WantBetween(t, c.name+": the growth of the samples read", many/few, 1, 6)
	}
}

func BenchmarkRepeatedSteps(b *testing.B) {
	const preset = "{size: 257, extent: 2000, elevation: [40, 400], layers: [{scale: 1200, octaves: 5}]}"
	for _, c := range repeatedSteps {
		for _, times := range []int{c.few, 4 * c.few} {
			b.Run(fmt.Sprint(c.name, "/", times), func(b *testing.B) {
				for b.Loop() {
					testbed.Heights(b, preset, repeated(c.step, times))
				}
			})
		}
	}
}

// BenchmarkMaskedErosions erodes a terrain under one mask that covers it, and under three that share it.
func BenchmarkMaskedErosions(b *testing.B) {
	const extent = 4032
	for _, size := range []int{257, 1025} {
		for _, count := range []int{1, 3} {
			steps := ""
			for i := range count {
				north, south := extent*i/count, extent*(i+1)/count
				steps += fmt.Sprintf("{erode: {mask: {area: [[0, %d], [%d, %[1]d], [%[2]d, %d], [0, %[3]d]], radius: 100}}}, ",
					north, extent, south)
			}
			preset := fmt.Sprintf("{size: %d, extent: %d, elevation: [20, 600], layers: [{scale: 1500}], steps: [%s]}",
				size, extent, steps)
			b.Run(fmt.Sprintf("size %d/%d", size, count), func(b *testing.B) {
				for b.Loop() {
					testbed.Heights(b, preset)
				}
			})
		}
	}
}
