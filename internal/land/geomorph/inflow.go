package geomorph

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// An inflow is a river that enters from beyond the edge, and crosses the terrain.
type inflow struct {
	// course runs downstream, in cells of level 0.
	course   []point
	gradient float32
}

// An inlet is where an inflow enters a network.
type inlet struct {
	sample int32
	area   float32 // cells
	// Within radius of place, the edge is no outlet, or the river would turn back.
	place  point
	radius float32
}

func (in *inlet) closes(p point) bool { return in != nil && p.minus(in.place).length() < in.radius }

func (l level) inletOf(in *inflow) *inlet {
	if in == nil {
		return nil
	}
	r := l.domain()
	at := l.sampleOf(in.course[0]).Sub(r.Min)
	return &inlet{
		sample: int32(at.Y*r.Dx() + at.X), area: float32(l.Inflow*1e6) / (l.cell * l.cell),
		place: point{float32(at.X), float32(at.Y)}, radius: 0.3 * float32(min(r.Dx(), r.Dy())),
	}
}

// sampleOf returns the sample of the domain nearest to a place on level 0.
func (l level) sampleOf(p point) image.Point {
	p, r := p.times(float32(int(1)<<l.index)), l.domain()
	x, y := int(math.Round(float64(p.x))), int(math.Round(float64(p.y)))
	return image.Pt(min(max(x, r.Min.X), r.Max.X-1), min(max(y, r.Min.Y), r.Max.Y-1))
}

// samples lists the samples of a level that the river runs through. A nil inflow has none.
func (in *inflow) samples(l level) (course []int32) {
	if in == nil {
		return nil
	}
	steps, r := 2<<l.index, l.domain()
	for i := range len(in.course) - 1 {
		for k := range steps + 1 {
			at := l.sampleOf(in.course[i].toward(in.course[i+1], float32(k)/float32(steps))).Sub(r.Min)
			course = append(course, int32(at.Y*r.Dx()+at.X))
		}
	}
	return slices.Compact(course)
}

// findInflow returns the lowest way across the terrain, or to its sea. It returns
// nil if no river is wanted, or none can enter.
func (l level) findInflow(ctx context.Context, input *grid, base, relief float32) (*inflow, error) {
	if l.Inflow == 0 || l.Tileable {
		return nil, nil
	}
	toll, err := l.grain(ctx, inflowStream, noise.Options{Scale: 14, Octaves: 2}, input.Rect)
	if err != nil {
		return nil, err
	}
	n, r := l.newNetwork(nil), input.Rect
	n.markOutlets(input.Data, base, l.sea())
	middle, shorter := point{float32(r.Dx() - 1), float32(r.Dy() - 1)}.times(0.5), float32(min(r.Dx(), r.Dy()))
	inland := func(p point) float32 {
		return min(middle.x-exact.Abs(p.x-middle.x), middle.y-exact.Abs(p.y-middle.y)) / shorter
	}
	mouth, best := -1, float32(math.MaxFloat32)
	for i, z := range input.Data {
		p, altitude := n.place(int32(i)), max(z-base, 0)/relief
		// The river prefers low ground, away from the edges.
		toll.Data[i] = exp2(2*toll.Data[i]) * (0.15 + float32(4*altitude) + float32(12*exact.Smoothstep(0.33, 0.05, inland(p))))
		if score := altitude + float32(0.7*p.minus(middle).length()/shorter); inland(p) == 0 && score < best {
			mouth, best = i, score
		}
	}
	cost, from := n.cheapestWays(int32(mouth), toll.Data)
	source, best := -1, float32(math.MaxFloat32)
	for i, z := range input.Data {
		p := n.place(int32(i))
		// The source faces the mouth across the terrain.
		facing := p.minus(middle).dot(n.place(int32(mouth)).minus(middle)) < -0.6*middle.x*middle.y
		if inland(p) == 0 && facing && z > l.sea() && cost[i] < best {
			source, best = i, cost[i]
		}
	}
	if source < 0 {
		return nil, nil
	}
	course := []point{n.place(int32(source))}
	for i := int32(source); i != from[i] && input.Data[i] >= l.sea(); i = from[i] {
		course = append(course, n.place(from[i]))
	}
	if len(course) < 4*margin<<l.index {
		return nil, nil // the sea is at the edge, or nearly
	}
	smooth(course, 6, point.toward)
	course = wound(course, l.seed(inflowStream, 0))
	const gravelBed = 0.008 // the gradient of such a river
	in := &inflow{gradient: min(gravelBed, 0.15*relief/(float32(len(course))*l.cell))}
	for _, p := range course {
		in.course = append(in.course, p.plus(point{float32(r.Min.X), float32(r.Min.Y)}).times(1/float32(int(1)<<l.index)))
	}
	return in, nil
}

// wound returns a course that swings from side to side, like an incised meander.
// Its ends stay in place.
func wound(course []point, seed uint64) []point {
	const pointsPerBend, widest = 11, 1.8 // the second is in cells
	out, phase := slices.Clone(course), float32(0)
	for i := 1; i < len(course)-1; i++ {
		along := float32(i) / pointsPerBend
		phase += exp2(float32(1.5*exact.Beds(seed, along))) / pointsPerBend
		free := exact.Smoothstep(0, 4, float32(min(i, len(course)-1-i)))
		aside := widest * free * (0.5 + exact.Beds(seed+1<<20, along)) * sine(phase)
		out[i] = course[i].plus(course[i+1].minus(course[i-1]).turned().times(aside / 2))
	}
	return out
}

// smooth evens out a line, and leaves its ends in place.
func smooth[T any](line []T, passes int, mix func(a, b T, t float32) T) {
	for range passes {
		before := line[0]
		for i := 1; i < len(line)-1; i++ {
			before, line[i] = line[i], mix(line[i], mix(before, line[i+1], 0.5), 0.5)
		}
	}
}

// cheapestWays returns what it costs to reach a goal from each sample, and the
// first step of the way. It relaxes every sample until none improves, which is
// quick on a coarse level.
func (n *network) cheapestWays(goal int32, toll []float32) (cost []float32, next []int32) {
	cost, next = slices.Repeat([]float32{math.MaxFloat32}, len(toll)), make([]int32, len(toll))
	cost[goal], next[goal] = 0, goal
	for waiting := []int32{goal}; len(waiting) > 0; waiting = waiting[1:] {
		i := waiting[0]
		for k, j := range n.neighbours(i) {
			if through := cost[i] + float32(distances[k]*toll[j]); through < cost[j] {
				cost[j], next[j], waiting = through, i, append(waiting, j)
			}
		}
	}
	return cost, next
}
