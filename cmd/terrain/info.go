package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func newInfo() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "info INPUT",
		Short: "Measure a terrain: size, heights, slopes, water, drainage, roads and earthworks",
		Long: `Info measures a terrain. In real ground under 3% of the land lies in closed
hollows. Concavity (θ in slope ∝ area^−θ), and the share of rivers that run
straight along the grid, depend on the size of the cells.`,
		Example: `  terrain info alpine
  terrain info dem.tif --json`,
	}
	in := takesInput(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print JSON, with shares from 0 to 1")
	in.run(func(p *presets.Preset, status *status) error {
		t, err := pipeline.New(cmd.Context(), p, status.options())
		if err != nil {
			return err
		}
		i, err := t.Info(cmd.Context())
		if err != nil {
			return err
		}
		roads, err := t.Roads(cmd.Context())
		if err != nil {
			return err
		}
		features, err := t.Features(cmd.Context())
		if err != nil {
			return err
		}
		if status.clear(); *asJSON {
			encoder := json.NewEncoder(status.out)
			encoder.SetIndent("", "  ")
			return encoder.Encode(struct {
				pipeline.Info
				Place    [4]float64             `json:"place,omitzero"`
				Roads    []pipeline.RoadInfo    `json:"roads,omitempty"`
				Features []pipeline.FeatureInfo `json:"features,omitempty"`
			}{i, t.Place().Bounds(), roads, features})
		}
		_, err = fmt.Fprintf(status.out, `size      %dx%d samples, %.4g m apart
extent    %.6g x %.6g m
heights   %.1f to %.1f m, mean %.1f m
slopes    median %.1f°, steepest twentieth above %.1f°, at most %.1f°
water     %.1f%% under the sea, %.1f%% under lakes and rivers
drainage  %.1f%% undrained, concavity %.2f, %.1f%% of rivers straight
walkable  %.1f%% of the land is dry and no steeper than 35°
`, i.Size[0], i.Size[1], i.Cell, i.Extent[0], i.Extent[1], i.HeightRange[0], i.HeightRange[1], i.MeanHeight,
			i.MedianSlope, i.SteepSlope, i.MaxSlope, 100*i.Sea, 100*i.FreshWater,
			100*i.Undrained, i.Concavity, 100*i.Straight, 100*i.Walkable)
		if place := t.Place(); err == nil && place != nil {
			_, err = fmt.Fprintf(status.out, "place     %s\n", place)
		}
		printFeatures(status.out, features, roads)
		return err
	})
	return cmd
}

// printFeatures prints a line for each road, and one for each feature's earthworks. A feature without
// a name goes by its path in the preset, as it does in notes.
func printFeatures(w io.Writer, features []pipeline.FeatureInfo, roads []pipeline.RoadInfo) {
	label := func(i int) string { return cmp.Or(features[i].Name, table.FeaturePath(i, features[i].Kind)) }
	for i, f := range features {
		if f.Kind == "road" {
			fmt.Fprintf(w, "road      %s: %.0f m long, at most %.1f%%, bridges: %d\n",
				label(i), roads[0].Length, roads[0].SteepestGrade, roads[0].Bridges)
			roads = roads[1:]
		}
	}
	for i, f := range features {
		fmt.Fprintf(w, "earth     %s: cut %.0f m³, up to %.1f m deep; fill %.0f m³, up to %.1f m high\n",
			label(i), f.CutVolume, f.CutDepth, f.FillVolume, f.FillDepth)
	}
}
