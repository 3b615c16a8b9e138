package web

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestNotesLeadToTheirCause(t *testing.T) {
	path := presetFile(t)
	const holed = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 10\nnodata_value -9\n1 2 -9 4 5 6\n"
	writeFile(t, filepath.Join(filepath.Dir(path), "holed.asc"), holed)
	server := serve(t, path)
	const land = "size: 17\nextent: 400\nelevation: [10, 12]\n"
	for _, c := range []struct{ text, cause string }{
		{land + "features: [{river: {through: [[0, 99], [200, 99]]}}]", "features.0.river"},
		{land + `features: [{pad: {name: a, center: [60, 60]}},
			{pad: {name: a b, center: [300, 300], height: -5}}]`, "features.1.pad"},
		{land + `features: [{pad: {name: yard, center: [200, 200]}},
			{lake: {name: mere, center: [240, 200]}}]`, "features.1.lake"},
		{land + "features: [{stamp: {file: holed.asc, center: [99, 99]}}]", "features.0.stamp"},
		{land + "layers: [{scale: 400}, {scale: 2}]", "layers.1"},
		{land + "steps: [blur, island]", "steps.1.island"},
		{land + "steps: [blur, {blur: {mask: {file: holed.asc}}}]", "steps.1.blur.mask"},
		{"size: 17\nextent: 400\nelevation: [0, 4000]\nsteps: [blur]", "elevation"},
	} {
		var got struct{ Notes, Causes []string }
		_, body := ask(t, server, "terrain", request{Text: c.text, Side: maxSide})
		unpack(t, body, &got)
		if len(got.Notes) == 0 || !slices.Equal(got.Causes, slices.Repeat([]string{c.cause}, len(got.Notes))) {
			t.Errorf("%s\nhas the notes %q with the causes %q, want %q", c.text, got.Notes, got.Causes, c.cause)
		}
	}
}
