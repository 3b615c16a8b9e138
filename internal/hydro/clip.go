package hydro

import (
	"math"

	"github.com/terrain/terrain/internal/exact"
)

// Clip returns the parts of the rivers that lie on a terrain of the given extent.
// If that wraps, a river that leaves by one edge goes on from the other.
func Clip(rivers []River, extent [2]float64, wraps bool) []River {
	return Rework(rivers, func(stations []Station) (runs [][]Station) {
		var run []Station
		var period Place // how many extents from the terrain the run lies
		end := func() {
			if wraps || period == (Place{}) {
				for i := range run {
					for axis, length := range extent {
						run[i].Place[axis] = exact.Clamp(run[i].Place[axis]-float64(period[axis]*length), 0, length)
					}
				}
				runs = append(runs, run)
			}
		}
		for i, s := range stations {
			for axis, length := range extent {
				now := math.Floor(s.Place[axis] / length)
				if i > 0 && now != period[axis] {
					last := run[len(run)-1]
					border := float64(max(now, period[axis]) * length)
					edge := last.toward(s, (border-last.Place[axis])/(s.Place[axis]-last.Place[axis]))
					run = append(run, edge)
					end()
					run = []Station{edge}
				}
				period[axis] = now
			}
			run = append(run, s)
		}
		end()
		return runs
	})
}

func (a Station) toward(b Station, share float64) Station {
	t := exact.Clamp(share, 0, 1)
	mix := func(a, b float32) float32 { return exact.Lerp(a, b, float32(t)) }
	at := Place{exact.Lerp(a.Place[0], b.Place[0], t), exact.Lerp(a.Place[1], b.Place[1], t)}
	return Station{at, mix(a.Surface, b.Surface), mix(a.Width, b.Width), mix(a.Depth, b.Depth)}
}
