package web

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image/png"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

const level = `size: 33
extent: 200
elevation: [10, 30]
layers:
  - {noise: perlin, scale: 200, octaves: 2}
features:
  - pad: {name: yard, center: [100, 60], radius: 20, height: 21}
scatter:
  - {name: pine, spacing: 12}
preview: {size: [24, 16], antialias: 1}
`

// unpack reads the header of a binary reply, and returns the rest as floats.
func unpack(t *testing.T, body string, header any) []float32 {
	t.Helper()
	end := 4 + int(binary.LittleEndian.Uint32([]byte(body)))
	if end > len(body) {
		t.Fatal(body)
	}
	fixture.OK(t, json.Unmarshal([]byte(body[4:end]), header))
	values := make([]float32, (len(body)-end)/4)
	fixture.Must(binary.Decode([]byte(body[end:]), binary.LittleEndian, values))
	return values
}

func TestAWalkerGetsFineGroundAndItsTrees(t *testing.T) {
	server, at := serve(t, "hills"), plane.Point{100, 60}
	_, body := ask(t, server, "surroundings", request{Text: level, Side: maxSide, At: at})
	var header struct {
		Rings  []ring
		Stands []stand
	}
	values := unpack(t, body, &header)
	for _, r := range header.Rings {
		x, y := int((at[0]-r.Corner[0])/r.Cells[0]), int((at[1]-r.Corner[1])/r.Cells[1])
		if z := values[y*r.Width+x]; math.Abs(float64(z)-21) > 0.01 {
			t.Errorf("the pad is %g m high in %+v", z, r)
		}
		values = values[2*r.Width*r.Height:]
	}
	if finest := header.Rings[len(header.Rings)-1]; finest.Cells[0] > finestCell {
		t.Errorf("the finest ring is %+v", finest)
	}
	if pines := header.Stands[0]; pines.Form != "conifer" || pines.Count < 20 || len(values) < 5*pines.Count {
		t.Fatalf("%+v in %d values", pines, len(values))
	}
	for tree := range slices.Chunk(values[:5*header.Stands[0].Count], 5) {
		if math.Hypot(float64(tree[0])-at[0], float64(tree[1])-at[1]) < 20 || tree[2] < 9 || tree[2] > 31 {
			t.Errorf("a tree stands at %v", tree)
		}
	}
	status, body := ask(t, server, "surroundings", request{Text: level, At: plane.Point{1e300, 0}})
	if status != 422 || !strings.Contains(body, "off the map") {
		t.Errorf("status %d: %.100s", status, body)
	}
}

func TestAWalkerGetsTheDeckOfABridge(t *testing.T) {
	const crossing = `{size: 33, extent: 200, elevation: [10, 12], features: [
		{river: {through: [[0, 100], [200, 100]], wander: 0}}, {road: {through: [[100, 40], [100, 160]], width: 4}}]}`
	_, body := ask(t, serve(t, "hills"), "surroundings", request{Text: crossing, Side: maxSide, At: plane.Point{9, 9}})
	var header struct {
		Rings  []ring
		Stands []stand
	}
	values, planks := unpack(t, body, &header), header.Stands[0]
	if planks.Form != "plank" || planks.Count < 16 { // two a metre, over a river of 8 m
		t.Fatalf("got %+v", planks)
	}
	for _, r := range header.Rings {
		values = values[2*r.Width*r.Height:]
	}
	for plank := range slices.Chunk(values[:5*planks.Count], 5) {
		if math.Abs(float64(plank[1])-100) > 20 || math.Abs(float64(plank[3])) < 135 || plank[4] != 4 {
			t.Errorf("want a plank of 4 m near the river and facing south, got %v", plank)
		}
	}
}

func TestWhatTheServerKeepsChangesNoView(t *testing.T) {
	warm, text := serve(t, "hills"), level
	for _, change := range [][2]string{
		{"", ""}, {"preview.sun.azimuth", "90"}, {"mesh.exaggeration", "2"}, {"scatter.0.spacing", "20"},
		{"features.0.pad.center", "[90, 90]"}, {"sea_level", "18"}, {"palette", "gray"},
	} {
		if change[0] != "" {
			text = edited(t, text, change[0], change[1])
		}
		cold := serve(t, "hills")
		for _, route := range []string{"terrain", "picture"} {
			r := request{Text: text, Side: maxSide, Kind: "preview"}
			status, got := ask(t, warm, route, r)
			if _, want := ask(t, cold, route, r); status != 200 || got != want {
				t.Errorf("after %v, the %s has status %d, or differs from a new server's", change, route, status)
			}
		}
	}
}

func edited(t *testing.T, text, path, value string) string {
	t.Helper()
	var reply struct{ Text string }
	status, body := ask(t, serve(t, "hills"), "edit", request{Text: text, Action: "set", Path: path, Value: value})
	if status != 200 || json.Unmarshal([]byte(body), &reply) != nil {
		t.Fatalf("%s: %s", path, body)
	}
	return reply.Text
}

func TestAnEditChangesOnlyItsOwnLine(t *testing.T) {
	files := fixture.Must(filepath.Glob("../../presets/testdata/later-keys/*.yaml"))
	for _, input := range append(files, "valley") {
		text := sourceOf(input)
		p := fixture.Must(presets.Parse([]byte(text), ""))
		edits := map[string]string{"seed": "77"}
		for i, l := range p.Layers {
			if l.Path != nil {
				edits[fmt.Sprintf("layers.%d.path.1", i)] = "[77, 77]"
			} else if l.File != "" {
				edits[fmt.Sprintf("layers.%d.weight", i)] = "0.77"
			}
		}
		for i, f := range p.Features {
			if f.Road != nil || f.River != nil {
				edits[fmt.Sprintf("features.%d.%s.through.0", i, f.Kind())] = "[77, 77]"
			}
		}
		old := strings.Split(text, "\n")
		for path, value := range edits {
			lines := strings.Split(edited(t, text, path, value), "\n")
			added := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(old, line) })
			if len(added) != 1 || !strings.Contains(added[0], value) || len(lines) < len(old) {
				t.Errorf("%s: setting %s wrote %q", input, path, added)
			}
		}
	}
}

func TestASecondLayerJoinsTheDefaultOne(t *testing.T) {
	const want = "seed: 2\nlayers:\n  - noise: perlin\n  - shape: radial\n"
	if got := edited(t, "seed: 2\n", "layers.1", "{shape: radial}"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPresetTakesAPaletteThatLacksItsScattersSurface(t *testing.T) {
	for surface, want := range map[string]int{"forest": 200, "forrest": 422} {
		text := "{size: 9, palette: desert, scatter: [{name: oak, surface: " + surface + "}]}"
		if status, body := ask(t, serve(t, "moon"), "terrain", request{Text: text}); status != want {
			t.Errorf("%s: status %d: %.100q", surface, status, body)
		}
	}
}

func TestThumbnailsTellSeedsApart(t *testing.T) {
	server, seen := serve(t, "hills"), map[string]bool{}
	for _, seed := range []string{"seed=1", "seed=2"} {
		_, body := ask(t, server, "thumbnail", request{Text: level + "surfaces: [{feature: yard}]", Set: []string{seed}})
		if size, err := png.DecodeConfig(strings.NewReader(body)); err != nil || size.Width != 320 || seen[body] {
			t.Errorf("%s: %+v, %v: %.80q", seed, size, err, body)
		}
		seen[body] = true
	}
}

func sourceOf(input string) string {
	text, _, err := presets.Source(input)
	return string(fixture.Must(text, err))
}
