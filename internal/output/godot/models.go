package godot

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/output/export"
)

// A habit is how the instances of a form sit in the level.
type habit struct {
	// crown is the radius of its shadow, as a share of its height.
	crown float64
	// earthy is the share of its colour that it takes from the ground, and turf is how far it is lit as the ground is.
	earthy, turf float32
	// variety is how much its hue differs from its neighbours'. Its top moves by sway of its height in the wind.
	variety, sway float32
}

var habits = map[model.Form]habit{
	model.Conifer:   {crown: 0.17, variety: 1, sway: 0.006},
	model.Broadleaf: {crown: 0.38, variety: 1, sway: 0.008},
	model.Birch:     {crown: 0.22, variety: 0.8, sway: 0.012},
	model.Palm:      {crown: 0.2, variety: 0.7, sway: 0.015},
	model.DeadTree:  {variety: 0.3},
	model.Cactus:    {variety: 0.5},
	model.Bush:      {crown: 0.5, earthy: 0.12, variety: 1, sway: 0.015},
	model.Fern:      {earthy: 0.1, variety: 0.7, sway: 0.04},
	model.Reed:      {earthy: 0.1, variety: 0.5, sway: 0.06},
	model.Rock:      {earthy: 0.2, variety: 0.25},
	model.Grass:     {earthy: 0.85, turf: 0.65, variety: 0.9, sway: 0.1},
}

// habitOf leaves a user's own models their colours, and keeps them still.
func habitOf(e scatter.Entry) habit {
	if len(e.Files) > 0 {
		return habit{crown: habits[e.Form].crown}
	}
	return habits[e.Form]
}

// Levels of detail. Their ranges grow more slowly than an entry's size, because a player looks closely at what is near.
const (
	// The finest level ends at finestRange times the size to the power rangePower, and the next at middleRatio times that.
	finestRange, rangePower, middleRatio = 3.9, 0.42, 3.5
	// Instances are drawn out to sizesAway times their size, where they are a few pixels tall.
	sizesAway = 300
	// An entry that is sown as the player moves is drawn out to at most spacingsAway times its spacing,
	// and sownSizesAway times its size.
	spacingsAway, sownSizesAway = 75, 90
	// Its shadows end at sownShadowRatio times the range of its middle level.
	sownShadowRatio = 2
	// Smaller instances cast no shadow. The size is in metres.
	leastShadowed = 0.7
)

// LevelRanges returns the metres at which each level of detail of an entry's models ends.
func LevelRanges(e scatter.Entry) [model.Levels]float32 {
	finest, reach := finestRange*exact.Pow(e.Size[1], rangePower), sizesAway*e.Size[1]
	if !e.Listed {
		reach = min(sownSizesAway*e.Size[1], spacingsAway*e.Spacing)
	}
	return [...]float32{float32(min(finest, reach)), float32(min(middleRatio*finest, reach)), float32(reach)}
}

// addModels adds the variants of one entry of the scatter.
func (p *Project) addModels(ctx context.Context, out *export.Output, entry int, models []*model.Model) error {
	e, stem := p.land.Entries()[entry], export.ScatterStems(p.land)[entry]
	h, ends := habitOf(e), LevelRanges(e)
	// The coarsest level has two ranges: with a shadow, and without.
	ranges := []float32{ends[0], ends[1], exact.Clamp(shadowDistance, ends[1], ends[2]), ends[2]}
	var f family
	for _, m := range models {
		if variant := f.add(m); e.Form == model.Rock {
			variant["hull"] = hullOf(m)
		}
	}
	data := f.data(dict{"variety": h.variety, "turf": h.turf, "sway": h.sway, "reach": ends[2]})
	if !e.Listed { // undergrowth is dense, and its shadows are lost at a distance
		ranges[2] = min(ranges[2], sownShadowRatio*ends[1])
	}
	data["name"], data["ranges"], data["casts_shadow"] = stem, ranges, e.Size[1] >= leastShadowed
	data["spacing"], data["sizes"], data["tilt"], data["earthy"] = e.Spacing, vec2Of(e.Size), e.Tilt, h.earthy
	return addData(ctx, out, fmt.Sprint("scatter_", entry), "the models of "+stem, data)
}

func (p *Project) addBridges(ctx context.Context, out *export.Output) error {
	bridges, err := p.land.Bridges(ctx, 1)
	if err != nil {
		return err
	}
	var f family
	for _, b := range bridges {
		f.add(b.Model)["origin"] = vec3Of(b.Origin)
	}
	return addData(ctx, out, "models", "the bridges", dict{"bridges": f.data(dict{}), "kinds": len(p.land.Entries())})
}

// hullOf returns the distinct vertices of a model's coarsest level.
func hullOf(m *model.Model) (points []vec3) {
	for _, part := range m.Levels[model.Levels-1] {
		points = append(points, part.Positions...)
	}
	slices.SortFunc(points, func(a, b vec3) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(points)
}

// A family is models that share skins.
type family struct {
	skins    []*model.Skin
	variants list
}

// add returns the model's data, to which the caller may add.
func (f *family) add(m *model.Model) dict {
	var levels list
	for _, parts := range m.Levels {
		var surfaces list
		for i := range parts {
			surfaces = append(surfaces, f.surface(&parts[i]))
		}
		levels = append(levels, surfaces)
	}
	variant := dict{"levels": levels, "trunk": m.TrunkRadius, "color": m.Color}
	f.variants = append(f.variants, variant)
	return variant
}

func (f *family) surface(part *model.Part) dict {
	if !slices.Contains(f.skins, part.Skin) {
		f.skins = append(f.skins, part.Skin)
	}
	colors := slices.Repeat([]rgba{{1, 1, 1, 1}}, len(part.Positions))
	for i, c := range part.Colors {
		copy(colors[i][:], c[:])
	}
	surface := dict{
		"skin": slices.Index(f.skins, part.Skin), "positions": part.Positions, "normals": part.Normals, "uvs": part.UVs,
		"colors": colors, "indices": appendClockwise(nil, part.Triangles, 0),
	}
	if len(part.UVs) == 0 {
		surface["uvs"] = make([]vec2, len(part.Positions))
	} else if part.Skin.Normal != nil {
		var tangents []float32
		for _, t := range part.Tangents() {
			tangents = append(tangents, t[:]...)
		}
		surface["tangents"] = tangents
	}
	return surface
}

// data returns the family with the uniforms that all its skins have.
func (f *family) data(uniforms dict) dict {
	const leafTranslucency = 0.4 // the share of a leaf's light that does not depend on which side the sun is
	var skins list
	for _, s := range f.skins {
		maps, own := dict{}, dict{
			"skin_factor": s.Factor, "skin_roughness": s.Roughness, "cutoff": s.Cutoff, "has_normals": s.Normal != nil,
		}
		if s.Color != nil {
			maps["skin_color"] = colorPicture(s.Color.Rect, rgba8, s.Color)
		}
		if s.Normal != nil {
			maps["skin_normal"] = colorPicture(s.Normal.Rect, rgb8, s.Normal)
		}
		if s.Translucent {
			own["translucency"] = leafTranslucency
		}
		skins = append(skins, dict{"maps": maps, "uniforms": own, "thin": cmp.Or(s.DoubleSided, s.Cutoff > 0)})
	}
	return dict{"skins": skins, "variants": f.variants, "uniforms": uniforms}
}

// appendClockwise appends counter-clockwise triangles in Godot's order, with first added to each index.
func appendClockwise(indices []int32, triangles [][3]uint32, first int32) []int32 {
	for _, t := range triangles {
		indices = append(indices, first+int32(t[0]), first+int32(t[2]), first+int32(t[1]))
	}
	return indices
}
