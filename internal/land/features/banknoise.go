package features

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// bankNoise returns smooth noise from −1 to 1 that varies banks. It is read at every sample, so it is two
// octaves of value noise, which for a single place cost far less than noiseAt.
func (b *builder) bankNoise(at plane.Point, wavelength float64) float64 {
	x, y := at[0]/wavelength, at[1]/wavelength
	// The second octave is rotated, so that the lattice does not show.
	const cos, sin, first, second = 1.7, 1.3, 0.9, 0.4
	fine := valueAt(b.Seed+1, float64(cos*x)+float64(sin*y), float64(cos*y)-float64(sin*x))
	return exact.Clamp(float64(first*valueAt(b.Seed, x, y))+float64(second*fine), -1, 1)
}

// valueAt eases between random values from −1 to 1 at whole coordinates.
func valueAt(seed uint64, x, y float64) float64 {
	column, row := math.Floor(x), math.Floor(y)
	corner := seed + uint64(int64(column)) + uint64(int64(row))<<32
	at := func(step uint64) float64 { return float64(float64(int64(exact.Scramble(corner+step))) / (1 << 63)) }
	ease := func(t float64) float64 { return float64(t * t * (3 - float64(2*t))) }
	east, south := ease(x-column), ease(y-row)
	return exact.Bilinear(at(0), at(1), at(1<<32), at(1<<32+1), east, south)
}
