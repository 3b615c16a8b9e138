package material

var scrub = recipe{
	Info{Name: "scrub", About: "tufts of dry grass on stony soil", Tile: 2, Bedded: false, Mean: hex(0x8d8160).array()},
	soil{colors: ramp{hex(0x8d8160).times(0.6), hex(0x8d8160).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
