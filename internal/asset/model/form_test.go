package model

import (
	"fmt"
	"image"
	"math"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/base/fixture"
)

// samples holds every form's variants from one seed.
var samples = sync.OnceValue(func() map[Form][]*Model {
	all := map[Form][]*Model{}
	for _, form := range Forms() {
		all[form] = fixture.Must(Make(form, 1, Options{}))
	}
	return all
})

func eachSample(t *testing.T, test func(t *testing.T, form Form, m *Model)) {
	for _, form := range Forms() {
		for i, m := range samples()[form] {
			t.Run(fmt.Sprint(form, i+1), func(t *testing.T) { test(t, form, m) })
		}
	}
}

// wantSound checks what every renderer relies on.
func wantSound(t *testing.T, m *Model) {
	t.Helper()
	for level, parts := range m.Levels {
		if len(parts) == 0 {
			t.Fatalf("level %d is empty", level)
		}
		for _, p := range parts {
			n := len(p.Positions)
			if len(p.Triangles) == 0 || len(p.Normals) != n || len(p.UVs) != n || len(p.Colors) != n || p.isWild() {
				t.Fatalf("level %d: %s has missing or wild values", level, p.Skin.Name)
			}
			if i := slices.IndexFunc(p.Normals, func(n [3]float32) bool { return math.Abs(float64(vec(n).length()-1)) > 1e-4 }); i >= 0 {
				t.Fatalf("level %d: %s has the normal %v", level, p.Skin.Name, p.Normals[i])
			}
			if slices.ContainsFunc(p.Triangles, func(t [3]uint32) bool { return int(slices.Max(t[:])) >= n }) {
				t.Fatalf("level %d: %s has an index past its vertices", level, p.Skin.Name)
			}
		}
	}
}

func wantWithinBudget(t *testing.T, m *Model) {
	t.Helper()
	for level, most := range [Levels]int{8000, 1200, 100} {
		if got := m.Triangles(level); got > most {
			t.Errorf("level %d has %d triangles, want at most %d", level, got, most)
		}
	}
}

func TestFormsAreOneMetreTallAndRooted(t *testing.T) {
	eachSample(t, func(t *testing.T, _ Form, m *Model) {
		wantSound(t, m)
		wantWithinBudget(t, m)
		for level, parts := range m.Levels {
			low, high := Bounds(parts)
			if low[1] > -0.03 || high[1] > 1 || high[1] < [Levels]float32{1, 0.9, 0.8}[level] {
				t.Errorf("level %d runs from y = %v to %v", level, low[1], high[1])
			}
		}
	})
}

func TestOnlySolidFormsHaveTrunks(t *testing.T) {
	eachSample(t, func(t *testing.T, form Form, m *Model) {
		if soft := slices.Contains([]Form{Bush, Grass, Reed, Fern}, form); soft != (m.TrunkRadius == 0) || m.TrunkRadius > m.Spread {
			t.Errorf("trunk radius %v, with a spread of %v", m.TrunkRadius, m.Spread)
		}
	})
}

// A look is a small picture of a level, in a frame that fits a model.
type look struct{ *image.NRGBA }

func lookAt(parts []Part, frame *Model, elevation float32) look {
	const side = 96
	metres := max(1.2, 2.2*frame.Spread)
	s := newSnapshot(side, side)
	right, down := heading(10, 0), heading(100, elevation-90)
	s.drawAll(parts, view{
		right: right.scale(side / metres), down: down.scale(side / metres), toward: down.cross(right),
		offset: vec{side / 2, side/2 - 0.5*down[1]*side/metres}, box: s.picture.Rect,
	})
	return look{s.picture}
}

// compare returns the ratio of the areas that two looks cover, and the share of their union that both cover.
func (a look) compare(b look) (ratio, overlap float64) {
	var inA, inB, inBoth float64
	for i := 3; i < len(a.Pix); i += 4 {
		inA, inB, inBoth = inA+float64(a.Pix[i]), inB+float64(b.Pix[i]), inBoth+float64(min(a.Pix[i], b.Pix[i]))
	}
	return inA / inB, inBoth / (inA + inB - inBoth)
}

func TestLevelsLookAlike(t *testing.T) {
	eachSample(t, func(t *testing.T, _ Form, m *Model) {
		for _, elevation := range []float32{5, 45} {
			finest := lookAt(m.Levels[0], m, elevation)
			for level := 1; level < Levels; level++ {
				coarse := lookAt(m.Levels[level], m, elevation)
				ratio, _ := coarse.compare(finest)
				brightness := meanOf(coarse.NRGBA)[1] / meanOf(finest.NRGBA)[1]
				if ratio < 0.65 || ratio > 1.3 || brightness < 0.78 || brightness > 1.25 {
					t.Errorf("from %v° up, level %d has %.2f of the area and %.2f of the brightness", elevation, level, ratio, brightness)
				}
			}
		}
	})
}

func TestVariantsDifferInOutline(t *testing.T) {
	for form, variants := range samples() {
		for i, m := range variants {
			next := variants[(i+1)%len(variants)]
			if _, overlap := lookAt(m.Levels[0], m, 20).compare(lookAt(next.Levels[0], m, 20)); overlap > 0.85 {
				t.Errorf("%s %d and the next overlap by %.2f", form, i+1, overlap)
			}
		}
	}
}

// Engines cull or flip back faces, so a solid's triangles and its normals must both face outward.
func TestSolidsFaceOutward(t *testing.T) {
	eachSample(t, func(t *testing.T, _ Form, m *Model) {
		for level, parts := range m.Levels {
			for _, p := range parts {
				if p.Skin.Cutoff == 0 {
					wantFacingOutward(t, level, p)
				}
			}
		}
	})
}

func wantFacingOutward(t *testing.T, level int, p Part) {
	t.Helper()
	var volume, area, agreeing float32
	for _, tri := range p.Triangles {
		ab, ac := p.edges(tri)
		normal := ab.cross(ac)
		volume, area = volume+normal.dot(vec(p.Positions[tri[0]]).level()), area+normal.length()
		if normal.dot(vec(p.Normals[tri[0]]).add(p.Normals[tri[1]]).add(p.Normals[tri[2]])) > 0 {
			agreeing += normal.length()
		}
	}
	if volume <= 0 || agreeing < 0.97*area {
		t.Errorf("level %d: %s has the volume %v, and %.2f of it faces as its normals do", level, p.Skin.Name, volume, agreeing/area)
	}
}

func TestCutoutsHaveColourUnderTheirHoles(t *testing.T) {
	eachSample(t, func(t *testing.T, _ Form, m *Model) {
		for _, p := range slices.Concat(m.Levels[0], m.Levels[2]) {
			if p.Skin.Cutoff == 0 {
				continue
			}
			holes := 0
			for texel := range slices.Chunk(p.Skin.Color.Pix, 4) {
				if texel[1] == 0 {
					t.Fatalf("%s has a black texel", p.Skin.Name)
				} else if texel[3] == 0 {
					holes++
				}
			}
			if holes == 0 {
				t.Errorf("%s has no holes", p.Skin.Name)
			}
		}
	})
}

func TestOptionsColourLeavesAndStone(t *testing.T) {
	red := [3]float32{0.4, 0.05, 0.03}
	stone := fixture.Must(material.Make(t.Context(), "sandstone", material.MinSize, 1))
	for _, form := range []Form{Fern, Grass, Cactus, Rock} {
		if c := fixture.Must(Make(form, 1, Options{Color: &red, Stone: stone}))[0].Color; c[0] < 3*c[1] {
			t.Errorf("a red %s has the colour %v", form, c)
		}
	}
	sand := [3]float32{0.6, 0.42, 0.2}
	if c := fixture.Must(Make(Grass, 1, Options{Ground: &sand}))[0].Color; c[0] < c[1] || c[0] > 0.35 {
		t.Errorf("grass on sand has the colour %v, want straw", c)
	}
	if skin := fixture.Must(Make(Rock, 1, Options{Stone: stone}))[0].Levels[0][0].Skin; skin.Color != stone.Color {
		t.Errorf("a rock of sandstone has the skin %q", skin.Name)
	}
}

func TestTheSeedAloneDecides(t *testing.T) {
	want := samples()[Birch]
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if !reflect.DeepEqual(fixture.Must(Make(Birch, 1, Options{})), want) {
		t.Error("one thread gives other birches")
	}
	if reflect.DeepEqual(fixture.Must(Make(Fern, 2, Options{})), samples()[Fern]) {
		t.Error("another seed gives the same ferns")
	}
}

func TestAnUnknownFormIsAnError(t *testing.T) {
	if _, err := Make("triffid", 1, Options{}); err == nil {
		t.Error("there is no error")
	}
}

func FuzzSeeds(f *testing.F) {
	f.Add(uint8(4), uint64(7))
	stone := fixture.Must(material.Make(f.Context(), "rock", material.MinSize, 1))
	f.Fuzz(func(t *testing.T, form uint8, seed uint64) {
		for _, m := range fixture.Must(Make(Forms()[int(form)%len(Forms())], seed, Options{Stone: stone})) {
			wantSound(t, m)
			wantWithinBudget(t, m)
		}
	})
}

func BenchmarkMake(b *testing.B) {
	o := Options{Stone: fixture.Must(material.Make(b.Context(), "rock", material.MinSize, 1))}
	for _, form := range Forms() {
		b.Run(string(form), func(b *testing.B) {
			for b.Loop() {
				fixture.Must(Make(form, 1, o))
			}
		})
	}
}
