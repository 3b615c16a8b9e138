// Package hydro holds rivers and lakes as lines, in a preset's coordinates.
package hydro

// A Place is metres east and south of the terrain's north-west corner.
type Place [2]float64

// A Station is one point of a river.
type Station struct {
	Place
	// Surface is a height. Width is from bank to bank, and Depth that in the middle.
	Surface, Width, Depth float32
}

// A River runs downstream, and its surface never rises.
type River struct {
	Stations []Station
	// Into is the index of the river that it joins, which is a lower one, or -1.
	Into int
}

// A Lake has one level. Its rings do not repeat their first place.
type Lake struct {
	Level   float32
	Outline []Place
	Islands [][]Place
}

// Waters is all the fresh water of a terrain.
type Waters struct {
	Rivers []River
	Lakes  []Lake
}

// Rework returns the rivers that are left when change has made each one's stations
// into any number of runs, from upstream down. A river joins the nearest run of the
// one that it joined, if it still reaches it. Surfaces are kept from rising.
func Rework(rivers []River, change func([]Station) [][]Station) (out []River) {
	runsOf := make([][]int, len(rivers))
	for i, river := range rivers {
		for _, run := range change(river.Stations) {
			if len(run) < 2 {
				continue
			}
			for k := 1; k < len(run); k++ {
				run[k].Surface = min(run[k].Surface, run[k-1].Surface)
			}
			into := -1
			if river.Into >= 0 {
				into = runThrough(run[len(run)-1].Place, out, runsOf[river.Into])
			}
			runsOf[i], out = append(runsOf[i], len(out)), append(out, River{run, into})
		}
	}
	return out
}

// runThrough returns which of the listed rivers has a station at a place, or -1.
func runThrough(p Place, rivers []River, listed []int) int {
	for _, i := range listed {
		for _, s := range rivers[i].Stations {
			// Places that were wrapped apart differ by rounding, which is far less than a river is wide.
			if near := float64(s.Width) / 2; max(s.Place[0]-p[0], p[0]-s.Place[0], s.Place[1]-p[1], p[1]-s.Place[1]) <= near {
				return i
			}
		}
	}
	return -1
}

// Where returns the runs of stations that keep takes, after any change that it makes to them.
func Where(stations []Station, keep func(*Station) bool) (runs [][]Station) {
	var run []Station
	for _, s := range stations {
		if keep(&s) {
			run = append(run, s)
		} else if run != nil {
			runs, run = append(runs, run), nil
		}
	}
	return append(runs, run)
}
