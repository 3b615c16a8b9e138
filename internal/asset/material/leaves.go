package material

var leaves = recipe{
	Info{Name: "leaves", About: "fallen leaves and twigs", Tile: 2, Bedded: false, Mean: hex(0x7a6048).array()},
	soil{colors: ramp{hex(0x7a6048).times(0.6), hex(0x7a6048).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
