package audit

import (
	"image"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
)

// SteepestGrade is the steepest gradient that the roads of an audited level may be given.
const SteepestGrade = 0.16

// Bilinear returns a grid's value at a place, as a mesh of its samples has it.
func Bilinear(g *heightmap.Grid, p hydro.Place) float64 {
	x, y := min(int(p[0]/g.Cell), g.Rect.Dx()-2), min(int(p[1]/g.Cell), g.Rect.Dy()-2)
	east, south := p[0]/g.Cell-float64(x), p[1]/g.Cell-float64(y)
	row := func(y int) float64 { return (1-east)*float64(g.At(x, y)) + east*float64(g.At(x+1, y)) }
	return (1-south)*row(y) + south*row(y+1)
}

// The rules of a level, besides those of all water.
const (
	PadLevel    = "a pad is level to a centimetre, and dry"
	InGrade     = "a road passes its grade by at most a point over 10 m"
	OnGround    = "a road lies on the ground, and is dry, except on its bridges"
	LevelAcross = "a road is level from side to side"
	OverWater   = "a bridge is above the ground and the water"
	SmoothBends = "a road bends no tighter than its width"
	HeldByShore = "a lake's shore is not below it"
)

func (a *Audit) endsInCulvert(end RiverPoint) bool {
	const bank = 40 // metres
	return slices.ContainsFunc(a.Pads, func(p Pad) bool {
		return Lake{Outline: p.Outline}.FromShore(end.Place()) < bank
	})
}

func (a *Audit) endsInWash(end RiverPoint) bool {
	return slices.ContainsFunc(a.Washes, func(wash River) bool {
		lo, hi := wash.surfaceNear(end.Place(), 2*Centimetre)
		return lo-Centimetre <= end.Surface() && end.Surface() <= hi+Centimetre
	})
}

// CheckPad checks that a pad is level and dry.
func (a *Audit) CheckPad(p Pad) {
	for s := range testbed.SamplesOf(a.Ground.Rect) {
		if z, depth := a.At(s); plane.Contains(p.Outline, a.PlaceOf(s)) {
			a.Want(PadLevel, math.Abs(z-p.Height) <= Centimetre && depth == 0, "%s has %.2f on %.2f at %v", p.Name, depth, z, s)
		}
	}
}

// CheckRoad checks a road against the ground and its grade, in percent.
func (a *Audit) CheckRoad(r Road, grade float64) {
	const stretch, fit = 10, 0.1 // metres
	along, surface := r.Along(), make([]float64, len(r.Points))
	for i, p := range r.Points {
		z, depth := Bilinear(a.Ground, r.Place(i)), Bilinear(a.Water, r.Place(i))
		if r.isBridged(i) {
			surface[i] = p[2]
			a.Want(OverWater, p[2] >= z+depth-fit, "%s at %v is over %.2f on %.2f", r.Name, p, depth, z)
			continue
		}
		surface[i] = z
		a.Want(OnGround, math.Abs(z-p[2]) <= fit && depth == 0, "%s at %v has %.2f on %.2f", r.Name, p, depth, z)
		ahead := r.Place(min(i+1, len(along)-1)).Minus(r.Place(max(i-1, 0))).Unit()
		side := ahead.Right().Times(r.Width/2 - a.Cell)
		if left, right := r.Place(i).Minus(side), r.Place(i).Plus(side); a.fromEdge(left) > 0 && a.fromEdge(right) > 0 {
			// Where it meets another road, it takes on that one's slope.
			const camber = 0.02
			allowed := camber
			if a.meetsRoad(r, i) {
				allowed += SteepestGrade
			}
			tilt := (Bilinear(a.Ground, left) - Bilinear(a.Ground, right)) / (2 * side.Length())
			a.Want(LevelAcross, math.Abs(tilt) <= allowed, "%s at %v tilts by %.3f", r.Name, p, tilt)
		}
	}
	for i := range r.Points {
		k, _ := slices.BinarySearch(along, along[i]+stretch)
		if k == len(along) {
			break
		}
		percent := 100 * math.Abs(surface[k]-surface[i]) / (along[k] - along[i])
		a.Want(InGrade, percent <= grade+1, "%s at %v has %.1f%% of %g%%", r.Name, r.Points[i], percent, grade)
		if i > 0 {
			from, to := r.Place(i).Minus(r.Place(i-1)), r.Place(i+1).Minus(r.Place(i))
			radius := from.Length() / math.Abs(math.Atan2(from.Cross(to), from.Dot(to)))
			a.Want(SmoothBends, radius >= r.Width, "%s at %v has a radius of %.1f", r.Name, r.Points[i], radius)
		}
	}
}

func (a *Audit) meetsRoad(r Road, i int) bool {
	along := r.Along()
	for _, other := range a.Roads {
		for k := range other.Points {
			isElsewhere := other.Name != r.Name || math.Abs(along[k]-along[i]) > 8*r.Width
			if isElsewhere && MetresApart(other.Place(k), r.Place(i)) < r.Width+other.Width+3 {
				return true
			}
		}
	}
	return false
}

// CheckShores looks at each dry sample beside a lake.
func (a *Audit) CheckShores() {
	for s := range testbed.SamplesOf(a.Ground.Rect.Inset(1)) {
		z, depth := a.At(s)
		isLake := func(l Lake) bool { return math.Abs(z+depth-l.Level) < Centimetre && l.Holds(a.PlaceOf(s)) }
		if depth == 0 || !slices.ContainsFunc(a.Lakes, isLake) {
			continue
		}
		for next := range testbed.SamplesOf(image.Rectangle{s, s.Add(image.Pt(1, 1))}.Inset(-1)) {
			if shore, wet := a.At(next); wet == 0 {
				a.Want(HeldByShore, shore >= z+depth-Centimetre, "%.2f beside a lake at %.2f, at %v", shore, z+depth, next)
			}
		}
	}
}

// Report fails for each rule that was broken.
func (a *Audit) Report(t *testing.T) {
	t.Helper()
	for _, rule := range slices.Sorted(maps.Keys(a.Broken)) {
		t.Errorf("%q fails %d of %d times: %s", rule, len(a.Broken[rule]), a.Tried[rule], a.Broken[rule][0])
	}
	clear(a.Broken)
}

// CheckLevel holds all the water and the pads to their rules.
func (a *Audit) CheckLevel(t *testing.T) {
	t.Helper()
	a.Fit = 0.05 // where rivers meet, each sample has the surface of only one
	for i, r := range a.Rivers {
		a.CheckCourse(i, r)
		a.CheckChannel(i, r)
	}
	a.CheckStillWater(3 * a.Cell)
	a.CheckShores()
	for _, p := range a.Pads {
		a.CheckPad(p)
	}
	a.Report(t)
}
