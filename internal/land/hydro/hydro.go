// Package hydro holds rivers and lakes as lines, in a preset's coordinates.
package hydro

import (
	"math"

	"github.com/terrain/terrain/internal/base/plane"
)

// A Place is metres east and south of the terrain's north-west corner.
type Place = plane.Point

// A Station is one point of a river.
type Station struct {
	Place
	// Surface is a height. Width is from bank to bank, and Depth is measured on the centre line.
	Surface, Width, Depth float32
}

// An Origin says whether a feature made a river or a lake, and what that is called.
type Origin struct {
	Placed bool
	Name   string
}

// A River runs downstream, and its surface never rises.
type River struct {
	Origin
	Stations []Station
	// Into is the index of the river that it joins, which comes earlier in the list, or -1 if it joins none.
	Into int
}

// A Lake has one level. Its rings do not repeat their first place.
type Lake struct {
	Origin
	Level   float32
	Outline []Place
	Islands [][]Place
}

// Rings returns the outline, and then the islands.
func (l Lake) Rings() [][]Place { return append([][]Place{l.Outline}, l.Islands...) }

// Waters is all the fresh water of a terrain.
type Waters struct {
	Rivers []River
	Lakes  []Lake
}

// Rework replaces each river by the runs of stations that change returns for it, listed from
// upstream down. If a river's last run still reaches its trunk, it is joined to the trunk
// again, at the trunk's level. Surfaces are kept from rising.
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
			runsOf[i], out = append(runsOf[i], len(out)), append(out, River{river.Origin, run, -1})
		}
		if river.Into >= 0 && runsOf[i] != nil {
			out[len(out)-1].join(out, runsOf[river.Into])
		}
	}
	return out
}

// join ends r on the nearest station of the listed rivers, if it ends in the water there.
func (r *River) join(rivers []River, listed []int) {
	mouth, least := &r.Stations[len(r.Stations)-1], math.Inf(1)
	var junction Station
	for _, i := range listed {
		for _, s := range rivers[i].Stations {
			east, south, half := s.Place[0]-mouth.Place[0], s.Place[1]-mouth.Place[1], float64(s.Width)/2
			if squared := float64(east*east) + float64(south*south); squared <= half*half && squared < least {
				r.Into, junction, least = i, s, squared
			}
		}
	}
	if r.Into >= 0 {
		mouth.Place = junction.Place
		EndAt(r.Stations, junction.Surface)
	}
}

// EndAt ends a run at the level of the water that it enters, which backs up into it.
func EndAt(run []Station, level float32) {
	for i := range run {
		run[i].Surface = max(run[i].Surface, level)
	}
	run[len(run)-1].Surface = level
}

// Where returns the unbroken runs of stations for which keep is true. keep may change a station.
func Where(stations []Station, keep func(*Station) bool) (runs [][]Station) {
	var run []Station
	for _, s := range stations {
		if keep(&s) {
			run = append(run, s)
		} else if run != nil {
			runs, run = append(runs, run), nil
		}
	}
	if run != nil {
		runs = append(runs, run)
	}
	return runs
}
