package water

import (
	"math"
	"testing"
)

func TestReflectanceFollowsFresnelsEquations(t *testing.T) {
	for degrees := 0.0; degrees <= 90; degrees++ {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		inside := math.Sqrt(1 - sin*sin/(IOR*IOR))
		s, p := (cos-IOR*inside)/(cos+IOR*inside), (inside-IOR*cos)/(inside+IOR*cos)
		flat := (s*s + p*p) / 2
		// Ripples add to what flat water mirrors.
		if got := float64(Reflectance(float32(cos))); got < flat-1e-6 || got > flat+0.15 {
			t.Errorf("at %g° water mirrors %.3f, and flat water %.3f", degrees, got, flat)
		}
	}
}
