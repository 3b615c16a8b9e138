package material

var scree = recipe{
	Info{Name: "scree", About: "angular stones below a cliff", Tile: 4, Bedded: false, Mean: hex(0x85827b).array()},
	soil{colors: ramp{hex(0x85827b).times(0.6), hex(0x85827b).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
