package geomorph

import (
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A network says where the water of each sample of a whole level goes.
type network struct {
	width, height int
	wraps         bool
	jitterSeed    uint64 // 0 adds no jitter, and routes down the steepest slope

	// receiver is the neighbour that a sample drains to, or itself at an outlet.
	receiver []int32
	// order lists the samples, each after its receiver.
	order []int32
	// area is the catchment of each sample, in cells.
	area []float32
	// inlet, unless nil, is where a river enters.
	inlet *inlet

	state []uint8
	queue queue
}

// The flags of network.state.
const (
	unfound = 1 << iota // the flood has not reached it
	onEdge
	outlet
	settled // a march has fixed its height
	// wayShift is the position of three bits: the sample's index in around, as seen from its receiver.
	wayShift = iota
	diagonal = 4 << wayShift
)

// around lists the four sides, then the four corners.
var around = [8][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}}

// distances is how many cells away each of them lies.
var distances = [8]float32{1, 1, 1, 1, math.Sqrt2, math.Sqrt2, math.Sqrt2, math.Sqrt2}

// newNetwork returns the network of a whole level. The inflow may be nil.
func (l level) newNetwork(inflow *inflow) *network {
	n := newNetwork(l.domain().Size())
	n.wraps, n.jitterSeed, n.inlet = l.Tileable, l.seed(routeStream, l.index), l.inletOf(inflow)
	return n
}

func newNetwork(size image.Point) *network {
	samples := size.X * size.Y
	n := &network{
		width: size.X, height: size.Y,
		receiver: make([]int32, samples), order: make([]int32, samples),
		area: make([]float32, samples), state: make([]uint8, samples),
	}
	n.queue.init(samples)
	return n
}

// neighbours returns the samples around i, in the order of around. One that lies
// off the grid is given as i itself.
func (n *network) neighbours(i int32) [8]int32 {
	if n.state[i]&onEdge != 0 {
		return n.neighboursAtEdge(i)
	}
	w := int32(n.width)
	return [8]int32{i + 1, i - 1, i + w, i - w, i + w + 1, i + w - 1, i - w + 1, i - w - 1}
}

func (n *network) neighboursAtEdge(i int32) (out [8]int32) {
	for k, d := range around {
		x, y := int(i)%n.width+d[0], int(i)/n.width+d[1]
		out[k] = i
		if n.wraps || x >= 0 && y >= 0 && x < n.width && y < n.height {
			out[k] = n.index(x, y)
		}
	}
	return out
}

// index returns the sample in a column and a row, which wrap.
func (n *network) index(x, y int) int32 {
	return int32(exact.Mod(y, n.height)*n.width + exact.Mod(x, n.width))
}

// place returns the column and the row of a sample.
func (n *network) place(i int32) point {
	return point{float32(int(i) % n.width), float32(int(i) / n.width)}
}

// step returns the offset from a sample to its receiver.
func (n *network) step(i int32) point {
	d := around[opposite[n.state[i]>>wayShift&7]]
	return point{float32(d[0]), float32(d[1])}
}

// distance returns how many cells away a sample's receiver is.
func (n *network) distance(i int32) float32 {
	if n.state[i]&diagonal != 0 {
		return math.Sqrt2
	}
	return 1
}

// mainDonors returns for each sample the neighbour that gives it most water, or itself.
func (n *network) mainDonors(water []float32) []int32 {
	donor := make([]int32, len(n.receiver))
	for i := range donor {
		donor[i] = int32(i)
	}
	for i, r := range n.receiver {
		if donor[r] == r || r != int32(i) && water[i] > water[donor[r]] {
			donor[r] = int32(i)
		}
	}
	return donor
}

// disc calls visit for each sample within a radius in cells of sample i, with its distance.
func (n *network) disc(i int32, radius float32, visit func(j int32, distance float32)) {
	n.eachChord(i, radius, 0, n.height, func(first int32, count, dx, dy int) {
		for k := range count {
			visit(first+int32(k), exact.Sqrt(float32((dx+k)*(dx+k)+dy*dy)))
		}
	})
}

// A chord visits count samples of one row. The first lies at dx and dy from a disc's centre.
type chord func(first int32, count, dx, dy int)

// eachChord visits the parts of a disc about sample i that lie in the rows from first up to end.
func (n *network) eachChord(i int32, radius float32, first, end int, visit chord) {
	x0, y0, reach := int(i)%n.width, int(i)/n.width, int(min(radius, float32(max(n.width, n.height))))
	for dy := -reach; dy <= reach; dy++ {
		y := y0 + dy
		if n.wraps {
			y = exact.Mod(y, n.height)
		}
		if y < first || y >= end {
			continue
		}
		half := min(int(exact.Sqrt(max(float32(radius*radius)-float32(dy*dy), 0))), reach)
		if !n.wraps {
			x := max(x0-half, 0)
			visit(int32(y*n.width+x), min(x0+half+1, n.width)-x, x-x0, dy)
			continue
		}
		for dx := -half; dx <= half; {
			x := exact.Mod(x0+dx, n.width)
			count := min(half+1-dx, n.width-x)
			visit(int32(y*n.width+x), count, dx, dy)
			dx += count
		}
	}
}
