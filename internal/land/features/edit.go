package features

import (
	"context"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/geomorph"
	"github.com/terrain/terrain/internal/land/landform"
)

// An edit is one change that a feature makes. It looks at one sample at a time, so it needs no
// halo, and it sets heights from heights alone, so they do not depend on which channels are wanted.
type edit struct {
	// box, grown by marginCells, holds all that the edit changes.
	box plane.Box
	// brush prepares for the samples in a small box. It returns nil if it would change none.
	brush func(box plane.Box, cell float64) brush
}

// A brush changes the sample at a place.
type brush func(s *sample, at plane.Point)

// marginCells is how many cells an edit may reach beyond its box, to widen a feature that is narrower than the
// cells.
const marginCells = 3

// diagonal is a cell's diagonal, in cells. A mesh's triangles join samples up to that far apart.
const diagonal = math.Sqrt2

// A sample is a height and its channels.
type sample struct {
	z                                 float64
	flow, sediment, lake, river, bank float32
}

// editStep returns the step that draws edits, in order.
func editStep(edits []edit) landform.Step {
	leaves := landform.SetOf(landform.Lake, landform.River, landform.Bank)
	return landform.Step{Leaves: leaves, Apply: func(ctx context.Context, p *landform.Patch) error {
		for _, w := range edits {
			if ctx.Err() == nil {
				w.draw(p)
			}
		}
		return ctx.Err()
	}}
}

func (w edit) draw(p *landform.Patch) {
	cell := p.Cell()[0]
	p.EachBlock(w.box.Grown(float64(marginCells*cell)), func(block landform.Block) {
		paint := w.brush(block.Box, cell)
		if paint == nil {
			return
		}
		var s sample
		channels := [...]*float32{
			landform.Flow: &s.flow, landform.Sediment: &s.sediment,
			landform.Lake: &s.lake, landform.River: &s.river, landform.Bank: &s.bank,
		}
		for i, at := range block.Samples() {
			s.z = float64(p.Height.Data[i])
			for c, g := range p.Channels {
				if g != nil {
					*channels[c] = g.Data[i]
				}
			}
			paint(&s, at)
			p.Height.Data[i] = float32(s.z)
			for c, g := range p.Channels {
				if g != nil {
					g.Data[i] = *channels[c]
				}
			}
		}
	})
}

// heightAt returns the height that the edit gives ground of height z, at one place.
func (w edit) heightAt(at plane.Point, z float64) float64 {
	s := sample{z: z}
	if paint := w.brush(plane.Box{Min: at, Max: at}, 0); paint != nil {
		paint(&s, at)
	}
	return s.z
}

// setHeight sets the height. Running water does not follow it, and a lake does not spread into a cut.
func (s *sample) setHeight(z float64) {
	if float32(s.z) >= s.lake && float32(z) < s.lake {
		s.lake = geomorph.NoLake
	}
	s.river = max(s.river-float32(math.Abs(z-s.z)), 0)
	s.z = z
}

// pave makes the sample part of a level surface.
func (s *sample) pave(z float64) {
	s.setHeight(z)
	s.flow, s.sediment, s.river, s.bank = 0, 1, 0, 0
}

// embank makes the sample part of a cut or an embankment.
func (s *sample) embank(z float64) {
	const turf, raw = 0.15, 0.9 // metres of change that leave the turf, and that leave none
	bare := float32(exact.Smoothstep(turf, raw, math.Abs(z-s.z)))
	s.bank, s.flow = max(s.bank, bare), s.flow*(1-bare)
	s.setHeight(z)
}
