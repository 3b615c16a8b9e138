package hydro

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// Clip returns the parts of the rivers that lie on a terrain of the given extent.
// If that wraps, a river that leaves by one edge goes on from the other.
func Clip(rivers []River, extent [2]float64, wraps bool) []River {
	return Rework(rivers, func(stations []Station) (runs [][]Station) {
		stations = cutAtBorders(stations, extent)
		var before Place
		for i := 1; i < len(stations); i++ {
			a, b := stations[i-1], stations[i]
			period := periodOf(a.Toward(b, 0.5).Place, extent)
			if wraps || period == (Place{}) {
				if runs == nil || period != before {
					runs = append(runs, []Station{a.wrapped(period, extent)})
				}
				runs[len(runs)-1] = append(runs[len(runs)-1], b.wrapped(period, extent))
			}
			before = period
		}
		return runs
	})
}

// cutAtBorders adds a station wherever a river crosses a whole number of extents.
func cutAtBorders(stations []Station, extent [2]float64) []Station {
	for axis, length := range extent {
		var cut []Station
		for i, b := range stations {
			a := stations[max(i-1, 0)]
			from, to := a.Place[axis], b.Place[axis]
			// No reach is as long as the terrain, so it crosses at most one border.
			border := float64(math.Floor(max(from, to)/length) * length)
			if min(from, to) < border && border < max(from, to) {
				edge := a.Toward(b, (border-from)/(to-from))
				edge.Place[axis] = border
				cut = append(cut, edge)
			}
			cut = append(cut, b)
		}
		stations = cut
	}
	return slices.CompactFunc(stations, func(a, b Station) bool { return a.Place == b.Place })
}

// periodOf returns which repeat of the terrain a place lies in. All four edges belong to repeat (0, 0).
func periodOf(p Place, extent [2]float64) (period Place) {
	for axis, length := range extent {
		if p[axis] != length {
			period[axis] = math.Floor(p[axis] / length)
		}
	}
	return period
}

func (a Station) wrapped(period Place, extent [2]float64) Station {
	for axis, length := range extent {
		a.Place[axis] = exact.Clamp(a.Place[axis]-float64(period[axis]*length), 0, length)
	}
	return a
}

// Toward returns the station at a share of the way to b.
func (a Station) Toward(b Station, share float64) Station {
	t := exact.Clamp(share, 0, 1)
	mix := func(a, b float32) float32 { return exact.Lerp(a, b, float32(t)) }
	at := Place{exact.Lerp(a.Place[0], b.Place[0], t), exact.Lerp(a.Place[1], b.Place[1], t)}
	return Station{at, mix(a.Surface, b.Surface), mix(a.Width, b.Width), mix(a.Depth, b.Depth)}
}

// Above returns what is left of the waters where the sea stands at the given level.
func (w Waters) Above(sea float32) Waters {
	rivers := Rework(w.Rivers, func(stations []Station) [][]Station {
		drowned := slices.IndexFunc(stations, func(s Station) bool { return s.Surface < sea })
		if drowned < 0 {
			return [][]Station{slices.Clone(stations)}
		}
		run := slices.Clone(stations[:drowned])
		if drowned > 0 && run[drowned-1].Surface > sea {
			a, b := stations[drowned-1], stations[drowned]
			run = append(run, a.Toward(b, float64(a.Surface-sea)/float64(a.Surface-b.Surface)))
			EndAt(run, sea)
		}
		return [][]Station{run}
	})
	return Waters{rivers, slices.DeleteFunc(slices.Clone(w.Lakes), func(l Lake) bool { return l.Level <= sea })}
}
