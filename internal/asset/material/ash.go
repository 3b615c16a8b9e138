package material

var ash = recipe{
	Info{Name: "ash", About: "volcanic ash and cinders", Tile: 2, Mean: hex(0x514d49).array()},
	paintAsh,
}

func paintAsh(c *canvas) {
	cinder := shades(0x3a3838, 0x504c4a, 0x686460, 0x625046, 0x545050, 0x7c766e)
	loose := soil{
		colors: shades(0x4a4744, 0x595550, 0x6a655f), swell: 12 * mm, clods: 2.5 * mm, grain: 0.7, roughness: 0.95,
	}.paint(c)
	bed := c.ground
	crests := ripples{wavelength: 12 * cm, scatter: 0.7}.profile(c)
	c.each(func(t *texel, i int, p vec) {
		t.z += float32(crests.values[i] * ease(0.3, -0.6, loose.at(p)) * 2.5 * mm)
	})
	scuff(c, 200, cinder)
	grit{where: sowing{18000, loose, -1.5, 0.6}, size: span{3.5 * mm, 16 * mm}, colors: cinder, dust: 0.3}.paint(c)
	stones{
		where: sowing{2600, loose, -0.45, 0.9}, size: span{14 * mm, 9 * cm}, colors: cinder,
		flatness: span{0.3, 0.6}, sunk: 0.2, dust: 0.1, marks: 0.4, roughness: 0.9,
	}.paint(c)
	grit{where: evenly(160), size: span{4 * mm, 16 * mm}, colors: shades(0x7c7468, 0xa8a090), dust: 0.1}.paint(c)
	// Gas has left the stones full of pores, which the ash between them lacks.
	pores := c.noise(pattern{coarsest: 9 * mm, finest: 2 * mm, persistence: 0.7, gritty: true})
	c.each(func(t *texel, i int, p vec) {
		pore := float32(ease(0.2, 0.7, pores.values[i]) * ease(2*mm, 7*mm, t.z-bed.at(p)))
		t.color, t.z = t.color.times(mad(pore, -0.5, 1.08)), mad(pore, -3*mm, t.z)
	})
	shading{reach: 4 * cm, depth: 0.9, rake: 0.4, grime: 0.5}.paint(c)
}
