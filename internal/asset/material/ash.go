package material

var ash = recipe{
	Info{Name: "ash", About: "volcanic ash and cinders", Tile: 2, Mean: hex(0x4d4946).array()},
	paintAsh,
}

func paintAsh(c *canvas) {
	cinder := shades(0x343232, 0x484442, 0x5e5a56, 0x5a4a42, 0x4a4644, 0x7a736a)
	loose := soil{colors: shades(0x423f3d, 0x524e4a, 0x66615b), swell: 12 * mm, clods: 2.5 * mm, grain: 0.5, roughness: 0.95}.paint(c)
	crests := ripples{wavelength: 12 * cm, scatter: 0.7}.profile(c)
	c.each(func(t *texel, i int, p vec) {
		t.z += float32(crests.values[i] * ease(0.3, -0.6, loose.at(p)) * 2.5 * mm)
	})
	grit{where: sowing{22000, loose, -1, 0.6}, size: span{3.5 * mm, 16 * mm}, colors: cinder, dust: 0.3}.paint(c)
	stones{where: sowing{1300, loose, -0.7, 0.9}, size: span{13 * mm, 8 * cm}, colors: cinder, flatness: span{0.45, 0.75}, sunk: 0.25, dust: 0.2, marks: 0.8, roughness: 0.9}.paint(c)
	grit{where: evenly(160), size: span{4 * mm, 16 * mm}, colors: shades(0x7c7468, 0xa8a090), dust: 0.1}.paint(c)
	c.warp(pattern{coarsest: 16 * mm, finest: 3 * mm, persistence: 0.8}, 2*mm)
	weather(c, 0.35, 0.8*mm)
	shading{reach: 4 * cm, depth: 0.9, rake: 0.3}.paint(c)
}
