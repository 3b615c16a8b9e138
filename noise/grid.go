package noise

import (
	"context"

	"github.com/terrain/terrain/internal/base/work"
)

// A grid is a noise prepared for one window. The lattice position of each column and each row
// is computed once for each sheet, so the work left for a sample is all float32 and vectorised.
type grid struct {
	*Noise
	// direct says that sheets are added straight into the result, which holds for fBm that is not animated.
	direct bool
	// cached says that rows are blends of cached lattice rows.
	cached bool
	start  row // what every sum starts from
	passes []pass
	sheets []*gridSheet
	warp   *[2]*grid
}

// A pass adds one octave. An octave that has faded out entirely has no sheets.
type pass struct {
	rule rule
	// probes[0] is the octave's sheets. For Damped, probes 1 and 2 are the same a step east and a step south.
	probes [][]*gridSheet
	// home is the unanimated sheet, which gives moving cells their constant values.
	home *gridSheet
}

type gridSheet struct {
	sheet
	index int
	gain  float32
	// fused says that the sheet can use the faster kernel warpedPerlin.
	fused   bool
	columns []measures // by strip
	rows    []gridRow
}

// A gridRow is the position of one row of samples in a sheet's lattice.
type gridRow struct {
	cell     uint32
	fraction float32
	// With cached rows, these are the hashes of the lattice rows above and below,
	// and the weights of their levels and slopes.
	hashes  [2]uint32
	weights [4]float32
}

func (n *Noise) newGrid(ctx context.Context, w *Window, positions [2][]float64) (g *grid, err error) {
	o := &n.options
	g = &grid{Noise: n, direct: o.Fractal == FBM && !o.Animated, cached: n.warp == nil && o.Kind != Cellular}
	var start float32
	for i := range n.octaves {
		octave := &n.octaves[i]
		visible := octave.visibility(w.filter())
		p := pass{rule: n.rule(octave, visible)}
		gain := n.kind.gain
		if start += float32(n.fractal.floor * octave.amplitude); g.direct {
			start += float32(p.rule.shape[0] * octave.amplitude)
			gain = float32(gain * visible * octave.amplitude)
		}
		if visible > 0 {
			g.addSheets(&p, octave, w.Time, gain)
		}
		g.passes = append(g.passes, p)
	}
	g.start = filled(start)
	if n.warp != nil {
		g.warp = new([2]*grid)
		for axis, displacement := range n.warp {
			if g.warp[axis], err = displacement.newGrid(ctx, w, positions); err != nil {
				return nil, err
			}
		}
	}
	return g, work.Each(ctx, len(g.sheets), func(i int) error {
		g.sheets[i].measure(positions, g.cached)
		return nil
	})
}

// bandRows is how many rows to compute at once. Only simplex gains from several, because its edges
// overflow the cache. For other kinds, storing one row overlaps with computing the next.
func (g *grid) bandRows() int {
	if g.cached && g.options.Kind == Simplex {
		return len(band{})
	}
	return 1
}

func (g *grid) addSheets(p *pass, o *octave, time float64, gain float32) {
	add := func(s sheet) *gridSheet {
		fused := use.warpedPerlin != nil && g.options.Kind == Perlin && s.rulers[0].plain() && s.rulers[1].plain()
		g.sheets = append(g.sheets, &gridSheet{sheet: s, index: len(g.sheets), gain: float32(gain * s.weight), fused: fused})
		return g.sheets[len(g.sheets)-1]
	}
	if p.probes = make([][]*gridSheet, 1); g.options.Fractal == Damped {
		p.probes = make([][]*gridSheet, 3)
	}
	for probe := range p.probes {
		for _, s := range g.Noise.sheets(nil, o, time, probe) {
			p.probes[probe] = append(p.probes[probe], add(s))
		}
	}
	if g.drifts() {
		p.home = add(o.still)
	}
}

func (s *gridSheet) measure(positions [2][]float64, cached bool) {
	s.columns = make([]measures, (len(positions[0])+stripWidth-1)/stripWidth)
	for i, x := range positions[0] {
		m := &s.columns[i/stripWidth]
		m.cell[i%stripWidth], m.fraction[i%stripWidth] = s.rulers[0].measure(x)
	}
	s.rows = make([]gridRow, len(positions[1]))
	for j, y := range positions[1] {
		s.rows[j].cell, s.rows[j].fraction = s.rulers[1].measure(y)
	}
	if cached {
		s.weighEdges()
	}
}

// weighEdges finds the lattice rows around each row, and their weights.
func (s *gridSheet) weighEdges() {
	var p place
	for j := range s.rows {
		r := &s.rows[j]
		if j > 0 && r.cell == p.cell && r.fraction < 1 {
			p.fraction, p.faded = r.fraction, s.rulers[1].faded(r.fraction) // the cell is the same, so its hashes are too
		} else {
			p = s.rulers[1].locate(r.cell, r.fraction, 0)
		}
		above, below := float32(s.gain*(1-p.faded)), float32(s.gain*p.faded)
		*r = gridRow{p.cell, p.fraction, [2]uint32(p.hash[:2]), [4]float32{above, above * p.fraction, below, below * (p.fraction - 1)}}
	}
}
