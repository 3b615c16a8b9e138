package export

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/mesh"
	"github.com/terrain/terrain/mesh/meshio"
)

// WriteMesh writes the whole terrain's mesh, in the format that the path's
// extension stands for. A textured OBJ gets NAME.mtl and NAME_color.png beside it.
func WriteMesh(ctx context.Context, t *cover.Terrain, path string) ([]File, error) {
	var extensions []string
	for _, f := range meshio.Formats() {
		extensions = append(extensions, "."+string(f))
	}
	if err := checkExtension(path, "a mesh", extensions); err != nil {
		return nil, err
	}
	format, _ := meshio.FormatOf(path)
	p, err := PieceFor(ctx, t, t.Bounds(), format.Features() != meshio.Features{})
	if err != nil {
		return nil, err
	}
	if t.Preset.Mesh.Surround && !format.Features().UVs {
		t.Notef("only an OBJ or a GLB gets a surround")
	}
	return writeBeside(t.Plan, path, func(out *Output, name string) error {
		return p.addMesh(ctx, out, &meshFile{name: name, surround: safeName(stemOf(name)) + "_surround"})
	})
}

// A meshFile says how to store a piece's mesh.
type meshFile struct {
	name string
	// texture names the colour map that an OBJ refers to. It is written unless the output has it already.
	// If texture is empty, the colour map is named after the OBJ.
	texture string
	// surround is the base name of the surround's OBJ.
	surround string
	// level, unless nil, gives the mesh water: a node in a GLB, or a file beside an OBJ.
	level *Level
	// isBed says that the ground is coloured to lie under that water.
	isBed bool
	// isScene says that the GLB also holds all that stands on the ground.
	isScene bool
	// suffix is the tile's suffix for file names, or empty.
	suffix string
	// skin is nil until a format needs colours.
	skin *skin
}

// MeshAsset returns the asset of a mesh and its coarser copies, with the level's water unless that is nil.
func MeshAsset(name string, level *Level) Asset {
	return func(ctx context.Context, s AssetSet) error { return s.addMeshes(ctx, name, &meshFile{level: level}) }
}

// addMeshes fills in f's names, and adds the mesh and its coarser copies.
func (s AssetSet) addMeshes(ctx context.Context, name string, f *meshFile) error {
	f.name, f.texture, f.surround, f.suffix = s.name(name), s.name("color.png"), surroundName, s.Suffix
	f.isBed = f.level.HasWater() && (s.Placed || f.level.waterOn(s.Piece, s.sea().IsSet) != nil)
	if s.terrain.Preset.Mesh.TextureSize > 0 || f.isBed {
		f.texture = s.name("terrain_color.png")
	}
	err := s.addMesh(ctx, s.Out, f)
	for lod := 1; lod <= s.LODs && err == nil; lod++ {
		f.name = withSuffix(s.name(name), fmt.Sprint("_lod", lod))
		err = s.coarser(lod).addMesh(ctx, s.Out, f)
	}
	return err
}

func (p *Piece) addMesh(ctx context.Context, out *Output, f *meshFile) error {
	format, _ := meshio.FormatOf(f.name) // Encode reports an unknown format
	spec, stores := p.terrain.Preset.Mesh, format.Features()
	file := File{Name: f.name, LOD: p.lod}
	base := spec.Base
	switch {
	case base == 0 && format == meshio.ThreeMF:
		base = p.leastBase()
		file.About = fmt.Sprintf("; on a base of %.3g, as a 3MF must be solid", base)
	case base == 0 && format == meshio.STL:
		file.About = "; open, as it has no base"
	}
	m, o, err := p.dressed(ctx, f, stores, base)
	if err != nil {
		return err
	}
	file.Triangles, file.Error = len(m.Triangles), new(p.reached)
	file.About = fmt.Sprintf("%d triangles, error %.3g m", len(m.Triangles), p.reached) + file.About
	if stores.UVs {
		o.Parts, err = p.parts(ctx, f)
		if err != nil {
			return err
		}
	}
	if f.level != nil {
		f.level.shift(m, o.Parts)
	}
	for i := 0; i < len(o.Parts) && stores.EmbeddedTextures; i++ {
		file.About += "; " + o.Parts[i].Options.Name
	}
	encode := func(w io.Writer) error { return meshio.Encode(w, m, format, o) }
	if f.isScene {
		return f.level.addScene(ctx, p, out, file, encode)
	}
	err = out.addFile(ctx, file, encode)
	if err != nil || !stores.MaterialFile {
		return err
	}
	return f.addCompanions(ctx, out, o)
}

// dressed returns the model with the normals, UVs, colours and textures that a format can store.
func (p *Piece) dressed(
	ctx context.Context, f *meshFile, want meshio.Features, base float64,
) (m *mesh.Mesh, o meshio.EncodeOptions, err error) {
	// The mesher needs the most memory, so it goes before the skin is painted.
	if _, err := p.triangulate(ctx); err != nil {
		return nil, o, err
	}
	spec := p.terrain.Preset.Mesh
	textured := (want.EmbeddedTextures || want.MaterialFile) && !spec.VertexColors
	want.UVs, want.Colors = textured, want.Colors && !textured
	if textured || want.Colors && f.isBed {
		if f.skin == nil {
			f.skin, err = p.newSkin(ctx, f.isBed)
		}
		if err != nil {
			return nil, o, err
		}
	}
	paint := p
	if f.skin != nil {
		paint = f.skin.Piece
	}
	m, err = p.model(ctx, want, paint, base)
	if err != nil {
		return nil, o, err
	}
	o = meshio.EncodeOptions{Name: p.nodeName(f), Text: spec.Text}
	if !textured {
		return m, o, nil
	}
	f.skin.fit(m.UVs, p.heights.Rect.Size())
	if want.MaterialFile {
		stem := safeName(stemOf(f.name))
		o.MaterialFile, o.ColorFile = stem+".mtl", cmp.Or(f.texture, stem+"_color.png")
		return m, o, nil
	}
	err = f.skin.embed(ctx, m, &o)
	return m, o, err
}

func (p *Piece) nodeName(f *meshFile) string {
	switch name := p.terrain.Preset.Name; {
	case f.level != nil && f.level.Collides && p.lod == 0:
		return stemOf(f.name) + "-col"
	case p.Placed: // tiles are opened together, so each needs its own name, which must not depend on the preset's file name
		return stemOf(f.name)
	case name == waterName || name == surroundName:
		return ""
	default:
		return name
	}
}

// parts returns the water and the surround that go with the piece's mesh, in the model's units.
func (p *Piece) parts(ctx context.Context, f *meshFile) (parts []meshio.Part, err error) {
	flatSea := p.sea().IsSet
	if m := f.level.waterOn(p, flatSea); m != nil {
		parts = append(parts, meshio.Part{Mesh: m, Options: f.level.waterOptions()})
	}
	if p.hasSurround() {
		around, err := p.newSurround(ctx, p.surface.Positions, true)
		if err != nil {
			return nil, err
		}
		o, err := around.options(ctx, !flatSea && f.level.hasSea(p))
		if err != nil {
			return nil, err
		}
		parts = append(parts, meshio.Part{Mesh: &around.Mesh, Options: o})
	}
	lowest, _ := p.HeightRange()
	scale, offset := ModelTransform(p.terrain, lowest)
	for _, part := range parts {
		part.Mesh.Transform(scale, offset)
	}
	return parts, nil
}

// addCompanions writes what an OBJ cannot hold: its material, its texture and its parts.
func (f *meshFile) addCompanions(ctx context.Context, out *Output, o meshio.EncodeOptions) (err error) {
	if o.MaterialFile != "" {
		err = out.addMTL(ctx, o)
	}
	if err == nil && o.ColorFile != "" && !out.has(o.ColorFile) {
		err = f.skin.addMap(ctx, out, mapFile{name: o.ColorFile, kind: Color})
	}
	for _, part := range o.Parts {
		switch {
		case err != nil:
		case part.Options.Name == waterName:
			err = out.addWater(ctx, waterName+f.suffix, part.Mesh, part.Options)
		default:
			err = out.addSurround(ctx, f.surround, part.Mesh, part.Options)
		}
	}
	return err
}

// addOBJ writes a mesh and its material.
func (o *Output) addOBJ(ctx context.Context, name, about string, m *mesh.Mesh, options meshio.EncodeOptions) error {
	file := File{Name: name, About: fmt.Sprintf("%s, %d triangles", about, len(m.Triangles))}
	err := o.addFile(ctx, file, func(w io.Writer) error { return meshio.Encode(w, m, meshio.OBJ, options) })
	if err != nil {
		return err
	}
	return o.addMTL(ctx, options)
}

func (o *Output) addMTL(ctx context.Context, options meshio.EncodeOptions) error {
	return o.Add(ctx, options.MaterialFile, "material", func(w io.Writer) error { return meshio.EncodeMTL(w, options) })
}

func stemOf(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// safeName replaces what would break a file name, or a reference to it in an OBJ.
func safeName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-.", r) {
			return r
		}
		return '_'
	}, name)
}
