package noise

const (
	// stripWidth keeps the Perlin edges of eight octaves in the first-level cache.
	stripWidth = 256
	// lanes is the multiple of samples that kernels work on.
	lanes = 32
)

type row [stripWidth]float32

// measures hold the results of ruler.measure for a row of samples.
type measures struct {
	cell     [stripWidth]uint32
	fraction row
}

// An axis holds a place for each sample of a row, with each field in its own array for the vector kernels.
type axis struct {
	fraction, faded row
	cell            [stripWidth]uint32
	hash            [4][stripWidth]uint32
}

func (a *axis) at(i int) place {
	return place{a.fraction[i], a.faded[i], a.cell[i], [4]uint32{a.hash[0][i], a.hash[1][i], a.hash[2][i], a.hash[3][i]}}
}

// kernels are the inner loops, which work on the first n samples of rows. There is a set
// for each instruction set, and all give the same bits.
type kernels struct {
	// locate finds each sample's place in the lattice. Its position is the sum of its
	// measure in m, its warp in shift, and a cell and fraction that all samples share.
	locate func(out *axis, l *locator, m *measures, shift *row, cell uint32, fraction float32, n int)
	// These add noise, times gain, to sum. yStep is 1 if each sample has its own y, or 0
	// if all share one y, which then needs to fill only the first vector.
	perlin, value, simplex func(sum *row, x, y *axis, gain float32, n, yStep int)
	cellular               func(sum *row, x, y *axis, gain float32, n, yStep int, g *gauge)

	// warpedPerlin fuses locate and perlin, for a lattice with no period and the default fade. It may be nil.
	warpedPerlin func(sum, shiftX, shiftY *row, m *measures, lx, ly *locator, cell uint32, fraction, gain float32, n int)

	perlinEdge, valueEdge, simplexEdge func(out *edge, x *axis, cell, hash uint32, n int)
	blend                              func(sum *row, above, below *edge, weights *[4]float32, n int)
	blendBumps                         func(sum *row, above, below *edge, x *axis, cell uint32, fraction, gain float32, n int)

	fold func(sum, weight, octave *row, r *rule, n int)
	// prefetch starts to bring a row's worth of memory into the cache.
	prefetch func(first *float32)
}

// use is the fastest set of kernels that the processor can run. Tests compare all the runnable sets.
var use, runnable = portable, []kernels{portable}

var portable = kernels{
	locate: func(out *axis, l *locator, m *measures, shift *row, cell uint32, fraction float32, n int) {
		for i := range n {
			p := l.locate(m.cell[i]+cell, m.fraction[i]+fraction, shift[i])
			out.fraction[i], out.faded[i], out.cell[i] = p.fraction, p.faded, p.cell
			for k := range l.hashes {
				out.hash[k][i] = p.hash[k]
			}
		}
	},
	perlin:  eachSample(perlin),
	value:   eachSample(value),
	simplex: eachSample(simplex),
	cellular: func(sum *row, x, y *axis, gain float32, n, yStep int, g *gauge) {
		eachSample(g.still)(sum, x, y, gain, n, yStep)
	},
	perlinEdge: perlinEdges, valueEdge: valueEdges, simplexEdge: simplexEdges, blend: blend, blendBumps: blendBumps,
	fold: func(sum, weight, octave *row, r *rule, n int) {
		for i, v := range octave[:n] {
			sum[i], weight[i] = r.fold(sum[i], weight[i], v)
		}
	},
	prefetch: func(*float32) {},
}

func eachSample(noise func(x, y *place) float32) func(sum *row, x, y *axis, gain float32, n, yStep int) {
	return func(sum *row, x, y *axis, gain float32, n, yStep int) {
		var px, py place
		for i := range n {
			px, py = x.at(i), y.at(i*yStep)
			sum[i] += float32(noise(&px, &py) * gain)
		}
	}
}
