package plan

import (
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/presets"
)

// A Stream gives one part of a preset seeds of its own, so that changing one part leaves the others alone.
type Stream uint64

// The streams. Their numbers decide every terrain, so they never change.
const (
	LayerStream    Stream = 1
	SharedStream   Stream = 2 // layers that have a seed key
	MaskStream     Stream = 3
	StepStream     Stream = 4
	PaletteStream  Stream = 5
	twinStream     Stream = 6
	FeatureStream  Stream = 101
	SurfaceStream  Stream = 201 // the masks of surfaces
	EdgeStream     Stream = 202 // the ragged edges of surfaces and scatter
	scatterStream  Stream = 203
	MaterialStream Stream = 204
	BridgeStream   Stream = 205
)

// From derives a seed in the stream from another seed.
func (s Stream) From(seed uint64) uint64 { return exact.Seed(seed, uint64(s)) }

// Seed returns the index-th seed of a stream.
func (p *Plan) Seed(stream Stream, index int) uint64 {
	return exact.Seed(stream.From(uint64(p.Preset.Seed)), uint64(index))
}

// NamedSeed derives a seed from a name, so that adding or moving one item of a list leaves the others alone.
func (p *Plan) NamedSeed(stream Stream, name string) uint64 { return withName(p.Seed(stream, 0), name) }

// StepSeed derives the i-th step's seed from its kind, so that adding a step leaves the others alone.
func (p *Plan) StepSeed(i int) uint64 {
	name, earlier := p.Preset.Steps[i].Name(), 0
	for _, other := range p.Preset.Steps[:i] {
		if other.Name() == name {
			earlier++
		}
	}
	return withName(p.Seed(StepStream, earlier), name)
}

func withName(seed uint64, name string) uint64 {
	for _, letter := range name {
		seed = exact.Seed(seed, uint64(letter))
	}
	return seed
}

// Twin returns the plan with an unrelated seed.
func (p *Plan) Twin() *Plan {
	out := p.Fork()
	out.Preset.Seed = presets.Seed(p.Seed(twinStream, 0))
	return out
}
