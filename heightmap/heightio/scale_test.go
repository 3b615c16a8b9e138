package heightio

import (
	"bytes"
	"encoding/binary"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/crs"
)

// The expected lengths of a degree are the published values for WGS 84.
func TestDegreesInMetres(t *testing.T) {
	for latitude, want := range map[float64][2]float64{0: {111320, 110574}, 45: {78847, 111132}, -60: {55800, 111412}} {
		x, y := crs.WGS84.Degree(latitude)
		wantNear(t, "a degree of longitude", x, want[0], 1)
		wantNear(t, "a degree of latitude", y, want[1], 1)
	}
}

func TestHGT(t *testing.T) {
	const side = 121
	g := lopsided(image.Pt(side, side), 1)
	samples := make([]int16, len(g.Data))
	for i, v := range g.Data {
		samples[i] = int16(v) - 400
	}
	samples[5000] = math.MinInt16
	file, _ := binary.Append(nil, binary.BigEndian, samples)
	for name, width := range map[string]float64{"N47E020.hgt": 75345, "S01E000/s48w071.SRTMGL3.HGT": 75345, "N59E010.hgt": 56639, "tile.hgt": 111320} {
		got, info := decode(t, file, DecodeOptions{Name: name})
		x, y := got.Extent()
		wantNear(t, name+": the width", x, width, got.Cell/2)
		wantNear(t, name+": the depth", y, 111000, 700)
		if want := corners(mapped(g, func(v float32) float32 { return v - 400 })); corners(got) != want || info.Filled != 1 || !info.Metres {
			t.Errorf("%s: corners %v, want %v; %+v", name, corners(got), want, info)
		}
	}
}

func corners(g *heightmap.Grid) [4]float32 {
	east, south := g.Rect.Dx()-1, g.Rect.Dy()-1
	return [4]float32{g.At(0, 0), g.At(east, 0), g.At(0, south), g.At(east, south)}
}

// Stripes in a hillshade are slopes that resampling has made uneven.
func TestResamplingKeepsAPlane(t *testing.T) {
	plane := func(size image.Point) *raster {
		m := newRaster(image.Rectangle{Max: size}, Info{})
		for i := range m.Data {
			m.Data[i] = 500*float32(i%size.X)/float32(size.X-1) - 300*float32(i/size.X)/float32(size.Y-1)
		}
		return m
	}
	for cell, size := range map[[2]float64]image.Point{{21, 30}: {71, 61}, {30, 11}: {101, 23}, {1e-3, 30}: {2, 61}, {30, 29.99}: {101, 61}} {
		m := plane(image.Pt(101, 61))
		m.setCell(cell[0], cell[1])
		m.makeSquare()
		wantHeights(t, m.Grid, plane(size).Grid, 1e-3)
		wantNear(t, "the cell", m.Cell, 30, 0)
	}
}

func TestOrientation(t *testing.T) {
	for _, test := range []struct {
		tags map[uint16]any
		want []float32
	}{
		{map[uint16]any{tagPixelScale: []float64{5, -5}}, []float32{30, 40, 10, 20}},
		{map[uint16]any{tagTransformation: matrix(5, 0, 0, -5)}, four},
		{map[uint16]any{tagTransformation: matrix(5, 0, 0, 5)}, []float32{30, 40, 10, 20}},
		{map[uint16]any{tagTransformation: matrix(-5, 0, 0, -5)}, []float32{20, 10, 40, 30}},
		{map[uint16]any{tagTransformation: matrix(-5, 0, 0, 5)}, []float32{40, 30, 20, 10}},
		{map[uint16]any{tagTransformation: matrix(0, 5, 5, 0)}, []float32{20, 40, 10, 30}},
		{map[uint16]any{tagTransformation: matrix(4, 3, 3, -4)}, four},
		{map[uint16]any{tagOrientation: []uint16{6}}, []float32{30, 10, 40, 20}}, // turn clockwise to view
	} {
		g, info := decode(t, tiffWith(four, test.tags), DecodeOptions{Format: TIFF})
		if !slices.Equal(g.Data, test.want) || info.HasCell && g.Cell != 5 {
			t.Errorf("%v: got %v on cells of %v, want %v", test.tags, g.Data, g.Cell, test.want)
		}
	}

	jpg := readFile(t, "testdata", "gdal.jpg")
	exif := append([]byte("Exif\x00\x00"), tiffHeader([]entry{{tagOrientation, []uint16{8}}})...)
	stored, _ := decode(t, jpg, DecodeOptions{Format: JPEG})
	turned, _ := decode(t, slices.Concat(jpg[:2], []byte{0xff, 0xe1, 0, byte(2 + len(exif))}, exif, jpg[2:]), DecodeOptions{Format: JPEG})
	if c := corners(stored); corners(turned) != [4]float32{c[1], c[3], c[0], c[2]} || turned.Rect.Dx() != small.Y {
		t.Errorf("corners %v became %v, want them turned anticlockwise", c, corners(turned))
	}
}

// matrix maps a column and a row to east = a×column + b×row, north = c×column + d×row.
func matrix(a, b, c, d float64) []float64 { return []float64{0: a, 1: b, 4: c, 5: d, 15: 1} }

func TestFloatsFromZeroToOneAreNotMetres(t *testing.T) {
	shares := []float32{0, 0.25, 0.5, 1}
	exr := encode(t, &heightmap.Grid{Rect: image.Rect(0, 0, 2, 2), Cell: 1, Data: shares}, EXR, EncodeOptions{})
	for f, file := range map[Format][]byte{TIFF: tiffWith(shares, nil), EXR: bytes.Replace(exr, []byte(scaleKey), []byte("comment"), 1)} {
		if _, info := decode(t, file, DecodeOptions{Format: f}); info.Metres || info.HasCell {
			t.Errorf("got %+v", info)
		}
	}
}

func TestResizedPictureKeepsItsExtent(t *testing.T) {
	s := newSheet(image.Pt(51, 51))
	scale{Format: PNG, Cell: 10, Width: 101}.apply(s)
	wantNear(t, "the cell", s.cell[0], 20, 0)
}

func TestBigEndianRawIsPointedOut(t *testing.T) {
	file := encode(t, lopsided(image.Pt(200, 200), 0), R16, EncodeOptions{})
	for pair := range slices.Chunk(file, 2) {
		slices.Reverse(pair)
	}
	_, info := decode(t, file, DecodeOptions{Name: "mac.raw"})
	wantNote(t, info, "big-endian")
}

func TestNodataNeverShows(t *testing.T) {
	const lowest = -math.MaxFloat32
	holed := func(v float32) []float32 { return []float32{10, v, 30, 40} }
	declared := func(text string) map[uint16]any { return map[uint16]any{tagGDALNodataValue: text} }
	for name, file := range map[string][]byte{
		"nan.r32":        appendLittle(nil, holed(void)),
		"infinite.r32":   appendLittle(nil, holed(float32(math.Inf(1)))),
		"declared.tif":   tiffWith(holed(-0.1), declared("-0.1")),
		"rounded.tif":    tiffWith(holed(lowest), declared("-3.40282e+38")),
		"undeclared.tif": tiffWith(holed(-32768), nil),
		"scaled.tif":     tiffWith([]float32{20, lowest, 60, 80}, map[uint16]any{tagGDALMetadata: `<M><Item sample="0" role="scale">0.5</Item></M>`}),
		"declared.asc":   []byte("ncols 2 nrows 2 cellsize 1 nodata_value 0 10 0.0 30 40"),
		"undeclared.asc": []byte("ncols 2 nrows 2 cellsize 1 10 -9999 30 40"),
		"word.asc":       []byte("ncols 2 nrows 2 cellsize 1 nodata_value nan 10 -nan 30 40"),
	} {
		g, info := decode(t, file, DecodeOptions{Name: name})
		if !(math.Abs(float64(g.Data[1])-25) < 1e-3) || info.Filled != 1 {
			t.Errorf("%s: got %v and %+v", name, g.Data, info)
		}
	}
}

func TestFillRestoresASlope(t *testing.T) {
	want := heightmap.New(image.Rect(0, 0, 301, 250), 1)
	for i := range want.Data {
		want.Data[i] = float32(2*(i%301) - i/301)
	}
	g, holes := want.Clone(), 0
	for i := range g.Data {
		if x, y := i%301-140, i/301-120; x*x+y*y < 100*100 {
			g.Data[i] = void
			holes++
		}
	}
	if filled := fillVoids(g); filled != holes {
		t.Errorf("filled %d of %d", filled, holes)
	}
	wantHeights(t, g, want, 4.5) // 1% of the rise across the hole
}

func TestFillKeepsDataAndRange(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		want := lopsided(image.Pt(2+random.IntN(50), 2+random.IntN(50)), 0)
		share := random.Float64() * 1.2
		holed := mapped(want, func(v float32) float32 { return map[bool]float32{true: void, false: v}[random.Float64() < share] })
		holed.Data[random.IntN(len(holed.Data))] = 500
		lo, hi := (&raster{Grid: holed}).validRange(-math.MaxFloat32, math.MaxFloat32)
		g := holed.Clone()
		fillVoids(g)
		for i, v := range g.Data {
			if !(v >= lo && v <= hi) || !isVoid(holed.Data[i]) && v != holed.Data[i] {
				t.Fatalf("%s went from %v to %v, in data from %v to %v", sampleName(g, i), holed.Data[i], v, lo, hi)
			}
		}
	}
}

func TestFirstVoid(t *testing.T) {
	for i := range 21 {
		for _, v := range []float32{void, -void, float32(math.Inf(-1)), 0x1p100, -math.MaxFloat32} {
			samples := slices.Repeat([]float32{-0x1.fffffep99, 0, 1e-40}, 7)
			if got := firstVoid(samples); got != -1 {
				t.Fatalf("found a void at %d", got)
			}
			if samples[i] = v; firstVoid(samples) != i {
				t.Errorf("%v at %d was found at %d", v, i, firstVoid(samples))
			}
		}
	}
}
