package noise

// A strip computes the rows of a grid for stripWidth columns at a time, so that its
// data stays in the cache. Each worker has its own.
type strip struct {
	*grid
	index int
	top   int // the first row of the current band
	count int // the columns in use, rounded up for the kernels
	warp  [2]*strip
	// shift is the warp's displacement in x and y for the current band.
	shift [2][]row
	pairs []edgePair
	// xs holds each sheet's located columns. It is unused if there is a warp.
	xs []axis
	*scratch
}

// A band is the rows that a strip computes at once, so that a sheet's edges serve
// them all while they are in the first-level cache.
type band [8]row

// scratch holds no pointers, so the allocator aligns it to a cache line.
type scratch struct {
	sum, weight, slopeX, slopeY band
	probes                      [3]band
	x                           axis
	y                           [slicesAtOnce + 1]axis
}

var (
	zeros      band
	ones       = filled(1)
	unmeasured measures
)

func filled(v float32) (r row) {
	for i := range r {
		r[i] = v
	}
	return r
}

func reset(rows []row, to *row) []row {
	for i := range rows {
		rows[i] = *to
	}
	return rows
}

func (g *grid) newStrip() *strip {
	s := &strip{grid: g, shift: [2][]row{zeros[:], zeros[:]}, pairs: make([]edgePair, len(g.sheets)), scratch: new(scratch)}
	for i := 0; g.cached && i < len(s.pairs); i++ {
		s.pairs[i].edges = [2]*edge{{}, {}}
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
		s.pairs[i].valid = false
		use.locate(&s.xs[i], &sheet.rulers[0].locator, &sheet.columns[index], &zeros[0], 0, 0, s.count)
	}
}

// rows computes height rows from top down, at most a band. The result is valid until the next call.
func (s *strip) rows(top, height int) []row {
	s.top = top
	if s.grid.warp != nil {
		s.shift = [2][]row{s.warp[0].rows(top, height), s.warp[1].rows(top, height)}
	}
	sum := reset(s.sum[:height], &s.start)
	if s.direct {
		s.add(sum, s.sheets)
		return sum
	}
	reset(s.weight[:height], &ones)
	if s.options.Fractal == Damped {
		clear(s.slopeX[:height])
		clear(s.slopeY[:height])
	}
	for i := range s.passes {
		octave := s.octave(&s.passes[i], height)
		for j := range sum {
			use.fold(&sum[j], &s.weight[j], &octave[j], &s.passes[i].rule, s.count)
		}
	}
	return sum
}

func (s *strip) octave(p *pass, height int) []row {
	if p.probes == nil {
		return zeros[:height]
	}
	for i, sheets := range p.probes {
		if probe := s.probes[i][:height]; p.home != nil {
			s.drift(probe, sheets, p.home)
		} else {
			clear(probe)
			s.add(probe, sheets)
		}
	}
	for j := 0; len(p.probes) > 1 && j < height; j++ {
		here, east, south, slopeX, slopeY := &s.probes[0][j], &s.probes[1][j], &s.probes[2][j], &s.slopeX[j], &s.slopeY[j]
		for i := range here[:s.count] {
			here[i] = damp(&slopeX[i], &slopeY[i], here[i], east[i], south[i])
		}
	}
	return s.probes[0][:height]
}

// add adds the sheets' noise to sum, for the current band.
func (s *strip) add(sum []row, sheets []*gridSheet) {
	for _, sheet := range sheets {
		for j := range sum {
			switch r := &sheet.rows[s.top+j]; {
			case s.cached:
				s.addBetweenEdges(&sum[j], sheet, r)
			case sheet.fused:
				x, y, columns := &sheet.rulers[0].locator, &sheet.rulers[1].locator, &sheet.columns[s.index]
				use.warpedPerlin(&sum[j], &s.shift[0][j], &s.shift[1][j], columns, x, y, r.cell, r.fraction, sheet.gain, s.count)
			default:
				s.addEachSample(&sum[j], sheet, j)
			}
		}
	}
}

func (s *strip) addBetweenEdges(sum *row, sheet *gridSheet, r *gridRow) {
	pair, x := &s.pairs[sheet.index], &s.xs[sheet.index]
	if r.hashes != pair.held || !pair.valid {
		pair.advance(s.options.Kind, x, r, s.count)
	}
	if s.options.Kind == Simplex {
		use.blendBumps(sum, pair.edges[0], pair.edges[1], x, r.cell, r.fraction, sheet.gain, s.count)
	} else {
		use.blend(sum, pair.edges[0], pair.edges[1], &r.weights, s.count)
	}
}

func (s *strip) addEachSample(sum *row, sheet *gridSheet, j int) {
	rows, yStep := lanes, 0
	if s.grid.warp != nil {
		rows, yStep = s.count, 1
	}
	x, y := s.across(sheet, j), s.down(&s.y[0], sheet, j, rows)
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

func (s *strip) across(sheet *gridSheet, j int) *axis {
	if s.grid.warp == nil {
		return &s.xs[sheet.index]
	}
	use.locate(&s.x, &sheet.rulers[0].locator, &sheet.columns[s.index], &s.shift[0][j], 0, 0, s.count)
	return &s.x
}

func (s *strip) down(y *axis, sheet *gridSheet, j, count int) *axis {
	r := &sheet.rows[s.top+j]
	use.locate(y, &sheet.rulers[1].locator, &unmeasured, &s.shift[1][j], r.cell, r.fraction, count)
	return y
}

// drift sets out to rows of animated cellular noise. It has no vector kernel.
func (s *strip) drift(out []row, sheets []*gridSheet, home *gridSheet) {
	var plain [slicesAtOnce]sheet
	for j := range out {
		for k, sheet := range sheets {
			plain[k] = sheet.sheet
			s.down(&s.y[k], sheet, j, s.count)
		}
		across, homes := s.across(sheets[0], j), s.down(&s.y[slicesAtOnce], home, j, s.count)
		for i := range s.count {
			x, y := across.at(i), homes.at(i)
			out[j][i] = s.drifting(plain[:], &x, &y, &[slicesAtOnce]place{s.y[0].at(i), s.y[1].at(i), s.y[2].at(i)})
		}
	}
}
