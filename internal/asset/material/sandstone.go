package material

var sandstone = recipe{
	Info{Name: "sandstone", About: "beds of red and buff sandstone", Tile: 4, Bedded: true, Mean: hex(0xa06c44).array()},
	soil{colors: ramp{hex(0xa06c44).times(0.6), hex(0xa06c44).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
