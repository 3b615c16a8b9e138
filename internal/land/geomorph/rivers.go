package geomorph

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A valley is a stream as the network has it.
type valley struct {
	// line runs upstream, a station for each sample.
	line []station
	into int32
	// The stream's level lies between ceiling and floor, where a lake or the sea sets them.
	ceiling, floor float32
	random         rng
}

// A tracer turns the routed level's network into streams.
type tracer struct {
	*settling
	z     []float32
	donor []int32
	// gully and river are the catchments, in cells, at which a channel begins and at which it is wet.
	gully, river float32
	valleyOf     []int32
	valleys      []valley
}

func (s *settling) traceStreams(surface *grid) []stream {
	t := tracer{
		settling: s, z: surface.Data, donor: s.mainDonors(),
		valleyOf: slices.Repeat([]int32{-1}, len(surface.Data)), river: math.MaxFloat32,
	}
	// Shorter streams than these would be mere dashes.
	const leastGully, leastRiver = 25, 150
	const inRock, inSoil = 0.35, 0.04 // squares of the spacing
	smallestValley := exact.Lerp(inRock, inSoil, float32(s.Rounding))
	perCell := 1 / (s.cell * s.cell)
	if s.Rivers > 0 {
		const driest = 8e6 // the catchment in m² that makes a spring, at the least water
		t.river = max(driest*exp2(-6.5*float32(s.Rivers))*perCell, leastRiver)
	}
	t.gully = min(max(smallestValley*s.spacing()*s.spacing()*perCell, leastGully), t.river)
	for _, i := range s.order {
		r := s.receiver[i]
		if !t.isWater(i) && s.area[i] >= t.gully && (r == i || t.isWater(r) || t.donor[r] != i) {
			t.trace(i)
		}
	}
	courses, scars := make([][]station, len(t.valleys)), make([][]stream, len(t.valleys))
	work.Rows(0, len(t.valleys), func(i int) {
		v := &t.valleys[i]
		slices.Reverse(v.line)
		smooth(v.line, 3, station.toward)
		courses[i], scars[i] = t.meandered(v.line, &v.random), t.scarsOf(v.line, &v.random)
		roughenBed(courses[i], &v.random)
	})
	var streams []stream
	for i, v := range t.valleys {
		line := courses[i]
		if v.into >= 0 {
			line = t.joined(line, streams[v.into].stations)
			v.floor = line[len(line)-1].level
		}
		streams = append(streams, newStream(v.descending(line), v.into))
	}
	return append(streams, slices.Concat(scars...)...)
}

// descending keeps a line's level from rising, and ends it on the floor.
func (v valley) descending(line []station) []station {
	for i := range line {
		v.ceiling = min(v.ceiling, line[i].level)
		line[i].level = max(v.ceiling, v.floor)
	}
	if v.floor != NoLake {
		line[len(line)-1].level = v.floor
	}
	return line
}

// trace adds the valley whose last sample is given. The one that it joins is there already.
func (t *tracer) trace(mouth int32) {
	v := valley{into: -1, ceiling: math.MaxFloat32, floor: NoLake, random: rng(t.seed(meanderStream, int(mouth)))}
	corner := point{float32(t.domain().Min.X), float32(t.domain().Min.Y)}
	at := t.place(mouth).plus(corner) // on a terrain that wraps, it may stray beyond the edges
	if below := t.receiver[mouth]; below != mouth {
		end := t.stationAt(mouth, at.plus(t.step(mouth)))
		end.level, v.into = min(end.level, t.stationAt(below, at).level), t.valleyOf[below]
		if t.isWater(below) {
			v.floor = t.waterLevel(below)
			end.level, end.notch = v.floor, 0
		}
		v.line = append(t.outToSea(below, end), end)
	}
	for i := mouth; ; i = t.donor[i] {
		t.valleyOf[i], v.line = int32(len(t.valleys)), append(v.line, t.stationAt(i, at))
		up := t.donor[i]
		if up == i || t.area[up] < t.gully {
			break
		}
		at = at.minus(t.step(up))
		if t.isWater(up) {
			v.ceiling = t.waterLevel(up)
			sill := &v.line[len(v.line)-1]
			sill.level, sill.notch = v.ceiling, 0
			v.line = append(v.line, *sill)
			v.line[len(v.line)-1].point = at
			break
		}
	}
	if len(v.line) < 2 {
		t.valleyOf[mouth] = -1
		return
	}
	t.valleys = append(t.valleys, v)
}

// outToSea returns, running upstream, the stations that carry a mouth at sample i on
// into deeper sea. Finer levels move the shore, and the river must still reach it.
func (t *tracer) outToSea(i int32, mouth station) (line []station) {
	const cells = 2
	for len(line) < cells && t.z[i] < t.sea() {
		near, way := t.neighbours(i), 0
		for k, j := range near {
			if t.z[j] < t.z[near[way]] {
				way = k
			}
		}
		if t.z[near[way]] >= t.z[i] {
			break
		}
		i, mouth.point = near[way], mouth.plus(point{float32(around[way][0]), float32(around[way][1])})
		line = slices.Insert(line, 0, mouth)
	}
	return line
}

// isWater reports whether a sample is drawn as sea or lake. A stream runs on through an arm too thin for that.
func (t *tracer) isWater(i int32) bool {
	return t.z[i] < t.sea() || t.lakeOf[i] != 0 && t.lakeOf[i] != thinArm
}

// waterLevel returns that of the sea or the lake at a sample.
func (t *tracer) waterLevel(i int32) float32 {
	if t.lakeOf[i] == 0 {
		return t.sea()
	}
	return max(t.spillLevel[i], t.sea())
}

// freeboard is how many depths the banks stand above the water.
const freeboard = 1.2

// stationAt returns the station of a stream at sample i.
func (t *tracer) stationAt(i int32, at point) station {
	s := station{point: at}
	t.sizeBed(&s, t.area[i])
	// A gully deepens from nothing at its head, and sediment fills it.
	buried := exact.Smoothstep(0, t.cell/30, t.fill.Data[i]-t.height.Data[i])
	s.notch = t.maturity() * (1 - t.gully/t.area[i]) * (1 - buried)
	const (
		// These shares of the rise of the sides over one cell are lost to the grid, and to smoothing on top of that.
		lostToTheGrid, lostToSmoothing = 0.3, 1.2
		// A torrent cuts a ravine even in a plane, as if its sides rose by this share of its fall.
		ravine, steepestFall, steepestSides = 0.9, 0.5, 0.8
		// The V is steeper than the valley, so that the two meet.
		steeper, gentlest = 1.15, 0.02
	)
	soil, sides := float32(t.Rounding), t.sidesAt(i)
	fall := exact.Clamp((t.z[i]-t.z[t.receiver[i]])/(t.cell*t.distance(i)), 0, steepestFall)
	lost := lostToTheGrid + float32(lostToSmoothing*t.smoothedSoil())
	deepened := float32(lost * s.notch * min(max(sides, ravine*fall*(1-soil)), steepestSides))
	s.sides = float32(steeper*sides) + deepened/(1+soil) + gentlest
	// A brook lies below the dips of its plain too, or it would seem to break off in each.
	s.level = t.z[i] - float32(deepened*t.cell) - float32(s.wet*(float32(freeboard*s.depth)+float32(swells*t.maturity())))
	if t.lakeOf[i] == thinArm {
		s.level = t.spillLevel[i]
	}
	if s.width > 0 && buried > 0 {
		s.room = t.roomAt(i)
	}
	return s
}

// sizeBed sets the width and the depth by the catchment (Leopold and Maddock 1953).
func (t *tracer) sizeBed(s *station, area float32) {
	const (
		widthAtOneKm2, widening  = 3.2, 0.45
		depthAtOneKm2, deepening = 0.55, 0.3
		wettest                  = 3 // doublings of the discharge from no Rivers to all
	)
	grown := t.maturity()
	if area >= t.river {
		s.wet = 1
	} else {
		grown *= (1 + freeboard) * exact.Smoothstep(1, 4, area/t.gully)
	}
	if grown > 0 {
		km2 := area * t.cell * t.cell / 1e6 * exp2(wettest*float32(t.Rivers-0.5))
		s.width, s.depth = widthAtOneKm2*pow(km2, widening), grown*depthAtOneKm2*pow(km2, deepening)
	}
}

// sidesAt returns the gradient at which the ground rises from the stream at sample i.
func (t *tracer) sidesAt(i int32) float32 {
	rise, near := float32(0), t.neighbours(i)
	for _, k := range flanks[t.state[i]>>wayShift&7] {
		rise += max(t.z[near[k]]-t.z[i], 0)
	}
	return float32(rise / (2 * t.cell * t.distance(i)))
}

// flanks gives, for each way in around, the two at right angles to it.
var flanks = [8][2]int{{2, 3}, {2, 3}, {0, 1}, {0, 1}, {5, 6}, {4, 7}, {4, 7}, {5, 6}}

// joined ends a line on a trunk, at the first place where it comes close. The
// trunk may have swung away across its plain, and then the line goes on to it.
func (t *tracer) joined(line, trunk []station) []station {
	const closeBy = 0.3 // cells
	end := line[len(line)-1]
	near, searched := t.stationsNear(end, trunk)
	if near == nil {
		return line
	}
	nearest := func(p point) (best *station) {
		least := float32(math.MaxFloat32)
		for i := range near {
			if d := near[i].minus(p); d.dot(d) < least {
				least, best = d.dot(d), &near[i]
			}
		}
		return best
	}
	cut := len(line) - 1
	for i := len(line) - 2; i > 0 && line[i].minus(end.point).length() < searched; i-- {
		if to := nearest(line[i].point); to.minus(line[i].point).length() < max(to.width/2/t.cell, closeBy) {
			cut = i
		}
	}
	last, junction := line[cut], nearest(line[cut].point)
	mouth := last
	mouth.point, mouth.level = junction.point, junction.level
	line = line[:cut]
	steps := int(mouth.minus(last.point).length())
	for i := range steps {
		line = append(line, last.toward(mouth, float32(i)/float32(steps)))
	}
	line = append(line, mouth)
	const roundings = 2
	smooth(line[max(cut-roundings, 0):], min(steps, roundings), station.toward)
	return line
}

// stationsNear returns those of a trunk that a line with the given end may join,
// and within how many cells of it they lie. A river joins where the trunk has water.
func (t *tracer) stationsNear(end station, trunk []station) (near []station, cells float32) {
	const beyondNearest = 4 // cells
	joins := func(s *station) bool { return end.wet == 0 || s.wet > 0 }
	least := float32(math.MaxFloat32)
	for i := range trunk {
		if d := t.apart(end.point, trunk[i].point); d.dot(d) < least && joins(&trunk[i]) {
			least = d.dot(d)
		}
	}
	cells = exact.Sqrt(least) + beyondNearest
	for i := range trunk {
		if d := t.apart(end.point, trunk[i].point); d.dot(d) < cells*cells && joins(&trunk[i]) {
			near = append(near, station{point: end.plus(d), level: trunk[i].level, width: trunk[i].width})
		}
	}
	return near, cells
}

// apart returns the shortest way from a to b, which on a terrain that wraps may lie whole periods apart.
func (l level) apart(a, b point) point {
	d := b.minus(a)
	if l.Tileable {
		width, height := float32(l.cells.X), float32(l.cells.Y)
		d.x -= float32(width * float32(math.Round(float64(d.x/width))))
		d.y -= float32(height * float32(math.Round(float64(d.y/height))))
	}
	return d
}
