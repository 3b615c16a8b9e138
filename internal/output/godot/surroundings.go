package godot

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/land/backdrop"
	"github.com/terrain/terrain/internal/output/export"
)

// Two coarse sheets lie under and around the tiles. The overview reaches a little beyond the edges. It stands in for
// tiles that are not loaded, and gives far shadows and reflections. The horizon holds all the backdrop.
const (
	// overviewMargin is how far the overview reaches beyond each edge, as a share of the level.
	overviewMargin = 0.4
	// The horizon's cell is horizonCoarseness of the overview's, with at most mostHorizonCells along the level.
	horizonCoarseness, mostHorizonCells = 4, 64
)

// addSurroundings adds the overview and the horizon.
func (p *Project) addSurroundings(ctx context.Context, out *export.Output) error {
	horizonCells := min(p.level.OverviewCells()/horizonCoarseness, mostHorizonCells)
	horizon, err := p.sheetAround(ctx, horizonCells, backdrop.Reach)
	if err != nil {
		return err
	}
	overview, err := p.sheetAround(ctx, p.level.OverviewCells(), overviewMargin)
	if err != nil {
		return err
	}
	beyond, err := p.scatterBeyond(ctx, overview)
	if err != nil {
		return err
	}
	near := p.coarseData(overview, p.span()/float64(horizonCells), 0)
	near["scatter"] = beyond
	if err := addData(ctx, out, "overview", "the level and the land near it, coarsely", near); err != nil {
		return err
	}

	// An open sea goes on to the horizon. Land cannot, so haze hides its end.
	isOpen, seaMargin := p.endsInSea(horizon), 0.0
	if isOpen {
		seaMargin = p.horizonDistance()
	}
	far := p.coarseData(horizon, 0, seaMargin)
	uniforms := far["uniforms"].(dict)
	uniforms["has_shade"], uniforms["veiled"] = true, !isOpen && !p.day().Airless
	return addData(ctx, out, "horizon", "the land out to the horizon", far)
}

func (p *Project) sheetAround(ctx context.Context, cells int, margin float64) (*sheet, error) {
	piece, err := p.level.Surroundings(ctx, cells, margin)
	if err != nil {
		return nil, err
	}
	ground, err := piece.Ground(ctx)
	if err != nil {
		return nil, err
	}
	return newSheet(piece, ground.Rect, ground), nil
}

// coarseData returns a sheet with its shade, and with a sea that reaches seaMargin metres beyond it.
func (p *Project) coarseData(s *sheet, skirt, seaMargin float64) dict {
	data := p.sheetData(s, max(s.samples.Dx(), s.samples.Dy())-1, skirt)
	data["maps"].(dict)["shade"] = s.shade(p.day().ToSun)
	if p.hasSea(s) {
		var water waterMesh
		water.addSea(s.box().Grown(seaMargin), p.land.Preset.SeaLevel)
		water.storeIn(data)
	}
	return data
}

// endsInSea reports whether nearly all of a sheet's border is under the sea.
func (p *Project) endsInSea(s *sheet) bool {
	const nearlyAll = 0.9
	var border, flooded float64
	for y := s.samples.Min.Y; y < s.samples.Max.Y; y++ {
		for i, z := range s.piece.Heights().Row(y) {
			if image.Pt(s.samples.Min.X+i, y).In(s.samples.Inset(1)) {
				continue
			}
			if border++; float64(z) < p.land.Preset.SeaLevel {
				flooded++
			}
		}
	}
	return p.level.HasWater() && flooded/border >= nearlyAll
}

// shade returns, for each sample, the height below which the land hides the sun. toSun is east, north and up.
func (s *sheet) shade(toSun [3]float32) dict {
	const (
		// Nearer land is left out, so that a slope does not shade itself. Each step is then growth times as long.
		nearestCells, growth = 2, 1.15
		// sunny is how many cells under the ground the shade lies where nothing casts any.
		sunny = 4
	)
	g, cell := s.piece.Heights(), vec2Of(s.cell)
	_, top := g.Range()
	level := max(exact.Hypot(toSun[0], toSun[1]), 1e-3)
	east, south, climb := toSun[0]/level/cell[0], -toSun[1]/level/cell[1], toSun[2]/level
	farthest := float32(s.box().Span())
	return floatPicture(s.samples, func(x, y int) float32 {
		shade := g.At(x, y) - float32(sunny*cell[0])
		for d := nearestCells * cell[0]; d < farthest && top-float32(d*climb) > shade; d *= growth {
			z := exact.BilinearClamped(g.Data, g.Rect, float32(x)+float32(d*east), float32(y)+float32(d*south))
			shade = max(shade, z-float32(d*climb))
		}
		return shade
	})
}
