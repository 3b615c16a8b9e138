package material

var clay = recipe{
	Info{Name: "clay", About: "dried clay, cracked into plates", Tile: 2, Bedded: false, Mean: hex(0xb09c80).array()},
	soil{colors: ramp{hex(0xb09c80).times(0.6), hex(0xb09c80).times(1.4)}, lumps: 5 * mm, grain: 0.5, roughness: 0.9}.paint,
}
