package main

import (
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

func newPalettes() *cobra.Command {
	return &cobra.Command{
		Use:   "palettes [NAME]",
		Short: "List the built-in palettes, or print the surfaces of one",
		Long: `Palettes lists the built-in palettes. Add _r to a name for its ramp in reverse.
With a name, it prints that palette's surfaces as the keys of a preset.`,
		Example:   "  terrain palettes\n  terrain palettes alpine",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: palette.Names(),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return printSurfaces(cmd.OutOrStdout(), strings.ToLower(args[0]))
			}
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
		if s.Feature == "" { // surfaces of roads and pads are alike in every palette, so leave them out
			surfaces = append(surfaces, s.Name)
		}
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

func printSurfaces(w io.Writer, name string) error {
	surfaces, err := cover.BuiltInSurfaces(name)
	if err != nil {
		return err
	}
	text := fmt.Appendf(nil, "palette: %s\nsurfaces:", name)
	if len(surfaces) == 0 {
		text = append(text, " []"...)
	}
	for _, s := range surfaces {
		text = appendSurface(text, s)
	}
	_, err = w.Write(append(text, '\n'))
	return err
}

// appendSurface writes the keys of a built-in surface that do not have their defaults.
func appendSurface(text []byte, s presets.Surface) []byte {
	defaults, indent := reflect.ValueOf(*presets.Default[presets.Surface]()), "\n  - "
	for _, field := range reflect.VisibleFields(defaults.Type()) {
		key, value := field.Tag.Get("key"), reflect.ValueOf(s).FieldByIndex(field.Index)
		if key != "" && !reflect.DeepEqual(value.Interface(), defaults.FieldByIndex(field.Index).Interface()) {
			text = fmt.Appendf(text, "%s%s: %s", indent, key, flowYAML(reflect.Indirect(value).Interface()))
			indent = "\n    "
		}
	}
	return text
}

func flowYAML(value any) string {
	var items []string
	switch v := value.(type) {
	case presets.Span:
		items = []string{strconv.FormatFloat(v[0], 'f', -1, 64), strconv.FormatFloat(v[1], 'f', -1, 64)}
	case presets.Palette:
		items = choices.Names(v.Stops, func(s presets.Stop) string { return strconv.Quote(s.Color.String()) })
	default:
		return fmt.Sprint(v)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (in *input) paletteFlag() {
	choices := choices.WithReversed(palette.Names())
	in.value("palette", "palette", "the `name` of a palette; see 'terrain palettes'", choices...)
}
