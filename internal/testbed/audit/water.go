package audit

import (
	"cmp"
	"fmt"
	"image"
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// The rules that the lines and the maps must keep.
const (
	OnTerrain    = "every place is on the terrain"
	HasBed       = "a river has a width and a depth"
	NeverRises   = "a river never rises"
	JoinsTrunk   = "a river ends on the earlier one that it joins, at its level"
	HasMouth     = "any other river ends at a lake, the sea, the edge or the bank of a pad"
	WetAllAlong  = "the water map is wet all along a river"
	Carved       = "the heights hold half a wide river's depth"
	AsDeep       = "the water map has a wide river's depth and surface"
	Banked       = "a wide river's banks are not below its surface"
	LakeLevel    = "a lake stands at its level"
	DryElsewhere = "there is no other water"
)

// An Audit holds the lines of a build against its maps.
type Audit struct {
	Lines
	Ground, Water *heightmap.Grid
	Extent        [2]float64
	Cell          float64
	// Fit is how far a river's surface in the maps may be from its line's surface.
	Fit float64
	// Tried counts the checks of each rule, and Broken describes those that failed.
	Tried  map[string]int
	Broken map[string][]string
}

// New builds a preset, and returns its audit with nothing checked yet.
func New(t *testing.T, o pipeline.Options, input string, overrides ...string) *Audit {
	t.Helper()
	land, err := pipeline.New(t.Context(), testbed.Load(t, input, overrides...), o)
	fixture.OK(t, err)
	piece, cells := fixture.Must(land.Piece(t.Context(), land.Bounds())), land.Bounds().Size().Sub(image.Pt(1, 1))
	cell := piece.Heights().Cell
	return &Audit{
		Lines:  Parse(t, BuiltFile(t, o, input, overrides...)),
		Ground: piece.Heights(), Water: testbed.ValuesOf(t, piece, pipeline.Water),
		Fit: Centimetre, Cell: cell, Extent: [2]float64{cell * float64(cells.X), cell * float64(cells.Y)},
		Tried: map[string]int{}, Broken: map[string][]string{},
	}
}

// Want counts one check of a rule, and describes it if it fails.
func (a *Audit) Want(rule string, holds bool, format string, args ...any) {
	a.Tried[rule]++
	if !holds {
		a.Broken[rule] = append(a.Broken[rule], fmt.Sprintf(format, args...))
	}
}

func (a *Audit) sampleAt(p hydro.Place) image.Point {
	return image.Pt(int(math.Round(p[0]/a.Cell)), int(math.Round(p[1]/a.Cell)))
}

// PlaceOf returns where a sample lies.
func (a *Audit) PlaceOf(s image.Point) hydro.Place {
	return hydro.Place{float64(s.X) * a.Cell, float64(s.Y) * a.Cell}
}

// At returns a sample's height and the depth of its water.
func (a *Audit) At(s image.Point) (z, depth float64) {
	return float64(a.Ground.At(s.X, s.Y)), float64(a.Water.At(s.X, s.Y))
}

// fromEdge is negative beyond it.
func (a *Audit) fromEdge(p hydro.Place) float64 {
	return min(p[0], p[1], a.Extent[0]-p[0], a.Extent[1]-p[1])
}

// around yields the samples within a distance of the line from p to q.
func (a *Audit) around(p, q hydro.Place, metres float64) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		r := image.Rectangle{a.sampleAt(p), a.sampleAt(q)}.Canon().Inset(-int(metres/a.Cell) - 2)
		for s := range testbed.SamplesOf(r.Intersect(a.Ground.Rect)) {
			if _, d := footOn(p, q, a.PlaceOf(s)); d <= metres && !yield(s) {
				return
			}
		}
	}
}

// CheckCourse checks that the i-th river falls all the way, and has a mouth.
func (a *Audit) CheckCourse(i int, r River) {
	for k, p := range r.Points {
		a.Want(OnTerrain, a.fromEdge(p.Place()) >= 0, "river %d at %v", i, p)
		a.Want(HasBed, p.Width() > 0 && p.Depth() > 0, "river %d at %v", i, p)
		a.Want(NeverRises, k == 0 || p.Surface() <= r.Points[k-1].Surface(), "river %d at %v", i, p)
	}
	end := r.Points[len(r.Points)-1]
	if r.Into != nil {
		lo, hi := a.Rivers[*r.Into].surfaceNear(end.Place(), 2*Centimetre)
		joins := *r.Into < i && lo-Centimetre <= end.Surface() && end.Surface() <= hi+Centimetre
		a.Want(JoinsTrunk, joins, "river %d ends at %v, where %d is from %g to %g", i, end, *r.Into, lo, hi)
		return
	}
	inLake := slices.ContainsFunc(a.Lakes, func(l Lake) bool {
		reaches := l.Holds(end.Place()) || l.FromShore(end.Place()) <= end.Width()/2
		return reaches && math.Abs(l.Level-end.Surface()) <= Centimetre
	})
	inSea := false
	for s := range a.around(end.Place(), end.Place(), end.Width()/2+a.Cell) {
		z, _ := a.At(s)
		inSea = inSea || z < a.SeaLevel && math.Abs(a.SeaLevel-end.Surface()) <= Centimetre
	}
	a.Want(HasMouth, a.endsInCulvert(end) || a.endsInWash(end) || inLake || inSea || a.fromEdge(end.Place()) <= Centimetre, "river %d ends at %v", i, end)
}

// CheckChannel checks the i-th river's bed, banks and water in the maps.
func (a *Audit) CheckChannel(i int, r River) {
	// Depth varies across the bed and along it, and the nearest sample is not on the line.
	const leastDepth = 0.7
	for p, way := range r.every(a.Cell / 2) {
		s := a.sampleAt(p.Place())
		z, depth := a.At(s)
		a.Want(WetAllAlong, depth > 0, "river %d at %.2f", i, p)
		if p.Width() < wideRiver*a.Cell {
			continue
		}
		lo, hi := a.surfaceNear(p.Place(), p.Width()/2)
		a.Want(Carved, z <= hi-p.Depth()/2, "river %d at %.2f has its bed at %.2f", i, p, z)
		agrees := depth >= leastDepth*p.Depth() && lo-a.Fit <= z+depth && z+depth <= hi+a.Fit
		// Where it falls into a lake, the nearest sample may be the lake's already.
		agrees = agrees || slices.ContainsFunc(a.Lakes, func(l Lake) bool {
			return math.Abs(z+depth-l.Level) <= Centimetre && l.Holds(a.PlaceOf(s)) && l.FromShore(p.Place()) < a.Cell
		})
		// Where it joins a wider river, the sample may be in that one already.
		if r.Into != nil && !agrees {
			trunk := a.Rivers[*r.Into]
			widest := slices.MaxFunc(trunk.Points, func(p, q RiverPoint) int { return cmp.Compare(p.Width(), q.Width()) })
			lo, hi := trunk.surfaceNear(a.PlaceOf(s), widest.Width()/2)
			agrees = depth >= leastDepth*p.Depth() && lo-a.Fit <= z+depth && z+depth <= hi+a.Fit
		}
		a.Want(AsDeep, agrees, "river %d at %.2f has %.2f on %.2f", i, p, depth, z)
		for _, side := range []float64{-1, 1} {
			a.checkBank(i, p, hydro.Place{-side * way[1], side * way[0]})
		}
	}
}

// checkBank looks at the first dry sample to one side of a river. There is none where it meets other water.
func (a *Audit) checkBank(i int, p RiverPoint, aside hydro.Place) {
	for metres := 0.0; metres < p.Width()/2+a.Cell; metres += a.Cell / 2 {
		s := a.sampleAt(hydro.Place{p[0] + metres*aside[0], p[1] + metres*aside[1]})
		if !s.In(a.Ground.Rect) || MetresApart(a.PlaceOf(s), p.Place()) > p.Width()/2+a.Cell {
			return
		}
		if z, depth := a.At(s); depth == 0 {
			lo, _ := a.surfaceNear(a.PlaceOf(s), metres+a.Cell)
			a.Want(Banked, z >= lo-a.Fit, "river %d at %.2f has a bank at %.2f", i, p, z)
			return
		}
	}
}

// surfaceNear returns the range of the surfaces of all rivers near a place, since they overlap where they
// meet.
func (a *Audit) surfaceNear(p hydro.Place, reach float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, r := range a.Rivers {
		least, most := r.surfaceNear(p, reach)
		lo, hi = min(lo, least), max(hi, most)
	}
	if a.fromEdge(p) < reach { // the river goes on falling where the file has no more of it
		const steepest = 0.05
		return lo - steepest*reach, hi + steepest*reach
	}
	return lo, hi
}

// CheckStillWater holds each sample against the lakes. Shores are placed to within slack metres.
func (a *Audit) CheckStillWater(slack float64) {
	onShore, inRiver, lakeAt := map[image.Point]bool{}, map[image.Point]bool{}, map[image.Point]int{}
	for i, l := range a.Lakes {
		for _, ring := range l.Rings() {
			for k, p := range ring {
				a.Want(OnTerrain, a.fromEdge(p) >= 0, "lake %d at %v", i, p)
				for s := range a.around(p, ring[(k+1)%len(ring)], slack) {
					onShore[s] = true
				}
			}
		}
		var box image.Rectangle
		for _, p := range l.Outline {
			box = box.Union(image.Rectangle{a.sampleAt(p), a.sampleAt(p).Add(image.Pt(1, 1))})
		}
		for s := range testbed.SamplesOf(box) {
			if l.Holds(a.PlaceOf(s)) {
				lakeAt[s] = i
			}
		}
	}
	for _, r := range a.Rivers {
		for k, q := range r.Points[1:] {
			for s := range a.around(r.Points[k].Place(), q.Place(), max(r.Points[k].Width(), q.Width())/2+a.Cell) {
				inRiver[s] = true
			}
		}
	}
	overhang := a.widest()/2 + a.Cell
	for s := range testbed.SamplesOf(a.Ground.Rect) {
		z, depth := a.At(s)
		switch i, inLake := lakeAt[s]; {
		case onShore[s]:
		case inLake:
			off := z + depth - a.Lakes[i].Level
			a.Want(LakeLevel, math.Abs(off) <= Centimetre, "lake %d is %.2f off at %v", i, off, a.PlaceOf(s))
		case z >= a.SeaLevel && !inRiver[s] && a.fromEdge(a.PlaceOf(s)) > overhang:
			a.Want(DryElsewhere, depth == 0, "%.2f on %.2f at %v", depth, z, a.PlaceOf(s))
		}
	}
}

// widest tells how far a river that runs just beyond the edge may reach over it.
func (a *Audit) widest() (width float64) {
	for _, r := range a.Rivers {
		for _, p := range r.Points {
			width = max(width, p.Width())
		}
	}
	return width
}
