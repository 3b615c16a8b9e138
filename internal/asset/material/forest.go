package material

var forest = recipe{
	Info{Name: "forest", About: "needles, twigs, cones and moss under conifers", Tile: 2, Bedded: false, Mean: hex(0x5c4c38).array()},
	soil{colors: ramp{hex(0x5c4c38).times(0.6), hex(0x5c4c38).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
