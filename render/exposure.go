package render

// A player's eye adapts to what it sees. A view from the air has a fixed exposure.
const (
	// The eye opens by woodStops as the gloom within woodReach metres grows between two shares.
	woodStops, woodReach, someGloom, deepGloom = 0.6, 40, 0.15, 0.6
	// It also makes up meterShare of the difference between the ground's light and usualLight, within limits in stops.
	usualLight, meterShare, leastStops, mostStops = 0.13, 0.5, -0.5, 0.45
)

// luminance is the weights of red, green and blue, from Rec. 709.
var luminance = vec{0.2126, 0.7152, 0.0722}

// adaptation returns by how many stops a player's eye opens up. It is the same for all the frames of a turntable.
func (w *world) adaptation(probes []probe) float64 {
	if !w.onlyLand {
		return 0
	}
	nearby := w.ground
	for nearby.coarser != nil && nearby.last.x*nearby.cell.x < woodReach {
		nearby = nearby.coarser
	}
	var light, count float32
	for _, p := range probes {
		if seen, wet := p.under.texture.bilinear(p.x, p.y); wet < 0.5 {
			light, count = light+seen.dot(luminance), count+1
		}
	}
	stops := min(max(meterShare*log2(usualLight*(count+tiny)/(light+usualLight*tiny)), leastStops), mostStops)
	return float64(stops + woodStops*smoothstep(someGloom, deepGloom, nearby.gloom))
}

// playerContrast makes up for the sky's light, which is stronger on the ground than from the air.
const playerContrast = 1.16

func (w *world) contrast() float64 {
	if w.view == Ground {
		return playerContrast
	}
	return 1
}
