package export_test

import (
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
)

// markedField is green and all but level. A red disc of radius 100 m lies 200 m east and 100 m north of its middle.
const markedField = `
size: 51
extent: 1000
elevation: [10, 10.1]
normalize: false
layers: [{shape: radial, center: [700, 400], radius: 200}]
palette: {hard: true, stops: ["#00c000", "#c00000"]}
mesh: {max_error: 10}
`

// A blot is the pixels of one colour.
type blot struct {
	x, y, area float64 // x and y locate its middle
	bounds     image.Rectangle
}

// blotOf finds where red (0) or green (1) far outweighs the other.
func blotOf(m image.Image, channel int) (b blot) {
	own, other := testbed.ChannelOf(m, channel), testbed.ChannelOf(m, 1-channel)
	for i, v := range own.Data {
		x, y := i%own.Rect.Dx(), i/own.Rect.Dx()
		if v > other.Data[i]+0.3 {
			b.x, b.y, b.area = b.x+float64(x)+0.5, b.y+float64(y)+0.5, b.area+1
			b.bounds = b.bounds.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	b.x, b.y = b.x/b.area, b.y/b.area
	return b
}

// bearingOf returns where the red disc lies from the field's middle, in degrees clockwise from the picture's top.
func bearingOf(m image.Image) float64 {
	disc, field := blotOf(m, 0), blotOf(m, 1).bounds
	right, up := disc.x-float64(field.Min.X+field.Max.X)/2, float64(field.Min.Y+field.Max.Y)/2-disc.y
	return math.Mod(math.Atan2(right, up)*180/math.Pi+360, 360)
}

// Keys: Preset.preview Preview.size Preview.zoom Preview.focus
func TestMeaningOfFraming(t *testing.T) {
	t.Parallel()
	for keys, want := range map[string]struct{ x, y, radius float64 }{
		"":                           {70, 40, 10},
		"zoom: 1.5":                  {80, 35, 15},
		"zoom: 0.5":                  {60, 45, 5},
		"focus: [700, 400]":          {50, 50, 10},
		"focus: [800, 300], zoom: 2": {30, 70, 20},
	} {
		disc := blotOf(testbed.PreviewOf(t, markedField, "view: map, "+keys), 0)
		testbed.WantNear(t, keys+", the disc's x", disc.x, want.x, 0.5)
		testbed.WantNear(t, keys+", its y", disc.y, want.y, 0.5)
		testbed.WantNear(t, keys+", its radius", math.Sqrt(disc.area/math.Pi), want.radius, 0.15*want.radius)
	}
	wide := testbed.PreviewOf(t, markedField, "view: map", "preview.size=80x40")
	if wide.Rect.Size() != image.Pt(80, 40) || blotOf(wide, 1).bounds != image.Rect(20, 0, 60, 40) {
		t.Errorf("a picture of %v has the field at %v", wide.Rect.Size(), blotOf(wide, 1).bounds)
	}
	for _, view := range []string{"view: block", "view: landscape"} {
		near := blotOf(testbed.PreviewOf(t, markedField, view+", focus: [700, 400], zoom: 2"), 0)
		far := blotOf(testbed.PreviewOf(t, markedField, view+", focus: [700, 400]"), 0)
		testbed.WantNear(t, view+", the focus from mid-picture", math.Hypot(near.x-50, near.y-50), 0, 3)
		testbed.WantNear(t, view+", the disc's area at twice the zoom", near.area/far.area, 4, 0.6)
	}
}

// The disc lies at a bearing of 63°, and the side on which the camera stands is at the picture's bottom.
//
// Keys: Preview.azimuth Preview.altitude
func TestMeaningOfTheCamerasPlace(t *testing.T) {
	t.Parallel()
	for azimuth, want := range map[int]float64{180: 63, 90: 153, 0: 243, -90: 333} {
		keys := fmt.Sprint("projection: orthographic, altitude: 90, azimuth: ", azimuth)
		testbed.WantNear(t, keys, bearingOf(testbed.PreviewOf(t, markedField, keys)), want, 3)
	}
	for _, altitude := range []float64{20, 60} {
		keys := fmt.Sprint("projection: orthographic, azimuth: 180, altitude: ", altitude)
		field := blotOf(testbed.PreviewOf(t, markedField, keys), 1).bounds
		testbed.WantNear(t, keys, float64(field.Dy())/float64(field.Dx()), math.Sin(testbed.ToRadians(altitude)), 0.03)
	}
	landscape := func(keys string) blot { return blotOf(testbed.PreviewOf(t, markedField, "view: landscape, "+keys), 0) }
	testbed.WantBetween(t, "the disc's x in a landscape from the south", landscape("azimuth: 180").x, 60, 100)
	testbed.WantBetween(t, "and from the north", landscape("azimuth: 0").x, 0, 40)
	roundness := func(altitude string) float64 {
		disc := landscape("azimuth: 243, " + altitude).bounds
		return float64(disc.Dy()) / float64(disc.Dx())
	}
	testbed.WantGrowing(t, "its height over its width", 2, roundness("altitude: 15"), roundness("altitude: 50"))
}

// A turntable's camera goes round clockwise from the azimuth.
//
// Keys: Preview.frames
func TestMeaningOfATurntable(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "turn.gif")
	const keys = "preview={frames: 4, size: 64, projection: orthographic, altitude: 90, azimuth: 180}"
	fixture.Must(testbed.Open(t, markedField, keys).WritePreview(t.Context(), path))
	frames := testbed.ReadGIF(path).Image
	testbed.WantNear(t, "the frames", len(frames), 4, 0)
	for i, frame := range frames {
		testbed.WantNear(t, fmt.Sprint("the disc in frame ", i), bearingOf(frame), float64((423-90*i)%360), 5)
	}
}

// Keys: Preview.projection
func TestMeaningOfProjection(t *testing.T) {
	t.Parallel()
	// taper returns the width of the field's far edge divided by the near edge's.
	taper := func(keys string) float64 {
		m := testbed.PreviewOf(t, markedField, "azimuth: 180, "+keys)
		field := blotOf(m, 1).bounds
		green := testbed.Minus(testbed.ChannelOf(m, 1), testbed.ChannelOf(m, 0))
		width := func(y int) float64 { return testbed.ShareOf(green.Row(y), func(v float32) bool { return v > 0.3 }) }
		return width(field.Min.Y+1) / width(field.Max.Y-2)
	}
	testbed.WantNear(t, "orthographic", taper("projection: orthographic"), 1, 0.02)
	testbed.WantBetween(t, "perspective", taper("projection: perspective"), 0.5, 0.85)
	testbed.WantBetween(t, "the default", taper(""), 0.5, 0.85)
}

// Keys: Preview.view
func TestMeaningOfView(t *testing.T) {
	t.Parallel()
	plan := blotOf(testbed.PreviewOf(t, markedField, "view: map"), 1).bounds
	if plan != image.Rect(0, 0, 100, 100) {
		t.Errorf("a map shows the field at %v, want the whole picture", plan)
	}
	block := blotOf(testbed.PreviewOf(t, markedField, "view: block"), 1).bounds
	if !block.In(image.Rect(1, 1, 99, 99)) || block.Dx() < 80 {
		t.Errorf("a block shows the field at %v, want it to fit just inside the picture", block)
	}
	m := testbed.PreviewOf(t, markedField, "view: landscape")
	within := blotOf(m, 1).bounds
	if within.Dx() != 100 || within.Max.Y != 100 || within.Min.Y < 5 {
		t.Errorf("a landscape shows the field at %v, want it to fill the bottom of the picture", within)
	}
	testbed.WantGrowing(t, "the sky's red and blue", 1.1, 0.2, testbed.MeanOf(testbed.ChannelOf(m, 0).Row(0)), testbed.MeanOf(testbed.ChannelOf(m, 2).Row(0)))
}

// Keys: Preview.haze
func TestMeaningOfHaze(t *testing.T) {
	t.Parallel()
	airless := testbed.PreviewOf(t, markedField, "view: landscape, haze: 0")
	testbed.WantBetween(t, "the sky's blue without air", testbed.MeanOf(testbed.ChannelOf(airless, 2).Row(0)), 0, 0.02)
	// The field has no blue of its own.
	ground := testbed.Minus(testbed.ChannelOf(airless, 1), testbed.ChannelOf(airless, 2))
	veil := func(haze string) float64 {
		return testbed.MeanOf(testbed.ValuesWhere(testbed.ChannelOf(testbed.PreviewOf(t, markedField, "view: landscape, "+haze), 2), ground, 0.3, 1))
	}
	testbed.WantGrowing(t, "the blue over the field", 1.2, veil("haze: 0"), veil("haze: 0.2"), veil("haze: 0.9"))
}

// One stop makes up for ground that reflects half as much. These greys reflect ⅛, ¼ and ½ of the light.
//
// Keys: Preview.exposure
func TestMeaningOfExposure(t *testing.T) {
	t.Parallel()
	brightness := func(gray, exposure string) float64 {
		m := testbed.PreviewOf(t, testbed.LevelGround, "view: map, "+exposure, "size=9", "preview.size=8", "palette="+gray)
		return testbed.MeanOf(testbed.ChannelOf(m, 1).Data)
	}
	want := brightness("#898989", "")
	testbed.WantGrowing(t, "darker and lighter ground", 1.15, brightness("#636363", ""), want, brightness("#bcbcbc", ""))
	testbed.WantNear(t, "a stop up", brightness("#636363", "exposure: 1"), want, 0.01)
	testbed.WantNear(t, "a stop down", brightness("#bcbcbc", "exposure: -1"), want, 0.01)
}

// Keys: Preview.sun Sun.azimuth
func TestMeaningOfTheSunsAzimuth(t *testing.T) {
	t.Parallel()
	const cone = testbed.SquareKilometre + "layers: [{shape: radial}]\npalette: '#808080'\nmesh: {max_error: 5}"
	for _, azimuth := range []float64{0, 90, 200} {
		light := testbed.ChannelOf(testbed.PreviewOf(t, cone, fmt.Sprintf("view: map, sun: {azimuth: %g}", azimuth), "size=33"), 1)
		var east, north float64
		for i, v := range light.Data {
			east, north = east+float64(v)*(float64(i%100)-49.5), north+float64(v)*(49.5-float64(i/100))
		}
		off := math.Remainder(math.Atan2(east, north)*180/math.Pi-azimuth, 360)
		testbed.WantNear(t, fmt.Sprint("a cone's bright side, from a sun at ", azimuth), off, 0, 5)
	}
}

// The sun is in the east, so a cliff of 100 m shades 100 m / tan(altitude) of the plain to its west.
//
// Keys: Sun.altitude Preview.shadows
func TestMeaningOfShadows(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		keys, mesh string
		length     float64
	}{
		{"sun: {azimuth: 90, altitude: 45}", "{}", 100},
		{"sun: {azimuth: 90, altitude: 20}", "{}", 275},
		{"sun: {azimuth: 90, altitude: 45}", "{exaggeration: 3}", 300},
		{"sun: {azimuth: 90, altitude: 20}, shadows: false", "{}", 20}, // the cliff's own face
		{"sun: {azimuth: 270, altitude: 20}", "{}", 0},
	} {
		m := testbed.PreviewOf(t, testbed.CliffEdge, "view: map, "+c.keys, "palette=#808080", "mesh="+c.mesh)
		row := testbed.ChannelOf(m, 0).Row(50)
		shaded := testbed.ShareOf(row, func(v float32) bool { return v < 0.7*row[0] })
		testbed.WantNear(t, c.keys+" "+c.mesh, 1000*shaded, c.length, 20)
	}
}

// A pixel on the edge of a tilted square is covered in steps of 1/n².
//
// Keys: Preview.antialias
func TestMeaningOfAntialias(t *testing.T) {
	t.Parallel()
	// Shades are counted in as fine steps as rounding allows, so that too many would show.
	for n, steps := range map[int]float32{1: 4, 2: 8, 3: 9} {
		setting := fmt.Sprint("preview.antialias=", n)
		m := testbed.PreviewOf(t, testbed.LevelGround, "projection: orthographic, altitude: 90, azimuth: 160",
			"size=9", "palette=#00c000", "preview.size=48", setting)
		green, shades := testbed.Minus(testbed.ChannelOf(m, 1), testbed.ChannelOf(m, 0)), map[int]bool{}
		for _, v := range green.Data {
			shades[int(steps*v/green.At(24, 24)+0.5)] = true
		}
		testbed.WantNear(t, "the shades with "+setting, len(shades), float64(n*n+1), 0)
	}
}

// The sun is overhead, so nothing casts a shadow, but the bottom of a funnel sees little of the blue sky.
func TestShadowsDarkenHollows(t *testing.T) {
	t.Parallel()
	const funnel = testbed.SquareKilometre + "layers: [{shape: radial, invert: true}]\npalette: '#606060'"
	bottom := func(shadows string) float64 {
		m := testbed.PreviewOf(t, funnel, "view: map, sun: {altitude: 90}, "+shadows, "size=33", "elevation=[0, 600]")
		return testbed.MeanOf(testbed.ChannelOf(m, 2).Crop(image.Rect(40, 40, 60, 60)).Data)
	}
	testbed.WantGrowing(t, "the blue with shadows and without", 1.05, bottom("shadows: true"), bottom("shadows: false"))
}

// A ramp is seen from the south. Its west half is under the sea, if the palette has a shore.
func TestAPreviewShowsTheSeasSurfaceAndTheExaggeration(t *testing.T) {
	t.Parallel()
	const camera = "projection: orthographic, azimuth: 180, altitude: 30"
	ramp := func(overrides ...string) image.Image {
		return testbed.PreviewOf(t, testbed.EastwardRamp, camera, append(overrides, "size=33")...)
	}
	// rise returns how many pixels the far edge climbs over a quarter of the picture.
	rise := func(m image.Image) int {
		blue := testbed.Minus(testbed.ChannelOf(m, 2), testbed.ChannelOf(m, 1))
		edge := func(x int) int {
			column := testbed.GridOf(image.Pt(1, 100), func(_, y int) float32 { return blue.At(x, y) })
			return slices.IndexFunc(column.Data, func(v float32) bool { return v > 0.2 })
		}
		return edge(15) - edge(40)
	}
	tall := ramp(testbed.BlueWater, "elevation=[0, 400]", "sea_level=200")
	testbed.WantNear(t, "the sea's surface", rise(tall), 0, 0)
	dry := ramp("palette=#0000ff", "elevation=[0, 400]", "sea_level=200")
	testbed.WantNear(t, "the ground, without a shore", rise(dry), 25*0.4*math.Cos(testbed.ToRadians(30)), 1)
	exaggerated := ramp(testbed.BlueWater, "sea_level=50", "mesh.exaggeration=4")
	testbed.WantNear(t, "a quarter of the height, exaggerated four times", testbed.PictureChange(exaggerated, tall, 0), 0, 0.5)
}

// Hills stand between a low camera and the red disc, wherever that lies.
func TestFocusHoldsAtLowAngles(t *testing.T) {
	t.Parallel()
	const hills = "{shape: radial, center: [%d, %d], radius: 160, weight: 0.45, blend: max}"
	for _, at := range [][2]int{{700, 400}, {150, 120}, {500, 850}} {
		place := fmt.Sprintf("[%d, %d]", at[0], at[1])
		land := []string{
			"elevation=[0, 300]", "size=65", "mesh.max_error=1", "palette=#00c000",
			"layers=[" + fmt.Sprintf(hills, at[0]+120, at[1]+200) + ", " +
				fmt.Sprintf(hills, at[0]-200, at[1]-100) + "]",
			"surfaces=[{name: disc, palette: '#c00000', variation: 0, mask: {area: " +
				squareAround(at, 25) + ", radius: 5}}]",
		}
		for _, keys := range []string{
			"altitude: 1, zoom: 8", "altitude: 1, zoom: 8, azimuth: 300", "altitude: 5, zoom: 4",
		} {
			m := testbed.PreviewOf(t, markedField, "view: landscape, haze: 0, shadows: false, focus: "+place+", "+keys, land...)
			disc := blotOf(m, 0)
			testbed.WantNear(t, place+", "+keys+", the disc from mid-picture", math.Hypot(disc.x-50, disc.y-50), 0, 5)
		}
	}
}

func squareAround(at [2]int, half int) string {
	west, north, east, south := at[0]-half, at[1]-half, at[0]+half, at[1]+half
	return fmt.Sprintf("[[%d, %d], [%d, %[2]d], [%[3]d, %d], [%[1]d, %[4]d]]", west, north, east, south)
}

// The player looks at the disc's middle. A picture of 100 pixels has 77 to a radian there.
//
// Keys: Preview.position Preview.eye
func TestMeaningOfAPlayersPlace(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ east, south, eye float64 }{{300, 400, 100}, {700, 1000, 100}, {300, 400, 200}} {
		keys := fmt.Sprintf("position: [%g, %g], eye: %g", c.east, c.south, c.eye)
		disc := blotOf(testbed.PreviewOf(t, markedField, "view: ground, haze: 0, focus: [700, 400], "+keys), 0)
		away := math.Hypot(700-c.east, 400-c.south)
		testbed.WantNear(t, keys+", the disc's x", disc.x, 50, 1)
		testbed.WantNear(t, keys+", its width", disc.bounds.Dx(), 77*200/math.Sqrt(away*away+c.eye*c.eye-100*100), 3)
		angle := math.Atan(c.eye/(away-100)) - math.Atan(c.eye/(away+100))
		testbed.WantNear(t, keys+", its height", disc.bounds.Dy(), 77*angle, 1.5)
	}
}

// Keys: Preview.altitude
func TestOnlyAPlayerLooksLevelOrUp(t *testing.T) {
	t.Parallel()
	// A picture of 100 pixels has 77 to a radian, so 20° is 28 rows.
	for altitude, horizon := range map[int]int{20: 22, 0: 50, -20: 78} {
		keys := fmt.Sprint("view: ground, haze: 0, position: [100, 900], focus: [120, 900], altitude: ", altitude)
		testbed.WantNear(t, keys, blotOf(testbed.PreviewOf(t, markedField, keys), 1).bounds.Min.Y, float64(horizon), 2)
	}
	_, err := testbed.PieceOf(t, markedField, "preview={view: block, altitude: -5}").Preview(t.Context())
	if err == nil || !strings.Contains(err.Error(), "preview.altitude") {
		t.Errorf("a block seen from below gives %v", err)
	}
}

func TestAnAutomaticViewpointIsPrintedAsKeysThatKeepIt(t *testing.T) {
	t.Parallel()
	const hills = "extent: 1500\nelevation: [0, 200]\nlayers: [{noise: perlin, scale: 600}]\n"
	draw := func(overrides ...string) (keys string, picture []byte) {
		path := filepath.Join(t.TempDir(), "view.png")
		terrain := testbed.Open(t, hills, append(overrides, "preview.view=ground", "preview.size=16")...)
		_, keys, _ = strings.Cut(fixture.Must(terrain.WritePreview(t.Context(), path))[0].About, ", from ")
		return keys, fixture.Must(os.ReadFile(path))
	}
	keys, picture := draw("size=65")
	if other, _ := draw("size=200", "preview.sun.azimuth=40"); other != keys || !strings.HasPrefix(keys, "{position: [") {
		t.Errorf("the viewpoint is %q, and with another size and sun %q", keys, other)
	}
	if again, kept := draw("size=65", "preview="+keys); again != "" || !slices.Equal(kept, picture) {
		t.Errorf("%s gives another picture, or prints %q", keys, again)
	}
}

func TestAPositionOffTheMapNamesItsKey(t *testing.T) {
	t.Parallel()
	_, err := testbed.PieceOf(t, markedField, "preview={view: ground, position: [500, 1200]}").Preview(t.Context())
	if err == nil || !strings.Contains(err.Error(), "preview.position") ||
		!strings.Contains(err.Error(), "[1000, 1000]") {
		t.Errorf("got %v", err)
	}
}

func TestAPreviewDrawsTheScatterWhereItStands(t *testing.T) {
	t.Parallel()
	const pines = "scatter=[{name: pine, spacing: 25, size: [60, 70], clumps: 0, mask: {area: %s, radius: 1}}]"
	for _, view := range []string{"map", "block, projection: orthographic, altitude: 90, azimuth: 180"} {
		m := testbed.PreviewOf(t, markedField, "shadows: false, exposure: 2, view: "+view, "palette=#600000",
			fmt.Sprintf(pines, squareAround([2]int{250, 700}, 100)))
		green := testbed.Minus(testbed.ChannelOf(m, 1), testbed.ChannelOf(m, 0))
		isGreen := func(v float32) bool { return v > 0.1 }
		wood := green.Crop(image.Rect(20, 62, 33, 76))
		testbed.WantBetween(t, view+", trees in the wood", testbed.ShareOf(wood.Data, isGreen), 0.2, 1)
		testbed.WantNear(t, view+", and north of it", testbed.ShareOf(green.Crop(image.Rect(0, 0, 100, 50)).Data, isGreen), 0, 0)
	}
}
