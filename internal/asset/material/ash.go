package material

var ash = recipe{
	Info{Name: "ash", About: "volcanic ash and cinders", Tile: 2, Bedded: false, Mean: hex(0x4d4946).array()},
	soil{colors: ramp{hex(0x4d4946).times(0.6), hex(0x4d4946).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
