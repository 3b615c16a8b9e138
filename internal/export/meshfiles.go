package export

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/fastpng"
	"github.com/terrain/terrain/internal/shape"
	"github.com/terrain/terrain/mesh/meshio"
)

// WriteMesh writes the whole terrain's mesh, in the format that the path's
// extension stands for. A textured OBJ gets NAME.mtl and NAME_color.png beside it.
func WriteMesh(ctx context.Context, t *shape.Terrain, path string) ([]File, error) {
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
	return writeBeside(t.Plan, path, func(out *Output, name string) error { return p.addMesh(ctx, out, name, "") })
}

// addMesh writes the piece's mesh. An OBJ's texture is called texture, or after
// the OBJ if that is empty, and is written too unless out has it.
func (p *Piece) addMesh(ctx context.Context, out *Output, name, texture string) error {
	format, _ := meshio.FormatOf(name) // if there is none, Encode says so
	spec, want := p.terrain.Preset.Mesh, format.Features()
	textured := (want.EmbeddedTextures || want.MaterialFile) && !spec.VertexColors
	want.UVs, want.Colors = textured, want.Colors && !textured
	m, err := p.model(ctx, want)
	if err != nil {
		return err
	}
	o := meshio.EncodeOptions{Name: p.terrain.Preset.Name, Text: spec.Text}
	if p.Placed { // tiles are opened together, and the preset's file may be renamed between them
		o.Name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	if textured && want.EmbeddedTextures {
		o.ColorPNG, o.NormalPNG, err = p.embeddedTextures(ctx)
		if err != nil {
			return err
		}
	}
	if textured && want.MaterialFile {
		stem := safeName(strings.TrimSuffix(name, filepath.Ext(name)))
		o.MaterialFile, o.ColorFile = stem+".mtl", cmp.Or(texture, stem+"_color.png")
	}
	file := File{
		Name: name, About: fmt.Sprintf("%d triangles, error %.3g m", len(m.Triangles), p.reached),
		Triangles: len(m.Triangles), Error: new(p.reached), LOD: p.lod,
	}
	if spec.Base == 0 && (format == meshio.STL || format == meshio.ThreeMF) {
		file.About += "; open, as it has no base"
	}
	err = out.addFile(ctx, file, func(w io.Writer) error { return meshio.Encode(w, m, format, o) })
	if err != nil || o.MaterialFile == "" {
		return err
	}
	err = out.Add(ctx, o.MaterialFile, "material", func(w io.Writer) error { return meshio.EncodeMTL(w, o) })
	if err != nil || out.has(o.ColorFile) {
		return err
	}
	return p.addMap(ctx, out, mapFile{name: o.ColorFile, kind: Color})
}

// embeddedTextures returns the PNG files inside a GLB. Its normal map follows
// the model and the glTF convention, whatever the preset's own maps do.
func (p *Piece) embeddedTextures(ctx context.Context) (color, normal []byte, err error) {
	if p.textures[0] != nil {
		return p.textures[0], p.textures[1], nil
	}
	colors, err := p.Colors(ctx)
	if err != nil {
		return nil, nil, err
	}
	normals := p.trim(exaggerated(p.terrain.Preset, p.modelled(p.wide.Height)).NormalMap(heightmap.OpenGL))
	var files [2]bytes.Buffer
	for i, picture := range []*image.NRGBA{colors, normals} {
		if err := fastpng.Encode(&files[i], picture); err != nil {
			return nil, nil, err
		}
	}
	p.textures = [2][]byte{files[0].Bytes(), files[1].Bytes()}
	return p.textures[0], p.textures[1], nil
}

// safeName replaces what would break a file name, or a reference to it in an OBJ.
func safeName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("-.", r) {
			return r
		}
		return '_'
	}, name)
}
