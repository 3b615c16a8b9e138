// Package audit checks, for tests, that the lines in a build's features.json agree with its maps.
package audit

import (
	"encoding/json"
	"iter"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

const (
	// FileName is the file that holds the lines.
	FileName = "features.json"
	// Centimetre is what the file rounds to, and a little for the arithmetic.
	Centimetre = 0.011
	// wideRiver is the cells across from which a river has its true shape.
	wideRiver = 3
)

// Lines is the content of features.json.
type Lines struct {
	SeaLevel float64 `json:"sea_level"`
	Lakes    []Lake
	Rivers   []River
	Washes   []River
	Roads    []Road
	Pads     []Pad
}

// A Lake is one of the file's lakes.
type Lake struct {
	Name    string
	Level   float64
	Outline []hydro.Place
	Islands [][]hydro.Place
}

// A River is one of the file's rivers.
type River struct {
	Name   string
	Into   *int
	Points []RiverPoint
}

// A RiverPoint is east, south, surface, width and depth.
type RiverPoint [5]float64

// Place returns where the point lies.
func (p RiverPoint) Place() hydro.Place { return hydro.Place{p[0], p[1]} }

// Surface returns the height of the water.
func (p RiverPoint) Surface() float64 { return p[2] }

// Width returns the distance from bank to bank.
func (p RiverPoint) Width() float64 { return p[3] }

// Depth returns the depth in the middle.
func (p RiverPoint) Depth() float64 { return p[4] }

func (p RiverPoint) toward(q RiverPoint, share float64) RiverPoint {
	for i := range p {
		p[i] += share * (q[i] - p[i])
	}
	return p
}

// MetresApart returns the distance between two places.
func MetresApart(a, b hydro.Place) float64 { return math.Hypot(a[0]-b[0], a[1]-b[1]) }

// footOn returns the share of the way from a to b that is nearest to p, and how far that is from p.
func footOn(a, b, p hydro.Place) (share, distance float64) {
	east, south := b[0]-a[0], b[1]-a[1]
	share = min(max(((p[0]-a[0])*east+(p[1]-a[1])*south)/max(east*east+south*south, 1e-12), 0), 1)
	return share, MetresApart(p, hydro.Place{a[0] + share*east, a[1] + share*south})
}

// surfaceNear returns the range of the river's surface within reach of a place: empty if it is not there.
func (r River) surfaceNear(p hydro.Place, reach float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for i, b := range r.Points[1:] {
		a := r.Points[i]
		if min(a[0], b[0]) > p[0]+reach || max(a[0], b[0]) < p[0]-reach {
			continue // for speed
		}
		if share, d := footOn(a.Place(), b.Place(), p); d <= reach {
			span := reach / max(MetresApart(a.Place(), b.Place()), 1e-6)
			lo = min(lo, a.toward(b, min(share+span, 1)).Surface())
			hi = max(hi, a.toward(b, max(share-span, 0)).Surface())
		}
	}
	return lo, hi
}

// every yields points of the river at most the given distance apart, each with the direction of flow.
func (r River) every(metres float64) iter.Seq2[RiverPoint, hydro.Place] {
	return func(yield func(RiverPoint, hydro.Place) bool) {
		for i, b := range r.Points[1:] {
			a := r.Points[i]
			length := max(MetresApart(a.Place(), b.Place()), 1e-6)
			steps, way := math.Ceil(length/metres), hydro.Place{(b[0] - a[0]) / length, (b[1] - a[1]) / length}
			for k := 0.0; k <= steps; k++ {
				if !yield(a.toward(b, k/steps), way) {
					return
				}
			}
		}
	}
}

// Holds reports whether a place is inside the lake's outline, and on none of its islands.
func (l Lake) Holds(p hydro.Place) bool {
	return plane.Contains(l.Outline, p) &&
		!slices.ContainsFunc(l.Islands, func(ring []hydro.Place) bool { return plane.Contains(ring, p) })
}

// Rings returns the outline, and then the islands.
func (l Lake) Rings() [][]hydro.Place { return append([][]hydro.Place{l.Outline}, l.Islands...) }

// FromShore returns the distance to the nearest shore.
func (l Lake) FromShore(p hydro.Place) float64 {
	least := math.Inf(1)
	for _, ring := range l.Rings() {
		for i, a := range ring {
			_, d := footOn(a, ring[(i+1)%len(ring)], p)
			least = min(least, d)
		}
	}
	return least
}

// BuiltFile returns the file that a build writes.
func BuiltFile(t *testing.T, o pipeline.Options, input string, overrides ...string) []byte {
	t.Helper()
	quick := []string{"preview={size: 9, view: map}", "mesh.max_error=20%", "scatter=[]", "palette=gray"}
	dir, p := t.TempDir(), testbed.Load(t, input, slices.Concat(overrides, quick)...)
	fixture.Must(pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{Options: o}))
	return fixture.Must(os.ReadFile(filepath.Join(dir, FileName)))
}

// Parse reads features.json.
func Parse(t *testing.T, data []byte) (f Lines) {
	t.Helper()
	fixture.OK(t, json.Unmarshal(data, &f))
	return f
}

// A Road is one of the file's roads.
type Road struct {
	Name    string
	Width   float64
	Points  [][3]float64
	Bridges [][2]int
}

// Place returns where the i-th point lies.
func (r Road) Place(i int) hydro.Place { return hydro.Place{r.Points[i][0], r.Points[i][1]} }

func (r Road) isBridged(i int) bool {
	return slices.ContainsFunc(r.Bridges, func(span [2]int) bool {
		// A road may begin or end over water.
		return (span[0] < i || span[0] == 0) && (i < span[1] || span[1] == len(r.Points)-1)
	})
}

// Along returns the distance to each point.
func (r Road) Along() []float64 {
	along := make([]float64, len(r.Points))
	for i := 1; i < len(along); i++ {
		along[i] = along[i-1] + MetresApart(r.Place(i), r.Place(i-1))
	}
	return along
}

// A Pad is one of the file's pads.
type Pad struct {
	Name    string
	Height  float64
	Outline []hydro.Place
}

// All returns the outline or centre line of each placed feature.
func (f Lines) All() (all [][]hydro.Place) {
	for _, p := range f.Pads {
		all = append(all, plane.Closed(p.Outline))
	}
	for _, l := range f.Lakes {
		if l.Name != "" {
			all = append(all, plane.Closed(l.Outline))
		}
	}
	for _, r := range f.Roads {
		all = append(all, nil)
		for i := range r.Points {
			all[len(all)-1] = append(all[len(all)-1], r.Place(i))
		}
	}
	for _, r := range f.Rivers {
		if r.Name != "" {
			all = append(all, nil)
			for _, p := range r.Points {
				all[len(all)-1] = append(all[len(all)-1], p.Place())
			}
		}
	}
	return all
}
