package material

var mud = recipe{
	Info{Name: "mud", About: "wet, churned earth", Tile: 2, Bedded: false, Mean: hex(0x4b3d2d).array()},
	soil{colors: ramp{hex(0x4b3d2d).times(0.6), hex(0x4b3d2d).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
