package export

import (
	"context"
	"image"
)

// withSide returns the piece made anew, with the given number of samples on its longer side.
func (p *Piece) withSide(ctx context.Context, side int) (*Piece, error) {
	r := p.heights.Rect
	from, to := int64(max(r.Dx(), r.Dy())-1), int64(max(side-1, 1))
	scaled := func(at image.Point, least int) image.Point {
		return image.Pt(max(int((int64(at.X)*to+from/2)/from), least), max(int((int64(at.Y)*to+from/2)/from), least))
	}
	one := image.Pt(1, 1)
	window := image.Rectangle{scaled(r.Min, 0), scaled(r.Max.Sub(one), 1).Add(one)}
	return NewPiece(ctx, newLand(p.terrain).terrain.WithCells(scaled(p.terrain.Frame.Cells, 1)), window)
}

// showing returns the set with a piece whose maps are written at its own size. They include a bed and materials.
func (s AssetSet) showing(p *Piece) AssetSet {
	p.WillPaint(Paints{Bed: true, Materials: true})
	s.Piece, s.Maps, s.Size = p, p, p.heights.Rect.Size()
	return s
}

// AtTextureSize returns an asset that adds maps at the preset's texture size, if it has one.
func AtTextureSize(maps ...Asset) Asset {
	return func(ctx context.Context, s AssetSet) error {
		if side := s.terrain.Preset.Mesh.TextureSize; side > 0 {
			p, err := s.withSide(ctx, side)
			if err != nil {
				return err
			}
			s = s.showing(p)
		}
		return s.Add(ctx, maps)
	}
}

// WorldSuffix ends the names of the maps that OverviewAssets adds.
const WorldSuffix = "_world"

// OverviewAssets returns an asset that adds maps of a whole tiled world, with the given pixels on their longer
// side: its colours, its materials' weights and the density of its unlisted scatter. It uses only the set's Out.
func (l *Level) OverviewAssets(side int) Asset {
	return func(ctx context.Context, s AssetSet) error {
		t := newLand(l.Terrain).terrain.WithCells(l.Terrain.Frame.WithSide(side - 1).Cells)
		p, err := NewPiece(ctx, t, t.Bounds())
		if err != nil {
			return err
		}
		s.Suffix = WorldSuffix
		s = s.showing(p)
		for i, stem := range ScatterStems(t) {
			if !t.Entries()[i].Listed {
				if err := s.addDensity(ctx, i, stem); err != nil {
					return err
				}
			}
		}
		const opaque = 255
		return s.Add(ctx, []Asset{BedAsset(opaque), MaterialWeightAssets})
	}
}
