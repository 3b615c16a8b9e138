package features_test

import (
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
