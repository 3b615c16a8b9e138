package cover_test

import (
	"fmt"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/testbed"
)

// BenchmarkScatterEntries shows how the cost of sowing grows with the entries.
func BenchmarkScatterEntries(b *testing.B) {
	const sparse, dense = "spacing: %d, cover: 0.3", "spacing: 3, size: [0.2, 0.4], clumps: 0"
	for _, c := range []struct {
		name            string
		extent, entries int
	}{{"sparse", 2000, 4}, {"sparse", 2000, 16}, {"dense", 600, 2}, {"dense", 600, 8}, {"dense", 600, 32}} {
		entries, text := c.entries, fmt.Sprintf("extent: %d\nsize: 129\nelevation: [40, 160]\nlayers: [{scale: 600}]\nscatter:\n", c.extent)
		for i := range entries {
			keys := dense
			if c.name == "sparse" {
				keys = fmt.Sprintf(sparse, 30-i%4)
			}
			text += fmt.Sprintf("  - {name: oak%d, %s}\n", i, keys)
		}
		b.Run(fmt.Sprint(c.name, "/", entries), func(b *testing.B) {
			for b.Loop() {
				t := fixture.Must(cover.Build(b.Context(), fixture.Must(plan.New(testbed.Load(b, text), plan.Options{}))))
				for i := range entries {
					fixture.OK(b, t.Scatter(b.Context(), i, t.Box(t.Bounds()), nil, func([]scatter.Instance) error { return nil }))
				}
			}
		})
	}
}

// BenchmarkDensity makes the 1025² density map of grass that keeps clear of trees and rocks.
func BenchmarkDensity(b *testing.B) {
	text := "extent: 2000\nsize: 1025\nelevation: [40, 160]\nlayers: [{scale: 600}]\n" +
		"scatter: [{name: pine, cover: 0.5}, {name: boulder}, {name: grass, slope: [0, 32], cover: 0.8}]"
	t := fixture.Must(cover.Build(b.Context(), fixture.Must(plan.New(testbed.Load(b, text), plan.Options{}))))
	fixture.Must(t.Density(b.Context(), 2, t.Bounds()))
	for b.Loop() {
		fixture.Must(t.Density(b.Context(), 2, t.Bounds()))
	}
}
