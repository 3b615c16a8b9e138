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
	buried, perCell := s.grid(s.domain()), s.rainfall()*s.cell*s.cell/driestCatchment
	s.z, s.springs = surface.Data, make([]float32, len(surface.Data))
	each(buried, func(i int) {
		buried.Data[i], s.springs[i] = s.buriedBy(s.fill.Data[i]-s.height.Data[i]), s.area[i]*perCell
	})
	t := s.newTracer(buried.Data)
	t.carries, t.donor = func(i int32) bool { return s.area[i] >= t.gully }, s.mainDonors(s.area)
	// Rivers are found later. Here their valleys only give the gullies somewhere to end.
	meanderWhileDry := func(line []station, random *rng) []station {
		gully := dryHead(line)
		if len(gully) < 2 {
			return slices.Clone(line)
		}
		return append(t.meandered(gully, random), line[len(gully):]...)
	}
	for _, whole := range t.streams(meanderWhileDry) {
		if gully := dryHead(whole.stations); len(gully) > 1 {
			dry = append(dry, newStream(slices.Clone(gully), -1))
		}
	}
	scars := make([][]stream, len(t.valleys))
	work.Rows(0, len(t.valleys), func(i int) { scars[i] = t.scarsOf(t.valleys[i].line, &t.valleys[i].random) })
	return append(dry, slices.Concat(scars...)...)
}

// dryHead returns a line down to its first wet station.
func dryHead(line []station) []station {
	if spring := slices.IndexFunc(line, func(s station) bool { return s.wet > 0 }); spring >= 0 {
		return line[:spring+1]
	}
	return line
}

// traceRivers returns the streams that hold water. buried is as in [tracer].
func (w *watershed) traceRivers(buried []float32) []stream {
	t := w.newTracer(buried)
	t.carries, t.donor = w.isRiver, w.mainDonors(w.springs)
	rivers := w.onTerrain(t.streams(t.meandered))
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

// onTerrain drops the rivers that stay in the margin beyond the edges. They would not be
// listed, and yet a wide one could reach over the edge.
func (l level) onTerrain(rivers []stream) (kept []stream) {
	isOn := func(s station) bool {
		return l.Tileable || min(s.x, s.y) > 0 && s.x < float32(l.cells.X) && s.y < float32(l.cells.Y)
	}
	indices := slices.Repeat([]int32{-1}, len(rivers))
	for i, river := range rivers {
		if !slices.ContainsFunc(river.stations, isOn) {
			continue
		}
		if river.into >= 0 {
			river.into = indices[river.into]
		}
		indices[i], kept = int32(len(kept)), append(kept, river)
	}
	return kept
}

// streams traces all the valleys, and returns their streams. Each comes after the one that it joins.
func (t *tracer) streams(meander func([]station, *rng) []station) (streams []stream) {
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
		courses[i] = meander(v.line, &v.random)
		roughenBed(courses[i], &v.random)
		t.keepGrounded(courses[i])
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

// keepGrounded lowers a line wherever smoothing has lifted it off the ground, as below a cliff.
func (t *tracer) keepGrounded(line []station) {
	corner := t.domain().Min
	for i := range line {
		s := &line[i]
		x, east := split(s.x)
		y, south := split(s.y)
		at := func(dx, dy int) float32 {
			column, row := x+dx-corner.X, y+dy-corner.Y
			if !t.wraps {
				column, row = min(max(column, 0), t.width-1), min(max(row, 0), t.height-1)
			}
			return t.spillLevel[t.network.index(column, row)]
		}
		if s.wet > 0 {
			s.level = min(s.level, max(exact.Bilinear(at(0, 0), at(1, 0), at(0, 1), at(1, 1), east, south), t.sea()))
		}
	}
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
