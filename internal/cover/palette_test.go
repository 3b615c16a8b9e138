package cover_test

import (
	"fmt"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// colorsByHeight says what colours the eastward ramp has at some of its heights.
type colorsByHeight map[int][4]uint8

func (want colorsByHeight) check(t *testing.T, overrides ...string) {
	t.Helper()
	m := testbed.PictureOf(t, testbed.PieceOf(t, testbed.EastwardRamp, overrides...), pipeline.Color)
	for height, c := range want {
		testbed.WantColor(t, fmt.Sprintf("%v at %d m", overrides, height), m.At(height, 50), c)
	}
}

// Keys: Preset.palette
func TestMeaningOfAPalettesName(t *testing.T) {
	t.Parallel()
	colorsByHeight{0: testbed.OpaqueGray(0), 20: testbed.OpaqueGray(51), 100: testbed.OpaqueGray(255)}.check(t, "palette=gray")
	colorsByHeight{0: testbed.OpaqueGray(255), 20: testbed.OpaqueGray(204), 100: testbed.OpaqueGray(0)}.check(t, "palette=gray_r")
}

// Keys: Palette.stops Stop.at Stop.color Palette.hard
func TestMeaningOfStops(t *testing.T) {
	t.Parallel()
	const (
		even   = "stops: ['#ff0000', '#00ff00', '#0000ff']"
		placed = "stops: [{at: 0.2, color: '#ff0000'}, {at: 0.4, color: '#00ff00'}, {at: 0.9, color: '#0000ff'}]"
	)
	for keys, want := range map[string]colorsByHeight{
		even:                    {0: testbed.OpaqueRed, 10: {204, 51, 0, 255}, 50: testbed.OpaqueGreen, 100: testbed.OpaqueBlue},
		placed:                  {10: testbed.OpaqueRed, 40: testbed.OpaqueGreen, 50: {0, 204, 51, 255}, 95: testbed.OpaqueBlue},
		"hard: true, " + even:   {33: testbed.OpaqueRed, 34: testbed.OpaqueGreen, 66: testbed.OpaqueGreen, 67: testbed.OpaqueBlue},
		"hard: true, " + placed: {39: testbed.OpaqueRed, 41: testbed.OpaqueGreen, 89: testbed.OpaqueGreen, 91: testbed.OpaqueBlue},

		"stops: ['#20406000', '#204060c8']": {25: {32, 64, 96, 50}, 100: {32, 64, 96, 200}},
	} {
		want.check(t, "palette={space: rgb, "+keys+"}")
	}
}

// Half way from black to white lies half the number, half the light, a lightness of 50, or an eighth of the light.
// Half way from red to blue, only hcl keeps the chroma, and so passes through magenta.
//
// Keys: Palette.space
func TestMeaningOfSpace(t *testing.T) {
	t.Parallel()
	for space, want := range map[string][2][4]uint8{
		"space: rgb":    {testbed.OpaqueGray(128), {128, 0, 128, 255}},
		"space: linear": {testbed.OpaqueGray(188), {188, 0, 188, 255}},
		"space: lab":    {testbed.OpaqueGray(119), {202, 0, 136, 255}},
		"space: hcl":    {testbed.OpaqueGray(119), {251, 0, 128, 255}},
		"space: oklab":  {testbed.OpaqueGray(99), {140, 83, 162, 255}},
		"":              {testbed.OpaqueGray(99), {140, 83, 162, 255}},
	} {
		colorsByHeight{50: want[0]}.check(t, "palette={stops: ['#000000', '#ffffff'], "+space+"}")
		colorsByHeight{50: want[1]}.check(t, "palette={stops: ['#ff0000', '#0000ff'], "+space+"}")
	}
}

// The ramp's first fifth is spread over the sea bed, and the rest over the land.
//
// Keys: Palette.shore
func TestMeaningOfShore(t *testing.T) {
	t.Parallel()
	const ramp = "palette={stops: ['#000000', '#fafafa'], space: rgb}"
	shored := colorsByHeight{0: testbed.OpaqueGray(0), 30: testbed.OpaqueGray(25), 60: testbed.OpaqueGray(50), 80: testbed.OpaqueGray(150)}
	shored.check(t, ramp, "sea_level=60", "palette.shore=0.2")
	colorsByHeight{30: testbed.OpaqueGray(75), 60: testbed.OpaqueGray(150)}.check(t, ramp, "sea_level=60")
}
