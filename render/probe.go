package render

// marchGrowth is how much farther each step of a probe goes than the last.
const marchGrowth = 1.05

// A probe is where one of a player's rays meets the ground or the water.
type probe struct {
	camera *camera
	depth  float32
	under  *sheet
	x, y   float32 // its place on the sheet
}

// probes marches a square grid of rays through each camera's picture. It is a cheap
// look at what the picture will show, and ignores props.
func (w *world) probes(cameras []camera, side int) (all []probe) {
	for i := range cameras {
		c := &cameras[i]
		for n := range side * side {
			at := c.size.mul(vec{float32(n%side) + 0.5, float32(n/side) + 0.5, 0}).scale(1 / float32(side))
			r := c.ray(at.x, at.y)
			for depth := c.near; depth < w.span; depth *= marchGrowth {
				p := r.at(depth)
				if under, x, y := w.ground.under(p); p.z < under.interpolate(under.surface.Data, x, y) {
					all = append(all, probe{c, depth, under, x, y})
					break
				}
			}
		}
	}
	return all
}
