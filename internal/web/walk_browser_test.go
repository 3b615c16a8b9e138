//go:build interop

package web

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// grainAndGreen returns how much neighbouring pixels differ in a band of rows, and the share of them that is green.
func grainAndGreen(m image.Image, from, to float64) (grain, green float64) {
	size := m.Bounds().Size()
	band := image.Rect(1, int(from*float64(size.Y)), size.X, int(to*float64(size.Y)))
	for y := band.Min.Y; y < band.Max.Y; y++ {
		for x := band.Min.X; x < band.Max.X; x++ {
			r, g, b, _ := m.At(x, y).RGBA()
			_, left, _, _ := m.At(x-1, y).RGBA()
			grain += math.Abs(float64(g)-float64(left)) / 257
			if g > r && g > b {
				green++
			}
		}
	}
	pixels := float64(band.Dx() * band.Dy())
	return grain / pixels, green / pixels
}

func TestAWalkerSeesMaterialsAndTrees(t *testing.T) {
	const level = `{size: 65, extent: 400, elevation: [20, 24], layers: [{scale: 300}], palette: desert,
  paint: [{name: ground, material: gravel}, {name: pan, cover: 0}], preview: {position: [200, 200], focus: [200, 100]},
  scatter: [{name: pine, spacing: 14, clumps: 0, mask: {path: [[0, 150], [400, 150]], radius: 35}}]}`
	path := filepath.Join(t.TempDir(), "level.yaml")
	writeFile(t, path, level)
	p := openPage(t, serve(t, path).URL)
	p.click("#walk")
	p.settleWell()
	p.shoot("walk")
	seen := fixture.Must(png.Decode(bytes.NewReader(p.middle())))
	if grain, _ := grainAndGreen(seen, 0.75, 0.95); grain < 2 {
		t.Errorf("pixels at the walker's feet differ by only %.1f levels", grain)
	}
	if _, green := grainAndGreen(seen, 0.3, 0.48); green < 0.1 {
		t.Errorf("only %.0f%% of the view above the horizon is foliage", 100*green)
	}
}
