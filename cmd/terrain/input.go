package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// input holds the flags of a command that takes INPUT.
type input struct {
	cmd        *cobra.Command
	sets       []string
	shorthands []shorthand
}

// A shorthand is a flag that stands for a preset's key.
type shorthand struct{ flag, key string }

// takesInput gives cmd its argument, and the flags that go with it.
func takesInput(cmd *cobra.Command) *input {
	in := &input{cmd: cmd}
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 || len(args) > 1 && !amend.IsHeightmap(args[0]) {
			return fmt.Errorf("found %d arguments, want one INPUT: a built-in preset, a YAML file, "+
				"or heightmaps to join", len(args))
		}
		return nil
	}
	cmd.ValidArgsFunction = completeInput
	cmd.Flags().SortFlags = false
	in.value("seed", "seed", "pick another terrain of the same kind: any whole `number`")
	in.value("size", "size", "samples a side, as `N|WxH`")
	in.value("extent", "extent", "the `metres` from west to east")
	in.value("cell", "cell", "the `metres` between samples: with --size it gives the extent, and without, the size")
	in.value("elevation", "elevation", "the lowest and the highest point in metres, as `[LOW,HIGH]`")
	in.value("height-range", "height_range", "the metres of black and white in 16-bit heights, as `[LOW,HIGH]`")
	cropFlag(cmd)
	resizeFlag(cmd)
	cmd.MarkFlagsMutuallyExclusive("extent", "resize")
	cmd.Flags().StringArrayVar(&in.sets, "set", nil, "change any key of the preset, as `path.to.key=value`; repeatable")
	return in
}

// inputOrDefault returns the first argument of a command whose INPUT is optional.
func inputOrDefault(args []string) string {
	if len(args) == 0 {
		return "alpine"
	}
	return args[0]
}

func cropFlag(cmd *cobra.Command) {
	cmd.Flags().String("crop", "", "read a part of a heightmap: `[WEST,SOUTH,EAST,NORTH]` in its own coordinates")
	completeFlag(cmd, "crop", nil)
}

// cropOf returns the override that applies --crop to the layer at that key path, or nil without the flag.
func cropOf(cmd *cobra.Command, layer string) []string {
	flag := cmd.Flags().Lookup("crop")
	if !flag.Changed {
		return nil
	}
	return []string{layer + ".crop=[" + strings.Trim(flag.Value.String(), "[] ") + "]"}
}

func resizeFlag(cmd *cobra.Command) {
	cmd.Flags().String("resize", "", "scale the whole design, heights and all, to this extent in `metres`")
	completeFlag(cmd, "resize", nil)
}

// resizeOf returns the value of --resize, or nil if it was not given.
func resizeOf(cmd *cobra.Command) (*float64, error) {
	flag := cmd.Flags().Lookup("resize")
	if !flag.Changed {
		return nil, nil
	}
	extent, err := strconv.ParseFloat(flag.Value.String(), 64)
	if err != nil {
		return nil, usagef("--resize: found %q, want the new extent in metres, such as 2000", flag.Value)
	}
	return &extent, nil
}

func completeInput(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 && amend.IsHeightmap(args[0]) {
		return nil, cobra.ShellCompDirectiveDefault
	} else if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	// Where no preset matches, the shell offers files.
	return slices.DeleteFunc(presets.Names(), func(name string) bool { return !strings.HasPrefix(name, typed) }), cobra.ShellCompDirectiveDefault
}

// value adds a shorthand that takes a value, which completion offers from choices.
func (in *input) value(flag, key, usage string, choices ...string) {
	in.cmd.Flags().String(flag, "", usage)
	in.shorthands = append(in.shorthands, shorthand{flag, key})
	completeFlag(in.cmd, flag, choices)
}

// toggle adds a shorthand that switches a key on.
func (in *input) toggle(flag, key, usage string) {
	in.cmd.Flags().Bool(flag, false, usage)
	in.shorthands = append(in.shorthands, shorthand{flag, key})
}

// overrides returns what the flags change in the preset.
func (in *input) overrides() []string {
	overrides := slices.Clone(in.sets)
	for _, s := range in.shorthands {
		if flag := in.cmd.Flags().Lookup(s.flag); flag.Changed {
			overrides = append(overrides, s.key+"="+flag.Value.String())
		}
	}
	return overrides
}

// changes returns all that the flags, and any arguments after the first, change in the preset.
func (in *input) changes() (amend.Changes, error) {
	resize, err := resizeOf(in.cmd)
	if err != nil {
		return amend.Changes{}, err
	}
	joined, err := in.joined()
	if err != nil {
		return amend.Changes{}, err
	}
	overrides := slices.Concat(joined, in.overrides())
	cropped, err := in.cropped(overrides)
	return amend.Changes{Resize: resize, Overrides: append(overrides, cropped...)}, err
}

// joined returns the override that makes one layer of several heightmap arguments, or nil for a single argument.
func (in *input) joined() ([]string, error) {
	args := in.cmd.Flags().Args()
	if len(args) < 2 {
		return nil, nil
	}
	_, first, _ := presets.Source(args[0]) // FileList reports a failure
	files, err := amend.FileList(filepath.Dir(first), args)
	return []string{table.LayerPath(0) + ".file=" + files}, err
}

// cropped returns the override by which --crop cuts the first layer that is a file.
func (in *input) cropped(earlier []string) ([]string, error) {
	if !in.cmd.Flags().Changed("crop") {
		return nil, nil
	}
	p, err := presets.Load(in.cmd.Flags().Arg(0), earlier...)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(p.Layers, func(l presets.Layer) bool { return l.File != "" })
	if i < 0 {
		return nil, usagef("--crop cuts a part out of a file, and %s imports none; "+
			"origin and extent cut one out of noise", p.Name)
	}
	return cropOf(in.cmd, table.LayerPath(i)), nil
}

// load reads INPUT, as the flags change it.
func (in *input) load(ctx context.Context, name string) (*presets.Preset, error) {
	changes, err := in.changes()
	if err != nil {
		return nil, err
	}
	return changes.Load(ctx, name)
}

// given reports whether a key comes from the command line.
func (in *input) given(key string) bool {
	return slices.ContainsFunc(in.overrides(), func(o string) bool { return strings.HasPrefix(o, key+"=") })
}

// optionalIf lets INPUT be left out when the condition holds.
func (in *input) optionalIf(condition func() bool) {
	required := in.cmd.Args
	in.cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 && condition() {
			return nil
		}
		return required(cmd, args)
	}
}

// run sets the command's action: to load INPUT and call do. The preset is nil if an optional INPUT was left out.
func (in *input) run(do func(p *presets.Preset, status *status) error) {
	in.cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		var p *presets.Preset
		if len(args) > 0 {
			p, err = in.load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
		}
		status := newStatus(cmd)
		defer status.clear()
		return do(p, status)
	}
}

// writes is like run for a command that writes one file, named by --output, and any that go with it.
func (in *input) writes(usage string, write func(t *pipeline.Terrain, path string) ([]pipeline.File, error)) {
	path := outputFlag(in.cmd, usage)
	in.run(func(p *presets.Preset, status *status) error {
		t, err := pipeline.New(in.cmd.Context(), p, status.options())
		if err != nil {
			return err
		}
		files, err := write(t, *path)
		return status.wroteBeside(*path, files, err)
	})
}

func outputFlag(cmd *cobra.Command, usage string) *string {
	path := cmd.Flags().StringP("output", "o", "", usage)
	_ = cmd.MarkFlagRequired("output") // the flag exists
	return path
}

func completeFlag(cmd *cobra.Command, flag string, choices []string) {
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

// choose returns the choice that a flag names, in any letter case.
func choose[S ~string](flag, value string, allowed []S) (S, error) {
	if choice := S(strings.ToLower(value)); slices.Contains(allowed, choice) {
		return choice, nil
	}
	return "", usagef("--%s: found %q; %s", flag, value, choices.Suggest(value, allowed))
}

func list[S ~string](values []S) string { return strings.Join(choices.Strings(values), ", ") }
