package geomorph

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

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
