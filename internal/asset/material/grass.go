package material

var grass = recipe{
	Info{Name: "grass", About: "turf of green and dry blades, with clover", Tile: 2, Bedded: false, Mean: hex(0x62743a).array()},
	soil{colors: ramp{hex(0x62743a).times(0.6), hex(0x62743a).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
