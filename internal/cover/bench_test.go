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

// BenchmarkScatterEntries shows how the cost of sowing grows with the entries, on 2 km.
func BenchmarkScatterEntries(b *testing.B) {
	for _, entries := range []int{4, 16} {
		text := "extent: 2000\nsize: 129\nelevation: [40, 160]\nlayers: [{scale: 600}]\nscatter:\n"
		for i := range entries {
			text += fmt.Sprintf("  - {name: oak%d, spacing: %d, cover: 0.3}\n", i, 30-i%4)
		}
		b.Run(fmt.Sprint(entries), func(b *testing.B) {
			for b.Loop() {
				t := fixture.Must(cover.Build(b.Context(), fixture.Must(plan.New(testbed.Load(b, text), plan.Options{}))))
				for i := range entries {
					fixture.OK(b, t.Scatter(b.Context(), i, t.Box(t.Bounds()), nil, func([]scatter.Instance) error { return nil }))
				}
			}
		})
	}
}
