package water

import (
	"math"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
)

const (
	// dip is how far, in metres, a river lies under its true surface. Where it overlaps
	// a lake or the sea, the two then do not flicker.
	dip = 0.02
	// levelError is how far, in metres, leaving out a station may move the surface.
	levelError = 0.05
	// bankShare is the most that a ribbon reaches under each bank, as a share of the river's width.
	bankShare = 0.25
)

// addRiver adds the reaches of a river that lie outside lakes.
func (s *Surface) addRiver(stations []hydro.Station, inLake func(plane.Point) bool) {
	var reach []hydro.Station
	wasIn := false
	for i, station := range stations {
		isIn := inLake(station.Place)
		if i > 0 && isIn != wasIn {
			reach = append(reach, shoreBetween(stations[i-1], station, inLake))
		}
		if isIn {
			s.addRibbon(reach)
			reach = nil
		} else {
			reach = append(reach, station)
		}
		wasIn = isIn
	}
	s.addRibbon(reach)
}

// shoreBetween finds, by bisection, where a river enters or leaves a lake.
func shoreBetween(a, b hydro.Station, inLake func(plane.Point) bool) hydro.Station {
	const halvings = 8
	if inLake(a.Place) {
		a, b = b, a
	}
	for range halvings {
		if middle := a.Toward(b, 0.5); inLake(middle.Place) {
			b = middle
		} else {
			a = middle
		}
	}
	return b
}

func (s *Surface) addRibbon(reach []hydro.Station) {
	if len(reach) < 2 {
		return
	}
	reach = thinned(reach, func(a, b, p hydro.Station) float64 {
		on := a.Toward(b, shareAlong(a.Place, b.Place, p.Place))
		aside := p.Distance(on.Place) + float64(math.Abs(float64(p.Width-on.Width))/2)
		return max(aside/(leeway*s.underBank(p)), math.Abs(float64(p.Surface-on.Surface))/levelError)
	})
	line := make([]plane.Point, len(reach))
	for i, station := range reach {
		line[i] = station.Place
	}
	var before [2]vertex
	for i, downstream := range plane.Along(line) {
		half, height := float64(float64(reach[i].Width)/2)+s.underBank(reach[i]), float64(reach[i].Surface)-dip
		heading := line[i].Minus(line[max(i-1, 0)]).Unit().Plus(line[min(i+1, len(line)-1)].Minus(line[i]).Unit())
		right := heading.Unit().Right().Times(half)
		banks := [2]vertex{
			{line[i].Minus(right), height, plane.Point{downstream, -half}},
			{line[i].Plus(right), height, plane.Point{downstream, half}},
		}
		if i > 0 {
			s.addQuad(before[0], banks[0], banks[1], before[1])
		}
		before = banks
	}
}

func (s *Surface) underBank(at hydro.Station) float64 {
	return min(s.margin, float64(bankShare*float64(at.Width)))
}
