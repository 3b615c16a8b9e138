package model

import (
	"math"
	"testing"
)

func TestPosesLeanDownhill(t *testing.T) {
	sin, cos := math.Sincos(math.Pi / 8)
	for _, c := range []struct {
		east, south, tilt float64
		want              Pose
	}{
		{0, 0, 1, Pose{[3]float64{0, 0, 1}, 0.01}},
		{1, 0, 0, Pose{[3]float64{0, 0, 1}, 0.03}},
		{1, 0, 0.5, Pose{[3]float64{-sin, 0, cos}, 0.01 + 0.02*sin/cos}},
		{0, -0.75, 1, Pose{[3]float64{0, 0.6, 0.8}, 0.01}},
	} {
		got := PoseOn(c.east, c.south, c.tilt)
		miss := math.Abs(got.Sink - c.want.Sink)
		for axis, part := range got.Up {
			miss += math.Abs(part - c.want.Up[axis])
		}
		if !(miss < 1e-6) {
			t.Errorf("PoseOn(%v, %v, %v) = %v, want %v", c.east, c.south, c.tilt, got, c.want)
		}
	}
}

func TestYawsShareOutTheVariants(t *testing.T) {
	for tenths := range 3600 {
		if got := VariantOf(float64(float32(tenths)/10), 3); got != tenths%3 {
			t.Fatalf("a yaw of %d tenths shows variant %d", tenths, got)
		}
	}
}
