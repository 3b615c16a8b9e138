package geomorph

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/land/hydro"
)

// A valley is a stream that still follows the samples of the network.
type valley struct {
	// line runs upstream, a station for each sample.
	line []station
	into int32
	// The stream's level lies between ceiling and floor. A lake at its source lowers the
	// ceiling, and the water at its mouth raises the floor.
	ceiling, floor float32
	// meetsWater says that it ends in a lake, the sea or another stream, and so on the floor.
	meetsWater bool
	random     rng
}

// A tracer turns a watershed into streams.
type tracer struct {
	*watershed
	// buried is 1 on flood plains, and 0 elsewhere.
	buried []float32
	// carries reports whether a sample has a stream. If it does, so do all below it.
	carries func(i int32) bool
	// gully is the catchment, in cells, at which a dry channel begins.
	gully    float32
	donor    []int32
	valleyOf []int32
	valleys  []valley
}

func (w *watershed) newTracer(buried []float32) *tracer {
	const leastGully = 25             // cells; a shorter gully would be a mere dash
	const inRock, inSoil = 0.35, 0.04 // squares of the spacing
	t := &tracer{watershed: w, buried: buried, valleyOf: slices.Repeat([]int32{-1}, len(w.z))}
	smallestValley, perCell := exact.Lerp(inRock, inSoil, float32(w.Rounding)), 1/(w.cell*w.cell)
	t.gully = max(smallestValley*w.spacing()*w.spacing()*perCell, leastGully)
	if rain := w.rainfall(); rain > 0 {
		t.gully = min(t.gully, max(driestCatchment/rain*perCell, leastRiver))
	}
	return t
}

// traceGullies returns a landscape's dry streams: its gullies, down to where a river would
// begin, and the scars that rivers have left on their plains.
func (s *settling) traceGullies(surface *grid) (dry []stream) {
	buried, rain := s.grid(s.domain()), s.grid(s.domain())
	each(buried, func(i int) { buried.Data[i] = s.buriedBy(s.fill.Data[i] - s.height.Data[i]) })
	setAll(rain, s.rainfall())
	s.z = surface.Data
	s.gatherRain(rain.Data, s.rainfall())
	t := s.newTracer(buried.Data)
	t.carries, t.donor = func(i int32) bool { return s.area[i] >= t.gully }, s.mainDonors(s.area)
	for _, all := range t.streams() {
		stations := all.stations
		if spring := slices.IndexFunc(stations, func(s station) bool { return s.wet > 0 }); spring >= 0 {
			stations = slices.Clone(stations[:spring+1])
		}
		if len(stations) > 1 {
			dry = append(dry, newStream(stations, -1))
		}
	}
	scars := make([][]stream, len(t.valleys))
	work.Rows(0, len(t.valleys), func(i int) { scars[i] = t.scarsOf(t.valleys[i].line, &t.valleys[i].random) })
	return append(dry, slices.Concat(scars...)...)
}

// traceRivers returns the streams that hold water. buried is as in [tracer].
func (w *watershed) traceRivers(buried []float32) []stream {
	t := w.newTracer(buried)
	t.carries, t.donor = w.isRiver, w.mainDonors(w.springs)
	rivers := t.streams()
	work.Rows(0, len(rivers), func(i int) {
		stations := rivers[i].stations
		line := make([]hydro.Place, len(stations))
		for k := range stations {
			line[k] = w.placeOf(stations[k].point)
		}
		for k, bend := range hydro.Bends(line, func(k int) float64 { return float64(stations[k].width) }) {
			stations[k].bend = float32(bend)
		}
	})
	return rivers
}

// streams traces all the valleys, and returns their streams. Each comes after the one that it joins.
func (t *tracer) streams() (streams []stream) {
	for _, i := range t.order {
		r := t.receiver[i]
		if t.carries(i) && !t.isWater(i) && (r == i || t.isWater(r) || t.donor[r] != i) {
			t.trace(i)
		}
	}
	courses := make([][]station, len(t.valleys))
	work.Rows(0, len(t.valleys), func(i int) {
		v := &t.valleys[i]
		slices.Reverse(v.line)
		smooth(v.line, 3, station.toward)
		courses[i] = t.meandered(v.line, &v.random)
		roughenBed(courses[i], &v.random)
	})
	for i, v := range t.valleys {
		line := courses[i]
		if v.into >= 0 {
			line = t.joined(line, streams[v.into].stations)
			v.floor, v.meetsWater = line[len(line)-1].level, true
		}
		streams = append(streams, newStream(v.descending(line), v.into))
	}
	return streams
}

// descending keeps a line's level from rising, and ends it on the water that it meets.
func (v valley) descending(line []station) []station {
	for i := range line {
		s := &line[i]
		v.ceiling = min(v.ceiling, s.level)
		level := max(v.ceiling, v.floor)
		s.level, s.sunk = level, max(s.level-level, 0)
	}
	if v.meetsWater {
		line[len(line)-1].level = v.floor
	}
	return line
}

// trace adds the valley that ends at a sample. The valley that it joins has been added already.
func (t *tracer) trace(mouth int32) {
	v := valley{into: -1, ceiling: math.MaxFloat32, floor: belowAll, random: rng(t.seed(meanderStream, int(mouth)))}
	corner := point{float32(t.domain().Min.X), float32(t.domain().Min.Y)}
	at := t.place(mouth).plus(corner) // on a terrain that wraps, it may stray beyond the edges
	if below := t.receiver[mouth]; below != mouth {
		end := t.stationAt(mouth, at.plus(t.step(mouth)))
		end.level, v.into = min(end.level, t.stationAt(below, at).level), t.valleyOf[below]
		if t.isWater(below) {
			v.floor, v.meetsWater = t.waterLevel(below), true
			end.level, end.notch = v.floor, 0
		}
		v.line = append(t.outToSea(below, end), end)
	}
	for i := mouth; ; i = t.donor[i] {
		t.valleyOf[i], v.line = int32(len(t.valleys)), append(v.line, t.stationAt(i, at))
		up := t.donor[i]
		if up == i || !t.carries(up) {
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

// waterLevel returns the level of the sea or the lake at a sample.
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
	t.sizeBed(&s, i)
	// A gully deepens from nothing at its head, and sediment fills it.
	buried := t.buried[i]
	s.notch = t.maturity() * max(1-t.gully/t.area[i], 0) * (1 - buried)
	const (
		// The grid blunts a V, and smoothing blunts it more. These are the depths lost, as shares of the sides' rise over one cell.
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
func (t *tracer) sizeBed(s *station, i int32) {
	const (
		widthAtOneKm2, widening  = 3.2, 0.45
		depthAtOneKm2, deepening = 0.55, 0.3
		wettest                  = 3 // log2 of the discharge at the most Rivers, relative to the least
	)
	grown, area := t.maturity(), t.area[i]
	if t.isRiver(i) {
		s.wet = 1
	} else {
		grown *= (1 + freeboard) * exact.Smoothstep(1, 4, area/t.gully)
	}
	if grown > 0 {
		km2 := area * t.cell * t.cell / 1e6 * exp2(wettest*(t.wetness(i)-0.5))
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

// flanks gives, for each direction in around, the two at right angles to it.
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

// stationsNear returns the stations of a trunk that a line with the given end may join,
// and the radius in cells that holds them. A river joins where the trunk has water.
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

// apart returns the shortest offset from a to b, across the edges if the terrain wraps.
func (l level) apart(a, b point) point {
	d := b.minus(a)
	if l.Tileable {
		width, height := float32(l.cells.X), float32(l.cells.Y)
		d.x -= float32(width * float32(math.Round(float64(d.x/width))))
		d.y -= float32(height * float32(math.Round(float64(d.y/height))))
	}
	return d
}
