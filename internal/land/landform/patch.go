package landform

import (
	"image"
	"iter"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
)

// A Channel is a grid that travels with the heights.
type Channel int

// The channels. Steps leave Sediment, rain and basin, which masks blend. [Stage.Watered] turns
// the last two into Flow, Lake and River.
const (
	Flow     Channel = iota // 0 on ridges, 1 in main rivers
	Sediment                // 0 on bare rock, 1 on valley floors
	Lake                    // the height of the surface, in and beside a lake, and elsewhere geomorph.NoLake
	River                   // the depth of running water
	Bank                    // 1 on the cuts and embankments of features, and 0 on untouched ground
	rain                    // how much water the ground gives to rivers
	basin                   // 1 in the hollows that should hold lakes
	channelCount
)

// A ChannelSet has a bit for each channel.
type ChannelSet uint8

// SetOf returns the set of the given channels.
func SetOf(members ...Channel) (set ChannelSet) {
	for _, c := range members {
		set |= 1 << c
	}
	return set
}

// Has reports whether c is in the set.
func (s ChannelSet) Has(c Channel) bool { return s&SetOf(c) != 0 }

// A Patch is a window of a frame, and the grids to fill there.
type Patch struct {
	Frame
	Height *heightmap.Grid
	// Channels are nil where they are not wanted.
	Channels [channelCount]*heightmap.Grid
}

// NewPatch returns a blank patch with heights and the wanted channels.
func (f Frame) NewPatch(r image.Rectangle, wanted ChannelSet) *Patch {
	p := &Patch{Frame: f, Height: heightmap.New(r, f.Cell()[0])}
	for c := range channelCount {
		if wanted.Has(c) {
			p.Channels[c] = heightmap.New(r, p.Height.Cell)
		}
	}
	if lake := p.Channels[Lake]; lake != nil {
		for i := range lake.Data {
			lake.Data[i] = geomorph.NoLake
		}
	}
	return p
}

// wanted yields the channels that the patch has.
func (p *Patch) wanted() iter.Seq2[Channel, *heightmap.Grid] {
	return func(yield func(Channel, *heightmap.Grid) bool) {
		for c, g := range p.Channels {
			if g != nil && !yield(Channel(c), g) {
				return
			}
		}
	}
}

func (p *Patch) set() (set ChannelSet) {
	for c := range p.wanted() {
		set |= SetOf(c)
	}
	return set
}

// like returns a blank patch over r with the same channels as p.
func (p *Patch) like(r image.Rectangle) *Patch { return p.NewPatch(r, p.set()) }

// copyFrom copies the window r of the heights, and of the channels that both have.
func (p *Patch) copyFrom(src *Patch, r image.Rectangle) {
	CopyRect(p.Height, src.Height, r)
	for c, g := range p.wanted() {
		if from := src.Channels[c]; from != nil {
			CopyRect(g, from, r)
		}
	}
}

// CopyRect copies the samples in r, which both grids must have.
func CopyRect(dst, src *heightmap.Grid, r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		copy(dst.Data[dst.Index(r.Min.X, y):][:r.Dx()], src.Data[src.Index(r.Min.X, y):])
	}
}

// Rows returns the rows from y0 up to y1 as a patch that shares p's memory.
func (p *Patch) Rows(y0, y1 int) *Patch {
	r := image.Rect(p.Height.Rect.Min.X, y0, p.Height.Rect.Max.X, y1)
	rows := func(g *heightmap.Grid) *heightmap.Grid {
		return &heightmap.Grid{Rect: r, Cell: g.Cell, Data: g.Data[g.Index(r.Min.X, y0):g.Index(r.Min.X, y1)]}
	}
	out := &Patch{Frame: p.Frame, Height: rows(p.Height)}
	for c, g := range p.wanted() {
		out.Channels[c] = rows(g)
	}
	return out
}

// land returns the patch's grids under the names that package geomorph gives them.
func (p *Patch) land() geomorph.Land {
	c := p.Channels
	return geomorph.Land{
		Height: p.Height, Flow: c[Flow], Sediment: c[Sediment], Rain: c[rain], Basin: c[basin], Lake: c[Lake], River: c[River],
		ForRouting: p.omits&omitGullies != 0,
	}
}
