// Probe writes files whose bytes must not depend on the machine. It is far quicker
// to cross-compile than the whole program.
package main

import (
	"context"
	"log"
	"os"
	"path/filepath"

	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func must[V any](v V, err error) V {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

const level = `
size: 81
extent: 160
elevation: [100, 120]
layers: [{scale: 120}, {path: [[160, 0], [150, 80], [160, 160]], radius: 150}]
features:
  - river: {through: [[160, 120], [0, 130]], width: 4}
  - lake: {center: [80, 125], radius: 15}
  - pad: {center: [40, 40], radius: 12}
  - road: {through: [[40, 40], [130, 150]], width: 3, grade: 15}
scatter: [{name: pine, slope: [0, 20]}]
`

func main() {
	ctx, dir := context.Background(), os.Args[1]
	open := func(input string, overrides ...string) *pipeline.Terrain {
		return must(pipeline.New(ctx, must(presets.Load(input, overrides...)), pipeline.Options{}))
	}
	moon := open("moon", "size=100x50", "tileable=true", "normalize=false", "layers.1={noise: cellular, fractal: damped, warp: {}}", "mesh={thorough: true, base: 9}")
	must(moon.WriteMap(ctx, filepath.Join(dir, "moon.exr"), pipeline.Height))
	must(moon.WriteMesh(ctx, filepath.Join(dir, "moon.glb")))
	must(pipeline.WriteTexture(ctx, must(presets.Load("fire", "size=64x16", "texture.frames=2")), filepath.Join(dir, "fire.png"), pipeline.TextureOptions{}))
	// Beyond 1024 cells, erosion has levels of every kind.
	must(open("alpine", "size=1300x60").WriteMap(ctx, filepath.Join(dir, "alpine.r32"), pipeline.Height))
	build := func(prefix string, p *presets.Preset, kept ...string) {
		built := must(os.MkdirTemp("", "probe"))
		defer os.RemoveAll(built)
		must(pipeline.Build(ctx, must(p.With("preview={size: 8}", "mesh.max_triangles=200")), built, pipeline.BuildOptions{}))
		for _, name := range append(kept, "height.png", "features.json") {
			must(0, os.WriteFile(filepath.Join(dir, prefix+name), must(os.ReadFile(filepath.Join(built, name))), 0o666))
		}
	}
	// A few metres to a cell bring banks and cliffs, and a small terrain a river from beyond its edge.
	build("shore-", must(presets.Load("hills", "size=300x200", "extent=900", "elevation=[-15, 120]", "scatter=[]",
		"steps=[erode, glacier, coast, detail: {below: 9}]")))
	build("level-", must(presets.Parse([]byte(level), "level.yaml")), "scatter_pine.csv", "water.obj")
	must(open("../presets/testdata/every-key.yaml").WriteMesh(ctx, filepath.Join(dir, "every-key.obj")))
}
