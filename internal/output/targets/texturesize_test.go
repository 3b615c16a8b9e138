package targets_test

import (
	"image"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestTextureSizeSetsTheSizeOfAnEnginesTextures(t *testing.T) {
	t.Parallel()
	keys := []string{"size=33", "palette=gray", "mesh.texture_size=150"}
	tiles := pipeline.Layout{Grid: [2]int{2, 2}, TileSize: 32, Target: pipeline.Unreal}
	for _, c := range []struct {
		delivery
		sides map[string]int
	}{
		{deliver(t, pipeline.Unity, testbed.EastwardRamp, keys...), map[string]int{"color.png": 150, "normal.png": 150, "material_*": 150, "splat.png": 32}},
		{deliver(t, pipeline.Unreal, testbed.EastwardRamp, keys...), map[string]int{"color.png": 150, "normal.png": 150, "material_*": 150, "surface_*": 127}},
		{deliverTiles(t, tiles, testbed.EastwardRamp, keys...), map[string]int{"color_x0_y0.png": 150, "color_world.png": 299, "height_*": 32}},
	} {
		for pattern, side := range c.sides {
			for _, path := range c.files(pattern) {
				if got := testbed.ReadPicture(path).Bounds().Size(); got != image.Pt(side, side) {
					t.Errorf("%s is %v, want %d a side", path, got, side)
				}
			}
		}
		// The gray ramp still runs from edge to edge.
		colors := testbed.ReadPicture(c.files(map[bool]string{false: "color.png", true: "color_world.png"}[c.isTiled])[0])
		if west, east := testbed.ChannelOf(colors, 0).At(0, 9), testbed.ChannelOf(colors, 0).At(colors.Bounds().Dx()-1, 9); west > 0.01 || east < 0.99 {
			t.Errorf("the colours run from %g to %g", west, east)
		}
	}
}

func TestATextureSizeThatDoesNothingGetsANote(t *testing.T) {
	t.Parallel()
	for target, key := range map[pipeline.Target]string{pipeline.Print: "mesh.base=2", pipeline.GLTF: "mesh.vertex_colors=true"} {
		if d := deliver(t, target, testbed.EastwardRamp, "size=9", "mesh.texture_size=64", key); !strings.Contains(d.notes, "texture_size does nothing") {
			t.Errorf("%s: %q", target, d.notes)
		}
	}
}
