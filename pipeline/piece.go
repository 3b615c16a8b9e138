package pipeline

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/mesh"
)

// A Piece is a window of a terrain, with all that its maps and meshes are made
// from. It keeps what it has computed, and is for one goroutine at a time. What
// its methods return belongs to the caller.
type Piece struct{ piece *export.Piece }

// Heights returns the piece's heights.
func (p *Piece) Heights() *heightmap.Grid { return p.piece.Heights().Clone() }

// Map returns a map as a picture, with one pixel for each sample. Color, Normal
// and Splat are an [*image.NRGBA], and the rest an [*image.Gray16], in which
// heights run from the lowest to the highest that the terrain has or may have.
func (p *Piece) Map(ctx context.Context, kind MapKind) (image.Image, error) {
	return p.piece.Map(ctx, export.MapKind(kind))
}

// Values returns a map as numbers. Color, Normal and Splat have none.
func (p *Piece) Values(ctx context.Context, kind MapKind) (*heightmap.Grid, error) {
	return p.piece.Values(ctx, export.MapKind(kind))
}

// Mesh returns the piece as the preset's mesh key describes it, with normals and
// UVs, and the surface's largest error in metres. Its south-west corner is at
// x = y = 0, and it meets neighbouring pieces of the same size without a crack.
func (p *Piece) Mesh(ctx context.Context) (m *mesh.Mesh, reached float64, err error) {
	return p.piece.Mesh(ctx)
}

// Preview draws the piece's mesh as the preset's preview key says.
func (p *Piece) Preview(ctx context.Context) (*image.NRGBA, error) { return p.piece.Preview(ctx) }

// A MapKind says what a map shows.
type MapKind string

// The kinds of map.
const (
	Height     = MapKind(export.Height)     // metres
	TerrainRGB = MapKind(export.TerrainRGB) // as Height, but a PNG file packs it into colours
	Color      = MapKind(export.Color)      // sRGB
	Normal     = MapKind(export.Normal)     // in the preset's convention
	Splat      = MapKind(export.Splat)      // the weights of surfaces, which sum to 255
	Slope      = MapKind(export.Slope)      // degrees
	Hillshade  = MapKind(export.Hillshade)  // 0 to 1, lit from the north-west
	Occlusion  = MapKind(export.Occlusion)  // the share of the sky in view, from within the piece
	Flow       = MapKind(export.Flow)       // 0 on ridges, 1 in main rivers
	Water      = MapKind(export.Water)      // the depth of sea, lakes and rivers in metres
	Curvature  = MapKind(export.Curvature)  // -1 in gullies, 1 on crests
	Sediment   = MapKind(export.Sediment)   // 0 on bare rock, 1 on valley floors

	// Surfaces is valid only in the Maps of a build or of tiles. It writes surface_NAME.png
	// for each surface that occurs: 8-bit weights that sum to 255.
	Surfaces = MapKind(export.Surfaces)
)

// MapKinds lists every kind except [Surfaces], which stands for several maps.
func MapKinds() []MapKind { return retyped[MapKind](export.MapKinds()) }
