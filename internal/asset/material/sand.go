package material

var sand = recipe{
	Info{Name: "sand", About: "sand with wind ripples", Tile: 2, Bedded: false, Mean: hex(0xc2a87e).array()},
	soil{colors: ramp{hex(0xc2a87e).times(0.6), hex(0xc2a87e).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
