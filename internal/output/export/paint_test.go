package export

import (
	"reflect"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

func tallPiece(t *testing.T) *Piece {
	preset := fixture.Must(presets.Parse([]byte(`{size: [9, 1300], extent: 2600, elevation: [0, 400], palette: alpine,
		normalize: false, layers: [{noise: perlin, scale: 500}], preview: {size: [32, 32], view: map}}`), ""))
	land := fixture.Must(cover.Build(t.Context(), fixture.Must(plan.New(preset, plan.Options{}))))
	return fixture.Must(NewPiece(t.Context(), land, land.Bounds()))
}

func TestBandsOfPaintJoinWithoutSeams(t *testing.T) {
	p := tallPiece(t)
	ground := p.window.GroundIn(p.window.Wide)
	want := fixture.Must(fixture.Must(p.terrain.Painter()).Color(t.Context(), ground))
	wantWeights := p.terrain.WeightsByName(fixture.Must(fixture.Must(p.terrain.Painter()).Weights(t.Context(), ground)))
	got, weights := fixture.Must(p.Colors(t.Context())), fixture.Must(p.weights(t.Context()))
	for i := range p.heights.Data {
		x, y, sum := i%9, i/9, 0
		if got.At(x, y) != want.At(x, y) {
			t.Fatalf("(%d, %d) is %v, not %v", x, y, got.At(x, y), want.At(x, y))
		}
		for name, w := range weights {
			sum += int(w.GrayAt(x, y).Y)
			if w.At(x, y) != wantWeights[name].At(x, y) {
				t.Fatalf("the weight of %s differs at (%d, %d)", name, x, y)
			}
		}
		if sum != 255 {
			t.Fatalf("the weights at (%d, %d) sum to %d", x, y, sum)
		}
	}
}

func TestABuildsPreviewIsThatOfTheCellsThatItCanShow(t *testing.T) {
	preview := func(p *Piece) []File {
		return fixture.Must(Write(p.terrain.Plan, t.TempDir(), func(out *Output) error {
			out.Hashed = true
			return out.AddPreview(t.Context(), p)
		}))
	}
	fine := tallPiece(t)
	coarse := fine.terrain.Coarsened(leastPreviewCells)
	want := preview(fixture.Must(NewPiece(t.Context(), coarse, coarse.Bounds())))
	if !slices.Equal(preview(fine), want) {
		t.Error("a small picture is not drawn from the coarser terrain")
	}
	zoomed, same := tallPiece(t), tallPiece(t)
	zoomed.terrain.Preset.Preview.Zoom, same.terrain.Preset.Preview.Zoom = 100, 100
	coarse = same.terrain.Coarsened(leastPreviewCells)
	if slices.Equal(preview(zoomed), preview(fixture.Must(NewPiece(t.Context(), coarse, coarse.Bounds())))) {
		t.Error("a zoomed picture has lost its detail")
	}
}

func TestFlowAndSedimentMapsAreFinerThanThePaintersSixteenBits(t *testing.T) {
	preset := fixture.Must(presets.Load("hills", "size=17", "extent=500"))
	land := fixture.Must(cover.Build(t.Context(), fixture.Must(plan.New(preset, plan.Options{}))))
	p, want := fixture.Must(NewPiece(t.Context(), land, land.Bounds())), fixture.Must(land.Ground(t.Context(), land.Bounds()))
	for kind, c := range map[MapKind]landform.Channel{Flow: landform.Flow, Sediment: landform.Sediment} {
		got := fixture.Must(p.Values(t.Context(), kind)).Data
		if slices.Max(got) == 0 || !slices.Equal(got, want.Channels[c].Crop(land.Bounds()).Data) {
			t.Errorf("the %s map is not the channel that erosion leaves", kind)
		}
	}
}

func TestOnePassPaintsAllThatIsExpectedAsSeparatePassesWould(t *testing.T) {
	together, all := tallPiece(t), Paints{Color: true, Bed: true, Splat: true, Weights: true}
	together.WillPaint(all)
	fixture.Must(together.Colors(t.Context()))
	if missing := together.painting.lacks(all); missing != (Paints{}) {
		t.Errorf("the first pass left out %+v", missing)
	}
	apart := tallPiece(t)
	for _, one := range []Paints{{Color: true}, {Bed: true}, {Splat: true}, {Weights: true}} {
		fixture.Must(apart.painted(t.Context(), one))
	}
	if !reflect.DeepEqual(together.painting, apart.painting) {
		t.Error("the pictures differ")
	}
}
