package landform

import (
	"image"
	"iter"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/land/geomorph"
)

// A Channel is a grid that travels with the heights.
type Channel int

// The channels.
const (
	Flow     Channel = iota // 0 on ridges, 1 in main rivers
	Sediment                // 0 on bare rock, 1 on valley floors
	Lake                    // the height of the surface, in and beside a lake
	River                   // the depth of running water
	Bank                    // 1 on the cuts and embankments of features, and 0 on untouched ground
	channelCount
)

// noLake is the Lake channel away from all lakes.
const noLake = geomorph.NoLake

// channels says how each behaves.
var channels = [channelCount]struct {
	// blank is its value until a step leaves another.
	blank float32
	// whole says that a mask takes one value or the other, since a mix would mean nothing.
	whole bool
}{
	Lake:  {blank: noLake, whole: true},
	River: {whole: true},
}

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
			p.blank(c)
		}
	}
	return p
}

func (p *Patch) blank(c Channel) {
	if g := p.Channels[c]; g != nil {
		for i := range g.Data {
			g.Data[i] = channels[c].blank
		}
	}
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

// TakeWater returns the depth of lakes and rivers, or nil if the patch has no
// water. It uses up their channels.
func (p *Patch) TakeWater(seaLevel float32) *heightmap.Grid {
	depth, lake := p.Channels[River], p.Channels[Lake]
	if depth == nil || lake == nil {
		return nil
	}
	geomorph.Land{Height: p.Height, Lake: lake, River: depth}.AddLakesToRivers(seaLevel)
	p.Channels[River], p.Channels[Lake] = nil, nil
	return depth
}

// mapWater moves the surface of all water as f moves heights. A lake or a river
// whose bed f turns over holds nothing.
func (p *Patch) mapWater(f func(z float32) float32) {
	if river := p.Channels[River]; river != nil {
		for i, depth := range river.Data {
			if z := p.Height.Data[i]; depth > 0 {
				river.Data[i] = max(f(z+depth)-f(z), 0)
			}
		}
	}
	lake := p.Channels[Lake]
	if lake == nil {
		return
	}
	for i, level := range lake.Data {
		if level == noLake {
			continue
		}
		z := p.Height.Data[i]
		lake.Data[i] = f(level)
		if (z < level) != (f(z) < lake.Data[i]) {
			lake.Data[i] = noLake
		}
	}
}
