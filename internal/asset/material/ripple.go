package material

import "github.com/terrain/terrain/internal/base/exact"

// ripples are the ridges that wind raises. They run along the rows, and fork and end as real ones do.
type ripples struct {
	wavelength float32
	// scatter is the tangent of the angle by which crests stray from the rows.
	scatter float32
}

// phases sums many short trains of waves, and returns the two parts of the sum. Its angle is the
// place within a ripple. See Tricard et al., "Procedural Phasor Noise", 2019.
func (k ripples) phases(c *canvas) (cos, sin *field) {
	const reachInWaves, overlap = 3.6, 4
	cos, sin = newField(layoutSize, c.tile), newField(layoutSize, c.tile)
	var turn [256]vec
	for i := range turn {
		s, c := exact.SinCos(float64(i) * 360 / float64(len(turn)))
		turn[i] = vec{float32(c), float32(s)}
	}
	reach := float32(k.wavelength * reachInWaves)
	cells := int(reach * cos.perMetre)
	for _, p := range c.sow(evenly(overlap / (reach * reach))) {
		wave := vec{0, 1}.veered(c.rng.spread(k.scatter)).times(float32(len(turn)) / cos.perMetre / k.wavelength * c.rng.between(0.9, 1.1))
		column, row, phase := floor(p.x*cos.perMetre), floor(p.y*cos.perMetre), c.rng.float()*float32(len(turn))
		for dy := -cells; dy <= cells; dy++ {
			cosRow, sinRow := cos.row(row+dy), sin.row(row+dy)
			for dx := -cells; dx <= cells; dx++ {
				offset, x := vec{float32(dx), float32(dy)}, wrap(column+dx, layoutSize)
				weight := positive(1 - offset.dot(offset)/float32(cells*cells))
				v := turn[floor(offset.dot(wave)+float32(phase))&(len(turn)-1)].times(weight * weight)
				cosRow[x], sinRow[x] = cosRow[x]+v.x, sinRow[x]+v.y
			}
		}
	}
	return cos, sin
}

// profile returns the ripples' heights, from about -1 to 1, for each pixel.
func (k ripples) profile(c *canvas) *field {
	cos, sin := k.phases(c)
	heights := newField(c.size, c.tile)
	meander := c.noise(pattern{coarsest: 3 * k.wavelength, finest: k.wavelength / 8, persistence: 0.45})
	c.each(func(_ *texel, i int, p vec) {
		p.y = mad(meander.values[i], k.wavelength*0.22, p.y)
		v := vec{cos.at(p), sin.at(p)}
		// Ripples flatten where they fork. The other terms sharpen the crest, and steepen the lee side.
		v = v.times(1 / sqrt(v.dot(v)+0.25))
		heights.values[i] = mad(v.x*v.y, -0.4, mad(exact.Abs(v.y)*positive(v.x), -0.7, v.x*1.15))
	})
	return heights
}
