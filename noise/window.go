package noise

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// A Window is a rectangle of a grid of samples.
type Window struct {
	// Sample (i, j) lies at Origin + (i, j)·Step. If a period is a whole number of
	// steps, the samples repeat exactly.
	Origin, Step [2]float64
	Rect         image.Rectangle
	Time         float64
	// Filter is the spacing that decides which octaves are too fine to show without
	// aliasing. Those fade to their mean. It defaults to Step.
	Filter [2]float64
}

func (w *Window) filter() [2]float64 { return cmp.Or(w.Filter, w.Step) }

// Check returns the error that Fill would give for a window where the noise cannot be computed precisely.
func (n *Noise) Check(w Window) error {
	if n == nil || n.kind == nil {
		return errors.New("the noise is empty; make one with New")
	}
	if !(math.Abs(w.Time) < 1e9) {
		return fmt.Errorf("the time is %g; it must be within ±1e9", w.Time)
	}
	for axis, ends := range [2][2]int{{w.Rect.Min.X, w.Rect.Max.X}, {w.Rect.Min.Y, w.Rect.Max.Y}} {
		step := math.Abs(w.Step[axis])
		if !(step > 0) || math.IsInf(step, 0) {
			return fmt.Errorf("the step between samples is %g", step)
		}
		// Up to this many steps from the origin, a float64 places a sample within a thousandth of a step.
		const maxSteps = 1 << 42
		if far := math.Abs(w.Origin[axis]) + float64(step*float64(max(ends[1], -ends[0]))); !(far/step <= maxSteps) {
			return fmt.Errorf("%g is too far from the origin for samples %g apart; precision runs out at %.3g", far, step, step*maxSteps)
		}
	}
	for i := range n.octaves {
		if o := &n.octaves[i]; !o.precise && o.visibility(w.filter()) > 0 {
			return fmt.Errorf("a wavelength of %.3g is too short for so long a period or so strong a warp; precision runs out", 1/o.perWave[0])
		}
	}
	if n.warp != nil {
		return n.warp[0].Check(w)
	}
	return nil
}

// jobRows makes a job long enough to amortise computing its first lattice rows.
const jobRows = 128

// Fill sets dst to the samples of a window, row by row, on all cores.
func (n *Noise) Fill(ctx context.Context, dst []float32, w Window) error {
	width, height := w.Rect.Dx(), w.Rect.Dy()
	if float64(len(dst)) != float64(width)*float64(height) { // as integers, these could overflow
		return fmt.Errorf("a window of %dx%d does not fit %d samples", width, height, len(dst))
	}
	if err := n.Check(w); err != nil || w.Rect.Empty() {
		return err
	}
	positions := [2][]float64{n.positions(&w, 0, w.Rect.Min.X, width), n.positions(&w, 1, w.Rect.Min.Y, height)}
	if n.options.Kind == White {
		n.fillWhite(dst, &w, positions)
		return ctx.Err()
	}
	g, err := n.newGrid(ctx, &w, positions)
	if err != nil {
		return err
	}
	strips := (width + stripWidth - 1) / stripWidth
	return work.EachWith(ctx, strips*((height+jobRows-1)/jobRows), g.newStrip, func(s *strip, job int) error {
		left, top := job%strips*stripWidth, job/strips*jobRows
		columns := min(stripWidth, width-left)
		s.begin(left/stripWidth, columns)
		for bottom := min(top+jobRows, height); top < bottom; top += g.bandRows() {
			out, count := dst[top*width+left:], min(g.bandRows(), bottom-top)
			for j := range count {
				use.prefetch(&out[j*width]) // a strip's rows are too far apart for the hardware prefetcher
			}
			rows := s.rows(top, count)
			for j := range rows {
				copy(out[j*width:][:columns], rows[j][:])
			}
		}
		return nil
	})
}

func (n *Noise) positions(w *Window, axis, first, count int) []float64 {
	steps := n.options.Period[axis] / math.Abs(w.Step[axis])
	repeat := math.Round(steps)
	out := make([]float64, count)
	for i := range out {
		index := int64(first + i)
		if repeat >= 1 && repeat < 1<<53 && math.Abs(steps-repeat) < 1e-9*repeat {
			index = exact.Mod(index, int64(repeat))
		}
		out[i] = w.Origin[axis] + float64(float64(index)*w.Step[axis])
	}
	return out
}

func (n *Noise) fillWhite(dst []float32, w *Window, positions [2][]float64) {
	var cells [2][]uint64
	for axis, along := range positions {
		// Positions are snapped to whole steps first, so that ties cannot round two samples to the same cell.
		start := float64(math.Round(w.Origin[axis]/w.Step[axis]) * w.Step[axis])
		for _, p := range along {
			cells[axis] = append(cells[axis], n.whiteCell(axis, p-w.Origin[axis]+start, w.Step[axis]))
		}
	}
	now := n.whiteAt(w.Time)
	work.Rows(0, len(cells[1]), func(j int) {
		for i, column := range cells[0] {
			dst[j*len(cells[0])+i] = now.at(column, cells[1][j])
		}
	})
}
