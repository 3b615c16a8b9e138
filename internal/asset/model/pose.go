package model

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// VariantOf returns which of count variants an instance shows, from 0. It follows from the yaw,
// in degrees clockwise from north, which is drawn at random for each place in whole tenths.
func VariantOf(yaw float64, count int) int {
	return exact.Mod(int(math.Round(10*yaw)), count)
}

// A Pose is how an instance sits on the ground. The model is turned by its yaw, then tipped the
// shortest way from upright to Up, and then lowered.
type Pose struct {
	// Up is a unit vector: east, south and up.
	Up [3]float64
	// Sink is how far its origin is below the ground, as a share of its size.
	Sink float64
}

// PoseOn returns the pose on ground that rises by the given gradients to the east and the south.
// A tilt of 0 stands upright, and 1 stands square to the slope.
func PoseOn(east, south, tilt float64) Pose {
	const (
		leastSink = 0.01
		// trunkRadius is a stout tree's, as a share of its height. Sinking it by this much of the
		// slope keeps its downhill side in the ground.
		trunkRadius = 0.02
		steepest    = 2
	)
	gradient := exact.Hypot(east, south)
	if gradient == 0 {
		return Pose{Up: [3]float64{0, 0, 1}, Sink: leastSink}
	}
	slope := exact.Atan(gradient)
	lean := float64(slope * tilt)
	sin, cos := exact.SinCos(lean)
	return Pose{
		Up:   [3]float64{-east / gradient * sin, -south / gradient * sin, cos},
		Sink: leastSink + float64(trunkRadius*min(exact.Tan(slope-lean), steepest)),
	}
}
