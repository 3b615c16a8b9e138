package main

import (
	"github.com/spf13/cobra"

	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func newTexture() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "texture INPUT -o FILE",
		Short: "Draw noise as a picture or a looping animation",
		Long: `Texture draws a preset's values through a palette. With --frames it makes a
smooth loop: one GIF, or else numbered pictures.`,
		Example: `  terrain texture clouds -o sky.png --size 1920x1080
  terrain texture marble -o tile.png --set tileable=true --palette viridis
  terrain texture fog -o misty.gif --over photo.jpg --frames 50
  terrain texture fog -o rippled.png --distort photo.jpg`,
	}
	in := takesInput(cmd)
	var o pipeline.TextureOptions
	cmd.Flags().StringVar(&o.Over, "over", "", "lay the noise over a `picture`, at that picture's size")
	cmd.Flags().StringVar(&o.Distort, "distort", "", "displace a `picture` by the noise")
	cmd.MarkFlagsMutuallyExclusive("over", "distort")
	cmd.MarkFlagsMutuallyExclusive("over", "size")
	cmd.MarkFlagsMutuallyExclusive("distort", "size")
	cmd.MarkFlagsMutuallyExclusive("over", "cell")
	cmd.MarkFlagsMutuallyExclusive("distort", "cell")
	in.value("frames", "texture.frames", "the `number` of frames in a looping animation")
	in.paletteFlag()
	path := outputFlag(cmd, "the `file` to write: .png, .jpg or .gif")
	in.run(func(p *presets.Preset, status *status) error {
		o.Options = status.options()
		files, err := pipeline.WriteTexture(cmd.Context(), p, *path, o)
		return status.wroteBeside(*path, files, err)
	})
	return cmd
}
