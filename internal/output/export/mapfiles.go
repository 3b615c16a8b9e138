package export

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land"
)

// WriteMap writes one map of the whole terrain, in the format that the path's
// extension stands for. Formats that hold floats get a map's true values.
func WriteMap(ctx context.Context, t *cover.Terrain, path string, kind MapKind) ([]File, error) {
	if err := checkMapName(path, kind); err != nil {
		return nil, err
	}
	format, _ := heightio.FormatOf(path)
	if kind == Height && format == heightio.R32 {
		return writeBeside(t.Plan, path, func(out *Output, name string) error {
			about := "height, " + Dimensions(t.Bounds().Size())
			return out.Add(ctx, name, about, func(w io.Writer) error { return streamR32(ctx, t, w) })
		})
	}
	p, err := PieceFor(ctx, t, t.Bounds(), !slices.Contains([]MapKind{Height, TerrainRGB, Flow, Sediment}, kind))
	if err != nil {
		return nil, err
	}
	return writeBeside(t.Plan, path, func(out *Output, name string) error {
		return p.addMap(ctx, out, mapFile{name: name, kind: kind})
	})
}

// streamR32 writes each band of heights while it makes the next, so it never holds the whole grid.
func streamR32(ctx context.Context, t *cover.Terrain, w io.Writer) error {
	if err := land.CheckWindow(t.Bounds()); err != nil {
		return err
	}
	writing, _ := work.NewGroup(ctx) // the group's context is not used, since it ends at the first Wait
	var memory [2][]float32
	for band := range t.Bands(t.Bounds()) {
		n := band.Dx() * band.Dy()
		memory[0], memory[1] = slices.Grow(memory[1][:0], n+band.Dx())[:n], memory[0]
		g := &heightmap.Grid{Rect: band, Cell: t.Frame.Cell()[0], Data: memory[0]}
		failed := t.FillBand(ctx, g)
		err := cmp.Or(writing.Wait(), failed)
		if err != nil {
			return err
		}
		writing.Go(func() error { return heightio.Encode(w, g, heightio.R32, heightio.EncodeOptions{}) })
	}
	return writing.Wait()
}

var jpegExtensions = []string{".jpg", ".jpeg"}

func checkMapName(name string, kind MapKind) error {
	m, err := mapperOf(kind)
	if err != nil {
		return err
	}
	_, allowed := heightio.Extensions()
	switch {
	case kind == Height:
	case kind == TerrainRGB || kind == Splat:
		allowed = []string{".png"}
	case m.picture != nil:
		allowed = append([]string{".png"}, jpegExtensions...)
	default:
		allowed = slices.Concat(allowed, jpegExtensions)
	}
	return checkExtension(name, fmt.Sprintf("a %s map", kind), allowed)
}

func checkExtension(name, what string, allowed []string) error {
	if !slices.Contains(allowed, extension(name)) {
		return fmt.Errorf("%s: the extension picks the format, and %s can be %s",
			name, what, strings.Join(allowed, ", "))
	}
	return nil
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

// A mapFile is a map, and how to store it.
type mapFile struct {
	name string
	kind MapKind
	// size, unless zero, stretches the map.
	size       image.Point
	southFirst bool
}

func (p *Piece) addMap(ctx context.Context, out *Output, f mapFile) error {
	m, err := mapperOf(f.kind)
	if err != nil {
		return err
	}
	size := cmp.Or(f.size, p.heights.Rect.Size())
	about := fmt.Sprintf("%s, %s", f.kind, Dimensions(size))
	format, _ := heightio.FormatOf(f.name)
	corner, cell := p.heights.Rect.Min, p.heights.Cell
	origin := [2]float64{float64(corner.X) * cell, float64(-corner.Y) * cell}
	o := heightio.EncodeOptions{SouthFirst: f.southFirst, Origin: origin}
	o.Unit = new(unitNames[strings.TrimSpace(m.unit)])
	if format == heightio.TIFF || format == heightio.ASC {
		o.Place = p.onMap()
	}
	if f.kind == Height && !HoldsFloats(format) {
		if err := p.CheckScale(); err != nil {
			return err
		}
	}
	switch {
	case f.kind == Normal:
		about += ", " + string(p.terrain.Preset.Normals)
	case f.kind == Splat:
		names := channelNames(p.terrain)
		about += ", of " + strings.Join(strings.Fields(strings.Join(names[:], " ")), ", ")
	case f.kind == TerrainRGB:
		format = heightio.TerrainRGB
	case m.values != nil && !HoldsFloats(format):
		o.Range[0], o.Range[1] = m.span(p)
		about += fmt.Sprintf(", %.6g%s to %.6g%s", o.Range[0], m.unit, o.Range[1], m.unit)
	}

	if f.kind != Height && (format == heightio.PNG || format == heightio.JPEG) {
		picture, err := p.picture(ctx, f.kind)
		if err != nil {
			return err
		}
		return out.addPicture(ctx, f.name, about, stretchPicture(picture, f.kind, size))
	}
	g, err := m.values(p, ctx)
	if err != nil {
		return err
	}
	if size != g.Rect.Size() {
		_, depth := g.Extent()
		g, o.RowSpacing = p.stretchGrid(g, size), depth/float64(size.Y-1)
	}
	if f.kind != Height && format == heightio.R16 { // other maps clip, as they do in a picture; heights that would clip are an error
		for i, v := range g.Data {
			g.Data[i] = exact.Clamp(v, o.Range[0], o.Range[1])
		}
	}
	err = out.Add(ctx, f.name, about, func(w io.Writer) error { return heightio.Encode(w, g, format, o) })
	if err == nil && format == heightio.ASC {
		err = addPRJ(ctx, out, f.name, o.Place)
	}
	return err
}

// HoldsFloats reports whether a format stores true values.
func HoldsFloats(f heightio.Format) bool {
	return f != heightio.PNG && f != heightio.R16 && f != heightio.JPEG
}

// Dimensions prints a size as WxH.
func Dimensions(size image.Point) string { return fmt.Sprintf("%dx%d", size.X, size.Y) }
