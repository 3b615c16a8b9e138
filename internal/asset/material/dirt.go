package material

var dirt = recipe{
	Info{Name: "dirt", About: "trodden earth with small stones", Tile: 2, Bedded: false, Mean: hex(0x7d6a52).array()},
	soil{colors: ramp{hex(0x7d6a52).times(0.6), hex(0x7d6a52).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
