package material

var rock = recipe{
	Info{Name: "rock", About: "jointed grey rock with lichen", Tile: 4, Bedded: false, Mean: hex(0x7f7d78).array()},
	soil{colors: ramp{hex(0x7f7d78).times(0.6), hex(0x7f7d78).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
