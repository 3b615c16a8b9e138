package export_test

import (
	"image"
	"image/gif"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func texture(t *testing.T, p *presets.Preset, o pipeline.TextureOptions) (frames []image.Image) {
	t.Helper()
	dir := t.TempDir()
	for _, f := range fixture.Must(pipeline.WriteTexture(t.Context(), p, filepath.Join(dir, "t.png"), o)) {
		frames = append(frames, testbed.ReadPicture(filepath.Join(dir, f.Name)))
	}
	return frames
}

func TestTextureReachesBothEndsOfItsRampAndTiles(t *testing.T) {
	t.Parallel()
	m := texture(t, testbed.Load(t, testbed.Plain, "size=200x120", "palette=gray", "tileable=true", "layers.0.octaves=3"), pipeline.TextureOptions{})[0]
	lo, hi, seam := 255.0, 0.0, 0.0
	for i := range 200 * 120 {
		lo, hi = min(lo, testbed.Gray(m, i%200, i/200)), max(hi, testbed.Gray(m, i%200, i/200))
	}
	for y := range 120 {
		seam += math.Abs(testbed.Gray(m, 0, y)-testbed.Gray(m, 199, y)) / 120
	}
	if usual := testbed.PictureChange(m, m, 1); lo > 2 || hi < 253 || seam == 0 || seam > 2*usual || m.Bounds().Dx() != 200 {
		t.Errorf("grey from %g to %g; a step of %g across the seam, and %g elsewhere", lo, hi, seam, usual)
	}
}

func TestAnimationsLoopSmoothly(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"clouds", "sunset", "fire", "marble"} {
		frames := texture(t, testbed.Load(t, name, "size=64x36", "texture.frames=24"), pipeline.TextureOptions{})
		if wrap, next, far := testbed.PictureChange(frames[23], frames[0], 0), testbed.PictureChange(frames[0], frames[1], 0), testbed.PictureChange(frames[0], frames[12], 0); wrap > 1.5*next || wrap < next/1.5 || far < 1.5*next {
			t.Errorf("%s changes by %.1f at the wrap, %.1f in a frame and %.1f in half a loop", name, wrap, next, far)
		}
	}
	_, err := pipeline.WriteTexture(t.Context(), testbed.Load(t, "hills", "texture.frames=3"), "t.gif", pipeline.TextureOptions{})
	testbed.WantError(t, err, "cannot be animated")
}

func TestFogAndDistortionKeepThePicture(t *testing.T) {
	t.Parallel()
	path, stripes := filepath.Join(t.TempDir(), "photo.png"), image.NewGray(image.Rect(0, 0, 77, 31))
	for i := range stripes.Pix {
		stripes.Pix[i] = uint8(i % 77 / 6 % 2 * 100)
	}
	testbed.WritePicture(t, path, stripes)
	for _, o := range []pipeline.TextureOptions{{Over: path}, {Distort: path}} {
		untouched := texture(t, testbed.Load(t, "fog", "texture={opacity: 0, distortion: 0}"), o)[0]
		changed := texture(t, testbed.Load(t, "fog", "texture.frames=2"), o)
		if changed[1].Bounds() != stripes.Rect || testbed.PictureChange(untouched, stripes, 0) != 0 || testbed.PictureChange(changed[0], stripes, 0) < 2 || testbed.PictureChange(changed[0], changed[1], 0) < 2 {
			t.Errorf("%+v: %v, changed by %g", o, changed[1].Bounds(), testbed.PictureChange(changed[0], stripes, 0))
		}
		_, err := pipeline.WriteTexture(t.Context(), testbed.Load(t, "fog"), path, o)
		testbed.WantError(t, err, "input")
	}
}

func TestGIFsAndContactSheets(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	fixture.Must(pipeline.WriteTexture(t.Context(), testbed.Load(t, "fog", "size=40x20", "texture.frames=5"), filepath.Join(dir, "fog.gif"), pipeline.TextureOptions{}))
	fixture.Must(testbed.Open(t, testbed.Plain, "size=33", "preview={size: [40, 20], frames: 5}").WritePreview(t.Context(), filepath.Join(dir, "spin.gif")))
	for name, data := range fixture.Contents(t, dir) {
		if g := fixture.Must(gif.DecodeAll(strings.NewReader(data))); len(g.Image) != 5 || g.LoopCount != 0 || g.Config.Width != 40 || testbed.PictureChange(g.Image[0], g.Image[2], 0) < 1 {
			t.Errorf("%s has %d frames of %v", name, len(g.Image), g.Image[0].Rect)
		}
	}
	path := filepath.Join(dir, "sheet.png")
	fixture.Must(pipeline.WriteContactSheet(t.Context(), testbed.Load(t, testbed.Plain, "size=33", "preview.size=400x200"), path, []presets.Seed{1, 2, 1}, pipeline.Options{}))
	sheet := testbed.ReadPicture(path).(*image.RGBA)
	first := sheet.SubImage(image.Rect(0, 0, 200, 100))
	if testbed.SamePixels(first, sheet, image.Pt(204, 0)) || !testbed.SamePixels(first, sheet, image.Pt(0, 104)) {
		t.Error("the sheet's pictures do not follow their seeds")
	}
}
