package presets

import (
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/noise"
)

// A Layer is a field of values from 0 to 1. It has one source: Noise, File,
// Shape, Path, Area or Custom. The mask of a step may instead select by Height, Slope or both.
//
// A key tagged "source" selects the layer's source; package table reads these tags.
// A key tagged "for" applies only to the sources that the tag lists.
type Layer struct {
	Noise       noise.Kind     `key:"noise" source:"noise" for:"noise" default:"perlin" enum:"noises" doc:"The kind of noise."`
	Fractal     noise.Fractal  `key:"fractal" for:"noise" default:"fbm" enum:"fractals" doc:"How octaves combine."`
	Scale       float64        `key:"scale" for:"noise" default:"4000" range:"1e-6,1e12" ui:"100,20000" unit:"m" resize:"length" doc:"The wavelength of the first octave."`
	Octaves     int            `key:"octaves" for:"noise" default:"8" range:"1,32" ui:"1,14" doc:"The number of ever finer copies of the noise."`
	Persistence float64        `key:"persistence" for:"noise" default:"0.5" range:"0.001,4" ui:"0.1,0.9" doc:"Each octave's amplitude, relative to the one before."`
	Lacunarity  float64        `key:"lacunarity" for:"noise" default:"2" range:"1,16" ui:"1.2,4" doc:"Each octave's frequency, relative to the one before."`
	Bands       []Band         `key:"bands" for:"noise" items:"0,32" doc:"Octaves listed one by one, in place of scale, octaves, persistence and lacunarity."`
	Fade        noise.Fade     `key:"fade" for:"noise" default:"quintic" enum:"fades" doc:"How perlin and value noise blend between lattice points."`
	Feature     noise.Feature  `key:"feature" for:"noise" default:"f1" enum:"features" doc:"What cellular noise measures."`
	Distance    noise.Distance `key:"distance" for:"noise" default:"euclidean" enum:"distances" doc:"How cellular noise measures distance."`
	Stretch     float64        `key:"stretch" for:"noise" default:"1" range:"0.01,100" ui:"0.25,4" doc:"Lengthens features from west to east; below 1, shortens them."`

	File     string           `key:"file" source:"file" needs:"file" for:"file" doc:"A heightmap or picture, relative to the preset, or a list of neighbours to join by their georeference. It covers the whole terrain."`
	Encoding *heightio.Format `key:"encoding" for:"file" auto:"from the file's name" enum:"encodings" doc:"The file's format. Terrain-RGB and Terrarium pictures need it."`
	Samples  *Size            `key:"samples" for:"file" auto:"a square" range:"2,16385" doc:"The width and height of a file without a header."`
	Smooth   bool             `key:"smooth" for:"file" default:"false" doc:"Smooths away the terraces of 8-bit data."`
	Crop     *Box             `key:"crop" for:"file" auto:"all of it" range:"-1e15,1e15" doc:"The part to read: [west, south, east, north] in the file's own coordinates, or in pixels from the top left if it has none."`
	NoData   *float64         `key:"nodata" for:"file" auto:"what the file declares" range:"-1e39,1e39" ui:"-32768,32767" doc:"A stored number that means no data."`
	Missing  string           `key:"missing" for:"file" default:"fill" enum:"missing" doc:"What a part with no data becomes: ground like its surroundings, or sea. A hole in high ground is always filled."`
	Unit     *string          `key:"unit" for:"file" auto:"what the file says, or else m" enum:"units" doc:"The unit of the file's heights."`
	// Joined holds the second and later files, if the key "file" is a list.
	Joined []string

	Shape  string   `key:"shape" source:"shape" for:"shape" enum:"shapes" doc:"A simple form: radial falls from 1 at its centre to 0 at its radius; linear rises toward its direction."`
	Center *Point   `key:"center" for:"shape" auto:"the middle" range:"-1e9,1e9" unit:"m" resize:"length" doc:"The shape's centre: [east, south] of the north-west corner."`
	Radius *float64 `key:"radius" for:"shape,path,area" auto:"to the nearest edge; for a path or an area, a tenth of the extent" range:"0.001,1e9" ui:"100,20000" unit:"m" resize:"length" doc:"The distance from the centre, the path or the area to where the value is 0."`
	Toward float64  `key:"toward" for:"shape" default:"0" range:"-360,360" ui:"0,360" unit:"°" doc:"The direction in which a linear shape rises, clockwise from north."`

	Path []Point `key:"path" source:"path" for:"path" items:"2,1024" range:"-1e9,1e9" unit:"m" resize:"length" doc:"Points on a smooth line. The value is 1 on the line and falls to 0 at radius. This makes a ridge, or a valley if subtracted."`
	Area []Point `key:"area" source:"area" for:"area" items:"3,1024" range:"-1e9,1e9" unit:"m" resize:"length" doc:"The corners of an outline. The value is 1 inside, and falls to 0 at radius outside."`

	Height   *Span   `key:"height" source:"selection" needs:"ground" for:"selection" range:"-1e7,1e7" unit:"m" resize:"height" doc:"Selects ground between two heights. Only in the mask of a step."`
	Slope    *Span   `key:"slope" source:"selection" needs:"ground" for:"selection" range:"0,90" unit:"°" doc:"Selects ground between two slopes. Only in the mask of a step."`
	Softness float64 `key:"softness" for:"selection" default:"0.2" range:"0,1" doc:"How gradually a selection fades out at its limits, and over how wide an area its slope is averaged."`

	Custom string `key:"custom" source:"custom" needs:"program" for:"custom" doc:"Values that a Go program supplies, by their name in pipeline.Options.Sources."`

	Seed      *Seed           `key:"seed" for:"noise,shape,path,area,file,custom" auto:"from the layer's position" doc:"Varies this layer alone. Layers that give the same number share their noise."`
	Warp      *Warp           `key:"warp" for:"noise,shape,path,area,file" doc:"Bends the layer by more noise."`
	Range     *Span           `key:"range" range:"-10,10" ui:"0,1" doc:"The values that become 0 and 1; values beyond them are clamped."`
	Curve     []Point         `key:"curve" range:"0,1" items:"0,64" doc:"Reshapes the values by a smooth curve through [from, to] points."`
	Invert    bool            `key:"invert" default:"false" doc:"Swaps high and low."`
	Blend     heightmap.Blend `key:"blend" default:"add" enum:"blends" doc:"How the layer combines with the layers above it in the list. It has no effect on the first layer, or on a mask."`
	Weight    float64         `key:"weight" default:"1" range:"0,1000" ui:"0,2" doc:"How much the layer counts."`
	Amplitude *float64        `key:"amplitude" auto:"none: the layer spans the file's relief" range:"0,1e7" ui:"0,50" unit:"m" resize:"keep" doc:"Adds the layer, in metres, to the heights of a file: a value of 0 lowers the ground by this much, and 1 raises it by as much."`
	Mask      *Layer          `key:"mask" doc:"Limits the layer to where another layer is high."`
}

// A Band is one octave of noise.
type Band struct {
	Scale     float64 `key:"scale" default:"1000" range:"1e-6,1e12" ui:"10,20000" unit:"m" resize:"length" doc:"The wavelength."`
	Amplitude float64 `key:"amplitude" default:"1" range:"0,1e6" ui:"0,1" doc:"The strength, relative to the other bands."`
}

// Warp bends a layer by fractal noise.
type Warp struct {
	Strength float64 `key:"strength" default:"500" range:"0,1e9" ui:"0,3000" unit:"m" resize:"length" doc:"How far a point moves at most."`
	Scale    float64 `key:"scale" default:"4000" range:"1e-6,1e12" ui:"100,20000" unit:"m" resize:"length" doc:"The wavelength of the bends."`
	Octaves  int     `key:"octaves" default:"3" range:"1,32" ui:"1,10" doc:"The number of ever finer bends."`
}

func (l *Layer) source() string { return table.Source(l).Name }
