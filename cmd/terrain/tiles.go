package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

type tileFlags struct {
	*input
	fileSetFlags
	dir         *string
	grid, shard string
	verify      bool
	o           pipeline.TileOptions
}

func newTiles() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tiles INPUT -o DIR --tiles 4x4",
		Short: "Cut a world of any size into seamless tiles",
		Long: `Tiles cuts one terrain into tiles that share their border samples: 4x4 tiles of
513 are the terrain of size 2049. Those for Unreal and Godot abut instead.
Run it again to resume or to mend a folder.
Shards need no coordination, and may run at once into one folder.`,
		Example: `  terrain tiles alpine -o world --tiles 4x4 --tile-size 513
  terrain tiles alpine -o world --tiles 8x8 --format r32,glb --lods 3
  terrain tiles alpine -o world --tiles 32x32 --target unreal --shard 0/8
  terrain tiles -o world --verify`,
	}
	f := &tileFlags{input: takesInput(cmd)}
	flags := cmd.Flags()
	f.dir = outputFlag(cmd, "the `folder` of the tiles")
	flags.StringVar(&f.grid, "tiles", "", "the columns and rows of tiles, as `N|WxH`")
	flags.IntVar(&f.o.TileSize, "tile-size", 0, "the `samples` along a tile's side (default 513, or the target's nearest)")
	flags.StringSliceVar(&f.o.Formats, "format", nil, "the `formats` of heights and meshes: "+list(pipeline.TileFormats())+" (default png, with color and normal maps)")
	completeFlag(cmd, "format", pipeline.TileFormats())
	f.add(cmd)
	flags.IntVar(&f.o.LODs, "lods", 0, "the `number` of coarser copies of each mesh")
	flags.StringVar(&f.shard, "shard", "0/1", "make only share I of N, as `I/N` with I from 0")
	flags.BoolVar(&f.o.Prepare, "prepare", false, "work out the part that all tiles share, and stop")
	flags.BoolVar(&f.verify, "verify", false, "list what is missing or damaged, and write nothing; INPUT is optional")
	cmd.MarkFlagsMutuallyExclusive("verify", "prepare")
	f.paletteFlag()
	f.normalsFlag()
	f.meshFlags()
	f.optionalIf(func() bool { return f.verify })
	f.run(func(p *presets.Preset, status *status) error {
		f.dropOutrankedScale(p)
		if f.verify {
			return f.verifyTiles(p, status)
		}
		return f.writeTiles(p, status)
	})
	return cmd
}

// dropOutrankedScale drops the preset's extent if a flag gives the cell, and its cell if a flag
// gives the extent. The layout fixes the size, so only one of the two can hold.
func (f *tileFlags) dropOutrankedScale(p *presets.Preset) {
	cell, extent := f.given("cell"), f.given("extent") || f.cmd.Flags().Changed("resize")
	switch {
	case p == nil || cell == extent:
	case cell:
		p.Extent = nil
	default:
		p.Cell = nil
	}
}

// options turns the flags into f.o.
func (f *tileFlags) options(p *presets.Preset) (err error) {
	o := &f.o
	// --format also takes kinds of map, which are moved to --maps.
	for i := range o.Formats {
		o.Formats[i] = strings.ToLower(strings.TrimPrefix(o.Formats[i], "."))
	}
	o.Formats = slices.DeleteFunc(o.Formats, func(name string) bool {
		isMap := slices.Contains(pipeline.MapKinds(), pipeline.MapKind(name))
		if isMap {
			f.maps = append(f.maps, name)
		}
		return isMap
	})
	if o.Target, o.Maps, err = f.parse(); err != nil {
		return err
	}
	var ok bool
	if o.Shard, o.Shards, ok = numberPair(f.shard, "/"); !ok || o.Shard < 0 || o.Shard >= o.Shards {
		return usagef("--shard: found %q, want I/N with I from 0 to N-1, such as 0/8", f.shard)
	}
	if err := f.parseGrid(); err != nil {
		return err
	}
	if f.given("size") && o.Target == pipeline.Unreal { // Unreal's tiles share no border, and their size is adjusted later
		o.TileSize = cmp.Or(o.TileSize, p.Size[0]/o.Grid[0])
	} else if f.given("size") {
		if o.TileSize == 0 {
			side := (p.Size[0]-1)/o.Grid[0] + 1
			o.TileSize = side
			o.TileSize -= o.Bounds(0, 0).Dx() - side // some targets leave the shared border out
		}
		if size := o.Bounds(o.Grid[0]-1, o.Grid[1]-1).Max; (presets.Size{size.X, size.Y}) != *p.Size {
			return usagef("--size: %s tiles of %d make %dx%d, not %dx%d", f.grid, o.TileSize, size.X, size.Y, p.Size[0], p.Size[1])
		}
	}
	return nil
}

func (f *tileFlags) parseGrid() error {
	var ok bool
	if !strings.ContainsAny(f.grid, "xX") {
		f.grid += "x" + f.grid
	}
	if f.o.Grid[0], f.o.Grid[1], ok = numberPair(strings.ToLower(f.grid), "x"); !ok || min(f.o.Grid[0], f.o.Grid[1]) < 1 {
		return usagef("--tiles: want the columns and rows of tiles, such as 4x4")
	}
	return nil
}

func numberPair(text, separator string) (a, b int, ok bool) {
	first, second, _ := strings.Cut(text, separator)
	a, errA := strconv.Atoi(first)
	b, errB := strconv.Atoi(second)
	return a, b, errA == nil && errB == nil
}

func (f *tileFlags) writeTiles(p *presets.Preset, status *status) error {
	if err := f.options(p); err != nil {
		return err
	}
	f.o.Options = status.options()
	report, err := pipeline.WriteTiles(f.cmd.Context(), p, *f.dir, f.o)
	if err != nil {
		return err
	}
	status.clear()
	global := "computed"
	if report.Reused {
		global = "reused"
	}
	fmt.Fprintf(status.out, "Tiles made: %d, kept: %d, in %v; the global part was %s\n", report.Made, report.Kept, status.elapsed(), global)
	w := report.World
	if w == nil {
		_, err := fmt.Fprintln(status.out, "The manifest follows the world's last tile")
		return err
	}
	fmt.Fprintf(status.out, "%s lists all %d tiles: %dx%d samples, %.6g x %.6g m, heights within %.7g to %.7g m\n",
		filepath.Join(*f.dir, "manifest.json"), len(w.Tiles), w.Size[0], w.Size[1], w.Extent[0], w.Extent[1], w.HeightRange[0], w.HeightRange[1])
	return printImport(status.out, *f.dir, w.Target, w.Import, w.Files)
}

func (f *tileFlags) verifyTiles(p *presets.Preset, status *status) error {
	world, faults, err := pipeline.VerifyTiles(f.cmd.Context(), p, *f.dir, status.options())
	if err != nil {
		return err
	}
	if f.grid != "" {
		if err := f.parseGrid(); err != nil {
			return err
		}
	}
	if cmp.Or(f.o.Grid, world.Grid) != world.Grid || cmp.Or(f.o.TileSize, world.TileSize) != world.TileSize {
		return fmt.Errorf("%s holds another layout: %dx%d tiles of %d", *f.dir, world.Grid[0], world.Grid[1], world.TileSize)
	}
	status.clear()
	for _, fault := range faults {
		fmt.Fprintf(status.out, "%s: %s\n", filepath.Join(*f.dir, fault.File), fault.Problem)
	}
	if len(faults) > 0 {
		return fmt.Errorf("%s is not whole; run the command that made the tiles again to mend it", *f.dir)
	}
	_, err = fmt.Fprintf(status.out, "All %d tiles are whole\n", len(world.Tiles))
	return err
}
