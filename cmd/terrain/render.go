package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
	"github.com/terrain/terrain/render"
)

func newRender() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "render INPUT -o FILE",
		Short: "Draw a picture, a turntable or a contact sheet",
		Example: `  terrain render alpine -o alpine.png --set preview.sun.altitude=10
  terrain render valley -o valley.png --view ground --set 'preview.position=[600,400]'
  terrain render island -o seeds.jpg --seeds 1-12
  terrain render mesa -o spin.gif --view block --resolution 640x400`,
	}
	in := takesInput(cmd)
	seeds := cmd.Flags().String("seeds", "", "make a contact sheet of a `list` of seeds, such as 1-12 or 3,7,20-24")
	cmd.MarkFlagsMutuallyExclusive("seed", "seeds")
	in.value("view", "preview.view", "the `view`: "+list(render.Views()), choices.Strings(render.Views())...)
	in.value("resolution", "preview.size", "the picture's size in pixels, as `WxH` (default 1600x900)")
	in.value("frames", "preview.frames", "the `number` of frames in a turntable (default 48)")
	in.paletteFlag()
	in.triangulationFlags()
	path := outputFlag(cmd, "the `file` to write: .png, .jpg, or .gif for a turntable")
	in.run(func(p *presets.Preset, status *status) error {
		if cmd.Flags().Changed("frames") && !strings.EqualFold(filepath.Ext(*path), ".gif") {
			return usagef("--frames is for a turntable, which needs an output that ends in .gif")
		}
		if cmd.Flags().Changed("seeds") {
			list, err := parseSeeds(*seeds)
			if err != nil {
				return err
			}
			files, err := pipeline.WriteContactSheet(cmd.Context(), p, *path, list, status.options())
			return status.wroteBeside(*path, files, err)
		}
		t, err := pipeline.New(cmd.Context(), p, status.options())
		if err != nil {
			return err
		}
		files, err := t.WritePreview(cmd.Context(), *path)
		return status.wroteBeside(*path, files, err)
	})
	return cmd
}

func parseSeeds(text string) (seeds []presets.Seed, err error) {
	const longestRange = 10_000 // far more than a contact sheet takes; it only bounds the list
	for part := range strings.SplitSeq(strings.ReplaceAll(text, " ", ""), ",") {
		from, to := part, part
		// A hyphen at the very start is a minus sign.
		if i := strings.Index(part[min(1, len(part)):], "-"); i >= 0 {
			from, to = part[:i+1], part[i+2:]
		}
		first, errFirst := presets.ParseSeed(from)
		last, errLast := presets.ParseSeed(to)
		if errFirst != nil || errLast != nil || last-first > longestRange {
			return nil, usagef("--seeds: found %q, want a seed, or a short rising range such as 1-12", part)
		}
		for i := range last - first + 1 {
			seeds = append(seeds, first+i)
		}
	}
	return seeds, nil
}
