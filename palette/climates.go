package palette

import "image/color"

// The splat channels that the built-in palettes share.
const (
	soil = iota
	rock
	snow
	sand
	splatChannels // how many there are
)

// Limits that the built-in surfaces share. Their other figures are data, in the units of [Surface].
const (
	vertical    = 90    // degrees; a Slope that ends here has no upper limit
	aboveSummit = 2     // an Altitude that ends here has no upper limit
	belowShore  = -1    // an Altitude that starts here has no lower limit
	beachTop    = 0.005 // the Altitude that waves reach
	valleyFloor = 0.4   // the Sediment from which soil is deep enough for meadows and washes
)

// coast returns a palette whose ramp runs through the water's colours, from deep to shallow, and then the land's.
func coast(water, land []color.NRGBA, surfaces ...Surface) Palette {
	const shore = 0.25 // the share of the ramp that the water takes
	var ramp Ramp
	for i, c := range water {
		// Shallows change colour faster than the deep does.
		depth := 1 - float64(i)/float64(len(water)-1)
		ramp.Stops = append(ramp.Stops, Stop{shore * (1 - float64(depth*depth)), c})
	}
	for i, c := range land {
		ramp.Stops = append(ramp.Stops, Stop{shore + (1-shore)*float64(i)/float64(len(land)-1), c})
	}
	return Palette{Ramp: ramp, Shore: new(shore), Surfaces: surfaces}
}

func coldWater() []color.NRGBA { return rgb(0x112838, 0x163646, 0x204b56, 0x356769, 0x5f8578) }
func warmWater() []color.NRGBA { return rgb(0x0b2f55, 0x0f4370, 0x166e8e, 0x2fa5a8, 0x9fd0b8) }

func beach(ramp Ramp) Surface {
	return Surface{Name: "sand", Ramp: ramp, Channel: sand, Altitude: &Span{belowShore, beachTop}, Slope: &Span{0, 16}, Softness: 0.5, Variation: 0.9}
}

// cliffs returns bare rock on ground steeper than minSlope degrees.
func cliffs(ramp Ramp, minSlope, strata float64) Surface {
	return Surface{Name: "rock", Ramp: ramp, Channel: rock, Slope: &Span{minSlope, vertical}, Softness: 0.25, Variation: 0.5, Strata: strata}
}

// snowfields returns snow from an Altitude up, on slopes of at most steepest degrees.
func snowfields(from, steepest float64) []Surface {
	// Drifts begin this much above the snow line, and cling to gullies this many degrees steeper.
	const driftRise, driftSteepening = 0.04, 14
	white := shades(0xe9edf3, 0xf7f8fa)
	return []Surface{
		{Name: "snow", Ramp: white, Channel: snow, Altitude: &Span{from, aboveSummit}, Slope: &Span{0, steepest}, Softness: 0.15, Variation: 0.7},
		{Name: "drifts", Ramp: white, Channel: snow, Altitude: &Span{from + driftRise, aboveSummit}, Slope: &Span{0, steepest + driftSteepening}, Curvature: &Span{-1, -0.15}, Softness: 0.2, Variation: 0.6},
	}
}

func alpine() Palette {
	return coast(coldWater(), rgb(0x566a3e, 0x5b6b3d, 0x6d714a, 0x737260, 0x787771, 0x807f7d), append([]Surface{
		{Name: "meadow", Ramp: shades(0x4c6535, 0x657a42, 0x828751), Sediment: &Span{valleyFloor, 1}, Altitude: &Span{0, 0.4}, Softness: 0.6, Variation: 0.5},
		{Name: "scree", Ramp: shades(0x77756f, 0x8d8b84, 0x9f9c94), Channel: rock, Altitude: &Span{0.3, aboveSummit}, Slope: &Span{20, vertical}, Curvature: &Span{-1, -0.1}, Softness: 0.6, Variation: 0.6},
		cliffs(shades(0x34343a, 0x4f4e50, 0x686562, 0x878179), 42, 0.35),
		{Name: "woods", Ramp: spruce(), Altitude: &Span{0, 0.25}, Slope: &Span{0, 12}, Gaps: 0.6, Softness: 0.2, Variation: 0.8},
		{Name: "forest", Ramp: spruce(), Altitude: &Span{0, 0.32}, Slope: &Span{9, 50}, Gaps: 0.14, Softness: 0.3, Variation: 0.7},
		{Name: "banks", Ramp: shades(0x2a4426, 0x405b2f), Flow: &Span{0.55, 1}, Altitude: &Span{0, 0.35}, Softness: 0.5, Variation: 0.7},
		beach(shades(0x9a927e, 0xb3aa94)),
	}, snowfields(0.5, 44)...)...)
}

func spruce() Ramp { return shades(0x1c2d20, 0x283c27, 0x3a4c2e) }

func temperate() Palette {
	return coast(coldWater(), rgb(0x617545, 0x667747, 0x6d794a, 0x767b50, 0x7d7b58, 0x827b64),
		Surface{Name: "meadow", Ramp: shades(0x5b7640, 0x748850, 0x93945e), Sediment: &Span{valleyFloor, 1}, Softness: 0.6, Variation: 0.5},
		Surface{Name: "woods", Ramp: broadleaf(), Altitude: &Span{0, 0.7}, Gaps: 0.72, Softness: 0.15, Variation: 0.8},
		Surface{Name: "forest", Ramp: broadleaf(), Altitude: &Span{0, 0.8}, Slope: &Span{17, 45}, Gaps: 0.35, Softness: 0.3, Variation: 0.9},
		Surface{Name: "banks", Ramp: shades(0x2d4827, 0x435d32), Flow: &Span{0.68, 1}, Softness: 0.4, Variation: 0.8},
		cliffs(shades(0x57524a, 0x746d61, 0x938a7a), 38, 0.3),
		beach(shades(0xb3a683, 0xcdc09c)),
		Surface{Name: "snow", Ramp: shades(0xe9edf3, 0xf7f8fa), Channel: snow, Height: &Span{2300, 1e7}, Slope: &Span{0, 42}, Softness: 0.2, Variation: 0.6},
	)
}

func broadleaf() Ramp { return shades(0x273c24, 0x344b2b, 0x495c34) }

func tropical() Palette {
	return coast(warmWater(), rgb(0x6f8a3c, 0x5a7c33, 0x55752f, 0x5f7536, 0x6d7442, 0x756f52),
		Surface{Name: "grass", Ramp: shades(0x63853a, 0x829a47, 0xa0a35a), Sediment: &Span{valleyFloor, 1}, Softness: 0.6, Variation: 0.5},
		Surface{Name: "jungle", Ramp: shades(0x1b3d1d, 0x295224, 0x41682b), Altitude: &Span{0.012, 0.7}, Slope: &Span{3, 55}, Curvature: &Span{-1, 0.7}, Gaps: 0.12, Softness: 0.4, Variation: 0.8},
		Surface{Name: "banks", Ramp: shades(0x1d431f, 0x2f5c27), Flow: &Span{0.5, 1}, Softness: 0.4, Variation: 0.8},
		cliffs(shades(0x3a3a35, 0x55524a, 0x756e5f), 52, 0.4),
		beach(shades(0xd2c39a, 0xe9ddb8)),
	)
}

func arctic() Palette {
	return coast(coldWater(), rgb(0x55663e, 0x64693f, 0x74704e, 0x76726a, 0x7b7a78, 0x84858a),
		Surface{Name: "birch", Ramp: shades(0x283b24, 0x3a4d2b, 0x555f33), Altitude: &Span{0, 0.28}, Slope: &Span{4, 46}, Gaps: 0.3, Softness: 0.4, Variation: 0.9},
		cliffs(shades(0x37383b, 0x525356, 0x72716f), 43, 0.2),
		beach(shades(0x7d7a72, 0x9b978b)),
		Surface{Name: "snow", Ramp: shades(0xe4eaf2, 0xf7f9fb), Channel: snow, Altitude: &Span{0.66, aboveSummit}, Slope: &Span{0, 36}, Softness: 0.15, Variation: 0.7},
	)
}

func volcanic() Palette {
	return coast(coldWater(), rgb(0x5b6b38, 0x5d5f3a, 0x55483c, 0x4c3d37, 0x57403a, 0x5f4a42),
		Surface{Name: "forest", Ramp: shades(0x21351f, 0x2f4625, 0x48582e), Altitude: &Span{0, 0.24}, Gaps: 0.25, Softness: 0.5, Variation: 0.9},
		Surface{Name: "ash", Ramp: shades(0x4d4946, 0x68625c, 0x7d766d), Channel: sand, Flow: &Span{0.4, 1}, Altitude: &Span{0.08, aboveSummit}, Softness: 0.6, Variation: 0.7},
		cliffs(shades(0x2a2627, 0x423634, 0x64463a), 38, 0.5),
		beach(shades(0x35332f, 0x4d4943)),
		Surface{Name: "snow", Ramp: shades(0xe9edf3, 0xf7f8fa), Channel: snow, Altitude: &Span{0.66, aboveSummit}, Slope: &Span{0, 50}, Curvature: &Span{-1, 0.2}, Softness: 0.2, Variation: 0.7},
	)
}

func canyon() Palette {
	return coast(rgb(0x1f4244, 0x2f5a52, 0x4c7058, 0x7a7d58), rgb(0x96704f, 0x9f6b48, 0xa96c46, 0xb07a52, 0xb48d63, 0xab936b),
		Surface{Name: "wash", Ramp: shades(0xa97e58, 0xbf976d, 0xccab82), Channel: sand, Sediment: &Span{valleyFloor, 1}, Softness: 0.7, Variation: 0.6},
		Surface{Name: "scrub", Ramp: shades(0x565a38, 0x74704a), Slope: &Span{0, 10}, Gaps: 0.68, Softness: 0.6, Variation: 0.8},
		Surface{Name: "banks", Ramp: shades(0x42522e, 0x626c3b), Flow: &Span{0.85, 1}, Slope: &Span{0, 18}, Gaps: 0.3, Softness: 0.4, Variation: 0.8},
		cliffs(shades(0x6f3a29, 0x96502f, 0xb56c42, 0xc08a5e, 0xd3b28a), 30, 0.9),
	)
}

func badlands() Palette {
	return coast(rgb(0x3c4f4a, 0x5c6a56, 0x8a8668), rgb(0xab9c7c, 0xb3a283, 0xb8a78b, 0xb1a283, 0x9c9868),
		Surface{Name: "prairie", Ramp: shades(0x777e48, 0x94935a, 0xaba36e), Slope: &Span{0, 7}, Gaps: 0.3, Softness: 0.5, Variation: 0.7},
		Surface{Name: "wash", Ramp: shades(0xbfb398, 0xd5cab1), Channel: sand, Flow: &Span{0.5, 1}, Softness: 0.5, Variation: 0.6},
		cliffs(shades(0x86584a, 0xa9826a, 0xbfae95, 0x9d968c, 0xd6cbb6), 16, 1),
	)
}

func desert() Palette {
	return coast(warmWater(), rgb(0xc29a6c, 0xcd9e66, 0xd5a064, 0xd9a163, 0xdca566),
		Surface{Name: "pan", Ramp: shades(0xab8f70, 0xc2aa8a, 0xd2c1a5), Channel: sand, Altitude: &Span{0, 0.22}, Slope: &Span{0, 3}, Softness: 0.7, Variation: 0.6},
		cliffs(shades(0x7a5238, 0x9c6c47, 0xb98a5e), 60, 0.7),
	)
}

func lunar() Palette {
	return Palette{Ramp: shades(0x626161, 0x6f6e6c, 0x817f7c, 0x8f8d89, 0x999792), Surfaces: []Surface{
		{Name: "mare", Ramp: shades(0x504f51, 0x656465), Channel: sand, Altitude: &Span{0, 0.45}, Slope: &Span{0, 7}, Softness: 1, Variation: 0.6},
		{Name: "rock", Ramp: shades(0x8b8a87, 0xa5a3a0, 0xbbb9b5), Channel: rock, Slope: &Span{24, vertical}, Softness: 1, Variation: 0.6},
	}}
}
