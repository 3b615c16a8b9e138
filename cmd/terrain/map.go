package main

import (
	"github.com/spf13/cobra"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/pipeline"
)

func newMap() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "map INPUT -o FILE",
		Short: "Write one map: heights, colours, normals, flow and more",
		Long: `Map writes one map, north at the top. Formats that hold floats get its true
values; the summary gives the range of any other.`,
		Example: `  terrain map alpine -o height.exr
  terrain map island -o splat.png --kind splat
  terrain map N47E011.hgt -o shade.png --kind hillshade`,
	}
	in := takesInput(cmd)
	name := cmd.Flags().String("kind", string(pipeline.Height), "the `kind` of map: "+list(pipeline.MapKinds()))
	completeFlag(cmd, "kind", choices.Strings(pipeline.MapKinds()))
	in.paletteFlag()
	in.normalsFlag()
	var kind pipeline.MapKind
	cmd.PreRunE = func(*cobra.Command, []string) (err error) {
		kind, err = choose("kind", *name, pipeline.MapKinds())
		return err
	}
	_, extensions := heightio.Extensions()
	in.writes("the `file` to write: "+list(extensions)+", or .jpg for pictures", func(t *pipeline.Terrain, path string) ([]pipeline.File, error) {
		return t.WriteMap(cmd.Context(), path, kind)
	})
	return cmd
}

func (in *input) normalsFlag() {
	in.value("normals", "normals", "the `convention` of normal maps: "+list(heightmap.Conventions()), choices.Strings(heightmap.Conventions())...)
}
