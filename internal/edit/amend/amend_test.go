package amend

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/presets"
)

func TestTextAndPresetChangeAlike(t *testing.T) {
	for _, name := range presets.Names() {
		source, _, _ := presets.Source(name)
		for _, c := range []Changes{
			{Resize: new(500.0)},
			{Resize: new(30000.0), Overrides: []string{"cell=10", "sea_level=20"}},
			{Overrides: []string{"cell=10"}},
			{Overrides: []string{"cell=10", "size=65"}},
		} {
			text := fixture.Must(c.Write(t.Context(), string(source), name))
			got := fixture.Must(json.Marshal(fixture.Must(presets.Parse([]byte(text), name))))
			want := fixture.Must(json.Marshal(fixture.Must(c.Load(t.Context(), name))))
			if string(got) != string(want) {
				t.Errorf("%s with %v:\n got %s\nwant %s", name, c.Overrides, got, want)
			}
			if strings.Count(text, "# ") < strings.Count(string(source), "# ")-1 { // a key that is removed takes its comment along
				t.Errorf("%s with %v has lost comments:\n%s", name, c.Overrides, text)
			}
		}
	}
}

func TestWriteSpellsOutOnlyWhatChanges(t *testing.T) {
	const (
		before = "# Sand\nextent: 1000     # wide\nsize: 65\n\nsteps:\n  - dunes\n  - blur: {radius: 0}\n"
		after  = "# Sand\nextent: 100      # wide\nsize: 65\n\nsteps:\n  - dunes: {height: 4, spacing: 40}\n" +
			"  - blur: {radius: 0}\nlayers: [{scale: 400}]\n"
	)
	if got := fixture.Must(Changes{Resize: new(100.0)}.Write(t.Context(), before, "p.yaml")); got != after {
		t.Errorf("got\n%s\nwant\n%s", got, after)
	}
}

func TestAKeyThatGivesWayLeavesTheText(t *testing.T) {
	for _, c := range []struct{ before, override, after string }{
		{"size: 65\nextent: 640\n", "cell=5", "extent: 640\ncell: 5\n"},
		{"size: 65x33\nextent: 640\n", "cell=5", "size: [129, 65]\nextent: 640\ncell: 5\n"},
		{"cell: 5\nextent: 640\n", "size=9", "extent: 640\nsize: 9\n"},
		{"size: 65\nextent: 640\n", "cell=wide", "size: 65\nextent: 640\ncell: wide\n"},
	} {
		if got := fixture.Must(Override(c.before, c.override)); got != c.after {
			t.Errorf("%q with %s: got %q, want %q", c.before, c.override, got, c.after)
		}
	}
}
