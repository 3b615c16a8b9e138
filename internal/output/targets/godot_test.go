package targets_test

import (
	"encoding/binary"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestGodotAndBlender(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Godot, testbed.Lopsided(t), "size=129")
	if g := testbed.ReadHeights(t, filepath.Join(dir, "height.exr"), image.Point{}); m.Size != [2]int{128, 64} || g.At(0, 0) < 399.5 || !strings.HasPrefix(testbed.Setting(m, "Vertex Spacing"), "5.03937") {
		t.Errorf("%v, with %g m in the corner; %v", m.Size, g.At(0, 0), m.Import)
	}
	if m, _ := testbed.Build(t, pipeline.Blender, testbed.Lopsided(t)); !strings.Contains(testbed.FileNames(m.Files), "manifest.json open_level.py") {
		t.Error(testbed.FileNames(m.Files))
	}
}

func TestTheControlMapHoldsTheHeaviestSurfaces(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Godot, markedLevel, "size=64")
	data := fixture.Must(os.ReadFile(filepath.Join(dir, "control.exr")))
	const rowBytes = 8 + 4*64
	rows, weights := data[len(data)-64*rowBytes:], map[uint32][]uint8{}
	for id, entry := range strings.Split(testbed.Setting(m, "Texture ids"), ", ") {
		if name := "surface_" + strings.Fields(entry)[1] + ".png"; strings.Contains(testbed.FileNames(m.Files), name) {
			weights[uint32(id)] = testbed.ReadPicture(filepath.Join(dir, name)).(*image.Gray).Pix
		}
	}
	for i := range 64 * 64 {
		word := binary.LittleEndian.Uint32(rows[i/64*rowBytes+8+i%64*4:])
		base, overlay := word>>27, word>>22&31
		most, next := float64(weights[base][i]), float64(weights[overlay][i])
		if base == overlay {
			next = 0
		}
		testbed.WantNear(t, "the blend", int(word>>14&255), 255*next/(most+next), 0.51)
		for id, w := range weights {
			if id != base && float64(w[i]) > next || next > most {
				t.Fatalf("surface %d outweighs those of %#x", id, word)
			}
		}
	}
}
