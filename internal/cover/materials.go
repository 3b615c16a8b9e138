package cover

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/terrain/terrain/internal/asset/kit"
	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/presets"
)

// MostMaterials is how many a terrain can have. Unity's HDRP draws no more on one terrain.
const MostMaterials = kit.MostMaterials

// A Material is one of a terrain's ground textures. Many surfaces may share it.
type Material struct {
	// Info has its name, which is unique and safe in a file name. Its Mean is the colour of the
	// first surface that uses it, for programs that tint a whole material and not each pixel.
	material.Info
	// source says how it is made, and path is the key that asked for it, if one did.
	source presets.Material
	path   string
}

// NearColor returns the material's mean colour from close by. It is Mean, except on the floor of a forest:
// the palette gives a forest the colour of its crowns, which is wrong for the ground under them.
func (m Material) NearColor() [3]float32 {
	const ownShare = 0.62
	own, err := material.Describe(m.source.Name)
	if err != nil || own.Name != "forest" && own.Name != "leaves" {
		return m.Mean
	}
	for i, part := range m.Mean {
		own.Mean[i] = exact.Lerp(part, own.Mean[i], ownShare)
	}
	return own.Mean
}

// dressing says which materials a terrain has, and where they go. Its numbers index all.
type dressing struct {
	all []Material
	// ofSurface has the material of each surface of the palette.
	ofSurface []int
	// These are the materials of the bare ramp, and of the ground under water.
	lush, barren, seaBed, freshBed int
	rock                           Material
}

// A materialUse is one place where a material is wanted.
type materialUse struct {
	source presets.Material
	// path is the key that named the material, or empty where it is a default.
	path, surface string
	color         color.NRGBA
	// isLikely is false for a surface that cannot show on this terrain, or hardly can.
	isLikely bool
	index    *int
}

// Materials returns the terrain's materials. They depend on the preset alone, so all tiles share them.
func (t *Terrain) Materials() []Material { return t.dressing.all }

// IsTextured reports whether the terrain is meant as real ground. A chart, such as one in the palette gray, is not.
func (t *Terrain) IsTextured() bool {
	return len(t.surfaces) > 0 || t.Palette.Shore != nil || groundPaint(t.Preset) >= 0
}

// groundPaint returns the index of the last entry of paint that gives the bare ramp a material, or -1.
func groundPaint(p *presets.Preset) int {
	for i, paint := range slices.Backward(p.Paint) {
		if paintsRamp(paint) {
			return i
		}
	}
	return -1
}

// paintsRamp reports whether an entry of paint only sets the bare ramp's material.
func paintsRamp(paint presets.Paint) bool {
	return paint.Material != nil && reflect.DeepEqual(paint, presets.Paint{Name: Bare, Material: paint.Material})
}

// dress settles the terrain's materials.
func (t *Terrain) dress() error {
	d := &dressing{ofSurface: make([]int, len(t.surfaces))}
	uses, err := t.materialUses(d)
	if err != nil {
		return err
	}
	d.rock.Info, _ = material.Describe("rock") // it is built in
	d.rock.source.Name = d.rock.Name
	if i := slices.IndexFunc(uses, func(use materialUse) bool { return use.surface == "rock" }); i >= 0 {
		d.rock = d.materialFor(uses[i])
	}
	t.limitMaterials(uses)
	for _, likely := range []bool{true, false} {
		for _, use := range uses {
			if use.isLikely == likely {
				*use.index = d.indexFor(use)
			}
		}
	}
	t.dressing = d
	return nil
}

// materialUses lists all that needs a material, beginning with the bare ramp.
func (t *Terrain) materialUses(d *dressing) ([]materialUse, error) {
	c, isBuiltIn := climates[t.Preset.Palette.Name]
	if !isBuiltIn {
		c = usualClimate
	}
	ramp, err := t.Palette.Ramp.Table()
	if err != nil {
		return nil, err
	}
	shore := *cmp.Or(t.Palette.Shore, new(0.0))
	onLand := func(altitude float64) color.NRGBA { return ramp.At(float32(exact.Lerp(shore, 1, altitude))) }
	const lowland, upland = 0.15, 0.55 // where along the ramp its two materials take their colours
	uses := []materialUse{
		{source: presets.Material{Name: c.lush}, surface: Bare, color: onLand(lowland), isLikely: true, index: &d.lush},
		{source: presets.Material{Name: c.barren}, surface: Bare, color: onLand(upland), isLikely: true, index: &d.barren},
	}
	if i := groundPaint(t.Preset); i >= 0 {
		for k := range uses {
			uses[k].source, uses[k].path = *t.Preset.Paint[i].Material, fmt.Sprint("paint.", i, ".material")
		}
	}
	lowest, highest := t.Range()
	for i, s := range t.surfaces {
		shades, err := t.Palette.Surfaces[i].Ramp.Table()
		if err != nil {
			return nil, err
		}
		// Ragged edges let a surface stray below its heights, but never by the whole relief.
		isTooHigh := s.Height != nil && s.Height[0] > float64(highest+(highest-lowest))
		uses = append(uses, materialUse{
			source: *cmp.Or(s.Material, &presets.Material{Name: c.materialOf(s.Name)}), path: s.materialPath,
			surface: s.Name, color: shades.At(0.5), isLikely: t.CanShow(i) && s.Cover > 0 && !isTooHigh, index: &d.ofSurface[i],
		})
	}
	hasWater := t.Palette.Shore != nil
	hasSea := hasWater && float64(lowest) < t.Preset.SeaLevel
	hasFresh := hasWater && (t.AnyStep(table.Water) || len(t.Selected("river"))+len(t.Selected("lake")) > 0)
	bed := color.NRGBA{0x80, 0x78, 0x62, 0xff} // wet sand and stones
	return append(uses,
		materialUse{source: presets.Material{Name: c.materialOf("sand")}, color: bed, isLikely: hasSea, index: &d.seaBed},
		materialUse{source: presets.Material{Name: c.materialOf("shingle")}, color: bed, isLikely: hasFresh, index: &d.freshBed},
	), nil
}

// limitMaterials changes uses until the likely ones need at most MostMaterials. Defaults give way
// to materials like them. Only if that is not enough is a material that the user named dropped, with a note.
func (t *Terrain) limitMaterials(uses []materialUse) {
	wanted := func() (sources []presets.Material) {
		for _, use := range uses {
			if use.isLikely && !slices.Contains(sources, use.source) {
				sources = append(sources, use.source)
			}
		}
		return sources
	}
	isNamed := func(source presets.Material) bool {
		return slices.ContainsFunc(uses, func(use materialUse) bool { return use.source == source && use.path != "" })
	}
	replace := func(old, with presets.Material) {
		for i := range uses {
			if uses[i].source == old {
				uses[i].source = with
			}
		}
	}
	for _, pair := range standIns {
		old, with := presets.Material{Name: pair[0]}, presets.Material{Name: pair[1]}
		if all := wanted(); len(all) > MostMaterials && slices.Contains(all, with) && !isNamed(old) {
			replace(old, with)
		}
	}
	for all := wanted(); len(all) > MostMaterials; all = wanted() {
		dropped := all[len(all)-1]
		for _, source := range all[1:] {
			if !isNamed(source) {
				dropped = source
			}
		}
		if use := uses[slices.IndexFunc(uses, func(use materialUse) bool { return use.source == dropped })]; use.surface != "" {
			t.NoteAtf(use.path, "a terrain has at most %d materials, so %q takes the ground's; "+
				"give two surfaces the same material to make room", MostMaterials, use.surface)
		}
		replace(dropped, all[0])
	}
}

// indexFor returns the index of a use's material, which it adds if need be. An unlikely use adds none,
// and takes a stand-in or else the ground's.
func (d *dressing) indexFor(use materialUse) int {
	find := func(source presets.Material) int {
		return slices.IndexFunc(d.all, func(m Material) bool { return m.source == source })
	}
	if i := find(use.source); i >= 0 {
		return i
	}
	if !use.isLikely {
		for _, pair := range standIns {
			if i := find(presets.Material{Name: pair[1]}); i >= 0 && pair[0] == use.source.Name {
				return i
			}
		}
		return 0
	}
	d.all = append(d.all, d.materialFor(use))
	return len(d.all) - 1
}

func (d *dressing) materialFor(use materialUse) Material {
	info, err := material.Describe(use.source.Name)
	if err != nil { // it is the user's own
		info = material.Info{Name: d.ownName(use.surface), About: use.source.Color, Tile: use.source.Tile}
	}
	info.Mean = [3]float32{material.Linear(use.color.R), material.Linear(use.color.G), material.Linear(use.color.B)}
	return Material{info, use.source, use.path}
}

// ownName names a user's pictures after their surface, apart from all other materials.
func (d *dressing) ownName(surface string) string {
	const longest = 32
	stem := "own_" + strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return unicode.ToLower(r)
		}
		return '_'
	}, surface)
	stem = stem[:min(len(stem), longest)]
	name := stem
	for n := 2; slices.ContainsFunc(d.all, func(m Material) bool { return m.Name == name }); n++ {
		name = fmt.Sprint(stem, "_", n)
	}
	return name
}

// MaterialOf returns the material of the first surface with a name. Any other name, such as Bare, gets the lowland's.
func (t *Terrain) MaterialOf(name string) Material {
	index := t.dressing.lush
	if i := slices.IndexFunc(t.surfaces, func(s surface) bool { return s.Name == name }); i >= 0 {
		index = t.dressing.ofSurface[i]
	}
	return t.dressing.all[index]
}

// RockMaterial returns the material of the terrain's cliffs, which loose rocks share. It need not be one of
// the [Terrain.Materials], since the cliffs may show nowhere. A palette with no cliffs gives grey rock.
func (t *Terrain) RockMaterial() Material { return t.dressing.rock }

// MakeMaterial returns a material's pictures, at size pixels a side, in their own colours. The caller tints them.
func (t *Terrain) MakeMaterial(ctx context.Context, m Material, size int) (*material.Set, error) {
	made, err := t.makeMaterial(ctx, m, size)
	return made.set, err
}

// checkOwnMaterials reads a user's pictures, so that their faults and notes come at once, whatever is written.
func (t *Terrain) checkOwnMaterials(ctx context.Context) error {
	for _, m := range t.Materials() {
		if m.source.Name != "" {
			continue
		}
		made, err := t.makeMaterial(ctx, m, material.MinSize)
		if err != nil {
			return err
		}
		for _, note := range made.notes {
			t.NoteAtf(m.path, "%s", note)
		}
	}
	return nil
}

type madeMaterial struct {
	set   *material.Set
	notes []string
}

func (t *Terrain) makeMaterial(ctx context.Context, m Material, size int) (madeMaterial, error) {
	from, seed := m.source, t.Seed(plan.MaterialStream, 0)
	key := cache.Key{}.With("material", m.Name, from, size, seed)
	for _, file := range []string{from.Color, from.Normal, from.Height, from.Roughness} {
		key = key.With(t.AssetKey(file))
	}
	return cache.Memo(t.Cache, key, func() (made madeMaterial, bytes int64, err error) {
		const pixelBytes = 11 // colour, normal, height and roughness
		bytes = int64(pixelBytes * size * size)
		if from.Name != "" {
			made.set, err = material.Make(ctx, from.Name, size, seed)
			return made, bytes, err
		}
		made.set, made.notes, err = material.Load(ctx, t.FS(), material.Pictures{
			Name: m.Name, Color: from.Color, Normal: from.Normal, Height: from.Height, Roughness: from.Roughness, Tile: from.Tile,
		}, size)
		if err != nil && ctx.Err() == nil {
			err = t.Preset.Errorf(m.path, "%v", err)
		}
		return made, bytes, err
	})
}
