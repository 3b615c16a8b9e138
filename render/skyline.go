package render

import (
	"math"

	"github.com/terrain/terrain/internal/base/work"
)

// A skyline knows what the land hides from one eye. Props behind hills are then neither sown nor drawn.
type skyline struct {
	eye vec
	// gradients hold, for each bearing and distance, the gradient up to which nearer land hides the view.
	gradients [skylineBearings][skylineSteps]float32
}

const (
	skylineBearings = 512
	// Distances start at 1 m, and double every stepsPerDoubling.
	skylineSteps, stepsPerDoubling = 144, 8
	// A hidden prop may still cast its shadow into sight, so it counts as this many times as tall.
	shadowMargin = 1.6
	// Finer ground may lie lower than a sheet by doubt times its cell.
	trustedCells, doubt = 6, 0.25
)

// newSkyline trusts no land within trustedCells of the eye, and lowers the rest, for a sheet that has cells of the given metres.
func (w *world) newSkyline(eye vec, cell float32) *skyline {
	s := &skyline{eye: eye}
	var distances [skylineSteps]float32
	for i := range distances {
		distances[i] = float32(math.Exp2(float64(i) / stepsPerDoubling))
	}
	work.Rows(0, skylineBearings, func(bearing int) {
		toward, highest := compass(float32(bearing)/skylineBearings), float32(-nowhere)
		for i, distance := range distances {
			s.gradients[bearing][i] = highest
			if p := eye.add(toward.scale(distance)); distance > trustedCells*cell && (w.hasLand || w.inset(p) >= 0) {
				highest = max(highest, (w.ground.heightAt(p)-doubt*cell-eye.z)/distance)
			}
		}
	})
	return s
}

// hides reports whether the land hides a prop that stands at p. A nil skyline hides nothing.
func (s *skyline) hides(p vec, size float32) bool { return s.hidesAround(p, size, 0) }

// hidesAround is like hides for any place within reach of p, where the ground may rise at 45°.
func (s *skyline) hidesAround(p vec, size, reach float32) bool {
	if s == nil {
		return false
	}
	to := p.sub(s.eye)
	distance, radius := to.level().length(), reach+size
	if distance < 2*radius+1 {
		return false
	}
	top := to.z + reach + shadowMargin*size
	gradient := max(top/(distance-radius), top/(distance+radius))
	step := min(int(log2(distance-radius)*stepsPerDoubling), skylineSteps-1)
	middle := float32(degrees(to.x, to.y)/360+1) * skylineBearings
	half := radius / distance / (2 * math.Pi) * skylineBearings
	for bearing := int(middle - half); bearing <= int(middle+half)+1; bearing++ {
		if gradient > s.gradients[bearing%skylineBearings][step] {
			return false
		}
	}
	return true
}
