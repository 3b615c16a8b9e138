package model

import (
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// cuboid returns a box with no normals, UVs or colours.
func cuboid(middle, half vec) []Part {
	p := Part{Skin: &Skin{Factor: white}}
	for _, f := range newBlock(middle, [3]vec{{half[0], 0, 0}, {0, half[1], 0}, {0, 0, half[2]}}) {
		p.panel([4]vec(f.corners), [4][2]float32{}, white)
	}
	p.Normals, p.UVs, p.Colors = nil, nil, nil
	return []Part{p}
}

func TestAssembleStandsAModelOnTheOrigin(t *testing.T) {
	for name, c := range map[string]struct{ middle, low, high vec }{
		"far away":            {vec{100, 50, -30}, vec{-0.125, 0, -0.25}, vec{0.125, 1, 0.25}},
		"centred":             {vec{}, vec{-0.125, 0, -0.25}, vec{0.125, 1, 0.25}},
		"with roots":          {vec{0, 2.4, 0}, vec{-1 / 6.4, -0.25, -2 / 6.4}, vec{1 / 6.4, 1, 2 / 6.4}},
		"beside its own foot": {vec{0.5, 4, 0}, vec{-0.0625, 0, -0.25}, vec{0.1875, 1, 0.25}},
	} {
		m := fixture.Must(Assemble([][]Part{cuboid(c.middle, vec{1, 4, 2})}))
		wantSound(t, m)
		if low, high := Bounds(m.Levels[2]); c.low.sub(low).length()+c.high.sub(high).length() > 1e-5 {
			t.Errorf("%s: it runs from %v to %v, want %v to %v", name, low, high, c.low, c.high)
		}
		wantFacingOutward(t, 0, m.Levels[0][0])
	}
}

func TestAssembleMakesTheMissingLevels(t *testing.T) {
	for _, form := range []Form{Broadleaf, Conifer, Rock} {
		t.Run(string(form), func(t *testing.T) {
			parts := slices.Clone(samples()[form][0].Levels[0])
			for i, p := range parts {
				skin := *p.Skin
				picture := *skin.Color
				picture.Pix, skin.Color = slices.Clone(picture.Pix), &picture
				parts[i].Triangles, parts[i].Skin = slices.Clone(p.Triangles), &skin
			}
			m := fixture.Must(Assemble([][]Part{parts}))
			wantSound(t, m)
			wantWithinBudget(t, m)
			for level := 1; level < Levels; level++ {
				if ratio, overlap := lookAt(m.Levels[level], m, 20).compare(lookAt(m.Levels[0], m, 20)); ratio > 1.3 || overlap < 0.6 {
					t.Errorf("level %d has %.2f of the area, and overlaps by %.2f", level, ratio, overlap)
				}
			}
		})
	}
}

func TestTangentsFollowThePicture(t *testing.T) {
	// A wall that faces +z, with its picture upright, and then mirrored.
	for _, right := range []float32{1, -1} {
		var p Part
		p.panel([4]vec{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, [4][2]float32{{0, 1}, {right, 1}, {right, 0}, {0, 0}}, white)
		if got, want := p.Tangents()[0], [4]float32{right, 0, 0, right}; got != want {
			t.Errorf("the tangent is %v, want %v", got, want)
		}
	}
}
