package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/base/version"
)

func newVersion() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  terrain version",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "terrain", version.String())
			return err
		},
	}
}
