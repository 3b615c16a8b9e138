package main

import (
	"strings"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func figures() (all []figure) {
	textures := figure{name: "textures", columns: 3}
	for _, name := range presets.Names() {
		if p, err := presets.Load(name); err == nil && strings.HasPrefix(p.Description, "Texture") {
			set := []string{"size=400x225"}
			if p.Texture.Background == nil {
				set = append(set, "texture.background=#2c4433")
			}
			textures.panels = append(textures.panels, panel{name, name, set, "texture"})
			continue
		}
		set := []string{"size=4097", "preview.antialias=3"}
		if name == "valley" { // keeps its own size, as a game would show it
			set = set[1:]
		}
		all = append(all, figure{name: name, panels: []panel{{name, name, set, "preview"}}})
	}
	maps := figure{name: "maps", columns: 4}
	for _, kind := range []pipeline.MapKind{
		pipeline.Height, pipeline.Color, pipeline.Normal, pipeline.Slope, pipeline.Occlusion, pipeline.Flow, pipeline.Sediment, pipeline.Curvature,
	} {
		maps.panels = append(maps.panels, panel{string(kind), "island", []string{"size=300"}, string(kind)})
	}

	const (
		octave = "{size: 240, palette: gray, layers: [{octaves: 1, scale: 1500}]}"
		flat   = "{size: 240, palette: gray}"
		land   = "{size: 240, elevation: [0, 900]}"
		eroded = "{size: 400, seed: 4, extent: 12000, elevation: [100, 1500], layers: [{scale: 7000}], steps: [erode]}"
	)
	return append(all, textures, maps,
		vary("noise-kinds", 5, octave, "texture", "layers.0.", "noise=perlin", "noise=value", "noise=simplex", "noise=cellular", "noise=white"),
		vary("noise-cellular", 5, strings.Replace(octave, "octaves", "noise: cellular, octaves", 1), "texture", "layers.0.",
			"feature=f1", "feature=f2-f1", "feature=cell", "distance=manhattan", "distance=chebyshev"),
		vary("noise-fractals", 5, land, "hillshade", "layers.0.", "fractal=fbm", "fractal=ridged", "fractal=billow", "fractal=hybrid", "fractal=damped"),
		vary("noise-fades", 3, strings.Replace(octave, "palette: gray", "elevation: [0, 900]", 1), "hillshade", "layers.0.", "fade=quintic", "fade=cubic", "fade=linear"),
		vary("noise-octaves", 5, flat, "texture", "layers.0.", "octaves=1", "octaves=3", "octaves=8", "scale=8000", "scale=1000",
			"persistence=0.3", "persistence=0.7", "lacunarity=1.4", "lacunarity=4", "bands=[{scale: 5000}, {scale: 200, amplitude: 0.2}]"),
		vary("noise-warp", 5, flat, "texture", "layers.0.", "warp.strength=0", "warp.strength=1500", "warp.strength=5000", "warp={strength: 900, scale: 900}", "stretch=4"),
		vary("erosion", 3, eroded, "hillshade", "steps.0.erode.", "strength=0", "strength=0.35", "strength=0.7", "sediment=1", "rounding=1", "spacing=600"),
		materials(), landforms(), levelStages(), levelViews(),
		vary("views", 3, "{size: 513, extent: 12000, elevation: [-300, 1300], layers: [{scale: 7000}], steps: [erode], preview: {size: [400, 260]}}", "preview", "preview.",
			"view=block", "view=landscape", "view=map"),
	)
}

func materials() figure {
	f := figure{name: "materials", columns: 4}
	for _, name := range material.Names() {
		f.panels = append(f.panels, panel{label: name, show: "material"})
	}
	return f
}

// landforms shows what each step adds to the one before.
func landforms() figure {
	const coast = "{size: 400, seed: 7, extent: 8000, elevation: [-450, 1300], layers: [{scale: 6000}, {shape: linear}]}"
	f := figure{name: "landforms", columns: 3}
	for _, steps := range []string{"erode", "erode, glacier", "erode, glacier, coast"} {
		set := []string{"steps=[" + steps + "]", "palette=arctic", "preview={view: map, size: [400, 400]}"}
		f.panels = append(f.panels, panel{steps, coast, set, "preview"})
	}
	return f
}

// levelStages shows valley as the manual builds it.
func levelStages() figure {
	f, later := figure{name: "level-stages", columns: 4}, []string{"steps=[]", "features=[]", "scatter=[]"}
	for i, label := range []string{"layers", "steps", "features", "scatter"} {
		set := append([]string{"preview={view: map, size: [400, 400]}"}, later[i:]...)
		f.panels = append(f.panels, panel{label, "valley", set, "preview"})
	}
	return f
}

func levelViews() figure {
	f := figure{name: "level-views", columns: 2}
	for _, view := range [][3]string{
		{"the lane", "[530, 399]", "[610, 366]"}, {"the meadow", "[511, 630]", "[420, 625]"},
		{"the bridge", "[872, 643]", "[897, 676]"}, {"the mere", "[372, 626]", "[230, 640]"},
	} {
		set := []string{"preview.size=[800, 450]", "preview.position=" + view[1], "preview.focus=" + view[2]}
		f.panels = append(f.panels, panel{view[0], "valley", set, "preview"})
	}
	return f
}

// vary returns a figure with one panel for each change. A change is key=value, for a key under prefix.
func vary(name string, columns int, preset, show, prefix string, changes ...string) figure {
	f := figure{name: name, columns: columns}
	for _, change := range changes {
		label, _, _ := strings.Cut(strings.Replace(change, "=", ": ", 1), ": [")
		f.panels = append(f.panels, panel{label, preset, []string{prefix + change}, show})
	}
	return f
}
