package mesh

import (
	"math"
	"slices"
)

// directions are ordered so that consecutive ones point well apart.
var directions = [8]point{{1, 0}, {-1, 1}, {0, -1}, {1, 1}, {-1, 0}, {1, -1}, {0, 1}, {-1, -1}}

// nudge moves the centre of a closed star to the first acceptable sample nearby, and reports
// whether it moved. If room is above 0, the move must repair the star's first triangle.
func (ed *editor) nudge(room float64) bool {
	guards, size := ed.guards[:ed.n], 0
	for k := range guards {
		guards[k].watch(&ed.field, ed.ring[k], ed.ring[k+1], ed.triangles[ed.slots[k]].fit, float64(ed.limit)+room)
		size += area(ed.ring[k], ed.ring[k+1], ed.centre)
	}
	guards[0].limit = float64(ed.limit) // a repair must bring the first triangle's worst sample within the limit
	moved := func(p point) bool { return ed.box.holds(p) && admit(guards, p, ed.at(p)) && ed.tryMove(p, room) }

	reach := 1 + uint64(math.Sqrt(float64(size))/24) // about a tenth of the way to the ring
	bits := ed.random.Uint64()
	for k := range uint64(len(directions)) {
		// The lowest bits choose the first direction, and each byte a distance.
		distance := 1 + uint64(uint8(bits>>(8*k)))*reach>>8
		if moved(ed.centre.plus(directions[(bits+k)%8], int16(distance))) {
			return true
		}
	}
	return room > 0 && moved(ed.triangles[ed.slots[0]].worst)
}

// tryMove moves the centre of a closed star to p, if all the new triangles pass try.
func (ed *editor) tryMove(p point, room float64) bool {
	ring, slots := ed.ring[:ed.n+1], ed.slots[:ed.n]
	var fits [maxDegree]fit
	for k := range slots {
		f, ok := ed.try(ring[k], ring[k+1], p, room)
		if !ok {
			return false
		}
		fits[k], room = f, room-ed.excess(f)
	}
	ed.save(slots...)
	for k, i := range slots {
		corners := ed.triangles[i].corners[:]
		corners[slices.Index(corners, ed.centre)] = p
		ed.setFit(i, fits[k])
	}
	return true
}
