package geomorph

import (
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// roomAt returns half the width of the floor across the stream at sample i.
func (t *tracer) roomAt(i int32) float32 {
	const farthest, floorRise, bumps = 12, 0.06, 1 // cells, a gradient and metres
	cells := float32(0)
	for _, k := range flanks[t.state[i]>>wayShift&7] {
		for j, run := t.neighbours(i)[k], distances[k]; run <= farthest; j, run = t.neighbours(j)[k], run+distances[k] {
			if t.z[j]-t.z[i] > float32(floorRise*run*t.cell)+bumps {
				break
			}
			cells += distances[k]
		}
	}
	return (float32(cells/2) + 0.4) * t.cell
}

// A swing is a river on its way down a valley. Its heading follows a sine of the
// distance along it (Langbein and Leopold 1966), whose length and size vary.
type swing struct {
	seed uint64
	// along counts the valley's stations, aside is in cells, and phase counts pairs of bends.
	along, aside, phase float32
}

// What varies along a river.
const (
	bendLength = iota
	bendSize
	bendShape
	wobble
)

// vary returns smooth noise from -0.5 to 0.5. often is its frequency, per pair of bends.
func (s *swing) vary(what uint64, often float32) float32 {
	return exact.Beds(s.seed+what<<20, float32(often*s.phase))
}

// A setting describes the valley at a swing's current place.
type setting struct {
	station
	// stride is the cells from one station to the next, and fall the gradient.
	stride, fall float32
	// free runs from 0, which keeps the river to the valley's line, to 1.
	free float32
}

// advance takes one step, on cells of the given size.
func (s *swing) advance(at setting, cell float32) {
	const (
		widthsPerBend = 18 // along the channel, for a pair of bends
		shortest      = 25 // metres added to that, or a brook would curl too tightly
		stepsPerBend  = 14
		widest        = 88 // degrees from the valley's line
		steepest      = 0.05
	)
	usual := float32(widthsPerBend*at.width) + max(float32(3*cell), shortest)
	length := usual * exp2(float32(2.6*s.vary(bendLength, 1.9)))
	step := float32(0.5)
	if at.room > 0 {
		step = min(min(length, usual)/cell/stepsPerBend, max(at.width/cell/2, step))
	}
	s.phase += step * cell / length
	size := at.free * exact.Smoothstep(steepest, steepest/5, at.fall) * exact.Smoothstep(0, 0.35, at.room/usual)
	size *= 0.7 + float32(0.9*s.vary(bendSize, 1.4))
	turn := float32(widest * size * (sine(s.phase) + float32(0.7*s.vary(bendShape, 4.3))))
	way := heading(turn + float32(50*at.free*s.vary(wobble, 9)))
	s.along += step * way.x / at.stride
	// It is drawn back gently to the middle, and firmly from the valley's side.
	back := 1.2*cell/length + exact.Smoothstep(float32(at.room/2), at.room+0.01, float32(exact.Abs(s.aside)*cell))
	s.aside += float32(step*way.y) - float32(s.aside*min(step*back, 0.5))
}

// stationOn interpolates a line at a fractional index.
func stationOn(line []station, along float32) station {
	i, part := split(exact.Clamp(along, 0, float32(len(line)-1)))
	return line[i].toward(line[min(i+1, len(line)-1)], part)
}

// meandered returns a river that swings across its flood plain, and is finely
// enough divided to look smooth.
func (t *tracer) meandered(valley []station, random *rng) []station {
	if !slices.ContainsFunc(valley, func(s station) bool { return s.room > 0 }) {
		return slices.Clone(valley)
	}
	axis, last := slices.Clone(valley), float32(len(valley)-1)
	smooth(axis, 8, station.toward)
	const usualSteps = 4 // per station of the valley
	out := append(make([]station, 0, usualSteps*len(valley)), valley[0])
	s := swing{phase: random.next(), seed: uint64(*random)}
	at := setting{station: axis[0], stride: 1}
	for s.advance(at, t.cell); s.along < last-0.2; s.advance(at, t.cell) {
		const span = 4 // stations, over which the valley's way and fall are taken
		above, below := stationOn(axis, s.along-span/2), stationOn(axis, s.along+span/2)
		way := below.minus(above.point)
		at = setting{
			station: stationOn(axis, s.along), stride: exact.Clamp(way.length()/span, 0.5, 1.5),
			fall: (above.level - below.level) / (span * t.cell), free: exact.Smoothstep(0, 2, min(s.along+0.2, last-s.along)),
		}
		next := stationOn(valley, s.along)
		// A valley with a floor lets its river ignore the corners of the grid.
		next.point = next.point.toward(at.point, min(at.room/t.cell, 1))
		next.point = next.plus(way.turned().times(s.aside * at.free / max(way.length(), 0.1)))
		out = append(out, next)
	}
	out = append(out, valley[len(valley)-1])
	smooth(out, 1, func(a, b station, t float32) station {
		a.point = a.point.toward(b.point, t)
		return a
	})
	return out
}

// roughenBed makes a stream swell and narrow along its way. A dry one is broken
// into deep stretches and ones that have healed.
func roughenBed(line []station, random *rng) {
	const swells, ragged, healed = 0.5, 0.15, 2.2
	const usualDepth, faintest = 0.8, 0.1
	seed := uint64(*random)
	for i := range line {
		s, slow := &line[i], exact.Beds(seed, float32(i)/4)
		s.width *= 1 + float32(swells*slow) + float32(ragged*(random.next()-0.5))
		if s.wet == 0 {
			s.depth *= max(usualDepth+float32(healed*slow), faintest)
		}
	}
}

// earlierCourses are the scars that a river leaves on its plain, from the broad
// terrace of the oldest to a loop just cut off. Sizes are multiples of the river's.
var earlierCourses = [...]struct{ width, depth, lost float32 }{{9, 0.7, -0.6}, {4, 0.55, -0.5}, {1.6, 0.45, -0.3}}

// scarsOf returns the earlier courses of a river, as dry streams.
func (t *tracer) scarsOf(valley []station, random *rng) (scars []stream) {
	const fewestStations, stationsPerStretch = 4, 25
	const narrowest = 0.25 // cells; a narrower brook leaves no mark
	swings := func(s station) bool { return s.wet > 0 && s.room > 3*s.width && s.width > narrowest*t.cell }
	if !slices.ContainsFunc(valley, swings) {
		return nil
	}
	for _, course := range earlierCourses {
		old, seed := t.meandered(valley, random), uint64(*random)
		var scar []station
		for i, s := range old {
			// Only stretches are left, and they fade out at each end.
			left := exact.Smoothstep(course.lost, 0.35, exact.Beds(seed, float32(i)/stationsPerStretch))
			left *= exact.Smoothstep(2, 4, s.room/(s.width+1e-3))
			if left == 0 || s.wet == 0 || i == len(old)-1 {
				if len(scar) >= fewestStations {
					scars = append(scars, newStream(scar, -1))
				}
				scar = nil
				continue
			}
			s = station{point: s.point, width: min(s.width*course.width, s.room), depth: s.depth * left * course.depth}
			if scar == nil || s.minus(scar[len(scar)-1].point).length()*t.cell > s.width/3 {
				scar = append(scar, s)
			}
		}
	}
	return scars
}
