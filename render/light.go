package render

import (
	"math"
	"sync"

	"github.com/terrain/terrain/internal/asset/sky"
)

// light is the sun and the sky, in linear RGB.
type light struct {
	toSun            vec
	sun, sky, bounce vec
}

// shadeAdaptation brightens and warms the sky's light for a player, whose eye adapts to the shade.
var shadeAdaptation = vec{1.5, 1.4, 1.25}

func newLight(day sky.Sky, view View) light {
	l := light{toSun: vecOf(day.ToSun), sun: vecOf(day.Sun), sky: vecOf(day.Ambient), bounce: vecOf(day.Bounce)}
	if view == Ground && !day.Airless {
		l.sky = l.sky.mul(shadeAdaptation)
	}
	return l
}

const (
	// skyOnWall is the sky's light on a wall, as a share of its light on level ground.
	skyOnWall = 0.6
	// bounceOnLevel is the share of the bounced light that level ground gets.
	bounceOnLevel = 0.45
)

// on returns the light that falls on a surface, given the shares of the sun and
// of the sky that it sees.
func (l *light) on(normal vec, sunlit, open float32) vec {
	direct := l.sun.scale(sunlit * positive(normal.dot(l.toSun)))
	// Slopes that face away from the sun catch its light from the slopes opposite.
	back := positive(bounceOnLevel - normal.x*l.toSun.x - normal.y*l.toSun.y)
	return direct.add(l.sky.scale(open * lerp(skyOnWall, 1, normal.z))).add(l.bounce.scale(back))
}

// The sRGB curve, from IEC 61966-2-1.
const srgbSlope, srgbKnee, srgbOffset, srgbGamma = 12.92, 0.04045, 0.055, 2.4

// linear converts sRGB bytes to linear light.
var linear = sync.OnceValue(func() *[256]float32 {
	var table [256]float32
	for i := range table {
		v := float64(i) / 255
		table[i] = float32(v / srgbSlope)
		if v > srgbKnee {
			table[i] = float32(math.Pow((v+srgbOffset)/(1+srgbOffset), srgbGamma))
		}
	}
	return &table
})

// encodeSRGB converts linear light to sRGB, both from 0 to 1.
func encodeSRGB(v float64) float64 {
	if v <= srgbKnee/srgbSlope {
		return srgbSlope * v
	}
	return (1+srgbOffset)*math.Pow(v, 1/srgbGamma) - srgbOffset
}
