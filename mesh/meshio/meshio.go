// Package meshio writes meshes as OBJ, STL, GLB, PLY and 3MF.
//
// OBJ and GLB are Y-up with north at -Z. The others are Z-up with north at +Y.
// Positions are written without loss and in the mesh's own units, which GLB
// declares to be metres and 3MF millimetres. The bytes are the same on every
// machine. Writers do their own buffering.
package meshio

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/mesh"
)

// A Format is a kind of file, named by its extension.
type Format string

// The formats.
const (
	OBJ     Format = "obj"
	STL     Format = "stl"
	GLB     Format = "glb"
	PLY     Format = "ply"
	ThreeMF Format = "3mf"
)

// Features are what a format stores besides positions and triangles, so that a
// caller need not compute the rest.
type Features struct {
	Normals, UVs, Colors bool
	// EmbeddedTextures means EncodeOptions.ColorPNG and EncodeOptions.NormalPNG.
	EmbeddedTextures bool
	// MaterialFile means a second file, written by EncodeMTL.
	MaterialFile bool
}

type codec struct {
	format   Format
	features Features
	encode   func(io.Writer, *mesh.Mesh, EncodeOptions) error
}

var codecs = []codec{
	{OBJ, Features{Normals: true, UVs: true, Colors: true, MaterialFile: true}, encodeOBJ},
	{STL, Features{}, encodeSTL},
	{GLB, Features{Normals: true, UVs: true, Colors: true, EmbeddedTextures: true}, encodeGLB},
	{PLY, Features{Normals: true, Colors: true}, encodePLY},
	{ThreeMF, Features{}, encode3MF},
}

// Formats lists every format.
func Formats() []Format { return choices.Names(codecs, func(c codec) Format { return c.format }) }

// FormatOf returns the format that a file name's extension stands for, in any
// letter case.
func FormatOf(name string) (Format, bool) {
	c, err := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(name), "."))).codec()
	return c.format, err == nil
}

// Features returns what f stores.
func (f Format) Features() Features {
	c, _ := f.codec() // an unknown format stores nothing
	return c.features
}

func (f Format) codec() (codec, error) {
	var known []string
	for _, c := range codecs {
		if c.format == f {
			return c, nil
		}
		known = append(known, string(c.format))
	}
	return codec{}, fmt.Errorf("unknown mesh format %q; use one of %s", f, strings.Join(known, ", "))
}

// EncodeOptions are what a file holds besides the mesh. A format ignores the options
// that do not apply to it.
//
// Textures need a mesh with UVs, and a colour texture takes the place of vertex
// colours. The walls and floor of a solid get a plain material of their own.
//
// A normal map is in world space, with east, north and up in red, green and blue,
// unless BakedNormals is set. A GLB always gets true vertex normals, and a map that is
// baked to tangent space. An OBJ only refers to the map's file, and cannot bake it. With
// a world-space map, its vertex normals are therefore written straight up, or every
// slope would count twice.
type EncodeOptions struct {
	// Name names the object. The default is "terrain".
	Name string
	// Text selects the text form of STL.
	Text bool
	// MaterialFile is the MTL file that an OBJ refers to, and ColorFile and
	// NormalFile are the textures that the MTL refers to. A space, # or \ in these
	// names is an error, because many readers mishandle them.
	MaterialFile, ColorFile, NormalFile string
	// ColorPNG and NormalPNG are the encoded textures that a GLB embeds.
	ColorPNG, NormalPNG []byte
	// BakedNormals says that the normal map comes from [BakeNormals].
	BakedNormals bool
	// Glaze, unless zero, makes the material glossy like water, with this sRGB colour and opacity.
	Glaze color.NRGBA
	// ZUp writes an OBJ with z up, as the mesh has it, instead of y up.
	ZUp bool
	// Parts are further nodes of a GLB.
	Parts []Part
}

// A Part is a mesh with a name and a material of its own. Its own Parts are ignored.
type Part struct {
	Mesh    *mesh.Mesh
	Options EncodeOptions
}

var errNoWriter = errors.New("there is no writer")

// Encode writes m to w. A mesh or options that are not valid are refused before
// anything is written.
func Encode(w io.Writer, m *mesh.Mesh, f Format, o EncodeOptions) error {
	c, err := f.codec()
	if err != nil {
		return err
	}
	if w == nil {
		return errNoWriter
	}
	if err := m.Check(); err != nil {
		return err
	}
	return c.encode(w, m, o)
}
