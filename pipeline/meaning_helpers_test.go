package pipeline_test

import (
	"image"
	"image/color"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
)

const (
	// squareKilometre lacks only its layers, whose values become 0 to 100 m. Its samples are 10 m apart.
	squareKilometre = "size: 101\nextent: 1000\nelevation: [0, 100]\nnormalize: false\n"
	// eastwardRamp rises 1 m with each sample, so that its height in metres is its column.
	eastwardRamp = squareKilometre + "layers: [{shape: linear, toward: 90}]\n"
	// levelGround lies half way up the elevation.
	levelGround = squareKilometre + "layers: [{shape: linear, curve: [[0, 0.5], [1, 0.5]]}]\n"
)

// A relief gives the height at a place, all in metres.
type relief = func(east, south float64) float64

// sculpt returns a file, for use as a preset, that is a kilometre square and has samples 10 m apart.
func sculpt(t *testing.T, at relief) string {
	t.Helper()
	return importable(t, fixture.Grid(101, 101, 10, at))
}

func importable(t *testing.T, g *heightmap.Grid) string {
	t.Helper()
	return writeHeights(t, filepath.Join(t.TempDir(), "ground.tif"), g)
}

// incline returns a plane that falls toward a compass direction, and stays above the sea.
func incline(facing, degrees float64) relief {
	sin, cos := math.Sincos(toRadians(facing))
	return func(east, south float64) float64 {
		return 3000 - math.Tan(toRadians(degrees))*(east*sin-south*cos)
	}
}

func toRadians(degrees float64) float64 { return degrees * math.Pi / 180 }

func pieceOf(t *testing.T, input string, overrides ...string) *pipeline.Piece {
	t.Helper()
	land := open(t, input, overrides...)
	return fixture.Must(land.Piece(t.Context(), land.Bounds()))
}

func valuesOf(t *testing.T, p *pipeline.Piece, kind pipeline.MapKind) *heightmap.Grid {
	t.Helper()
	return fixture.Must(p.Values(t.Context(), kind))
}

func pictureOf(t *testing.T, p *pipeline.Piece, kind pipeline.MapKind) *image.NRGBA {
	t.Helper()
	return fixture.Must(p.Map(t.Context(), kind)).(*image.NRGBA)
}

// gridOf returns a grid of a function of column and row.
func gridOf(size image.Point, at func(x, y int) float32) *heightmap.Grid {
	return fixture.Grid(size.X, size.Y, 1, func(x, y float64) float64 { return float64(at(int(x), int(y))) })
}

func minus(a, b *heightmap.Grid) *heightmap.Grid {
	out := a.Clone()
	for i, z := range b.Data {
		out.Data[i] -= z
	}
	return out
}

// meanOf is NaN for no values, which every check below refuses.
func meanOf(values []float32) (mean float64) {
	for _, v := range values {
		mean += float64(v)
	}
	return mean / float64(len(values))
}

func rootMeanSquare(values []float32) float64 {
	var sum float64
	for _, v := range values {
		sum += float64(v) * float64(v)
	}
	return math.Sqrt(sum / float64(len(values)))
}

func medianOf(values []float32) float32 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func shareOf(values []float32, holds func(v float32) bool) float64 {
	count := 0
	for _, v := range values {
		if holds(v) {
			count++
		}
	}
	return float64(count) / float64(len(values))
}

// valuesWhere returns the samples of g at which those of by are from lo to hi.
func valuesWhere(g, by *heightmap.Grid, lo, hi float32) (values []float32) {
	for i, v := range by.Data {
		if v >= lo && v <= hi {
			values = append(values, g.Data[i])
		}
	}
	return values
}

// risesOf returns how much each value exceeds the one before.
func risesOf(values []float32) (rises []float32) {
	for i, v := range values[1:] {
		rises = append(rises, v-values[i])
	}
	return rises
}

// stepAcross returns the typical difference between samples that are dx columns and dy rows apart.
func stepAcross(g *heightmap.Grid, dx, dy int) float64 {
	size := g.Rect.Size().Sub(image.Pt(dx, dy))
	return rootMeanSquare(gridOf(size, func(x, y int) float32 { return g.At(x+dx, y+dy) - g.At(x, y) }).Data)
}

type quantity interface{ int | float32 | float64 }

func wantBetween[N quantity](t *testing.T, what string, got N, lo, hi float64) {
	t.Helper()
	if !(float64(got) >= lo && float64(got) <= hi) {
		t.Errorf("%s: got %v, want %.6g to %.6g", what, got, lo, hi)
	}
}

func wantNear[N quantity](t *testing.T, what string, got N, want, tolerance float64) {
	t.Helper()
	wantBetween(t, what, got, want-tolerance, want+tolerance)
}

// wantGrowing checks that each value is more than factor times the one before.
func wantGrowing(t *testing.T, what string, factor float64, values ...float64) {
	t.Helper()
	for i, v := range values[1:] {
		if !(v > factor*values[i]) {
			t.Errorf("%s: got %.4g, want each over %g times the one before", what, values, factor)
			return
		}
	}
}

// wantProfile checks evenly spaced samples of the middle row, from the west edge to the east edge.
func wantProfile(t *testing.T, what string, g *heightmap.Grid, want ...float32) {
	t.Helper()
	got := make([]float32, len(want))
	for i := range got {
		got[i] = g.At(i*(g.Rect.Dx()-1)/(len(want)-1), g.Rect.Dy()/2)
	}
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return max(a-b, b-a) < 0.01 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// wantColor allows each channel to be 2 off.
func wantColor(t *testing.T, what string, c color.Color, want [4]uint8) {
	t.Helper()
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	got := [4]uint8{n.R, n.G, n.B, n.A}
	if !slices.EqualFunc(got[:], want[:], func(a, b uint8) bool { return max(a, b)-min(a, b) <= 2 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// channelOf returns red (0), green (1), blue (2) or alpha (3), from 0 to 1.
func channelOf(m image.Image, channel int) *heightmap.Grid {
	return gridOf(m.Bounds().Size(), func(x, y int) float32 {
		c := color.NRGBAModel.Convert(m.At(x, y)).(color.NRGBA)
		return float32([4]uint8{c.R, c.G, c.B, c.A}[channel]) / 255
	})
}
