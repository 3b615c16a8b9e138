// Package presets loads and checks the YAML files that describe a terrain, and
// holds the built-in ones.
//
// The structs in this package are the format's one definition. Their tags give
// each key's name, meaning, default and limits, and drive the loader, the JSON
// Schema and the reference manual alike. A pointer field is a key whose default
// depends on the rest of the preset.
//
// A key in metres has a "resize" tag, which says what happens to it when the whole design is
// scaled. A "length" is multiplied, and a "height" is scaled about sea level. "keep" marks
// real-world sizes, such as a road's width, which do not change.
package presets

import (
	"gopkg.in/yaml.v3"

	"github.com/terrain/terrain/heightmap"
)

// Version is the newest preset format that this package reads.
const Version = 1

// A Preset describes a terrain. Get one from [Load] or [Parse], which fill in
// the defaults, and then change it as you like; [Default] gives new layers and
// steps. Lengths are metres and angles are degrees.
type Preset struct {
	// Name is the built-in preset's name, or the file's without its extension.
	Name string
	// Path is the file that the preset came from, if any. Files that layers
	// name are relative to its folder.
	Path string
	// document is the parsed YAML. It gives line numbers to errors that are found after loading.
	document *yaml.Node

	Version      int                  `key:"version" default:"1" range:"1,1" doc:"The preset format's version."`
	Description  string               `key:"description" doc:"One line about the terrain."`
	Seed         Seed                 `key:"seed" default:"1" doc:"Picks one of the many terrains that the preset describes."`
	Size         *Size                `key:"size" auto:"1025, or the imported file's" range:"2,16777217" doc:"Samples a side, or [width, height]. Size changes the detail, not the landscape."`
	Extent       *float64             `key:"extent" auto:"10000, or the imported file's" range:"0.001,1e9" ui:"500,100000" unit:"m" resize:"length" doc:"The distance from the west edge to the east edge."`
	Cell         *float64             `key:"cell" auto:"extent / (width − 1)" range:"1e-6,1e9" ui:"0.5,100" unit:"m" resize:"keep" doc:"The distance between samples. With size it gives the extent; without, it gives the size."`
	Origin       Point                `key:"origin" default:"[0, 0]" range:"-1e15,1e15" unit:"m" resize:"length" doc:"Where the north-west corner lies in the endless noise: [east, south]."`
	Tileable     bool                 `key:"tileable" default:"false" doc:"Makes opposite edges meet."`
	Elevation    *Span                `key:"elevation" auto:"the imported file's, or else [-100, 1500], less in proportion for an extent under 10000" range:"-1e7,1e7" unit:"m" resize:"height" doc:"The heights of the lowest and the highest point."`
	HeightRange  *Span                `key:"height_range" auto:"the lowest and the highest point" range:"-1e7,1e7" unit:"m" resize:"height" doc:"What black and white stand for in 16-bit heights, so that terrains made separately share one scale. The land is not stretched, and must lie within it."`
	Normalize    bool                 `key:"normalize" default:"true" doc:"Stretches this window to fill elevation. When false, the layers' own bounds map to elevation, so windows at different origins join."`
	SeaLevel     float64              `key:"sea_level" default:"0" range:"-1e7,1e7" ui:"-500,2000" unit:"m" resize:"keep" doc:"Ground below this height is sea."`
	Layers       []Layer              `key:"layers" default:"[{noise: perlin}]" items:"1,64" doc:"The raw shape, combined from top to bottom."`
	Steps        []Step               `key:"steps" items:"0,32" doc:"Changes to the shape, applied in order."`
	Features     []Feature            `key:"features" items:"0,1000" doc:"Pads, roads, rivers, lakes and stamps. They are built in order on the finished ground, and each changes only its surroundings."`
	Palette      Palette              `key:"palette" default:"temperate" doc:"The colours: a name, NAME_r for its reverse, or a ramp of your own."`
	Surfaces     []Surface            `key:"surfaces" auto:"the palette's own" items:"0,32" doc:"Materials painted over the palette's ramp, each over the earlier ones. They replace the palette's own surfaces."`
	Paint        []Paint              `key:"paint" items:"0,32" doc:"Changes surfaces by name, or adds new ones, and keeps the rest."`
	Scatter      []Scatter            `key:"scatter" items:"0,32" doc:"Trees and rocks, as lists of instances. Each entry keeps clear of the earlier entries."`
	Normals      heightmap.Convention `key:"normals" default:"opengl" enum:"normals" doc:"Which way green points in normal maps: north in opengl, south in directx."`
	MaterialSize *int                 `key:"material_size" auto:"1024, or 256 for a size up to 200" range:"256,4096" doc:"The pixels a side of the materials that Blender and the engines get."`
	Mesh         Mesh                 `key:"mesh" default:"{}" doc:"How the heights become triangles."`
	Preview      Preview              `key:"preview" default:"{}" doc:"How previews are rendered."`
	Texture      Texture              `key:"texture" default:"{}" doc:"How the texture command draws the noise."`
}

// Texture is how noise is drawn as a picture.
type Texture struct {
	Background []Color  `key:"background" items:"0,16" doc:"What lies under a ramp with alpha: one colour, or a gradient from top to bottom."`
	Opacity    float64  `key:"opacity" default:"1" range:"0,1" doc:"Multiplies the ramp's alpha."`
	Distortion *float64 `key:"distortion" auto:"2% of the extent" range:"0,1e9" ui:"0,1000" unit:"m" resize:"length" doc:"How far --distort moves a picture at most. The picture is as wide as the extent."`
	Frames     int      `key:"frames" default:"1" range:"1,3600" ui:"1,120" doc:"The number of pictures in a looping animation."`
	Rate       float64  `key:"rate" default:"25" range:"1,50" doc:"Frames a second in a GIF."`
	Change     float64  `key:"change" default:"1" range:"0.01,1000" ui:"0.25,8" doc:"How far the noise evolves in one loop, in its own wavelengths."`
}
