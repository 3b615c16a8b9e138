package exact

import (
	"math"
	"testing"
)

func TestAgreesWithPackageMath(t *testing.T) {
	near := func(name string, x, got, want float64) {
		if math.Abs(got-want) > 1e-12*max(1, math.Abs(want)) {
			t.Errorf("%s(%g) = %g, want %g", name, x, got, want)
		}
	}
	for x := -400.0; x < 400; x += 0.37 {
		sin, cos := SinCos(x)
		near("sin", x, sin, math.Sin(x*math.Pi/180))
		near("cos", x, cos, math.Cos(x*math.Pi/180))
		near("Exp", x, Exp(x), math.Exp(x))
		near("Log", x, Log(math.Exp(x)), x)
		near("Pow", x, Pow(math.Abs(x), 0.45), math.Pow(math.Abs(x), 0.45))
		near("Atan", x, Atan(x/20), math.Atan(x/20)*180/math.Pi)
	}
}
