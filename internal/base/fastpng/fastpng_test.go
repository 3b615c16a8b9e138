package fastpng

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// paint fills m with slopes and grain, above a flat band and a band of pure noise.
func paint[M draw.Image](m M, opaque bool) M {
	random, r := rand.New(rand.NewPCG(1, 2)), m.Bounds()
	for y := range r.Dy() {
		for x := range r.Dx() {
			v := x*x/40 + x*y/30 + 11*y + random.IntN(300)
			switch y * 16 / r.Dy() {
			case 13, 14:
				v = 5000
			case 15:
				v = random.IntN(1 << 16)
			}
			c := color.NRGBA64{R: uint16(v), G: uint16(2 * v), B: uint16(v / 2), A: 0xffff}
			if !opaque {
				c.A = uint16(3 * v)
			}
			m.Set(r.Min.X+x, r.Min.Y+y, c)
		}
	}
	return m
}

func samples(r image.Rectangle) map[string]image.Image {
	outer := r.Inset(-2)
	return map[string]image.Image{
		"gray":         paint(image.NewGray(outer), true).SubImage(r),
		"gray16":       paint(image.NewGray16(outer), true).SubImage(r),
		"nrgba":        paint(image.NewNRGBA(outer), false).SubImage(r),
		"nrgba-opaque": paint(image.NewNRGBA(outer), true).SubImage(r),
		"rgba":         paint(image.NewRGBA(outer), false).SubImage(r),
		"rgba-opaque":  paint(image.NewRGBA(outer), true).SubImage(r),
	}
}

func encode(t testing.TB, m image.Image, text ...Text) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Encode(&file, m, text...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func standard(t testing.TB, m image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := png.Encode(&file, m); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func read(file []byte) (f *File, pixels []byte, err error) {
	if f, err = Open(bytes.NewReader(file), int64(len(file))); err == nil {
		err = f.DecodeRows(func(row []byte, _ int) { pixels = append(pixels, row...) })
	}
	return f, pixels, err
}

func TestAgreesWithImagePNG(t *testing.T) {
	bounds := []image.Rectangle{image.Rect(0, 0, 1, 1), image.Rect(3, -9, 4, 40), image.Rect(-5, 7, 14, 9)}
	if !testing.Short() { // image/png is slow under the race detector
		bounds = append(bounds, image.Rect(9, 9, 710, 400))
	}
	for _, r := range bounds {
		for name, m := range samples(r) {
			t.Run(fmt.Sprint(name, r), func(t *testing.T) {
				ours, theirs := encode(t, m), standard(t, m)
				back, err := png.Decode(bytes.NewReader(ours))
				if err != nil {
					t.Fatal(err)
				}
				if !bytes.Equal(standard(t, back), theirs) {
					t.Error("image/png reads other pixels from our file than from its own")
				}
				if r.Dx() > 100 && len(ours) > len(theirs)*110/100 {
					t.Errorf("%d bytes, and image/png needs only %d", len(ours), len(theirs))
				}
				_, fromOurs, err := read(ours)
				_, fromTheirs, theirErr := read(theirs)
				if err != nil || theirErr != nil || !bytes.Equal(fromOurs, fromTheirs) {
					t.Errorf("we read other pixels from the two files: %v, %v", err, theirErr)
				}
				if grey, ok := back.(*image.Gray16); ok && !bytes.Equal(fromOurs, grey.Pix) {
					t.Error("we read other pixels than image/png does")
				}
			})
		}
	}
}

// The hash holds on every architecture. Only a change to the filters or to the
// compression library may alter it.
func TestSameBytesEverywhere(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	images := samples(image.Rect(0, 0, 700, 500))
	for _, threads := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(threads)
		sum := sha256.Sum256(slices.Concat(encode(t, images["gray"]), encode(t, images["gray16"]), encode(t, images["nrgba"]), encode(t, images["rgba-opaque"])))
		if got, want := fmt.Sprintf("%x", sum[:8]), "eb13fd4c821256ee"; got != want {
			t.Errorf("on %d threads the hash is %s, want %s", threads, got, want)
		}
	}
}

func TestPaethMatchesTheSpecification(t *testing.T) {
	for i := 0; i < 1<<24; i += 7 {
		a, b, c := i>>16, i>>8&255, i&255
		want := slices.MinFunc([]int{a, b, c}, func(x, y int) int { return abs(a+b-c-x) - abs(a+b-c-y) })
		one, eight := paeth(byte(a), byte(b), byte(c)), paeth8(uint64(a)*lowBits, uint64(b)*lowBits, uint64(c)*lowBits)
		if int(one) != want || eight != uint64(want)*lowBits {
			t.Fatalf("paeth(%d, %d, %d) = %d and %x, want %d", a, b, c, one, eight, want)
		}
	}
}

func TestText(t *testing.T) {
	m, text := image.NewGray(image.Rect(0, 0, 2, 2)), []Text{{"Title", "Hills"}, {"Empty", ""}}
	if f, _, err := read(encode(t, m, text...)); err != nil || !slices.Equal(f.Text, text) {
		t.Errorf("got %v, %v", f, err)
	}
	if Encode(io.Discard, m, Text{"", "no key"}) == nil || Encode(io.Discard, &image.Gray{}) == nil {
		t.Error("text without a key, or an empty image, was accepted")
	}
}

type failingWriter struct{ writes int }

var errFull = errors.New("full")

func (w *failingWriter) Write(p []byte) (int, error) {
	if w.writes--; w.writes < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestWriteErrorStopsAllWorkers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	m := image.NewGray(image.Rect(0, 0, 1024, 5*blockSize/1024))
	for writes := range 1 + 5 + 1 {
		if err := Encode(&failingWriter{writes}, m); !errors.Is(err, errFull) {
			t.Errorf("after %d writes: %v", writes, err)
		}
	}
}

func BenchmarkEncode(b *testing.B) {
	images := samples(image.Rect(0, 0, 1025, 1025))
	for _, name := range []string{"gray16", "rgba-opaque"} {
		for _, encoder := range []struct {
			name   string
			encode func(testing.TB, image.Image) []byte
		}{{"fast", func(t testing.TB, m image.Image) []byte { return encode(t, m) }}, {"standard", standard}} {
			b.Run(name+"/"+encoder.name, func(b *testing.B) {
				var file []byte
				for b.Loop() {
					file = encoder.encode(b, images[name])
				}
				b.ReportMetric(float64(len(file)), "bytes")
			})
		}
	}
}
