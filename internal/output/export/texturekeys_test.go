package export_test

import (
	"fmt"
	"image"
	"image/color"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// driftingNoise is a small grey texture.
const driftingNoise = `
size: 32
extent: 1000
normalize: false
palette: gray
layers: [{scale: 200, octaves: 1}]
`

// The ramp is clear in the west and red in the east.
//
// Keys: Preset.texture Texture.background Texture.opacity
func TestMeaningOfBackgroundAndOpacity(t *testing.T) {
	t.Parallel()
	const sky = "background: ['#0000ff', '#00ff00']"
	for keys, want := range map[string]map[image.Point][4]uint8{
		"":                      {{20, 0}: {255, 0, 0, 51}, {100, 0}: testbed.OpaqueRed},
		"opacity: 0.4":          {{50, 0}: {255, 0, 0, 51}, {100, 0}: {255, 0, 0, 102}},
		"background: '#0000ff'": {{0, 100}: testbed.OpaqueBlue, {20, 0}: {51, 0, 204, 255}, {100, 0}: testbed.OpaqueRed},
		sky:                     {{0, 0}: testbed.OpaqueBlue, {0, 100}: testbed.OpaqueGreen, {100, 100}: testbed.OpaqueRed},
		sky + ", opacity: 0.4":  {{100, 0}: {102, 0, 153, 255}, {100, 100}: {102, 153, 0, 255}},
	} {
		p := testbed.Load(t, testbed.EastwardRamp, "palette={space: rgb, stops: ['#ff000000', '#ff0000']}", "texture={"+keys+"}")
		m := texture(t, p, pipeline.TextureOptions{})[0]
		for at, c := range want {
			testbed.WantColor(t, fmt.Sprint(keys, " at ", at), m.At(at.X, at.Y), c)
		}
	}
}

// writeRuler writes a picture whose red is twice its column, and whose green is twice its row.
func writeRuler(t *testing.T) string {
	t.Helper()
	path, m := filepath.Join(t.TempDir(), "ruler.png"), image.NewNRGBA(image.Rect(0, 0, 101, 101))
	for i := range 101 * 101 {
		m.SetNRGBA(i%101, i/101, color.NRGBA{uint8(i % 101 * 2), uint8(i / 101 * 2), 0, 255})
	}
	testbed.WritePicture(t, path, m)
	return path
}

func TestAnOpaqueRampThinsOutOverAPicture(t *testing.T) {
	t.Parallel()
	m := texture(t, testbed.Load(t, testbed.EastwardRamp, "palette=#0000ff"), pipeline.TextureOptions{Over: writeRuler(t)})[0]
	testbed.WantColor(t, "the low end", m.At(0, 50), [4]uint8{0, 100, 0, 255})
	testbed.WantColor(t, "a fifth of the way up", m.At(20, 50), [4]uint8{32, 80, 51, 255})
	testbed.WantColor(t, "the high end", m.At(100, 50), testbed.OpaqueBlue)
}

// A pixel is 10 m. It is fetched from the full distance east and south where the layer is 1, and from as far west and
// north where it is 0.
//
// Keys: Texture.distortion
func TestMeaningOfDistortion(t *testing.T) {
	t.Parallel()
	o := pipeline.TextureOptions{Distort: writeRuler(t)}
	for keys, pixels := range map[string]int{"distortion: 150": 15, "distortion: 0": 0, "": 2} {
		m := texture(t, testbed.Load(t, testbed.CliffEdge, "texture={"+keys+"}"), o)[0]
		for x, moved := range map[int]int{30: -pixels, 50: 0, 70: pixels} {
			want := [4]uint8{uint8(2 * (x + moved)), uint8(2 * (40 + moved)), 0, 255}
			testbed.WantColor(t, fmt.Sprint(keys, " in column ", x), m.At(x, 40), want)
		}
	}
	ruler, m := testbed.ReadPicture(o.Distort), texture(t, testbed.Load(t, driftingNoise, "texture.distortion=150"), o)[0]
	east, south := testbed.Minus(testbed.ChannelOf(m, 0), testbed.ChannelOf(ruler, 0)), testbed.Minus(testbed.ChannelOf(m, 1), testbed.ChannelOf(ruler, 1))
	testbed.WantNear(t, "the two axes move independently", testbed.Difference(east, south)/testbed.RootMeanSquare(east.Data), 1.41, 0.4)
}

// Keys: Texture.frames Texture.rate
func TestMeaningOfFramesAndRate(t *testing.T) {
	t.Parallel()
	three := texture(t, testbed.Load(t, driftingNoise, "texture.frames=3"), pipeline.TextureOptions{})
	six := texture(t, testbed.Load(t, driftingNoise, "texture.frames=6"), pipeline.TextureOptions{})
	if len(three) != 3 || len(six) != 6 {
		t.Fatalf("got %d and %d frames, want 3 and 6", len(three), len(six))
	}
	for i, frame := range three {
		testbed.WantNear(t, "twice the frames are the same loop", testbed.PictureChange(frame, six[2*i], 0), 0, 0)
		testbed.WantBetween(t, "the frame between", testbed.PictureChange(frame, six[2*i+1], 0), 2, 255)
	}
	for keys, hundredths := range map[string]int{"": 4, "rate: 10": 10} {
		path, p := filepath.Join(t.TempDir(), "t.gif"), testbed.Load(t, driftingNoise, "texture={frames: 3, "+keys+"}")
		fixture.Must(pipeline.WriteTexture(t.Context(), p, path, pipeline.TextureOptions{}))
		got, want := fmt.Sprint(testbed.ReadGIF(path).Delay), fmt.Sprint([]int{hundredths, hundredths, hundredths})
		if got != want {
			t.Errorf("%s: the delays are %s, want %s", keys, got, want)
		}
	}
}

// Keys: Texture.change
func TestMeaningOfChange(t *testing.T) {
	t.Parallel()
	perFrame := func(keys string) float64 {
		frames := texture(t, testbed.Load(t, driftingNoise, "texture={frames: 32, "+keys+"}"), pipeline.TextureOptions{})
		return testbed.PictureChange(frames[0], frames[1], 0)
	}
	testbed.WantGrowing(t, "the change in a frame", 1.6, perFrame("change: 2"), perFrame("change: 4"), perFrame("change: 8"))
}

func TestAChangeTooSmallToActGetsANote(t *testing.T) {
	t.Parallel()
	var notes []string
	o := pipeline.TextureOptions{Options: pipeline.Options{Note: func(text string) { notes = append(notes, text) }}}
	least := texture(t, testbed.Load(t, driftingNoise, "texture={frames: 4, change: 1.5}"), pipeline.TextureOptions{})[1]
	for keys, want := range map[string]struct {
		notes int
		alike bool // to a change of 1.5
	}{"change: 0.1": {1, true}, "change: 1.74": {1, true}, "change: 1.75": {0, false}, "": {0, true}} {
		notes = nil
		frame := texture(t, testbed.Load(t, driftingNoise, "texture={frames: 4, "+keys+"}"), o)[1]
		alike := testbed.PictureChange(least, frame, 0) == 0
		if len(notes) != want.notes || alike != want.alike {
			t.Errorf("%q: got the notes %q, and alike is %t; want %+v", keys, notes, alike, want)
		}
	}
	notes = nil
	texture(t, testbed.Load(t, driftingNoise, "texture.change=0.1"), o)
	testbed.WantNear(t, "the notes of a still", len(notes), 0, 0)
}
