package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/names"
	"github.com/terrain/terrain/palette"
)

func newPalettes() *cobra.Command {
	return &cobra.Command{
		Use:     "palettes",
		Short:   "List the built-in palettes",
		Long:    "Palettes lists the built-in palettes. Add _r to a name for its ramp in reverse.",
		Example: "  terrain palettes",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, name := range palette.Names() {
				p, err := palette.Named(name)
				if err != nil {
					return err
				}
				fmt.Fprintf(table, "%s\t%s\n", name, describePalette(p))
			}
			return table.Flush()
		},
	}
}

func describePalette(p palette.Palette) string {
	var surfaces []string
	for _, s := range p.Surfaces {
		surfaces = append(surfaces, s.Name)
	}
	switch {
	case surfaces != nil:
		return "terrain: " + strings.Join(surfaces, ", ")
	case p.Shore != nil:
		return "ramp with a shore"
	case !p.Ramp.Opaque():
		return "ramp with alpha"
	}
	return "ramp"
}

func (in *input) paletteFlag() {
	choices := names.WithReversed(palette.Names())
	in.value("palette", "palette", "the `name` of a palette; see 'terrain palettes'", choices...)
}
