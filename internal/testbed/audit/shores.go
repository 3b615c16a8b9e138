package audit

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
)

// More rules, about the edge of the water.
const (
	OnShore = "the ground on a lake's outline is at the lake's level"
	NoWall  = "no lake stands above the dry ground beside it"
)

// CheckNaturalWater checks every rule, on a terrain whose cells are fine enough to show its shores.
func (a *Audit) CheckNaturalWater() {
	for i, r := range a.Rivers {
		a.CheckCourse(i, r)
		a.CheckChannel(i, r)
	}
	a.CheckStillWater(a.Cell)
	for i, l := range a.Lakes {
		a.checkWalls(i, l)
	}
}

// checkWalls compares each dry sample near a lake's outline with the lake's samples beside it.
func (a *Audit) checkWalls(i int, l Lake) {
	seen := map[image.Point]bool{}
	for _, ring := range l.Rings() {
		for k, p := range ring {
			for s := range a.around(p, ring[(k+1)%len(ring)], a.Cell) {
				z, depth := a.At(s)
				if seen[s] || depth == 0 || math.Abs(z+depth-l.Level) > Centimetre {
					continue
				}
				seen[s] = true
				for next := range testbed.SamplesOf(image.Rect(-1, -1, 2, 2).Add(s).Intersect(a.Ground.Rect)) {
					bank, wet := a.At(next)
					if wet > 0 {
						continue
					}
					least := l.Level
					if bank < least { // beside an outlet, the bank falls with the river
						river, _ := a.surfaceNear(a.PlaceOf(next), a.widest()/2+a.Cell)
						least = min(least, river)
					}
					a.Want(NoWall, bank >= least-Centimetre, "lake %d is %.2f above %v", i, least-bank, a.PlaceOf(next))
				}
			}
		}
	}
}

// CheckOutlines checks that the ground is within tolerance of each lake's level all along its outline,
// except where that crosses a river or follows the terrain's edge.
func (a *Audit) CheckOutlines(tolerance float64) {
	reach := a.widest() + 2*a.Cell
	for i, l := range a.Lakes {
		for _, ring := range l.Rings() {
			for k, corner := range ring {
				for _, p := range []hydro.Place{corner, corner.Toward(ring[(k+1)%len(ring)], 0.5)} {
					if lo, hi := a.surfaceNear(p, reach); lo <= hi || a.fromEdge(p) < reach {
						continue
					}
					z := float64(exact.BilinearClamped(a.Ground.Data, a.Ground.Rect, p[0]/a.Cell, p[1]/a.Cell))
					a.Want(OnShore, math.Abs(z-l.Level) <= tolerance, "lake %d is %.2f off at %.1f", i, z-l.Level, p)
				}
			}
		}
	}
}
