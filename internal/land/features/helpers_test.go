package features_test

import (
	"image"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
)

// A level is a build with features, and the notes that it gave.
type level struct {
	*audit.Audit
	notes string
}

func levelOf(t *testing.T, input, features string, overrides ...string) level {
	t.Helper()
	var notes []string
	o := testbed.Caching()
	o.Note = func(text string) { notes = append(notes, text) }
	a := audit.New(t, o, input, append([]string{"features=[" + features + "]"}, overrides...)...)
	return level{a, strings.Join(notes, "\n")}
}

func (l level) height(east, south float64) float64 {
	return audit.Bilinear(l.Ground, hydro.Place{east, south})
}

func (l level) depth(east, south float64) float64 {
	return audit.Bilinear(l.Water, hydro.Place{east, south})
}

func (l level) wantNote(t *testing.T, part string) {
	t.Helper()
	if !strings.Contains(l.notes, part) {
		t.Errorf("got the notes %q, want one with %q", l.notes, part)
	}
}

func TestMain(m *testing.M) { fixture.Main(m) }

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it builds many levels")
	}
}

// earthworks returns the deepest cut and the highest fill, against the same ground without features.
func (l level) earthworks(t *testing.T, ground string) (cut, fill float64) {
	t.Helper()
	lo, hi := testbed.Minus(l.Ground, testbed.Heights(t, ground)).Range()
	return -float64(lo), float64(hi)
}

func neighboursOf(p image.Point) image.Rectangle { return image.Rect(p.X-1, p.Y-1, p.X+2, p.Y+2) }

// pits counts the dry samples that lie lower than all their neighbours.
func (l level) pits() (count int) {
	for p := range testbed.SamplesOf(l.Ground.Rect.Inset(1)) {
		z, depth := l.At(p)
		isPit := depth == 0
		for q := range testbed.SamplesOf(neighboursOf(p)) {
			other, _ := l.At(q)
			isPit = isPit && (q == p || other > z)
		}
		if isPit {
			count++
		}
	}
	return count
}

// bodiesOfWater counts the connected groups of wet samples.
func (l level) bodiesOfWater() (count int) {
	seen := map[image.Point]bool{}
	var flood func(p image.Point) bool
	flood = func(p image.Point) bool {
		if !p.In(l.Water.Rect) || seen[p] || l.Water.At(p.X, p.Y) == 0 {
			return false
		}
		seen[p] = true
		for q := range testbed.SamplesOf(neighboursOf(p)) {
			flood(q)
		}
		return true
	}
	for p := range testbed.SamplesOf(l.Water.Rect) {
		if flood(p) {
			count++
		}
	}
	return count
}
