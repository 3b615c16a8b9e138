package model

import (
	"fmt"
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// gorge is crossed from x = 1000 to 1048 by a deck that climbs 1 in 12, over a bed 9 m down.
func gorge(width float64) Crossing {
	return Crossing{
		Deck: [][3]float64{{1000, 50, 200}, {1000, 50, 200}, {1024, 52, 200}, {1048, 54, 200}}, Width: width,
		Ground: func(x, _ float64) float64 { return 50 + (x-1000)/12 - 9*max(1-math.Abs(x-1024)/24, 0) },
	}
}

// plumb returns the highest face that looks up, and the lowest that looks down, on an upright line.
func plumb(parts []Part, x, z float32) (top, bottom float32) {
	top, bottom = -math.MaxFloat32, math.MaxFloat32
	for _, p := range parts {
		for _, t := range p.Triangles {
			ab, ac := p.edges(t)
			a := vec(p.Positions[t[0]])
			to, area := vec{x, 0, z}.sub(a), ab.cross(ac)[1]
			b, c := to.cross(ac)[1]/area, ab.cross(to)[1]/area
			if y := a.along(ab, b).along(ac, c)[1]; b >= 0 && c >= 0 && b+c <= 1 && area > 0 {
				top = max(top, y)
			} else if b >= 0 && c >= 0 && b+c <= 1 {
				bottom = min(bottom, y)
			}
		}
	}
	return top, bottom
}

func TestBridgesCarryTheRoadAndStandOnTheGround(t *testing.T) {
	for _, width := range []float64{2.5, 7} {
		c := gorge(width)
		m, origin, err := Bridge(c, 1)
		fixture.OK(t, err)
		wantSound(t, m)
		for level, parts := range m.Levels {
			t.Run(fmt.Sprint(width, "m/", level), func(t *testing.T) {
				wantFacingOutward(t, level, parts[0])
				var open, founded, railed, steps int
				for x := 1001.03; x < 1047; x, steps = x+0.2, steps+1 {
					road, east := float32(50+(x-1000)/12-origin[1]), float32(x-origin[0])
					ground := float32(c.Ground(x, 0) - origin[1])
					top, bottom := plumb(parts, east, 0.3)
					if top > road+0.1 || top < road && level > 0 { // the finest planks have gaps
						t.Fatalf("at x = %.1f the deck is %v m above the road", x, top-road)
					}
					if bottom > ground+1 {
						open++
					}
					for z := float32(0); z < float32(width); z += 0.5 {
						if _, bottom := plumb(parts, east, z); bottom < ground && ground < road-5 {
							founded++
						}
					}
					if top, _ := plumb(parts, east, float32(width/2+0.03)); top > road+0.85 {
						railed++
					}
				}
				if open < steps/2 || founded == 0 || railed < steps {
					t.Errorf("of %d steps, %d are open below and %d have a rail; %d reach the bed", steps, open, railed, founded)
				}
			})
		}
	}
}

func TestAVeryLongBridgeIsBounded(t *testing.T) {
	c := gorge(7)
	c.Deck[3][0] = 1e5
	m, _, err := Bridge(c, 1)
	fixture.OK(t, err)
	if got := m.Triangles(0); got > 200_000 {
		t.Errorf("it has %d triangles", got)
	}
}

func TestABridgeNeedsADeck(t *testing.T) {
	for name, spoil := range map[string]func(*Crossing){
		"no points":      func(c *Crossing) { c.Deck = nil },
		"one place":      func(c *Crossing) { c.Deck = c.Deck[:2] },
		"not a number":   func(c *Crossing) { c.Deck[3][0] = math.NaN() },
		"no height":      func(c *Crossing) { c.Deck[3][1] = math.NaN() },
		"no width":       func(c *Crossing) { c.Width = 0 },
		"nothing under":  func(c *Crossing) { c.Ground = nil },
		"infinite width": func(c *Crossing) { c.Width = math.Inf(1) },
	} {
		c := gorge(5)
		spoil(&c)
		if _, _, err := Bridge(c, 1); err == nil {
			t.Errorf("%s: there is no error", name)
		}
	}
}
