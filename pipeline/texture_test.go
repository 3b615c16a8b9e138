package pipeline_test

import (
	"image"
	"image/color"
	"image/gif"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func texture(t *testing.T, p *presets.Preset, o pipeline.TextureOptions) (frames []image.Image) {
	t.Helper()
	dir := t.TempDir()
	for _, f := range fixture.Must(pipeline.WriteTexture(t.Context(), p, filepath.Join(dir, "t.png"), o)) {
		frames = append(frames, readPicture(filepath.Join(dir, f.Name)))
	}
	return frames
}

func gray(m image.Image, x, y int) float64 {
	return float64(color.GrayModel.Convert(m.At(x, y)).(color.Gray).Y)
}

// change returns how much a's pixels differ, on average, from b's at an offset that wraps.
func change(a, b image.Image, dx int) (mean float64) {
	size := a.Bounds().Size()
	for i := range size.X * size.Y {
		mean += math.Abs(gray(a, i%size.X, i/size.X)-gray(b, (i%size.X+dx)%size.X, i/size.X)) / float64(size.X*size.Y)
	}
	return mean
}

func TestTextureReachesBothEndsOfItsRampAndTiles(t *testing.T) {
	t.Parallel()
	m := texture(t, load(t, plain, "size=200x120", "palette=gray", "tileable=true", "layers.0.octaves=3"), pipeline.TextureOptions{})[0]
	lo, hi, seam := 255.0, 0.0, 0.0
	for i := range 200 * 120 {
		lo, hi = min(lo, gray(m, i%200, i/200)), max(hi, gray(m, i%200, i/200))
	}
	for y := range 120 {
		seam += math.Abs(gray(m, 0, y)-gray(m, 199, y)) / 120
	}
	if usual := change(m, m, 1); lo > 2 || hi < 253 || seam == 0 || seam > 2*usual || m.Bounds().Dx() != 200 {
		t.Errorf("grey from %g to %g; a step of %g across the seam, and %g elsewhere", lo, hi, seam, usual)
	}
}

func TestAnimationsLoopSmoothly(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"clouds", "sunset", "fire", "marble"} {
		frames := texture(t, load(t, name, "size=64x36", "texture.frames=24"), pipeline.TextureOptions{})
		if wrap, next, far := change(frames[23], frames[0], 0), change(frames[0], frames[1], 0), change(frames[0], frames[12], 0); wrap > 1.5*next || wrap < next/1.5 || far < 1.5*next {
			t.Errorf("%s changes by %.1f at the wrap, %.1f in a frame and %.1f in half a loop", name, wrap, next, far)
		}
	}
	_, err := pipeline.WriteTexture(t.Context(), load(t, "hills", "texture.frames=3"), "t.gif", pipeline.TextureOptions{})
	wantError(t, err, "cannot be animated")
}

func TestFogAndDistortionKeepThePicture(t *testing.T) {
	t.Parallel()
	path, stripes := filepath.Join(t.TempDir(), "photo.png"), image.NewGray(image.Rect(0, 0, 77, 31))
	for i := range stripes.Pix {
		stripes.Pix[i] = uint8(i % 77 / 6 % 2 * 100)
	}
	writePicture(t, path, stripes)
	for _, o := range []pipeline.TextureOptions{{Over: path}, {Distort: path}} {
		untouched := texture(t, load(t, "fog", "texture={opacity: 0, distortion: 0}"), o)[0]
		changed := texture(t, load(t, "fog", "texture.frames=2"), o)
		if changed[1].Bounds() != stripes.Rect || change(untouched, stripes, 0) != 0 || change(changed[0], stripes, 0) < 2 || change(changed[0], changed[1], 0) < 2 {
			t.Errorf("%+v: %v, changed by %g", o, changed[1].Bounds(), change(changed[0], stripes, 0))
		}
		_, err := pipeline.WriteTexture(t.Context(), load(t, "fog"), path, o)
		wantError(t, err, "input")
	}
}

func TestGIFsAndContactSheets(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	fixture.Must(pipeline.WriteTexture(t.Context(), load(t, "fog", "size=40x20", "texture.frames=5"), filepath.Join(dir, "fog.gif"), pipeline.TextureOptions{}))
	fixture.Must(open(t, plain, "size=33", "preview={size: [40, 20], frames: 5}").WritePreview(t.Context(), filepath.Join(dir, "spin.gif")))
	for name, data := range fixture.Contents(t, dir) {
		if g := fixture.Must(gif.DecodeAll(strings.NewReader(data))); len(g.Image) != 5 || g.LoopCount != 0 || g.Config.Width != 40 || change(g.Image[0], g.Image[2], 0) < 1 {
			t.Errorf("%s has %d frames of %v", name, len(g.Image), g.Image[0].Rect)
		}
	}
	path := filepath.Join(dir, "sheet.png")
	fixture.Must(pipeline.WriteContactSheet(t.Context(), load(t, plain, "size=33", "preview.size=400x200"), path, []presets.Seed{1, 2, 1}, pipeline.Options{}))
	sheet := readPicture(path).(*image.RGBA)
	first := sheet.SubImage(image.Rect(0, 0, 200, 100))
	if samePixels(first, sheet, image.Pt(204, 0)) || !samePixels(first, sheet, image.Pt(0, 104)) {
		t.Error("the sheet's pictures do not follow their seeds")
	}
}
