package render

import (
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
)

// deckLift, in metres, keeps a deck above the road, so that the two do not flicker where they meet.
const deckLift = 0.04

// deckOf returns a bridge's centre line in the world, without repeated points.
func (w *world) deckOf(b Bridge) (line []vec) {
	for _, at := range b.Deck {
		p := w.place(float32(at[0]), float32(at[1]), float32(at[2])+deckLift)
		if len(line) == 0 || p.level() != line[len(line)-1].level() {
			line = append(line, p)
		}
	}
	return line
}

// canShow reports whether any camera sees a bridge as more than a speck. A long road over rough ground
// has hundreds, and each model takes megabytes.
func (w *world) canShow(b Bridge, cameras []camera) bool {
	const speck = 0.1 // the bridge's width, in pixels
	return slices.ContainsFunc(w.deckOf(b), func(p vec) bool {
		return slices.ContainsFunc(cameras, func(c camera) bool {
			return float32(b.Width) > speck*c.footprint(max(p.sub(c.eye).length(), c.near))
		})
	})
}

// addBridge adds a prop with a kind of its own. A bridge of no length is left out.
func (w *world) addBridge(b Bridge) error {
	crossing := model.Crossing{Width: b.Width, Ground: func(x, z float64) float64 {
		under, column, row := w.ground.under(vec{float32(x), float32(-z), 0})
		return float64(under.interpolate(under.patch.Heights.Data, column, row))
	}}
	for _, p := range w.deckOf(b) {
		crossing.Deck = append(crossing.Deck, [3]float64{float64(p.x), float64(p.z), float64(-p.y)})
	}
	if len(crossing.Deck) < 2 {
		return nil
	}
	m, origin, err := model.Bridge(crossing, w.kit.Seed)
	if err != nil {
		return err
	}
	at := fromGLTF([3]float32{float32(origin[0]), float32(origin[1]), float32(origin[2])})
	under, _, _ := w.ground.under(at)
	w.props = append(w.props, prop{
		shape: newShape(m, new(kind)), ground: under, at: at, east: vec{1, 0, 0}, up: zenith, size: 1, tint: gray(1), open: 1,
	})
	return nil
}

// deckAt returns the height of the highest deck over p, if there is one.
func (w *world) deckAt(bridges []Bridge, p vec) (z float32, ok bool) {
	z = -nowhere
	for _, b := range bridges {
		line := w.deckOf(b)
		for i := range len(line) - 1 {
			run := line[i+1].sub(line[i]).level()
			nearest := line[i].mix(line[i+1], saturate(p.sub(line[i]).dot(run)/run.dot(run)))
			if nearest.sub(p).level().length() <= float32(b.Width/2) {
				z, ok = max(z, nearest.z), true
			}
		}
	}
	return z, ok
}
