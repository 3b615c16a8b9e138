package heightio

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
)

// A mosaic is several sheets joined on the lattice of the finest one. Its lattice is nil
// if it is a single sheet with no georeference.
type mosaic struct {
	*Place
	parts []part
}

// A part is a sheet, and where it lies in a mosaic.
type part struct {
	*sheet
	// Along each axis, the part's north-up sample i lies at sample first + i × step of the mosaic.
	first, step [2]float64
}

// slack is how far, in cells, a sample may miss a lattice and still count as on it.
// It is needed because headers round their numbers.
const slack = 0.02

func newMosaic(sheets []*sheet) (*mosaic, error) {
	if len(sheets) == 1 {
		return &mosaic{sheets[0].place(), []part{{sheet: sheets[0], step: [2]float64{1, 1}}}}, nil
	}
	whole := &Place{lattice: northUp(0, 0, math.Inf(1), math.Inf(1))}
	places := make([]*Place, len(sheets))
	var stated *sheet
	for i, s := range sheets {
		places[i] = s.place()
		if err := checkJoins(s, places[i], stated); err != nil {
			return nil, withFileName(cmp.Or(s.label, s.file.name), err)
		}
		if stated == nil && s.system != nil {
			stated, whole.system, whole.keys = s, s.system, s.keys
		}
	}
	if whole.system != nil && whole.system.Geographic {
		crossAntimeridian(places, 360/whole.system.Unit)
	}

	m := &mosaic{whole, make([]part, len(sheets))}
	for i, s := range sheets {
		m.parts[i].sheet = s
	}
	for axis, size := range [...]*int{&whole.size.X, &whole.size.Y} {
		samples := m.arrange(places, axis)
		if !(samples < math.MaxInt32) {
			return nil, fileError{fmt.Errorf("%s and the files joined to it are too far apart", sheets[0].label)}
		}
		*size = int(samples)
	}
	return m, nil
}

// checkJoins returns an error if s, at place p, cannot be joined to a mosaic.
// stated is an earlier sheet that states its coordinate system, or nil.
func checkJoins(s *sheet, p *Place, stated *sheet) error {
	switch {
	case p.lattice == nil:
		return fmt.Errorf("it does not say where it lies, so it cannot be joined; a world file, %s.wld, would say",
			stem(s.file.name))
	case p.isTurned():
		return errors.New("its grid is turned from north, so it cannot be joined; straighten it with gdalwarp")
	case stated != nil && s.system != nil && !s.system.Matches(stated.system):
		return fmt.Errorf("its coordinate system, %.60q, differs from the one in %s, %.60q; reproject one with gdalwarp -t_srs",
			s.system.Name, cmp.Or(stated.label, stated.file.name), stated.system.Name)
	}
	return nil
}

// crossAntimeridian adds 360° to the places west of Greenwich, if that brings them next to the eastern ones.
func crossAntimeridian(places []*Place, around float64) {
	west, east := math.Inf(1), math.Inf(-1)
	for _, p := range places {
		if b := p.Bounds(); b[0] < 0 {
			east = max(east, b[2]+around)
		} else {
			west = min(west, b[0])
		}
	}
	for _, p := range places {
		if span := east - west; p.first[0] < 0 && span > 0 && span < around/2 {
			p.first[0] += around
		}
	}
}

// arrange computes the mosaic's lattice and its parts' positions along one axis, and returns the number of samples.
func (m *mosaic) arrange(places []*Place, axis int) float64 {
	stepOf := func(l *lattice) *float64 { return [...]*float64{&l.column[0], &l.row[1]}[axis] }
	step, anchor := stepOf(m.lattice), 0.0
	for _, p := range places {
		const rounding = 1e-5
		if math.Abs(*stepOf(p.lattice)) < math.Abs(*step)*(1-rounding) {
			*step, anchor = *stepOf(p.lattice), p.first[axis]
		}
	}
	from, to := math.Inf(1), math.Inf(-1)
	for i, p := range places {
		last := float64([...]int{p.size.X, p.size.Y}[axis] - 1)
		first, own := (p.first[axis]-anchor) / *step, *stepOf(p.lattice) / *step
		if math.Abs(first-math.Round(first)) < slack && math.Abs(own-1)*last < slack {
			first, own = math.Round(first), 1
		}
		m.parts[i].first[axis], m.parts[i].step[axis] = first, own
		from, to = min(from, math.Ceil(first-slack)), max(to, math.Floor(first+float64(last*own)+slack))
	}
	for i := range m.parts {
		m.parts[i].first[axis] -= from
	}
	m.first[axis] = anchor + float64(from**step)
	return to - from + 1
}

// read returns a window of the mosaic. It reads only the parts that lie in it, one at a time.
func (m *mosaic) read(window image.Rectangle, o DecodeOptions) (*raster, error) {
	if len(m.parts) == 1 {
		out, err := m.parts[0].readUpright(window, o)
		if err == nil {
			out.Rect = window.Sub(window.Min)
		}
		return out, err
	}
	var out *raster
	var seams seamReport
	for _, p := range m.parts {
		needed := p.needs(window)
		if needed.Empty() {
			continue
		}
		piece, err := p.readUpright(needed, o)
		if err != nil {
			return nil, err
		}
		if out == nil {
			out = newRaster(window, Info{Format: piece.Format, Metres: piece.Metres, Bits: piece.Bits})
			out.fill(void)
		}
		if piece.Metres != out.Metres {
			return nil, withFileName(p.label, errors.New("a picture and a file in metres cannot be joined"))
		}
		for _, note := range piece.Notes {
			if !slices.Contains(out.Notes, note) {
				out.notef("%s", note)
			}
		}
		out.Bits = min(out.Bits, piece.Bits)
		seams.add(p, p.paste(out.Grid, piece.Grid))
	}
	if out == nil {
		return nil, errors.New("the crop lies in a gap between the files")
	}
	seams.tell(out)
	// If a nodata marker fills a whole file, it only stands out once that file is joined to the others.
	if slices.ContainsFunc(m.parts, func(p part) bool { return !p.declaresNodata }) {
		out.voidUndeclared(new(noGeoreference), nil)
	}
	out.Rect = window.Sub(window.Min)
	return out, nil
}

// A seamReport collects what to tell the user about sheets that were resampled, or that disagree where they overlap.
type seamReport struct {
	resampled, disagreeing *sheet
	disagreement           float32
}

func (r *seamReport) add(p part, disagreement float32) {
	if !p.isAligned() {
		r.resampled = p.sheet
	}
	if disagreement > r.disagreement {
		r.disagreeing, r.disagreement = p.sheet, disagreement
	}
}

func (r *seamReport) tell(m *raster) {
	const noticeable = 1 // metre
	if r.resampled != nil {
		m.notef("the samples of %s do not line up with the finest file's grid, and were resampled to it",
			r.resampled.file.name)
	}
	if m.Metres && r.disagreement > noticeable {
		m.notef("where %s overlaps an earlier file they differ by up to %.4g m; the later one was kept",
			r.disagreeing.file.name, r.disagreement)
	}
}
