package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/amend"
	"github.com/terrain/terrain/internal/atomicfile"
	"github.com/terrain/terrain/internal/suggest"
	"github.com/terrain/terrain/presets"
)

func newInit() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init [PRESET]",
		Short: "Write a commented preset to start from",
		Long: `Init copies a built-in preset, alpine by default, to a new file. Beside it goes a
JSON Schema, from which editors with YAML support complete and check keys.
With --resize it writes the scaled numbers.`,
		Example: `  terrain init
  terrain init island -o my-island.yaml
  terrain init hills --resize 2000`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(presets.Names(), cobra.ShellCompDirectiveNoFileComp),
	}
	output := cmd.Flags().StringP("output", "o", "", "the `file` to write (default PRESET.yaml)")
	resizeFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name := append(args, "alpine")[0]
		if !slices.Contains(presets.Names(), name) {
			return fmt.Errorf("%s is not a built-in preset; %s", name, suggest.Instead(name, presets.Names()))
		}
		path := cmp.Or(*output, name+".yaml")
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s exists already; choose another name with -o", path)
		}
		text, err := starter(cmd, name)
		if err != nil {
			return err
		}
		if err := writeStarter(cmd.Context(), path, text); err != nil {
			return err
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s, and %s for your editor. Next: terrain serve %s\n", path, schemaName, path)
		return err
	}
	return cmd
}

// starter returns the text of a built-in preset, resized if cmd says so.
func starter(cmd *cobra.Command, name string) ([]byte, error) {
	resize, err := resizeOf(cmd)
	if err != nil {
		return nil, err
	}
	source, _, err := presets.Source(name)
	if err != nil {
		return nil, err
	}
	text, err := amend.Changes{Resize: resize}.Write(cmd.Context(), string(source), name)
	return []byte(text), err
}

const schemaName = "terrain.schema.json"

// writeStarter writes a preset, and beside it the schema that its first line
// points editors to.
func writeStarter(ctx context.Context, path string, text []byte) error {
	var batch atomicfile.Batch
	defer batch.Discard()
	for name, data := range map[string][]byte{
		path: slices.Concat([]byte("# yaml-language-server: $schema="+schemaName+"\n"), text),
		filepath.Join(filepath.Dir(path), schemaName): presets.Schema(),
	} {
		if _, err := batch.WriteBytes(ctx, name, data); err != nil {
			return err
		}
	}
	return batch.Commit()
}
