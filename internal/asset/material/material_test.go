package material

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
)

// oddSize is no power of two, and no whole number of bands.
const oddSize = 333

var smallest = sync.OnceValue(func() map[string]*Set {
	sets := map[string]*Set{}
	for _, name := range Names() {
		sets[name] = fixture.Must(Make(context.Background(), name, MinSize, 1))
	}
	return sets
})

func eachMaterial(t *testing.T, test func(t *testing.T, s *Set)) {
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) { test(t, smallest()[name]) })
	}
}

// shrunk returns the green of a picture, from 0 to 1, filtered to a size.
func shrunk(m image.Image, size int) *field {
	pixel := pixelReader(m)
	return fixture.Must(resample(context.Background(), m.Bounds(), size, 1, func(x, y int) rgb {
		return rgb{g: shares(pixel(x, y).G)}
	}))[1]
}

func correlation(a, b *field) float64 {
	meanA, meanB := a.mean(), b.mean()
	var ab, aa, bb float64
	for i := range a.values {
		da, db := float64(a.values[i]-meanA), float64(b.values[i]-meanB)
		ab, aa, bb = ab+da*db, aa+da*da, bb+db*db
	}
	return ab / math.Sqrt(aa*bb)
}

func meanLight(m *image.NRGBA) (mean [3]float32) {
	for channel, counts := range histograms(m) {
		for level, count := range counts {
			mean[channel] += Linear(uint8(level)) * float32(count) / float32(len(m.Pix)/4)
		}
	}
	return mean
}

func wantMean(t *testing.T, m *image.NRGBA, want [3]float32) {
	t.Helper()
	got := meanLight(m)
	for channel := range got {
		if exact.Abs(got[channel]-want[channel]) > 0.02*want[channel]+1e-3 {
			t.Fatalf("the mean colour is %v, want %v", got, want)
		}
	}
}

func TestPicturesAreAsDescribed(t *testing.T) {
	eachMaterial(t, func(t *testing.T, s *Set) {
		info := fixture.Must(Describe(s.Name))
		if s.Info != info {
			t.Errorf("made %+v, described as %+v", s.Info, info)
		}
		wantMean(t, s.Color, info.Mean)
		for _, f := range s.Files() {
			if f.Picture.Bounds() != image.Rect(0, 0, MinSize, MinSize) {
				t.Errorf("%s is %v", f.Name, f.Picture.Bounds())
			}
		}
		if !s.Color.Opaque() || !s.Normal.Opaque() {
			t.Error("a picture is not opaque")
		}
		if s.Relief < 5*mm || s.Relief > s.Tile/5 {
			t.Errorf("the relief is %g m on a tile of %g m", s.Relief, s.Tile)
		}
	})
}

// A seam would make the step from the last line to the first stand out from all the others.
func TestMaterialsTile(t *testing.T) {
	eachMaterial(t, func(t *testing.T, s *Set) {
		for _, file := range s.Files() {
			f := shrunk(file.Picture, MinSize)
			columns, rows := make([]float32, f.size), make([]float32, f.size)
			for y := range f.size {
				for x := range f.size {
					columns[x] += exact.Abs(f.get(x, y) - f.get(x-1, y))
					rows[y] += exact.Abs(f.get(x, y) - f.get(x, y-1))
				}
			}
			for _, steps := range [][]float32{columns, rows} {
				if inner := slices.Max(steps[1:]); steps[0] > 1.1*inner {
					t.Errorf("%s steps by %g at its edge, and by at most %g inside", file.Name, steps[0], inner)
				}
			}
		}
	})
}

// From afar, the repeat shows as a grid of whatever is broadest.
func TestNoBroadBlotchShowsTheRepeat(t *testing.T) {
	eachMaterial(t, func(t *testing.T, s *Set) {
		quarters := shrunk(s.Color, 4)
		if spread := (slices.Max(quarters.values) - slices.Min(quarters.values)) / quarters.mean(); spread > 0.07 {
			t.Errorf("its broadest blotches differ by %.0f%%", 100*spread)
		}
	})
}

func TestNormalsFollowHeightsInTheOpenGLConvention(t *testing.T) {
	eachMaterial(t, func(t *testing.T, s *Set) {
		z, twoPixels := shrunk(s.Height, MinSize).scaled(float32(s.Relief)), float32(2*s.Tile/MinSize)
		for y := range MinSize {
			for x := range MinSize {
				// A normal leans downhill, and the top of the picture is row y-1.
				right, up := (z.get(x-1, y)-z.get(x+1, y))/twoPixels, (z.get(x, y+1)-z.get(x, y-1))/twoPixels
				length, got := sqrt(right*right+up*up+1), s.Normal.Pix[s.Normal.PixOffset(x, y):][:3]
				for channel, want := range []float32{right, up, 1} {
					if exact.Abs(float32(got[channel])-127.5*(1+want/length)) > 1 {
						t.Fatalf("at (%d, %d) the normal is %v, want along (%g, %g, 1)", x, y, got, right, up)
					}
				}
			}
		}
	})
}

func TestDirectXOnlyInvertsGreen(t *testing.T) {
	s := smallest()["scree"]
	flipped := s.DirectX()
	for i, want := range s.Normal.Pix {
		if i%4 == 1 {
			want = 255 - want
		}
		if got := flipped.Normal.Pix[i]; got != want {
			t.Fatalf("byte %d is %d, want %d", i, got, want)
		}
	}
}

func TestSizeIsOnlyDetail(t *testing.T) {
	const compared = 64
	eachMaterial(t, func(t *testing.T, s *Set) {
		larger := fixture.Must(Make(t.Context(), s.Name, oddSize, 1))
		if r := correlation(shrunk(s.Color, compared), shrunk(larger.Color, compared)); r < 0.85 {
			t.Errorf("colours correlate by %.2f", r)
		}
		if r := correlation(shrunk(s.Height, compared), shrunk(larger.Height, compared)); r < 0.95 {
			t.Errorf("heights correlate by %.2f", r)
		}
		if ratio := larger.Relief / s.Relief; ratio < 0.75 || ratio > 1.33 {
			t.Errorf("the relief is %g m, and %g m at the larger size", s.Relief, larger.Relief)
		}
	})
}

func TestSeedsDiffer(t *testing.T) {
	for _, name := range []string{"dirt", "rock"} {
		other := fixture.Must(Make(t.Context(), name, MinSize, 2))
		if r := correlation(shrunk(smallest()[name].Color, MinSize), shrunk(other.Color, MinSize)); math.Abs(r) > 0.1 {
			t.Errorf("two seeds of %s correlate by %.2f", name, r)
		}
	}
}

func TestThreadsDoNotMatter(t *testing.T) {
	sets := smallest()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, threads := range map[string]int{"forest": 1, "sandstone": 1, "mud": 7, "shingle": 5} {
		runtime.GOMAXPROCS(threads)
		if !reflect.DeepEqual(fixture.Must(Make(t.Context(), name, MinSize, 1)), sets[name]) {
			t.Errorf("%s differs on %d threads", name, threads)
		}
	}
}

func TestTintReachesTheMeanAndKeepsTheDetail(t *testing.T) {
	for _, c := range []struct {
		name string
		to   uint32
	}{{"grass", 0x283c27}, {"ash", 0xbbb9b5}, {"snow", 0xf7f8fa}, {"leaves", 0xe9ddb8}, {"sand", 0x35332f}} {
		s := smallest()[c.name]
		tinted := s.Tinted(hex(c.to).array())
		wantMean(t, tinted.Color, hex(c.to).array())
		wantMean(t, tinted.Color, tinted.Mean)
		wantMean(t, s.Color, s.Mean)
		for green := 5; green < len(s.Color.Pix); green += 4 {
			before, after := s.Color.Pix[green-4:], tinted.Color.Pix[green-4:]
			if before[0] < before[4] && after[0] > after[4] {
				t.Fatalf("%s tinted to %06x turns %d, %d into %d, %d", c.name, c.to, before[0], before[4], after[0], after[4])
			}
		}
		if counts := histograms(tinted.Color)[1]; counts[0]+counts[255] > MinSize*MinSize/100 {
			t.Errorf("%s tinted to %06x has %d black pixels and %d white", c.name, c.to, counts[0], counts[255])
		}
	}
}

func TestMakeRefusesBadInput(t *testing.T) {
	for _, c := range []struct {
		name string
		size int
		want string
	}{
		{"gravle", MinSize, "did you mean `gravel`"},
		{"sand", MinSize - 1, "from 256 to 4096 pixels, not 255"},
		{"sand", MaxSize + 1, "not 4097"},
	} {
		if _, err := Make(t.Context(), c.name, c.size, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s at %d gave %v, want %q", c.name, c.size, err, c.want)
		}
	}
}

func TestMakeStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range Names() {
		if _, err := Make(ctx, name, MinSize, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func BenchmarkMake(b *testing.B) {
	for _, size := range []int{512, 1024} {
		for _, name := range Names() {
			b.Run(fmt.Sprintf("%d/%s", size, name), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					fixture.Must(Make(b.Context(), name, size, 1))
				}
			})
		}
	}
}
