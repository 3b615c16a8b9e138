package palette_test

import (
	"fmt"
	"image/color"
	"log"
	"math"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/palette"
)

var red, blue, white, black = color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 0, 255, 255}, color.NRGBA{255, 255, 255, 255}, color.NRGBA{0, 0, 0, 255}

func gap(a, b color.NRGBA) int {
	d := func(x, y uint8) int { return int(max(x, y) - min(x, y)) }
	return max(d(a.R, b.R), d(a.G, b.G), d(a.B, b.B), d(a.A, b.A))
}

func TestSpacesBlendInTheirOwnWay(t *testing.T) {
	for space, middle := range map[palette.Space]uint8{palette.RGB: 128, palette.LinearRGB: 188, palette.Lab: 119, palette.HCL: 119, palette.OkLab: 99} {
		table := fixture.Must(palette.Ramp{Space: space}.Spread(black, white).Table())
		if got := table.At(0.5); gap(got, color.NRGBA{middle, middle, middle, 255}) > 1 || table.At(-1) != black || table.At(1) != white {
			t.Errorf("%s: %v, %v, %v", space, table.At(0), got, table.At(1))
		}
		// A colour that left the gamut would wrap around.
		vivid := fixture.Must(palette.Ramp{Space: space}.Spread(red, color.NRGBA{0, 255, 0, 255}, blue).Table())
		for i := range 2000 {
			if d := gap(vivid.At(float32(i)/2000), vivid.At(float32(i+1)/2000)); d > 24 {
				t.Fatalf("%s jumps by %d at %d", space, d, i)
			}
		}
	}
}

func TestHardAlphaAndReversedRamps(t *testing.T) {
	hard := fixture.Must(palette.Ramp{Hard: true}.Spread(red, white, blue).Table())
	if hard.At(0.33) != red || hard.At(0.34) != white || hard.At(0.7) != blue {
		t.Error("a hard ramp blends")
	}
	if c := fixture.Must(palette.Ramp{}.Spread(color.NRGBA{}, red).Table()).At(0.5); gap(c, color.NRGBA{255, 0, 0, 128}) > 1 {
		t.Errorf("fading from clear gives %v", c)
	}
	for _, name := range palette.Names() {
		forth, back := fixture.Must(fixture.Must(palette.Named(name)).Ramp.Table()), fixture.Must(fixture.Must(palette.Named(name+"_r")).Ramp.Table())
		for _, at := range []float32{0, 0.07, 0.45, 0.93, 1} {
			if gap(forth.At(at), back.At(1-at)) > 2 {
				t.Errorf("%s at %g is %v, and its reverse %v", name, at, forth.At(at), back.At(1-at))
			}
		}
	}
	for _, bad := range []palette.Ramp{{}, {Space: "cmyk", Stops: []palette.Stop{{0, red}}}, {Stops: []palette.Stop{{1, red}, {0, red}}}} {
		if _, err := bad.Table(); err == nil {
			t.Errorf("%v was taken", bad)
		}
	}
}

func TestTheShoreLiesAtSeaLevel(t *testing.T) {
	p := palette.Palette{Shore: new(0.5), Ramp: palette.Ramp{Hard: true}.Spread(blue, red)}
	g := fixture.Grid(101, 2, 1, func(east, _ float64) float64 { return 10 * east })
	for _, sea := range []float64{15, 875} {
		m := fixture.Must(fixture.Must(palette.NewPainter(p, palette.Options{Highest: 1000, SeaLevel: sea})).Color(t.Context(), palette.Ground{Height: g}))
		if x := int(sea / 10); m.At(x, 0) != blue || m.At(x+1, 0) != red {
			t.Errorf("with the sea at %g m, the shore is %v, %v", sea, m.At(x, 0), m.At(x+1, 0))
		}
	}
}

func TestSurfacesLieWhereTheirRulesSay(t *testing.T) {
	// A plain at 100 m, a cliff, and a plateau at 2900 m.
	g := fixture.Grid(300, 200, 10, func(east, _ float64) float64 { return math.Min(math.Max(3*(east-1000), 100), 2900) })
	share := func(splat []uint8, x, channel int) (mean float64) {
		for y := range 200 {
			mean += float64(splat[4*(y*300+x)+channel]) / 255 / 200
		}
		return mean
	}
	for _, name := range palette.Names() {
		painter := fixture.Must(palette.NewPainter(fixture.Must(palette.Named(name)), palette.Options{Highest: 3000}))
		splat := fixture.Must(painter.Splat(t.Context(), palette.Ground{Height: g, Flow: heightmap.New(g.Rect, 10)})).Pix
		for p := splat; len(p) > 0; p = p[4:] {
			if int(p[0])+int(p[1])+int(p[2])+int(p[3]) != 255 {
				t.Fatalf("%s has weights of %v", name, p[:4])
			}
		}
		if soil, rock, snow := share(splat, 50, 0), share(splat, 150, 1), share(splat, 250, 2); name == "alpine" && min(soil, rock, snow) < 0.9 {
			t.Errorf("soil covers %.2f of the plain, rock %.2f of the cliff and snow %.2f of the plateau", soil, rock, snow)
		}
	}
}

func TestSnowLinesAreNotContours(t *testing.T) {
	g := fixture.Grid(300, 300, 20, func(east, _ float64) float64 { return east / 2 })
	painter := fixture.Must(palette.NewPainter(fixture.Must(palette.Named("alpine")), palette.Options{Highest: 3000}))
	splat, lines := fixture.Must(painter.Splat(t.Context(), palette.Ground{Height: g})), map[int]bool{}
	for y := range 300 {
		x := 0
		for x < 299 && splat.NRGBAAt(x, y).B < 128 {
			x++
		}
		lines[x] = true
	}
	if len(lines) < 20 {
		t.Errorf("the snow begins at only %d different heights", len(lines))
	}
}

func Example() {
	table, err := palette.Ramp{Space: palette.LinearRGB}.Spread(color.NRGBA{255, 0, 0, 255}, color.NRGBA{0, 0, 255, 255}).Table()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.At(0.5))
	// Output: {187 0 188 255}
}
