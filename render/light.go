package render

import (
	"math"
	"sync"
)

// light is the sun and the sky, in linear RGB. White ground that faces a high
// sun comes out near 2.
type light struct {
	toSun            vec
	sun, sky, bounce vec
	airless          bool
}

func newLight(o Options) light {
	l := light{toSun: direction(o.SunAzimuth, o.SunAltitude), airless: o.Haze == 0}
	// A low sun shines through more air, which takes its blue first. The eye
	// adapts to the dimmer ground, and so does the exposure.
	air := 1 / (max(l.toSun.z, 0) + 0.12)
	gain := 1 / sqrt(max(l.toSun.z, 0)+0.25)
	l.sun = vec{1, decay(0.065 * air), decay(0.17 * air)}.scale(2.05 * gain)
	l.sky, l.bounce = vec{0.27, 0.37, 0.56}.scale(gain*0.8), l.sun.mul(vec{0.085, 0.07, 0.05})
	if o.View == Ground { // an eye that stands in the shade adapts to it
		l.sky = l.sky.mul(vec{1.5, 1.4, 1.25})
	}
	if l.airless {
		l.sun, l.sky, l.bounce = vec{1.9, 1.88, 1.84}.scale(gain), vec{0.02, 0.02, 0.024}, vec{0.05, 0.05, 0.05}
	}
	return l
}

// on returns the light that falls on a surface, given the shares of the sun and
// of the sky that it sees.
func (l *light) on(normal vec, sunlit, open float32) vec {
	direct := l.sun.scale(sunlit * positive(normal.dot(l.toSun)))
	// Slopes that face away from the sun catch its light from the slopes opposite.
	back := positive(0.45 - normal.x*l.toSun.x - normal.y*l.toSun.y)
	return direct.add(l.sky.scale(open * (0.6 + 0.4*normal.z))).add(l.bounce.scale(back))
}

// linear converts sRGB bytes to linear light.
var linear = sync.OnceValue(func() *[256]float32 {
	var table [256]float32
	for i := range table {
		v := float64(i) / 255
		table[i] = float32(v / 12.92)
		if v > 0.04045 {
			table[i] = float32(math.Pow((v+0.055)/1.055, 2.4))
		}
	}
	return &table
})
