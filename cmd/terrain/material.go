package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/base/atomicfile"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func newMaterial() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "material [NAME -o DIR]",
		Short: "Write a tileable ground texture, or list them all",
		Long: `Material writes the colour, normal, height and roughness pictures of a built-in
material. They tile, and their normals have the OpenGL convention. With no name,
it lists the materials and the metres that one tile covers.`,
		Example:   "  terrain material\n  terrain material gravel -o textures --size 2048 --seed 7",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: material.Names(),
	}
	dir := cmd.Flags().StringP("output", "o", "", "the `folder` to write to")
	size := cmd.Flags().Int("size", 1024, fmt.Sprintf("`pixels` a side, from %d to %d", material.MinSize, material.MaxSize))
	seedText := cmd.Flags().String("seed", "1", "pick another of the same kind: any whole `number`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			if slices.ContainsFunc([]string{"output", "size", "seed"}, cmd.Flags().Changed) {
				return usagef("name a material: %s", list(material.Names()))
			}
			return listMaterials(cmd.OutOrStdout())
		}
		info, err := material.Describe(strings.ToLower(args[0]))
		if err != nil {
			return usageError{err}
		}
		if *dir == "" {
			return usagef("give the folder to write to with -o")
		}
		if err := material.CheckSize(*size); err != nil {
			return usagef("--size: %w", err)
		}
		seed, err := presets.ParseSeed(*seedText)
		if err != nil {
			return usagef("--seed: %w", err)
		}
		set, err := material.Make(cmd.Context(), info.Name, *size, uint64(seed))
		if err != nil {
			return err
		}
		files, err := writeMaterial(cmd.Context(), set, *dir)
		if err != nil {
			return err
		}
		// Each keeps a line of its own, which gives its scale.
		return printFiles(cmd.OutOrStdout(), *dir, files, choices.Names(files, func(f pipeline.File) string { return f.Name })...)
	}
	return cmd
}

func listMaterials(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, name := range material.Names() {
		info, err := material.Describe(name)
		if err != nil {
			return err
		}
		fmt.Fprintf(table, "%s\t%g m\t%s\n", name, info.Tile, info.About)
	}
	return table.Flush()
}

// writeMaterial makes all four files appear, or none.
func writeMaterial(ctx context.Context, set *material.Set, dir string) ([]pipeline.File, error) {
	var batch atomicfile.Batch
	defer batch.Discard()
	var files []pipeline.File
	for _, f := range set.Files() {
		size, err := batch.Write(ctx, filepath.Join(dir, f.Name), f.Write)
		if err != nil {
			return nil, err
		}
		files = append(files, pipeline.File{Name: f.Name, Bytes: size, About: f.About})
	}
	if err := batch.Commit(); err != nil {
		return nil, err
	}
	_ = atomicfile.RemoveStale(dir, func(name string) bool { // what a killed run left is only litter
		return slices.ContainsFunc(files, func(f pipeline.File) bool { return f.Name == name })
	})
	return files, nil
}
