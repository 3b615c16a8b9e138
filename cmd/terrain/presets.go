package main

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/presets"
)

func newPresets() *cobra.Command {
	return &cobra.Command{
		Use:     "presets",
		Short:   "List the built-in presets",
		Example: "  terrain presets",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, name := range presets.Names() {
				p, err := presets.Load(name)
				if err != nil {
					return err
				}
				fmt.Fprintf(table, "%s\t%s\n", name, p.Description)
			}
			return table.Flush()
		},
	}
}
