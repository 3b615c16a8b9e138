package testbed

import (
	"fmt"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
)

// WantError checks that there is an error, and that its text has the part.
func WantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

// WantNote checks that the notes have the part, or are empty if it is.
func WantNote(t *testing.T, what any, notes fmt.Stringer, part string) {
	t.Helper()
	if got := notes.String(); !strings.Contains(got, part) || part == "" && got != "" {
		t.Errorf("%v: got the notes %q, want %q", what, got, part)
	}
}

// Quantity is any number that a check takes.
type Quantity interface{ int | float32 | float64 }

// WantBetween checks that lo ≤ got ≤ hi, which NaN never is.
func WantBetween[N Quantity](t *testing.T, what string, got N, lo, hi float64) {
	t.Helper()
	if !(float64(got) >= lo && float64(got) <= hi) {
		t.Errorf("%s: got %v, want %.6g to %.6g", what, got, lo, hi)
	}
}

// WantNear checks that got is within the tolerance of want.
func WantNear[N Quantity](t *testing.T, what string, got N, want, tolerance float64) {
	t.Helper()
	WantBetween(t, what, got, want-tolerance, want+tolerance)
}

// WantGrowing checks that each value is more than factor times the one before.
func WantGrowing(t *testing.T, what string, factor float64, values ...float64) {
	t.Helper()
	for i, v := range values[1:] {
		if !(v > factor*values[i]) {
			t.Errorf("%s: got %.4g, want each over %g times the one before", what, values, factor)
			return
		}
	}
}

// WantProfile checks evenly spaced samples of the middle row, from the west edge to the east edge.
func WantProfile(t *testing.T, what string, g *heightmap.Grid, want ...float32) {
	t.Helper()
	got := make([]float32, len(want))
	for i := range got {
		got[i] = g.At(i*(g.Rect.Dx()-1)/(len(want)-1), g.Rect.Dy()/2)
	}
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return max(a-b, b-a) < 0.01 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// WantColor allows each channel to be 2 off.
func WantColor(t *testing.T, what string, c color.Color, want [4]uint8) {
	t.Helper()
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	got := [4]uint8{n.R, n.G, n.B, n.A}
	if !slices.EqualFunc(got[:], want[:], func(a, b uint8) bool { return max(a, b)-min(a, b) <= 2 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
