package godot

import (
	"context"
	"fmt"
	"image"

	"github.com/terrain/terrain/internal/output/export"
)

// TileAssets adds the tiles that lie in the set's piece.
func (p *Project) TileAssets(ctx context.Context, s export.AssetSet) error {
	painted, err := s.AtTextureSize(ctx)
	if err != nil {
		return err
	}
	all := s.Heights().Rect
	for y := all.Min.Y; y < all.Max.Y-1; y += p.tile.Y {
		for x := all.Min.X; x < all.Max.X-1; x += p.tile.X {
			samples := image.Rect(x, y, x+p.tile.X+1, y+p.tile.Y+1).Intersect(all)
			ground, err := painted.GroundIn(ctx, p.land.Box(samples))
			if err != nil {
				return err
			}
			data, err := p.tileData(ctx, newSheet(s.Piece, samples, ground))
			if err != nil {
				return err
			}
			title := fmt.Sprintf("tile_x%d_y%d", x/p.tile.X, y/p.tile.Y)
			if err := addData(ctx, s.Out, title, "a tile's ground, water and scatter", data); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Project) tileData(ctx context.Context, s *sheet) (dict, error) {
	scatter, err := p.scatterOn(ctx, s) // first, since it marks the crowns
	if err != nil {
		return nil, err
	}
	data := p.sheetData(s, max(p.tile.X, p.tile.Y), p.span()/float64(p.level.OverviewCells()))
	data["scatter"], data["solid"] = scatter, true
	var water waterMesh
	water.addFresh(p.level.FreshWater(s.box()))
	if p.hasSea(s) {
		water.addSea(s.box(), p.land.Preset.SeaLevel)
	}
	water.storeIn(data)
	return data, nil
}
