package material

var asphalt = recipe{
	Info{Name: "asphalt", About: "worn asphalt", Tile: 2, Bedded: false, Mean: hex(0x555554).array()},
	soil{colors: ramp{hex(0x555554).times(0.6), hex(0x555554).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
