package pipeline_test

import (
	"context"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// A sampleCounter is a step that changes nothing. It counts the samples of ground that are computed at every
// resolution, and cancels the build once they pass a limit, so that runaway work fails at once.
type sampleCounter struct {
	samples atomic.Int64
	limit   int64
	cancel  context.CancelFunc
}

func (*sampleCounter) Key() string   { return "counter" }
func (*sampleCounter) Halo() float64 { return 0 }

func (c *sampleCounter) Apply(_ context.Context, g *heightmap.Grid, _ pipeline.Frame) error {
	if c.samples.Add(int64(len(g.Data))) > c.limit {
		c.cancel()
	}
	return nil
}

// Work and memory must follow the size of the result, and not a ratio of lengths such as the extent over a road's
// width. The test is not parallel, because the count of allocated bytes is the whole process's.
func TestExtremeProportionsFinish(t *testing.T) {
	if testing.Short() {
		t.Skip("builds several large levels")
	}
	const (
		// Any build surveys 1025² samples for its water, and scatter adds a second survey. Sampling 100 km
		// at the width of a road would take dozens of times this limit.
		mostSamples = 4 * 1025 * 1025
		// usualMiB is all that a small build may allocate, including what it frees again.
		usualMiB = 200
	)
	for keys, mostMiB := range map[string]float64{
		// Long lines are allowed 15 MiB for each kilometre: the road is 126 km long, and the river 36.
		"extent: 100000, features: [road: {through: [[1000, 1000], [90000, 90000]]}]":                  15 * 126,
		"extent: 30000, features: [river: {through: [[0, 100], [30000, 20000]], width: 4, wander: 1}]": 15 * 36,
		"extent: 1000, features: [river: {through: [[500, 500], [500.05, 500]], width: 2000}]":         usualMiB,
		"extent: 1000, features: [pad: {area: [[0.45, 0.45], [0.5, 0.45], [0.5, 0.5]]}]":               usualMiB,
		"extent: 2000, scatter: [{name: grass, spacing: 0.2}, {name: oak, spacing: 10}]":               usualMiB,
		"extent: 100, sea_level: 30, scatter: [{name: oak, water: [0, 9000]}]":                         usualMiB,
	} {
		p := testbed.Load(t, "{size: 33, elevation: [10, 60], layers: [{scale: 300}], steps: [custom: {name: count}], "+
			"preview: {size: 9}, "+keys+"}")
		ctx, cancel := context.WithCancel(t.Context())
		counter := &sampleCounter{limit: mostSamples, cancel: cancel}
		o := pipeline.BuildOptions{Options: pipeline.Options{Steps: map[string]pipeline.Step{"count": counter}}}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := pipeline.Build(ctx, p, t.TempDir(), o)
		runtime.ReadMemStats(&after)
		cancel()
		testbed.WantBetween(t, keys+": samples", int(counter.samples.Load()), 33*33, mostSamples)
		testbed.WantBetween(t, keys+": MiB allocated", int((after.TotalAlloc-before.TotalAlloc)>>20), 0, mostMiB)
		fixture.OK(t, err)
	}
}
