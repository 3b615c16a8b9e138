package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// fileSetFlags choose which files a build or a tile gets.
type fileSetFlags struct {
	target string
	maps   []string
}

func (f *fileSetFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.target, "target", "", "the `program` that the files are for: "+list(pipeline.Targets()))
	cmd.Flags().StringSliceVar(&f.maps, "maps", nil, "more `kinds` of map: "+list(extraKinds()))
	completeFlag(cmd, "target", choices.Strings(pipeline.Targets()))
	completeFlag(cmd, "maps", choices.Strings(extraKinds()))
}

func (f *fileSetFlags) parse() (target pipeline.Target, maps []pipeline.MapKind, err error) {
	if f.target != "" {
		target, err = choose("target", f.target, pipeline.Targets())
	}
	for i := 0; i < len(f.maps) && err == nil; i++ {
		var kind pipeline.MapKind
		kind, err = choose("maps", f.maps[i], extraKinds())
		maps = append(maps, kind)
	}
	return target, maps, err
}

type buildFlags struct {
	*input
	fileSetFlags
	dir string
	// cache, unless nil, keeps work from one build for the next.
	cache *pipeline.Cache
}

// watchCacheBytes is enough to cache every stage of a build of 2049 samples a side.
const watchCacheBytes = 512 << 20

func newBuild() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "build INPUT",
		Short: "Write a whole set of files: heights, colours, meshes and a preview",
		Long: `Build writes a heightmap, colour and normal maps, OBJ and STL meshes, a preview
and a manifest. With --target it writes the files that one program wants, and
prints what to enter in its import dialog.`,
		Example: `  terrain build alpine
  terrain build island --seed 42 --size 2049 --maps ao,flow,splat
  terrain build canyon --target unreal
  terrain build hills --resize 1024 --cell 1 --target unity
  terrain build dem.tif --target print --width 120 --exaggeration 1.5`,
	}
	f := &buildFlags{input: takesInput(cmd)}
	cmd.Flags().StringVarP(&f.dir, "output", "o", "", "the `folder` to write to (default out/NAME)")
	f.add(cmd)
	f.paletteFlag()
	f.normalsFlag()
	f.meshFlags()
	watching := cmd.Flags().Bool("watch", false, "build again whenever the preset or a file that it imports is saved")
	f.run(func(p *presets.Preset, status *status) error { return f.build(cmd.Context(), p, status) })
	buildOnce := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *watching {
			f.cache = pipeline.NewCache(watchCacheBytes)
			return f.watch(cmd.Context(), args[0])
		}
		return buildOnce(cmd, args)
	}
	return cmd
}

func (f *buildFlags) build(ctx context.Context, p *presets.Preset, status *status) (err error) {
	o := pipeline.BuildOptions{Options: status.options(), ExactSize: f.given("size")}
	o.Cache = f.cache
	o.Target, o.Maps, err = f.parse()
	if err != nil {
		return err
	}
	dir := cmp.Or(f.dir, filepath.Join("out", p.Name))
	m, err := pipeline.Build(ctx, p, dir, o)
	if err != nil {
		return err
	}
	status.clear()
	bound := "from"
	if p.HeightRange != nil {
		bound = "within"
	}
	fmt.Fprintf(status.out, "Built %s in %v: %.6g x %.6g m, heights %s %.1f to %.1f m\n",
		p.Name, status.elapsed(), m.Extent[0], m.Extent[1], bound, m.HeightRange[0], m.HeightRange[1])
	return printBuild(status.out, dir, m)
}

// extraKinds lists what --maps takes.
func extraKinds() []pipeline.MapKind { return append(pipeline.MapKinds(), pipeline.Surfaces) }
