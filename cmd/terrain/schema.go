package main

import (
	"github.com/spf13/cobra"

	"github.com/terrain/terrain/presets"
)

func newSchema() *cobra.Command {
	return &cobra.Command{
		Use:     "schema",
		Short:   "Print the JSON Schema of presets",
		Example: "  terrain schema > " + schemaName,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := cmd.OutOrStdout().Write(presets.Schema())
			return err
		},
	}
}
