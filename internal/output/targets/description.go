package targets

import (
	"cmp"
	"context"
	"image"

	"github.com/terrain/terrain/internal/asset/sky"
	"github.com/terrain/terrain/internal/output/export"
)

// descriptionVersion is the format of a description. The import scripts check it.
const descriptionVersion = 1

// A description tells Unity's and Unreal's scripts what a folder holds, in the target's axes and units. The scripts
// themselves are fixed text, so no name from a preset can become code. docs/export.md lists the fields.
type (
	description struct {
		Version int     `json:"version"`
		Width   float64 `json:"width"`
		Depth   float64 `json:"depth"`
		// Bottom is the height of black in the heightmaps, and Relief is how far above that white lies.
		Bottom float64 `json:"bottom"`
		Relief float64 `json:"relief"`
		// Stretch scales the GLB files east and north, where a target has rounded the world's extent.
		Stretch [2]float64      `json:"stretch"`
		Columns int             `json:"columns"`
		Rows    int             `json:"rows"`
		Tiles   []describedTile `json:"tiles"`
		// Maps is the suffix of the maps that cover the whole level, for a target that joins its tiles.
		Maps      string              `json:"maps"`
		Materials []describedMaterial `json:"materials"`
		Scatter   []describedEntry    `json:"scatter"`
		Start     export.Marker       `json:"start"`
		Pads      []export.Marker     `json:"pads"`
		Sky       describedSky        `json:"sky"`
		Import    []Setting           `json:"import"`
	}
	describedTile struct {
		Suffix string `json:"suffix"`
		Column int    `json:"column"`
		Row    int    `json:"row"`
	}
	describedMaterial struct {
		Name   string  `json:"name"`
		Repeat float64 `json:"repeat"`
		// Mean is the mean of its colour picture, in linear light.
		Mean   [3]float32 `json:"mean"`
		Cliffs bool       `json:"cliffs"`
	}
	describedEntry struct {
		Name     string     `json:"name"`
		Variants int        `json:"variants"`
		Listed   bool       `json:"listed"`
		Spacing  float64    `json:"spacing"`
		Size     [2]float64 `json:"size"`
	}
	describedSky struct {
		Azimuth  float64 `json:"azimuth"`
		Altitude float64 `json:"altitude"`
		// Haze is the optical depth of one unit of air, for green light.
		Haze float64 `json:"haze"`
	}
)

// addDescription writes the level's description. settings are the fields of the target's import dialog.
func (e *Export) addDescription(ctx context.Context, out *export.Output, name string, settings []Setting) (err error) {
	space, extent, preset := e.level.Space, e.land.Frame.Extent, e.land.Preset
	black, relief := e.heightScale()
	metre := space.Scale[2]
	day := sky.New(sky.Options{
		SunAzimuth: preset.Preview.Sun.Azimuth, SunAltitude: preset.Preview.Sun.Altitude, Haze: preset.Preview.Haze, Seed: uint64(preset.Seed),
	})
	haze := float64(day.Density(float32(max(extent[0], extent[1]))) * sky.HazeExtinction[1])
	d := description{
		Version: descriptionVersion, Width: extent[0] * space.Scale[0], Depth: extent[1] * space.Scale[1],
		Bottom: space.Height(black), Relief: cmp.Or(relief, 1) * metre,
		Stretch: [2]float64{space.Scale[0] / metre, space.Scale[1] / metre}, Columns: e.grid.X, Rows: e.grid.Y,
		Scatter: []describedEntry{}, Pads: e.level.Pads(), Import: settings,
		Sky: describedSky{preset.Preview.Sun.Azimuth, preset.Preview.Sun.Altitude, haze / metre},
	}
	if e.tiled && e.profile.JoinsTiles() {
		d.Maps = export.WorldSuffix
	}
	for i := range e.grid.X * e.grid.Y {
		tile := describedTile{Column: i % e.grid.X, Row: i / e.grid.X}
		if e.tiled {
			tile.Suffix = e.profile.Suffix(image.Pt(tile.Column, tile.Row), e.grid)
		}
		d.Tiles = append(d.Tiles, tile)
	}
	for _, m := range e.land.Materials() {
		const usualRepeat = 2 // metres, for a user's pictures
		cliffs := m.Bedded || m.Name == e.land.RockMaterial().Name
		d.Materials = append(d.Materials, describedMaterial{m.Name, cmp.Or(m.Tile, usualRepeat) * metre, m.NearColor(), cliffs})
	}
	for i, stem := range export.ScatterStems(e.land) {
		entry := e.land.Entries()[i]
		d.Scatter = append(d.Scatter, describedEntry{
			Name: stem, Variants: entry.Variants(), Listed: entry.Listed,
			Spacing: entry.Spacing * metre, Size: [2]float64{entry.Size[0] * metre, entry.Size[1] * metre},
		})
	}
	if d.Start, err = e.level.Start(ctx); err != nil {
		return err
	}
	return out.AddJSON(ctx, name, "the level, as the import script reads it", d)
}
