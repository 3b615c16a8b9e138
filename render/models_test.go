package render

import (
	"context"
	"errors"
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fixture"
)

// signboard returns a model of one upright square, which faces south and is 1 m a side.
func signboard(skin *model.Skin) *model.Model {
	part := model.Part{
		Positions: [][3]float32{{-0.5, 0, 0}, {0.5, 0, 0}, {0.5, 1, 0}, {-0.5, 1, 0}},
		Normals:   [][3]float32{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {0, 0, 1}},
		UVs:       [][2]float32{{0, 1}, {1, 1}, {1, 0}, {0, 0}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}}, Skin: skin,
	}
	return &model.Model{Levels: [model.Levels][]model.Part{{part}, {part}, {part}}, Spread: 0.5, Color: [3]float32{0, 0.5, 0}}
}

// cutout returns a green skin that is solid where the function says.
func cutout(side int, isSolid func(x, y int) bool) *model.Skin {
	m := image.NewNRGBA(image.Rect(0, 0, side, side))
	for i := range side * side {
		m.Pix[4*i+1] = 200
		if isSolid(i%side, i/side) {
			m.Pix[4*i+3] = 255
		}
	}
	return &model.Skin{Color: m, Factor: [3]float32{1, 1, 1}, Cutoff: 0.5}
}

// withModel returns red land on which instances of a model stand.
func withModel(height func(east, south float64) float64, m *model.Model, all ...Instance) (Scene, *kit.Kit) {
	f := newFurnished(height, blank, blank)
	f.kit = kit.Kit{Scatter: []kit.Scatter{{Make: func(context.Context) ([]*model.Model, error) { return []*model.Model{m}, nil }}}}
	s := redScene(height)
	s.Land, s.Props = f, planted(DeadTree, all...)
	return s, &f.kit
}

func facingNorth() Options {
	o := standing([2]float64{500, 500}, [2]float64{500, 100})
	o.SunAzimuth, o.SunAltitude = 180, 30
	return o
}

func TestATextureIsUprightAndUnmirroredAtEveryDistance(t *testing.T) {
	corner := signboard(cutout(100, func(x, y int) bool { return x < 50 && y < 50 })) // the top left
	// The nearest is drawn as a mesh, and the others as impostors. All are 61 pixels tall.
	for _, distance := range []float32{4, 20, 100} {
		s, _ := withModel(level, corner, Instance{500, 500 - distance, 0, 0, 2})
		o := facingNorth()
		o.Eye, o.Altitude, o.Zoom = 1, 1e-6, float64(distance)/4
		got, area := greenery(fixture.Must(Render(t.Context(), s, o)))
		if off := got.Min.Sub(image.Pt(49, 15)); max(off.X, -off.X, off.Y, -off.Y) > 2 || area < 28*28 || area > 33*33 {
			t.Errorf("from %g m, %d pixels are solid, in %v", distance, area, got)
		}
	}
}

func TestOnlyDoubleSidedSkinsShowTheirBacks(t *testing.T) {
	for _, isDouble := range []bool{false, true} {
		skin := &model.Skin{Factor: [3]float32{0, 0.5, 0}, DoubleSided: isDouble}
		s, _ := withModel(level, signboard(skin), Instance{500, 495, 0, 180, 2})
		if _, area := greenery(fixture.Must(Render(t.Context(), s, facingNorth()))); (area > 2000) != isDouble {
			t.Errorf("double-sided %v: %d pixels show", isDouble, area)
		}
	}
}

func TestLeavesGlowAgainstTheSun(t *testing.T) {
	backlit := func(isTranslucent bool) int {
		s, _ := withModel(level, signboard(&model.Skin{Factor: [3]float32{0.2, 0.3, 0.1}, Translucent: isTranslucent}), Instance{500, 495, 0, 0, 3})
		o := facingNorth()
		o.SunAzimuth = 0
		return brightness(fixture.Must(Render(t.Context(), s, o)), 80, 40)
	}
	if leaf, board := backlit(true), backlit(false); leaf < board+50 {
		t.Errorf("against the sun a leaf has a brightness of %d, and a board %d", leaf, board)
	}
}

func TestStencilsKeepTheirCoverage(t *testing.T) {
	r := rng(5)
	skin := newSkin(cutout(256, func(_, _ int) bool { return r.between(0, 1) < 0.2 }))
	if len(skin.stencils) < 5 {
		t.Fatalf("there are %d stencils", len(skin.stencils))
	}
	for level, s := range skin.stencils {
		solid := 0
		for i := range s.alpha {
			if s.isSolid(i%s.width<<8, i/s.width<<8) {
				solid++
			}
		}
		if share := float64(solid) / float64(len(s.alpha)); share < 0.13 || share > 0.27 {
			t.Errorf("level %d is %.2f solid, want 0.2", level, share)
		}
	}
}

func TestSunlightFallsThroughTheHolesOfASkin(t *testing.T) {
	window := signboard(cutout(64, func(x, _ int) bool { return x < 24 || x >= 40 }))
	s, _ := withModel(level, window, Instance{500, 505, 0, 0, 9}) // behind the player
	o := facingNorth()
	o.Shadows = true
	m := fixture.Must(Render(t.Context(), s, o))
	// Row 80 is 6 m ahead, where a metre is 20 pixels.
	if gap, shadow := brightness(m, 80, 80), brightness(m, 130, 80); shadow > gap*2/3 {
		t.Errorf("the ground has a brightness of %d behind the hole, and %d beside it", gap, shadow)
	}
}

func propsOf(t *testing.T, s Scene, o Options) []prop {
	o = o.withDefaults()
	w := newWorld(s, o)
	fixture.OK(t, w.dress(t.Context(), s, o, fixture.Must(w.cameras(t.Context(), s, o, 1))))
	return w.props
}

func TestInstancesTiltWithTheSlopeAndStandInIt(t *testing.T) {
	ramp := func(east, _ float64) float64 { return east - 500 }
	for tilt, want := range map[float64]float64{0: 0, 0.5: 22.5, 1: 45} {
		s, k := withModel(ramp, signboard(&model.Skin{}), Instance{500, 490, 77, 30, 2})
		k.Scatter[0].Tilt = tilt
		p := propsOf(t, s, facingNorth())[0]
		if lean := degrees(-p.up.x, p.up.z); math.Abs(lean-want) > 1 || p.at.z >= 0 || p.at.z < -0.5 {
			t.Errorf("with a tilt of %g it leans west by %.1f°, and its foot is at %g m", tilt, lean, p.at.z)
		}
	}
}

func TestOnlyWhatMayShowIsSownAndMade(t *testing.T) {
	ridge := func(_, south float64) float64 { return max(80-math.Abs(south-300), 0) }
	beyond, behindRidge, behindPlayer := Instance{1050, 480, 0, 0, 50}, Instance{500, 150, 0, 0, 20}, Instance{500, 900, 0, 0, 20}
	s, k := withModel(ridge, nil, beyond, behindRidge, behindPlayer)
	k.Scatter[0].Make = func(context.Context) ([]*model.Model, error) { return nil, errors.New("it was made") }
	if props := propsOf(t, s, facingNorth()); len(props) > 0 {
		t.Errorf("%d hidden props were kept", len(props))
	}
	for _, sowsBeyond := range []bool{false, true} {
		s, k = withModel(level, signboard(&model.Skin{}), beyond)
		k.SowsBeyond = sowsBeyond
		if props := propsOf(t, s, standing([2]float64{900, 500}, [2]float64{1000, 500})); (len(props) == 1) != sowsBeyond {
			t.Errorf("with SowsBeyond %v there are %d props beyond the edge", sowsBeyond, len(props))
		}
	}
}

func TestOnlyCrevicesAreDarkened(t *testing.T) {
	const side = 300
	// A slanted plane has a slot in it, whose floor lies 30 cm farther away. A post stands far in front of both.
	nearness, picture := make([]float32, side*side), image.NewNRGBA(image.Rect(0, 0, side, side))
	for i := range nearness {
		nearness[i] = 0.1 + 0.0005*float32(i/side)
		if x := i % side; x >= 100 && x < 103 {
			nearness[i] = 1 / (1/nearness[i] + 0.3)
		} else if x >= 200 && x < 210 {
			nearness[i] = 2
		}
		picture.Set(i%side, i/side, color.Gray{200})
	}
	darkenCrevices(picture, nearness, side)
	for x, isDark := range map[int]bool{0: false, 50: false, 98: false, 101: true, 198: false, 205: false} {
		if got := brightness(picture, x, 150); isDark && got > 170 || !isDark && got < 199 {
			t.Errorf("column %d has a brightness of %d", x, got)
		}
	}
}
