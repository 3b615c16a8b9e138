package material

var snow = recipe{
	Info{Name: "snow", About: "snow shaped by the wind", Tile: 4, Bedded: false, Mean: hex(0xe9edf3).array()},
	soil{colors: ramp{hex(0xe9edf3).times(0.6), hex(0xe9edf3).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
