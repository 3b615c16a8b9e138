package web

import (
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

func TestAWalkerGetsTheMaterialsAndModelsThatTargetsDo(t *testing.T) {
	const text = "{size: 33, extent: 200, elevation: [5, 20], layers: [{}], palette: lunar, scatter: [{name: bush}]}"
	_, body := ask(t, serve(t, "hills"), "assets", request{Text: text, Side: maxSide})
	var b bundle
	words := unpack(t, body, &b)
	land := fixture.Must(newTerrain(t.Context(), fixture.Must(presets.Parse([]byte(text), "")), plan.Options{}))
	if len(b.Materials) != len(land.Materials()) || len(b.Entries) != 1 || len(b.Entries[0]) != model.Variants {
		t.Fatalf("%d materials, and the entries %v", len(b.Materials), b.Entries)
	}
	first := fixture.Must(land.MakeMaterial(t.Context(), land.Materials()[0], b.MaterialSize))
	if got, want := math.Float32bits(words[0])&0xff, uint32(first.Color.Pix[0]); got != want {
		t.Errorf("the first texel's red is %d, want %d", got, want)
	}
	words = words[2*len(b.Materials)*b.MaterialSize*b.MaterialSize:]
	if got, want := [3]float32(words), fixture.Must(land.Models(t.Context(), 0))[0].Levels[0][0].Positions[0]; got != want {
		t.Errorf("the first vertex is %v, want %v", got, want)
	}
	left := len(words)
	for _, variant := range b.Entries[0] {
		for _, part := range slices.Concat(variant.Levels[:]...) {
			left -= 11*part.Vertices + 3*part.Triangles
		}
	}
	for _, skin := range b.Skins {
		left -= skin.Width * skin.Height
	}
	if left != 0 {
		t.Errorf("the header leaves %d words unexplained", left)
	}
}
