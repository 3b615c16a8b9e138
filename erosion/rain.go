package erosion

import (
	"context"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
)

var (
	// dropSteps is how many cells a drop runs.
	dropSteps   = int(T("steps", 12))
	showerReach = dropSteps + 3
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

func (l level) newRain(g *ground) *rain {
	return &rain{l, g, make([]int64, len(g.height.Data))}
}

func (r *rain) fall(ctx context.Context, shower int) error {
	rect, seed := r.height.Rect, r.seed(dropStream, r.index<<8|shower)
	density := uint64(T("dens", 0.33) * 65536)
	// Strips that are not neighbours are further apart than two drops can run.
	strip := 2 * showerReach
	strips := (rect.Dy() + strip - 1) / strip
	for parity := range 2 {
		err := work.Each(ctx, (strips+1-parity)/2, func(n int) error {
			top := (2*n + parity) * strip
			for y := top; y < min(top+strip, rect.Dy()); y++ {
				for x := range rect.Dx() {
					column, row := rect.Min.X+x, rect.Min.Y+y
					if r.options.Tileable {
						column, row = exact.Mod(column, r.cells.X), exact.Mod(row, r.cells.Y)
					}
					if h := exact.Scramble(seed + uint64(row)<<32 + uint64(column)); h&0xffff < density {
						r.run(x, y, float32(float32(h>>16&0xffff)/65536), float32(float32(h>>48)/65536))
					}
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

var inertia, uptake, settleRate = float32(T("inertia", 0.35)), float32(T("uptake", 0.3)), float32(T("settle", 0.5))

// run follows one drop from (x+u, y+v) of the window.
func (r *rain) run(x, y int, u, v float32) {
	z, width, height := r.height.Data, r.height.Rect.Dx(), r.height.Rect.Dy()
	sea, perCell := float32(r.options.SeaLevel), 1/r.cell
	var dx, dy, load float32
	for step := range dropSteps {
		if uint(x) >= uint(width-1) || uint(y) >= uint(height-1) {
			return
		}
		i := y*width + x
		top, bottom := z[i:][:2], z[i+width:][:2]
		if top[0] < sea {
			return
		}
		gx := exact.Lerp(top[0]-top[1], bottom[0]-bottom[1], v)
		gy := exact.Lerp(top[0]-bottom[0], top[1]-bottom[1], u)
		pull := float32(inertia * exact.Hypot(gx, gy))
		dx, dy = float32(dx*pull)+float32(gx*(1-inertia)), float32(dy*pull)+float32(gy*(1-inertia))
		k := 1 / (exact.Hypot(dx, dy) + 1e-12)
		dx, dy = float32(dx*k), float32(dy*k)

		descent := exact.Clamp(float32((float32(gx*dx)+float32(gy*dy))*perCell), 0, 1.2)
		change := float32(descent*float32(step+1)) - load
		if change > 0 {
			change = float32(change * uptake)
		} else {
			change = float32(change * settleRate)
		}
		load += change

		mark := int64(-change*wholeCell)<<waterBits + 1
		wu, wv := int64(u*16), int64(v*16)
		upper, lower := r.marks[i:][:2], r.marks[i+width:][:2]
		upper[0] += mark * (16 - wu) * (16 - wv)
		upper[1] += mark * wu * (16 - wv)
		lower[0] += mark * (16 - wu) * wv
		lower[1] += mark * wu * wv

		var sx, sy int
		sx, u = split(u + dx)
		sy, v = split(v + dy)
		x, y = x+sx, y+sy
	}
}

// settle applies a shower's marks, and clears them.
func (r *rain) settle() {
	depth := float32(T("gully", 0.12)*r.options.Gullies) * r.cell * r.maturity()
	width := r.height.Rect.Dx()
	cg := float32(T("cg", 0.45))
	sat := float32(T("sat", 0.15))
	work.Rows(0, r.height.Rect.Dy(), func(y int) {
		for i := y * width; i < (y+1)*width; i++ {
			water := float32(float32(r.marks[i]&(1<<waterBits-1)) / wholeDrop)
			change := float32(r.marks[i]>>waterBits) / (wholeDrop * wholeCell)
			r.marks[i] = 0
			// Drops that share a gully would each have found less to take.
			change /= 1 + float32(sat*water)
			r.height.Data[i] += float32(depth * change * (1 - float32(cg*r.cover.Data[i])))
		}
	})
}
