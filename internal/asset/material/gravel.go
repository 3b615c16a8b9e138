package material

var gravel = recipe{
	Info{Name: "gravel", About: "crushed stone and dust, as on a road", Tile: 2, Bedded: false, Mean: hex(0x888072).array()},
	soil{colors: ramp{hex(0x888072).times(0.6), hex(0x888072).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
