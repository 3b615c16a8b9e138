package noise

// A strip computes rows of a grid, a cache's worth of columns at a time. Each
// worker has its own.
type strip struct {
	*grid
	index int
	count int // the columns in use, rounded up for the kernels
	warp  [2]*strip
	// shift is the warp of the row at hand.
	shift  [2]*row
	states []sheetState
	// xs are the sheets' columns, unless they are warped.
	xs []axis
	*scratch
}

// scratch holds no pointers, so it is allocated in line with the cache.
type scratch struct {
	sum, weight, slopeX, slopeY row
	probes                      [3]row
	x                           axis
	y                           [slicesAtOnce + 1]axis
}

// A sheetState is the lattice rows above and below the row at hand, and their hashes.
type sheetState struct {
	edges [2]*edge
	held  [2]uint32
	valid bool
}

var (
	zeros, ones = row{}, func() (r row) {
		for i := range r {
			r[i] = 1
		}
		return r
	}()
	unmeasured measures
)

func (g *grid) newStrip() *strip {
	s := &strip{grid: g, shift: [2]*row{&zeros, &zeros}, states: make([]sheetState, len(g.sheets)), scratch: new(scratch)}
	for i := 0; g.cached && i < len(s.states); i++ {
		s.states[i].edges = [2]*edge{{}, {}}
	}
	if g.warp != nil {
		s.warp = [2]*strip{g.warp[0].newStrip(), g.warp[1].newStrip()}
	} else {
		s.xs = make([]axis, len(g.sheets))
	}
	return s
}

func (s *strip) begin(index, columns int) {
	s.index, s.count = index, (columns+lanes-1)/lanes*lanes
	if s.grid.warp != nil {
		s.warp[0].begin(index, columns)
		s.warp[1].begin(index, columns)
		return
	}
	for i, sheet := range s.sheets {
		s.states[i].valid = false
		use.locate(&s.xs[i], &sheet.rulers[0].locator, &sheet.columns[index], &zeros, 0, 0, s.count)
	}
}

// row returns row j, which lasts until the next call.
func (s *strip) row(j int) *row {
	if s.grid.warp != nil {
		s.shift = [2]*row{s.warp[0].row(j), s.warp[1].row(j)}
	}
	if s.sum = s.start; s.direct {
		for _, sheet := range s.sheets {
			s.add(&s.sum, sheet, j)
		}
		return &s.sum
	}
	if s.weight = ones; s.options.Fractal == Damped {
		s.slopeX, s.slopeY = zeros, zeros
	}
	for i := range s.passes {
		use.fold(&s.sum, &s.weight, s.octave(&s.passes[i], j), &s.passes[i].rule, s.count)
	}
	return &s.sum
}

func (s *strip) octave(p *pass, j int) *row {
	if p.probes == nil {
		return &zeros
	}
	for i, sheets := range p.probes {
		if p.home != nil {
			s.drift(&s.probes[i], sheets, p.home, j)
			continue
		}
		s.probes[i] = zeros
		for _, sheet := range sheets {
			s.add(&s.probes[i], sheet, j)
		}
	}
	here := &s.probes[0]
	for i := 0; len(p.probes) > 1 && i < s.count; i++ {
		here[i] = damp(&s.slopeX[i], &s.slopeY[i], here[i], s.probes[1][i], s.probes[2][i])
	}
	return here
}

// add adds a sheet's row j to sum.
func (s *strip) add(sum *row, sheet *gridSheet, j int) {
	if s.cached {
		state, r := &s.states[sheet.index], &sheet.rows[j]
		if r.hashes != state.held || !state.valid {
			s.advance(state, &s.xs[sheet.index], r.hashes)
		}
		use.blend(sum, state.edges[0], state.edges[1], &r.weights, s.count)
		return
	}
	rows, yStep := lanes, 0
	if s.grid.warp != nil {
		rows, yStep = s.count, 1
	}
	x, y := s.across(sheet), s.down(&s.y[0], sheet, j, rows)
	switch s.options.Kind {
	case Perlin:
		use.perlin(sum, x, y, sheet.gain, s.count, yStep)
	case Value:
		use.value(sum, x, y, sheet.gain, s.count, yStep)
	case Simplex:
		use.simplex(sum, x, y, sheet.gain, s.count, yStep)
	default:
		use.cellular(sum, x, y, sheet.gain, s.count, yStep, &s.gauge)
	}
}

// advance caches two lattice rows. Most often the lower one has become the upper.
func (s *strip) advance(state *sheetState, x *axis, hashes [2]uint32) {
	compute := use.perlinEdge
	if s.options.Kind == Value {
		compute = use.valueEdge
	}
	if state.valid && hashes[0] == state.held[1] {
		state.edges[0], state.edges[1] = state.edges[1], state.edges[0]
	} else {
		compute(state.edges[0], x, hashes[0], s.count)
	}
	compute(state.edges[1], x, hashes[1], s.count)
	state.held, state.valid = hashes, true
}

func (s *strip) across(sheet *gridSheet) *axis {
	if s.grid.warp == nil {
		return &s.xs[sheet.index]
	}
	use.locate(&s.x, &sheet.rulers[0].locator, &sheet.columns[s.index], s.shift[0], 0, 0, s.count)
	return &s.x
}

func (s *strip) down(y *axis, sheet *gridSheet, j, count int) *axis {
	use.locate(y, &sheet.rulers[1].locator, &unmeasured, s.shift[1], sheet.rows[j].cell, sheet.rows[j].fraction, count)
	return y
}

// drift sets out to a row of moving cells. It has no kernel.
func (s *strip) drift(out *row, sheets []*gridSheet, home *gridSheet, j int) {
	var plain [slicesAtOnce]sheet
	for k, sheet := range sheets {
		plain[k] = sheet.sheet
		s.down(&s.y[k], sheet, j, s.count)
	}
	across, homes := s.across(sheets[0]), s.down(&s.y[slicesAtOnce], home, j, s.count)
	for i := range s.count {
		x, y := across.at(i), homes.at(i)
		out[i] = s.drifting(plain[:], &x, &y, &[slicesAtOnce]place{s.y[0].at(i), s.y[1].at(i), s.y[2].at(i)})
	}
}
