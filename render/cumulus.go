package render

import "github.com/terrain/terrain/internal/base/exact"

// Lengths in the sky are in units of the height of the clouds' base.
const (
	cloudDepth = 0.5
	// cloudStep is the length of a step through the clouds, and cloudSteps the most that are taken.
	cloudStep, cloudSteps = 0.03, 80
	// skyCurve is added to a ray's gradient, so that the clouds meet the horizon as on a round world.
	skyCurve = 0.05
	// Clouds fade out below this gradient, and take the haze's colour by cloudHaze in each unit of distance.
	lowestCloud, cloudHaze = 0.06, 0.06
	// A march ends when less than this share of the sky behind still shows.
	nearlyHidden = 0.02
	// A cloud's optical depth per unit length grows with the depth inside it, up to a limit.
	opacityPerDepth, mostOpacity = 330, 30
	// Clear air is crossed in strides. The cloud field seldom changes by more than this per unit length.
	cloudGradient = 1.3
)

// The lighting of cumulus.
const (
	// Sunlight on cloud is stronger toward the sun, where thin cloud glows.
	sunOnCloud, forwardGlow = 0.64, 0.56
	// Two probes toward the sun find how much cloud lies in the way.
	nearProbe, farProbe, farProbeWeight = 0.045, 0.18, 1.6
	directFalloff, diffuseFalloff       = 17, 4
	// The shaded side has the sky's colour, mixed with some sunlight.
	zenithInShade, sunInShade, skyInShade = 0.3, 0.07, 0.48
	// It is brighter at the top, where the cloud is thin, and in mottles.
	shadeAtBase, shadeByHeight, shadeWhereThin, shadeMottle, mottleFrequency = 0.66, 0.5, 0.4, 0.25, 7
)

// cloudToward marches a ray through a layer of cumulus, and on to a sheet of cirrus.
// The first step is offset by a share of its length.
func (s *dome) cloudToward(toward vec, rise, offset float32) (light vec, cover float32) {
	along := toward.level().scale(1 / max(toward.level().length(), tiny) / (rise + skyCurve)).add(zenith)
	distance := along.length()
	steps := float32(min(int(cloudDepth*distance/cloudStep), cloudSteps))
	step := cloudDepth * distance / steps
	air, through := s.air(toward), float32(1)
	ahead := positive(toward.dot(s.light.toSun))
	sun := s.light.sun.scale(sunOnCloud + forwardGlow*ahead*ahead*ahead*ahead)
	shade := vecOf(s.Horizon).mix(vecOf(s.Zenith), zenithInShade).scale(skyInShade).add(s.light.sun.scale(sunInShade))
	for i := offset; i < steps && through > nearlyHidden; i++ {
		height := i / steps
		p := along.scale(1 + cloudDepth*height)
		inside := s.heapAt(p)
		if inside < -billowReach {
			i += float32(int((-billowReach - inside) / (cloudGradient * step)))
			continue
		}
		if inside = billowed(p, inside-cloudBase(p)); inside <= 0 {
			continue
		}
		blocked := s.depthInCloud(p.add(s.light.toSun.scale(nearProbe))) +
			farProbeWeight*s.depthInCloud(p.add(s.light.toSun.scale(farProbe)))
		c := shade.scale(shadeAtBase + shadeByHeight*height + shadeWhereThin*decay(diffuseFalloff*blocked) +
			shadeMottle*lumps(p.scale(mottleFrequency)))
		c = c.add(sun.scale(decay(directFalloff * blocked)))
		hidden := through * (1 - decay(min(opacityPerDepth*inside, mostOpacity)*step))
		c = air.mix(c, decay(cloudHaze*distance*p.z))
		light, through = light.add(c.scale(hidden)), through-hidden
	}
	hidden := through * s.cirrusAt(along)
	light = light.add(sun.scale(sunOnCirrus).add(vecOf(s.Horizon).scale(skyOnCirrus)).scale(hidden))
	fade := smoothstep(0, lowestCloud, rise)
	return light.scale(fade), (1 - through + hidden) * fade
}

// The shape of cumulus: heaps on a flat base, with billows on their surface.
const (
	broadHeaps, fineHeaps, fineHeapFrequency = 0.45, 0.8, 36
	// The wind's direction picks the slice of noise, so each day has other heaps.
	heapShift, heapSlice = 9, 40
	// Cloud forms where the heaps pass a threshold, which depends on the amount of cloud.
	clearThreshold, overcastThreshold = 0.26, -0.02
	// The threshold rises with height, so that heaps narrow toward their tops.
	taper, topRounding = 0.2, 0.3
	// It also rises in the lowest part of the layer, which rounds the base.
	baseRounding, baseShare = 0.2, 1.0 / 14
	// billowReach is about the most by which billows move the surface. The finest show only within fineReach of it.
	billowReach, fineReach = 0.08, 0.05
)

// billows are octaves of noise. The first two shape the cloud, and the rest fray its edge.
var billows = [...]struct{ frequency, amplitude float32 }{{5.5, 0.108}, {13, 0.077}, {31, 0.048}, {73, 0.024}}

// heapAt returns how far inside a smooth heap p lies, or a negative number outside.
func (s *dome) heapAt(p vec) float32 {
	height := (p.z - 1) / cloudDepth
	heaps := broadHeaps*lumps(vec{p.x + heapShift*s.wind.x, p.y + heapShift*s.wind.y, heapSlice * s.wind.x}) +
		fineHeaps*s.wisps.at(fineHeapFrequency*p.x, fineHeapFrequency*p.y)
	return heaps - lerp(clearThreshold, overcastThreshold, s.Cumulus) - height*(taper+topRounding*height)
}

func cloudBase(p vec) float32 { return baseRounding * positive(1-(p.z-1)/(cloudDepth*baseShare)) }

// billowed adds the billows to the depth of p inside a heap.
func billowed(p vec, inside float32) float32 {
	for i, b := range billows {
		if i == 0 && inside < -billowReach || i == 2 && exact.Abs(inside) > fineReach {
			break
		}
		inside += b.amplitude * lumps(p.scale(b.frequency))
	}
	return inside
}

// depthInCloud returns how far inside a cumulus p lies, or 0 outside.
func (s *dome) depthInCloud(p vec) float32 { return positive(billowed(p, s.heapAt(p)-cloudBase(p))) }

// Cirrus is a thin sheet, drawn out along the wind.
const (
	sunOnCirrus, skyOnCirrus = 0.56, 0.5
	cirrusOpacity            = 0.6
	// Streaks show where their noise passes a threshold, and are opaque at cirrusFull.
	sparseCirrus, denseCirrus, cirrusFull = 0.1, -0.1, 0.65
)

var cirrusStreaks = [...]struct{ along, across, shiftAlong, shiftAcross, amplitude float32 }{
	{22, 70, 200, 0, 1}, {90, 330, 0, 77, 0.3},
}

// cirrusAt returns the share of the sky that cirrus hides above a place.
func (s *dome) cirrusAt(p vec) float32 {
	u, v := s.downwind(p)
	var streaks float32
	for _, k := range cirrusStreaks {
		streaks += k.amplitude * s.wisps.at(k.along*u+k.shiftAlong, k.across*v+k.shiftAcross)
	}
	return cirrusOpacity * s.Cirrus * smoothstep(lerp(sparseCirrus, denseCirrus, s.Cirrus), cirrusFull, streaks)
}

// downwind returns how far p lies along the wind, and across it.
func (s *dome) downwind(p vec) (along, across float32) {
	return p.dot(s.wind), p.x*s.wind.y - p.y*s.wind.x
}
