package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/internal/plan/table"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

const heightmapTemplate = `version: 1
# As it is read: %dx%d samples, %.4g m apart, from %.1f to %.1f m high.
%s
layers:
  - file: %s
    %s
    # nodata: 32767   # a number that means no data, if the file does not say so
    # missing: sea    # what has no data is sea; otherwise it is filled in

# For a map finer than the file, give a cell, and add the detail that the file lacks:
# cell: 1
# steps:
#   - detail: {}
`

// presetNameFor returns the name of the preset that starts from a heightmap.
func presetNameFor(heightmap string) string {
	name, _, _ := strings.Cut(filepath.Base(heightio.Files(heightmap)[0]), ".")
	return cmp.Or(name, "terrain")
}

// heightmapStarter returns the text of a preset, to be saved at path, that reads the heightmaps.
func heightmapStarter(cmd *cobra.Command, heightmaps []string, path string) (string, error) {
	files, err := amend.FileList(filepath.Dir(path), heightmaps)
	if err != nil {
		return "", err
	}
	// The preset's folder may not exist yet, so to measure the files, name them relative to the working folder.
	fromHere, _ := amend.FileList(".", heightmaps) // they have been checked
	p, err := presets.Parse([]byte("layers: [{file: "+fromHere+"}]"), "", cropOf(cmd, table.LayerPath(0))...)
	if err != nil {
		return "", err
	}
	t, err := pipeline.New(cmd.Context(), p, pipeline.Options{Note: newStatus(cmd).note})
	if at, ok := errors.AsType[*presets.Error](err); ok { // drop its line and key, which refer to text the user never saw
		return "", errors.New(at.Message)
	}
	if err != nil {
		return "", err
	}
	heights, err := t.Heights(cmd.Context(), t.Bounds())
	if err != nil {
		return "", err
	}
	settled, scale := t.Preset(), ""
	if settled.Elevation != nil {
		scale = fmt.Sprintf("# The file has no heights in metres, so correct these:\nextent: %g\nelevation: [%g, %g]\n",
			*settled.Extent, settled.Elevation[0], settled.Elevation[1])
	}
	crop := "# crop: [WEST, SOUTH, EAST, NORTH]   # a part of it, in pixels from the top left"
	if place := t.Place(); place != nil {
		crop = "# crop: [WEST, SOUTH, EAST, NORTH]   # a part of " + place.String()
	}
	if box := p.Layers[0].Crop; box != nil {
		crop = fmt.Sprintf("crop: [%.15g, %.15g, %.15g, %.15g]", box[0], box[1], box[2], box[3])
	}
	lo, hi := heights.Range()
	return fmt.Sprintf(heightmapTemplate, settled.Size[0], settled.Size[1], heights.Cell, lo, hi, scale, files, crop), nil
}
