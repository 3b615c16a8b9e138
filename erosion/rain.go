package erosion

import (
	"context"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
)

const (
	// dropSteps is how many cells a drop runs.
	dropSteps   = 10
	showerReach = dropSteps + 3
	// dropDensity is the share of the samples that a shower's drops start from.
	dropDensity = 0.3
)

// Rain cuts gullies with drops that run downhill, taking up soil as they gather
// speed and leaving it where they slow. Unlike flow between cells, drops favour
// no direction of the grid.
//
// All drops of a shower run over the same ground, and their marks are summed as
// integers. The result therefore depends neither on their order nor on the window.
type rain struct {
	level
	*ground
	// marks holds two sums for each sample: the change of height above bit 24,
	// and the water that passed below it.
	marks []int64
}

const (
	waterBits = 24
	wholeDrop = 1 << 8  // a drop's weight, shared among four samples
	wholeCell = 1 << 12 // a change of height of one cell's width
)

// A drop's place in the window is in 65536ths of a cell.
type drop struct {
	x, y              int32
	east, south, load float32
}

func (l level) newRain(g *ground) *rain {
	return &rain{l, g, make([]int64, len(g.height.Data))}
}

func (r *rain) fall(ctx context.Context, shower int) error {
	rect, seed := r.height.Rect, r.seed(dropStream, r.index<<8|shower)
	columns := make([]uint64, rect.Dx())
	for x := range columns {
		columns[x] = uint64(r.wrap(rect.Min.X+x, r.cells.X))
	}
	// Strips that are not neighbours are further apart than two drops can run.
	const strip = 2 * showerReach
	strips := (rect.Dy() + strip - 1) / strip
	newDrops := func() []drop { return make([]drop, len(columns)) }
	for parity := range 2 {
		err := work.EachWith(ctx, (strips+1-parity)/2, newDrops, func(drops []drop, n int) error {
			top := (2*n + parity) * strip
			for y := top; y < min(top+strip, rect.Dy()); y++ {
				row, count := seed+uint64(r.wrap(rect.Min.Y+y, r.cells.Y))<<32, 0
				for x, column := range columns {
					h := exact.Scramble(row + column)
					drops[count] = drop{x: int32(x<<16) | int32(uint16(h>>16)), y: int32(y<<16) | int32(h>>48)}
					if h&1023 < dropDensity*1000 {
						count++
					}
				}
				// Moving a row of drops in step lets the processor overlap their long sums.
				for step := range dropSteps {
					r.advance(drops[:count], float32(step+1))
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	r.settle()
	return nil
}

func (l level) wrap(i, period int) int {
	if l.options.Tileable {
		return exact.Mod(i, period)
	}
	return i
}

// advance moves each drop by one cell. What it can carry grows with its age.
func (r *rain) advance(drops []drop, age float32) {
	const inertia, uptake = 0.35, 0.35
	z, marks, width, height := r.height.Data, r.marks, r.height.Rect.Dx(), r.height.Rect.Dy()
	sea, perCell := float32(r.options.SeaLevel), 1/r.cell
	for n := range drops {
		d := &drops[n]
		x, y := int(d.x>>16), int(d.y>>16)
		if uint(x) >= uint(width-1) || uint(y) >= uint(height-1) {
			continue
		}
		i := y*width + x
		top, bottom := (*[2]float32)(z[i:]), (*[2]float32)(z[i+width:])
		if top[0] < sea {
			continue
		}
		u, v := d.x&0xffff, d.y&0xffff
		east := exact.Lerp(top[0]-top[1], bottom[0]-bottom[1], float32(v)*(1.0/65536))
		south := exact.Lerp(top[0]-bottom[0], top[1]-bottom[1], float32(u)*(1.0/65536))
		d.east, d.south = float32(inertia*d.east)+east, float32(inertia*d.south)+south
		k := 1 / (exact.Hypot(d.east, d.south) + 1e-12)
		dx, dy := float32(d.east*k), float32(d.south*k)
		d.x, d.y = d.x+int32(dx*65536), d.y+int32(dy*65536)

		descent := exact.Clamp(float32((float32(east*dx)+float32(south*dy))*perCell), 0, 1.2)
		taken := float32(uptake * (float32(descent*age) - d.load))
		d.load += taken

		mark, wu, wv := int64(-taken*wholeCell)<<waterBits+1, int64(u>>12), int64(v>>12)
		upper, lower := (*[2]int64)(marks[i:]), (*[2]int64)(marks[i+width:])
		left, right := mark*(16-wu), mark*wu
		upper[0] += left * (16 - wv)
		upper[1] += right * (16 - wv)
		lower[0] += left * wv
		lower[1] += right * wv
	}
}

// settle applies a shower's marks, and clears them.
func (r *rain) settle() {
	depth := float32(0.22*r.options.Gullies) * r.cell * r.maturity()
	width := r.height.Rect.Dx()
	work.Rows(0, r.height.Rect.Dy(), func(y int) {
		marks, z, cover := r.marks[y*width:][:width], r.height.Data[y*width:][:width], r.cover.Data[y*width:][:width]
		for i, mark := range marks {
			water := float32(float32(mark&(1<<waterBits-1)) * (0.15 / wholeDrop))
			// Drops that share a gully would each have found less to take.
			change := float32(mark>>waterBits) * (1.0 / (wholeDrop * wholeCell)) / (1 + water)
			z[i] += float32(depth * change * (1 - float32(0.45*cover[i])))
		}
		clear(marks)
	})
}
