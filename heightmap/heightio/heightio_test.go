package heightio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
)

func writable() (formats []Format) {
	for _, c := range codecs {
		if c.encode != nil {
			formats = append(formats, c.format)
		}
	}
	return formats
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sizes := []image.Point{{2, 2}, {2, 301}, {301, 2}, {3, 7}, {400, 390}, {heightmap.MaxSide, 2}, {2, heightmap.MaxSide}}
	for _, size := range sizes {
		g := lopsided(size, 0)
		g.Rect = g.Rect.Add(image.Pt(random.IntN(99)-50, random.IntN(99)-50))
		g.Cell = math.Ldexp(1+random.Float64(), random.IntN(20)-10)
		for i := range g.Data {
			g.Data[i] -= 400 + random.Float32()
		}
		lo, hi := g.Range()
		halfStep := float64(hi-lo)/65535/2 + 1e-4
		for _, f := range writable() {
			t.Run(fmt.Sprint(f, size), func(t *testing.T) {
				headerless := f == R16 || f == R32
				file := encode(t, g, f, EncodeOptions{Origin: [2]float64{12, 47}, SouthFirst: !headerless && size.Y%2 == 1})
				o := DecodeOptions{Format: f, Size: size}
				if f == TerrainRGB {
					o = DecodeOptions{Name: "says so itself.PNG"}
				}
				got, info := decode(t, file, o)
				if f == R16 {
					got = mapped(got, func(v float32) float32 { return float32(float64(lo) + float64(v)*float64(hi-lo)) })
				}
				wantHeights(t, got, g, map[Format]float64{PNG: halfStep, R16: halfStep + 1e-4, TerrainRGB: 0.0502}[f])
				wantNote(t, info, "")
				if info.Format != f || info.Metres != (f != R16) || info.HasCell == headerless || info.HasCell && got.Cell != g.Cell {
					t.Errorf("got %+v on cells of %v, from cells of %v", info, got.Cell, g.Cell)
				}
			})
		}
	}
}

// Heights that a reader could take for nodata, or for shares of the full range.
func TestAwkwardHeightsRoundTrip(t *testing.T) {
	for _, heights := range [][]float32{{0, 0, 0, 0}, {7, 7, 7, 7}, {0, 0.5, 0.25, 1}, {-9999, 5, 6, 7}, {-10000, 5, 6, 7}} {
		g := &heightmap.Grid{Rect: image.Rect(0, 0, 2, 2), Cell: 0.01, Data: heights}
		for _, f := range []Format{PNG, R32, EXR, TIFF, ASC, TerrainRGB} {
			got, info := decode(t, encode(t, g, f, EncodeOptions{}), DecodeOptions{Format: f})
			wantHeights(t, got, g, 0.08)
			if !info.Metres || info.Filled != 0 {
				t.Errorf("%v: got %+v", heights, info)
			}
		}
	}
}

// levelsOf reads a 16-bit file without this package's decoders.
func levelsOf(t *testing.T, file []byte, f Format) []uint16 {
	t.Helper()
	var order binary.ByteOrder = binary.LittleEndian
	if f == PNG {
		img, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		file, order = img.(*image.Gray16).Pix, binary.BigEndian
	}
	levels := make([]uint16, len(file)/2)
	if _, err := binary.Decode(file, order, levels); err != nil {
		t.Fatal(err)
	}
	return levels
}

func TestLevelsAndRowOrder(t *testing.T) {
	g := &heightmap.Grid{Rect: image.Rect(4, 4, 7, 6), Cell: 1, Data: []float32{-100, 0, 100, 200, 300, 400}}
	for _, test := range []struct {
		o    EncodeOptions
		want []uint16
	}{
		{EncodeOptions{}, []uint16{0, 13107, 26214, 39321, 52428, 65535}},
		{EncodeOptions{SouthFirst: true}, []uint16{39321, 52428, 65535, 0, 13107, 26214}},
		{EncodeOptions{Range: [2]float32{-32768, 32767}}, []uint16{32668, 32768, 32868, 32968, 33068, 33168}},
	} {
		for _, f := range []Format{PNG, R16} {
			if got := levelsOf(t, encode(t, g, f, test.o), f); !slices.Equal(got, test.want) {
				t.Errorf("%s with %+v holds %v, want %v", f, test.o, got, test.want)
			}
		}
	}
	got := encode(t, g, R32, EncodeOptions{SouthFirst: true})
	if want := appendLittle(nil, []float32{200, 300, 400, -100, 0, 100}); !bytes.Equal(got, want) {
		t.Errorf("r32 holds %x, want %x", got, want)
	}
}

func TestEncodeRefusesBeforeWriting(t *testing.T) {
	refuse := func(f Format, o EncodeOptions, change func(*heightmap.Grid), part string) {
		t.Helper()
		g := lopsided(small, 1)
		change(g)
		var file bytes.Buffer
		wantError(t, Encode(&file, g, f, o), part)
		if file.Len() > 0 {
			t.Errorf("%s: wrote %d bytes before %q", f, file.Len(), part)
		}
	}
	set := func(v float64) func(*heightmap.Grid) { return func(g *heightmap.Grid) { g.Set(40, 3, float32(v)) } }
	for _, f := range writable() {
		refuse(f, EncodeOptions{}, set(math.NaN()), "column 40, row 3 is NaN")
		refuse(f, EncodeOptions{}, set(math.Inf(-1)), "column 40, row 3 is -Inf")
		refuse(f, EncodeOptions{}, func(g *heightmap.Grid) { g.Cell = 0 }, "cell size")
		refuse(f, EncodeOptions{}, func(g *heightmap.Grid) { *g = heightmap.Grid{} }, "no samples")
		refuse(f, EncodeOptions{Origin: [2]float64{math.NaN()}}, set(0), "origin")
	}
	refuse(PNG, EncodeOptions{Range: [2]float32{0, 2000}}, set(2000.01), "outside the file's range")
	refuse(R16, EncodeOptions{Range: [2]float32{0, 2000}}, set(-0.01), "outside the file's range")
	refuse(R16, EncodeOptions{Range: [2]float32{2000, 0}}, set(0), "not a range")
	refuse(TerrainRGB, EncodeOptions{}, set(-10001), "outside the file's range")
	refuse(HGT, EncodeOptions{}, set(0), "read but not written")
	refuse("gif", EncodeOptions{}, set(0), "unknown height format")
}

var errDisk = errors.New("disk full")

// A smallDisk is a writer that fails after that many bytes.
type smallDisk int

func (d *smallDisk) Write(p []byte) (int, error) {
	if *d -= smallDisk(len(p)); *d < 0 {
		return 0, errDisk
	}
	return len(p), nil
}

func TestWriteErrorsAreReported(t *testing.T) {
	g := lopsided(small, 0)
	for _, f := range writable() {
		size := len(encode(t, g, f, EncodeOptions{}))
		for _, room := range []int{0, size / 2, size - 1} {
			if err := Encode(new(smallDisk(room)), g, f, EncodeOptions{}); !errors.Is(err, errDisk) {
				t.Errorf("%s with room for %d of %d bytes: %v", f, room, size, err)
			}
		}
	}
}

func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestFloatFormatsDoNotCopyTheGrid(t *testing.T) {
	g := heightmap.New(image.Rect(0, 0, 1024, 1024), 1)
	for _, f := range []Format{R32, EXR, TIFF} {
		var err error
		if n := allocatedBy(func() { err = Encode(io.Discard, g, f, EncodeOptions{}) }); err != nil || littleEndianHost && n > 256<<10 {
			t.Errorf("%s: allocated %d bytes, error %v", f, n, err)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for name, want := range map[string]Format{"a.PNG": PNG, "b.tar/c.Raw": R16, "d.tiff": TIFF, "e.JPG": JPEG, "png": "", "f.yaml": "", "": ""} {
		if got, ok := FormatOf(name); got != want || ok != (want != "") {
			t.Errorf("FormatOf(%q) = %q, %t, want %q", name, got, ok, want)
		}
	}
	read, write := Extensions()
	if !slices.Contains(read, ".hgt") || slices.Contains(write, ".hgt") || !slices.Contains(write, ".raw") {
		t.Errorf("read %v, write %v", read, write)
	}
}

func TestManualListsEveryFormat(t *testing.T) {
	manual := string(readFile(t, "../../docs/formats.md"))
	for _, f := range Formats() {
		c, _ := codecOf(f)
		for _, name := range append([]string{string(c.format)}, c.extensions...) {
			if !strings.Contains(manual, "`"+name+"`") {
				t.Errorf("the manual lacks %s", name)
			}
		}
	}
}
