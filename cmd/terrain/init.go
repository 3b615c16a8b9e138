package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/base/atomicfile"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/presets"
)

func newInit() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init [PRESET | HEIGHTMAP...]",
		Short: "Write a commented preset to start from",
		Long: `Init copies a built-in preset, alpine by default, to a new file, or writes one
that reads heightmaps. Beside it goes a JSON Schema, from which editors with YAML
support complete and check keys. With --resize it writes the scaled numbers.`,
		Example: `  terrain init
  terrain init island -o my-island.yaml
  terrain init hills --resize 2000
  terrain init N46E007.hgt.zip --crop '[7.9,46.5,8,46.6]'`,
		ValidArgsFunction: completeInput,
	}
	output := cmd.Flags().StringP("output", "o", "", "the `file` to write (default PRESET.yaml)")
	resizeFlag(cmd)
	cropFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name := inputOrDefault(args)
		switch {
		case amend.IsHeightmap(name):
			name = presetNameFor(name)
		case !slices.Contains(presets.Names(), name):
			return fmt.Errorf("%s is not a built-in preset or a heightmap; %s",
				name, choices.Suggest(name, presets.Names()))
		case len(args) > 1 || cmd.Flags().Changed("crop"):
			return usagef("%s is a built-in preset, and only heightmaps can be joined or cropped", name)
		default:
			args = nil
		}
		path := cmp.Or(*output, name+".yaml")
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s exists already; choose another name with -o", path)
		}
		text, err := starter(cmd, name, args, path)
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

// starter returns the text of the new preset: one that reads the heightmaps if there are any, or else the built-in
// preset of that name. It applies --resize.
func starter(cmd *cobra.Command, name string, heightmaps []string, path string) ([]byte, error) {
	resize, err := resizeOf(cmd)
	if err != nil {
		return nil, err
	}
	var text string
	if heightmaps != nil {
		text, err = heightmapStarter(cmd, heightmaps, path)
	} else {
		source, _, _ := presets.Source(name) // it is built in
		text = string(source)
	}
	if err == nil {
		text, err = amend.Changes{Resize: resize}.Write(cmd.Context(), text, path)
	}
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
