package material

var shingle = recipe{
	Info{Name: "shingle", About: "rounded pebbles of a river or a beach", Tile: 2, Bedded: false, Mean: hex(0x827d72).array()},
	soil{colors: ramp{hex(0x827d72).times(0.6), hex(0x827d72).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
