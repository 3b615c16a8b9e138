package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func newCheck() *cobra.Command {
	return &cobra.Command{
		Use:   "check FILE...",
		Short: "Check presets and the files they import, without building",
		Example: `  terrain check my.yaml
  terrain check levels/*.yaml`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var faults []error
			for _, name := range args {
				p, err := presets.Load(name)
				if err == nil {
					err = pipeline.Check(cmd.Context(), p, pipeline.Options{Note: newStatus(cmd).note})
				}
				if err == nil {
					_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s: ok\n", name)
				}
				faults = append(faults, err)
			}
			return errors.Join(faults...)
		},
	}
}
