package godot

import (
	"fmt"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
)

// patchCells is the side of the smallest patch that sheet.gd draws.
const patchCells = 32

// A sheet is a rectangle of ground that Godot loads as one: a tile, the overview, or the land out to the horizon.
type sheet struct {
	// piece holds the heights, of which the sheet has the window samples.
	piece   *export.Piece
	samples image.Rectangle
	cell    [2]float64
	// ground holds the maps, which may have a finer or a coarser cell.
	ground *export.Ground
	// crowns is the share of each pixel of the maps that trees cover.
	crowns *image.Gray
}

func newSheet(piece *export.Piece, samples image.Rectangle, ground *export.Ground) *sheet {
	return &sheet{piece, samples, piece.Cell(), ground, image.NewGray(ground.Rect)}
}

func (s *sheet) box() plane.Box {
	return plane.Box{Min: placeOf(s.samples.Min, s.cell), Max: placeOf(s.samples.Max.Sub(image.Pt(1, 1)), s.cell)}
}

// sheetData returns what sheet.gd reads. Sheets that meet must have the same rootCells, to choose the same patches.
// The skirt is the metres by which its edges hang down, to hide the gap to a coarser sheet.
func (p *Project) sheetData(s *sheet, rootCells int, skirt float64) dict {
	heights, g := s.piece.Heights(), s.ground
	maps := dict{"colors": colorPicture(g.Rect, rgb8, g.Bed), "relief": s.relief()}
	for first := 0; first < len(g.Materials) && p.land.IsTextured(); first += rgba8.bytes {
		maps[fmt.Sprint("weights_", first/rgba8.bytes)] = weightPicture(g.Rect, g.Materials[first:])
	}
	data := dict{
		"origin": vec2Of(s.box().Min), "cell": vec2Of(s.cell), "skirt": skirt, "solid": false, "scatter": list{},
		// HeightMapShape3D can only be scaled evenly, so heights are in cells.
		"heights": floatPicture(s.samples, func(x, y int) float32 { return float32(float64(heights.At(x, y)) / s.cell[0]) }),
		"bounds":  patchBounds(heights, s.samples, rootCells),
		"maps":    maps,
		"uniforms": dict{
			"map_origin": vec2Of(placeOf(g.Rect.Min, g.Cell)), "map_cell": vec2Of(g.Cell), "layer_tints": p.layerTints(g),
		},
	}
	if p.level.HasWater() && (g.Water != nil || p.hasSea(s)) {
		maps["water_colors"] = waterColors(g)
	}
	return data
}

// relief returns the x and z of the normals, and the cover of crowns.
func (s *sheet) relief() dict {
	const zero, one = 128, 127
	h, cell := s.ground.Heights, s.ground.Cell
	return picture(s.ground.Rect, rgb8, func(x, y int, pixel []byte) {
		west, east := max(x-1, h.Rect.Min.X), min(x+1, h.Rect.Max.X-1)
		north, south := max(y-1, h.Rect.Min.Y), min(y+1, h.Rect.Max.Y-1)
		alongX := (h.At(west, y) - h.At(east, y)) / float32(float64(east-west)*cell[0])
		alongZ := (h.At(x, north) - h.At(x, south)) / float32(float64(south-north)*cell[1])
		scale := one / exact.Sqrt(float32(alongX*alongX)+float32(alongZ*alongZ)+1)
		pixel[0], pixel[1] = byte(zero+0.5+float32(alongX*scale)), byte(zero+0.5+float32(alongZ*scale))
		pixel[2] = s.crowns.Pix[s.crowns.PixOffset(x, y)]
	})
}

// weightPicture packs the first four weight maps, of which any may be nil.
func weightPicture(r image.Rectangle, weights []*image.Gray) dict {
	weights = weights[:min(len(weights), rgba8.bytes)]
	return picture(r, rgba8, func(x, y int, pixel []byte) {
		for i, m := range weights {
			if m != nil {
				pixel[i] = m.Pix[m.PixOffset(x, y)]
			}
		}
	})
}

// patchBounds returns the lowest and highest point of every patch, row by row, for each size from the smallest.
func patchBounds(heights *heightmap.Grid, samples image.Rectangle, rootCells int) (sizes list) {
	cells := samples.Size().Sub(image.Pt(1, 1))
	for side := patchCells; ; side *= 2 {
		var bounds []vec2
		for y := 0; y < cells.Y; y += side {
			for x := 0; x < cells.X; x += side {
				bounds = append(bounds, rangeIn(heights, image.Rect(x, y, x+side+1, y+side+1).Add(samples.Min).Intersect(samples)))
			}
		}
		if sizes = append(sizes, bounds); side >= rootCells {
			return sizes
		}
	}
}

func rangeIn(g *heightmap.Grid, r image.Rectangle) vec2 {
	span := vec2{math.MaxFloat32, -math.MaxFloat32}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for _, z := range g.Row(y)[r.Min.X-g.Rect.Min.X:][:r.Dx()] {
			if z < span[0] {
				span[0] = z
			}
			if z > span[1] {
				span[1] = z
			}
		}
	}
	return span
}

// layerTints returns the colour map's mean where each material lies alone, in linear light.
func (p *Project) layerTints(g *export.Ground) []vec3 {
	const (
		stride  = 3
		alone   = 200  // a weight, of 255
		dimmest = 1e-3 // the shader divides by the tints
	)
	tints := make([]vec3, cover.MostMaterials)
	for i, m := range p.land.Materials() {
		// One imagined sample of its own colour serves for a material that is never alone.
		sum, count := [3]float64{float64(m.Mean[0]), float64(m.Mean[1]), float64(m.Mean[2])}, 1.0
		for y := g.Rect.Min.Y; y < g.Rect.Max.Y && g.Materials[i] != nil; y += stride {
			for x := g.Rect.Min.X; x < g.Rect.Max.X; x += stride {
				if g.Materials[i].GrayAt(x, y).Y >= alone {
					addLight(&sum, g.Bed.Pix[g.Bed.PixOffset(x, y):])
					count++
				}
			}
		}
		for c := range sum {
			tints[i][c] = float32(max(sum[c]/count, dimmest))
		}
	}
	return tints
}
