package pipeline

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/presets"
)

// A Terrain is a preset made ready to sample. Get one from [New]. It is safe for
// use by many goroutines.
type Terrain struct{ land *cover.Terrain }

// Preset returns the terrain's preset with its size and extent filled in.
func (t *Terrain) Preset() *presets.Preset {
	p, _ := t.land.Preset.With() // copies it; New has already checked it
	return p
}

// Bounds returns the samples of the whole terrain.
func (t *Terrain) Bounds() image.Rectangle { return t.land.Bounds() }

// Heights returns the samples in r. Unless the terrain is eroded or imported,
// the land goes on without end beyond [Terrain.Bounds]. Turn the preset's
// normalize off for that, or peaks beyond its elevation are squashed.
func (t *Terrain) Heights(ctx context.Context, r image.Rectangle) (*heightmap.Grid, error) {
	return t.land.Heights(ctx, r)
}

// Piece returns the window r. Use [Terrain.Bounds] for the whole.
func (t *Terrain) Piece(ctx context.Context, r image.Rectangle) (*Piece, error) {
	p, err := export.NewPiece(ctx, t.land, r)
	if err != nil {
		return nil, err
	}
	return &Piece{p}, nil
}

// Info holds the measurements of a terrain. Lengths are metres, slopes are degrees and
// shares run from 0 to 1.
type Info struct {
	Size        [2]int     `json:"size"`
	Extent      [2]float64 `json:"extent"`
	Cell        float64    `json:"cell"`
	HeightRange [2]float32 `json:"height_range"`
	MeanHeight  float64    `json:"mean_height"`
	// Slopes are measured above sea level only. SteepSlope is the 95th percentile.
	MedianSlope float64 `json:"median_slope"`
	SteepSlope  float64 `json:"steep_slope"`
	MaxSlope    float64 `json:"max_slope"`
	// Sea and FreshWater are the shares under the sea, and under lakes and rivers.
	Sea        float64 `json:"sea"`
	FreshWater float64 `json:"fresh_water"`
	// Walkable is the share of the land above the sea that is dry, and no steeper than 35°.
	Walkable float64 `json:"walkable"`
	// These three are explained at [github.com/terrain/terrain/erosion.Drainage].
	Undrained float64 `json:"undrained"`
	Concavity float64 `json:"concavity"`
	Straight  float64 `json:"straight"`
}

// Info measures the whole terrain.
func (t *Terrain) Info(ctx context.Context) (Info, error) {
	info, err := export.Measure(ctx, t.land)
	return Info(info), err
}

// WriteMap writes one map of the whole terrain, in the format that the path's
// extension stands for. Formats that hold floats get a map's true values.
func (t *Terrain) WriteMap(ctx context.Context, path string, kind MapKind) ([]File, error) {
	return written(export.WriteMap(ctx, t.land, path, export.MapKind(kind)))
}

// WriteMesh writes the whole terrain's mesh, in the format that the path's
// extension stands for. A textured OBJ gets NAME.mtl and NAME_color.png beside it.
func (t *Terrain) WriteMesh(ctx context.Context, path string) ([]File, error) {
	return written(export.WriteMesh(ctx, t.land, path))
}

// WritePreview writes a picture of the whole terrain as PNG or JPEG, or a
// turntable as GIF.
func (t *Terrain) WritePreview(ctx context.Context, path string) ([]File, error) {
	return written(export.WritePreview(ctx, t.land, path))
}

// Place returns the terrain's georeference, which comes from its first imported file. It
// is nil if that file has none, or if the terrain has another extent than the file.
func (t *Terrain) Place() *heightio.Place { return t.land.Place() }
