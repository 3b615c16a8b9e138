package export_test

import (
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// BenchmarkPreview draws terrains that are already shaped, coloured and triangulated.
func BenchmarkPreview(b *testing.B) {
	for _, c := range [][2]string{
		{"hills", "block"}, {"hills", "landscape"}, {"island", "landscape"}, {"valley", "block"}, {"valley", "ground"},
	} {
		b.Run(c[0]+"/"+c[1], func(b *testing.B) {
			preset := fixture.Must(presets.Load(c[0], "preview.view="+c[1]))
			land := fixture.Must(pipeline.New(b.Context(), preset, pipeline.Options{}))
			piece := fixture.Must(land.Piece(b.Context(), land.Bounds()))
			fixture.Must(piece.Preview(b.Context()))
			b.ReportAllocs()
			for b.Loop() {
				fixture.Must(piece.Preview(b.Context()))
			}
		})
	}
}
