package material

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
)

func pngFile(m image.Image) *fstest.MapFile {
	var data bytes.Buffer
	if err := (File{Picture: m}).Write(&data); err != nil {
		panic(err)
	}
	return &fstest.MapFile{Data: data.Bytes()}
}

func folderOf(s *Set) fstest.MapFS {
	return fstest.MapFS{"c.png": pngFile(s.Color), "n.png": pngFile(s.Normal), "h.png": pngFile(s.Height), "r.png": pngFile(s.Roughness)}
}

func load(t *testing.T, files fstest.MapFS, p Pictures, size int, wantNotes ...string) *Set {
	t.Helper()
	s, notes, err := Load(t.Context(), files, p, size)
	fixture.OK(t, err)
	if !slices.EqualFunc(notes, wantNotes, strings.Contains) {
		t.Errorf("the notes are %q, want %q", notes, wantNotes)
	}
	return s
}

func TestWrittenMaterialsLoadAsTheyWere(t *testing.T) {
	eachMaterial(t, func(t *testing.T, s *Set) {
		got := load(t, folderOf(s), Pictures{s.Name, "c.png", "n.png", "h.png", "r.png", s.Tile}, MinSize)
		if !bytes.Equal(got.Color.Pix, s.Color.Pix) || !bytes.Equal(got.Roughness.Pix, s.Roughness.Pix) {
			t.Error("its colour or roughness has changed")
		}
		wantMean(t, s.Color, got.Mean)
		for _, pair := range [][2]image.Image{{got.Normal, s.Normal}, {got.Height, s.Height}} {
			if r := correlation(shrunk(pair[0], MinSize), shrunk(pair[1], MinSize)); r < 0.995 {
				t.Errorf("its %T correlates by %.3f", pair[0], r)
			}
		}
		if math.Abs(got.Relief/s.Relief-1) > 0.05 {
			t.Errorf("its relief is %g m, want %g", got.Relief, s.Relief)
		}
	})
}

// deviation returns the mean distance of heights from their mean, in metres.
func deviation(s *Set) float64 {
	z := shrunk(s.Height, MinSize)
	mean := z.mean()
	return float64(z.like(z.size, func(x, y int) float32 { return exact.Abs(z.get(x, y) - mean) }).mean()) * s.Relief
}

func TestMissingPicturesAreDerived(t *testing.T) {
	s := smallest()["shingle"]
	files := folderOf(s)
	for _, c := range []struct {
		given Pictures
		// The least correlations with the true heights and normals.
		height, normal float64
	}{
		{Pictures{Color: "c.png", Normal: "n.png"}, 0.95, 0.99},
		{Pictures{Color: "c.png", Height: "h.png"}, 0.99, 0.9},
		{Pictures{Color: "c.png"}, 0.3, 0.3},
	} {
		got := load(t, files, c.given, MinSize)
		height := correlation(shrunk(got.Height, MinSize), shrunk(s.Height, MinSize))
		normal := correlation(shrunk(got.Normal, MinSize), shrunk(s.Normal, MinSize))
		if !(height > c.height && normal > c.normal) {
			t.Errorf("from %+v, heights correlate by %.2f and normals by %.2f", c.given, height, normal)
		}
		if c.given.Normal != "" && math.Abs(deviation(got)/deviation(s)-1) > 0.1 {
			t.Errorf("the normals give heights that deviate by %g m, want %g", deviation(got), deviation(s))
		}
		if got.Tile != defaultTile || got.Roughness.Pix[0] != toByte(defaultRoughness) {
			t.Errorf("the tile is %g m and the roughness %d", got.Tile, got.Roughness.Pix[0])
		}
	}
}

func TestOnePixelIsLevelGroundOfItsColour(t *testing.T) {
	m := image.NewNRGBA(image.Rect(0, 0, 1, 1))
	m.SetNRGBA(0, 0, color.NRGBA{200, 100, 0, 0}) // alpha is not coverage
	s := load(t, fstest.MapFS{"c.png": pngFile(m)}, Pictures{Color: "c.png"}, oddSize)
	if !bytes.Equal(s.Color.Pix, bytes.Repeat([]byte{200, 100, 0, 255}, oddSize*oddSize)) {
		t.Errorf("the colour starts %v", s.Color.Pix[:8])
	}
	if !bytes.Equal(s.Normal.Pix, bytes.Repeat([]byte{128, 128, 255, 255}, oddSize*oddSize)) {
		t.Errorf("the normals start %v", s.Normal.Pix[:8])
	}
	wantMean(t, s.Tinted([3]float32{0.2, 0.2, 0.2}).Color, [3]float32{0.2, 0.2, 0.2})
}

func TestResamplingAveragesLight(t *testing.T) {
	stripes := image.NewGray(image.Rect(0, 0, 2*MinSize, 2*MinSize))
	for i := range stripes.Pix {
		stripes.Pix[i] = uint8(i % 2 * 255)
	}
	s := load(t, fstest.MapFS{"c.png": pngFile(stripes)}, Pictures{Color: "c.png"}, MinSize)
	const halfLight = 188
	if !bytes.Equal(s.Color.Pix, bytes.Repeat([]byte{halfLight, halfLight, halfLight, 255}, MinSize*MinSize)) {
		t.Errorf("black and white stripes become %v, want %d at the edges too", s.Color.Pix[:8], halfLight)
	}
}

func TestAJPEGOfAnotherSizeIsResampled(t *testing.T) {
	s := smallest()["leaves"]
	var data bytes.Buffer
	fixture.OK(t, jpeg.Encode(&data, s.Color, nil))
	got := load(t, fstest.MapFS{"c.jpg": {Data: data.Bytes()}}, Pictures{Color: "c.jpg"}, oddSize)
	if r := correlation(shrunk(got.Color, 64), shrunk(s.Color, 64)); got.Size() != oddSize || r < 0.99 {
		t.Errorf("it has %d pixels a side, and correlates by %.2f", got.Size(), r)
	}
}

func TestLoadNotesWhatIsSurelyNotMeant(t *testing.T) {
	s := smallest()["shingle"]
	files := folderOf(s.DirectX())
	// A cut shows only in a picture whose features are many pixels wide.
	files["cut.png"] = pngFile(smallest()["sandstone"].Color.SubImage(image.Rect(0, 0, 200, 200)))
	files["wide.png"] = pngFile(image.NewGray(image.Rect(0, 0, 40, 20)))
	load(t, files, Pictures{Color: "cut.png"}, MinSize, "cut.png does not tile")
	load(t, files, Pictures{Color: "wide.png"}, MinSize, "wide.png is 40x20")
	load(t, files, Pictures{Color: "c.png", Normal: "n.png"}, MinSize, "n.png seems to have the DirectX convention")
	load(t, files, Pictures{Color: "c.png", Normal: "h.png"}, MinSize, "h.png is not mostly blue")
}

func TestLoadRefusesBadInput(t *testing.T) {
	whole := pngFile(smallest()["sand"].Color)
	// The header claims 100,000 pixels a side, which must be refused before they are allocated.
	huge := slices.Clone(whole.Data)
	binary.BigEndian.PutUint32(huge[16:], 100_000)
	binary.BigEndian.PutUint32(huge[20:], 100_000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	files := fstest.MapFS{
		"c.png": whole, "cut.png": {Data: whole.Data[:500]}, "huge.png": {Data: huge},
		"text.png": {Data: []byte("no picture")}, "folder/a": {},
	}
	for want, p := range map[string]Pictures{
		"needs a color picture":         {Normal: "c.png"},
		"gone.png: file does not exist": {Color: "c.png", Height: "gone.png"},
		"cut.png is damaged or cut off": {Color: "cut.png"},
		"huge.png is 100000x100000":     {Color: "c.png", Roughness: "huge.png"},
		"text.png is not a PNG":         {Color: "text.png"},
		"folder is not a file":          {Color: "folder"},
		"not -1":                        {Color: "c.png", Tile: -1},
		"not NaN":                       {Color: "c.png", Tile: math.NaN()},
		"not 1e-60":                     {Color: "c.png", Tile: 1e-60},
		"not 1e+60":                     {Color: "c.png", Tile: 1e60},
	} {
		if _, _, err := Load(t.Context(), files, p, MinSize); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gave %v, want %q", p, err, want)
		}
	}
	if _, _, err := Load(t.Context(), files, Pictures{Color: "c.png"}, MaxSize+1); err == nil {
		t.Error("a size past the limit was taken")
	}
}

func BenchmarkLoad(b *testing.B) {
	const size = 1024
	files := folderOf(fixture.Must(Make(b.Context(), "dirt", size, 1)))
	for name, p := range map[string]Pictures{
		"all":     {Color: "c.png", Normal: "n.png", Height: "h.png", Roughness: "r.png"},
		"normals": {Color: "c.png", Normal: "n.png"},
		"color":   {Color: "c.png"},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, _, err := Load(b.Context(), files, p, size)
				fixture.OK(b, err)
			}
		})
	}
}
