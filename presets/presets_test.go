package presets

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/terrain/terrain/internal/base/fixture"
)

func resolved(t *testing.T, text string, overrides ...string) string {
	t.Helper()
	p, err := Parse([]byte(text), "p.yaml", overrides...)
	fixture.OK(t, err)
	return string(fixture.Must(p.MarshalJSON()))
}

func TestEveryWayOfSavingMeansTheSame(t *testing.T) {
	const text = "description: Höhe in °\nextent: 12000\ntileable: true\nlayers:\n  - noise: perlin\n    persistence: 0.5\nsteps:\n  - erode: {}\n"
	encoded := func(e encoding.Encoding) string { return fixture.Must(e.NewEncoder().String(text)) }
	for name, variant := range map[string]string{
		"BOM":          "\ufeff" + text,
		"UTF-16 LE":    encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 BE":    encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"bare UTF-16":  encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252": encoded(charmap.Windows1252),
		"CRLF":         strings.ReplaceAll(text, "\n", "\r\n"),
		"capitals":     strings.NewReplacer("perlin", "Perlin", "true", "TRUE").Replace(text),
		"short forms":  strings.NewReplacer("erode: {}", "erode", "12000", "1.2e4", "0.5", `".5"`, "true", "yes").Replace(text),
		"merges":       strings.Replace(text, "- noise: perlin", "- <<: &base {noise: perlin, persistence: 0.1}", 1),
		"markers":      "---\n" + text + "---\n",
	} {
		if got, want := resolved(t, variant), resolved(t, text); got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestFaultsNameTheirLineKeyAndCause(t *testing.T) {
	bomb := "a: &a [1,1,1,1,1,1,1,1,1,1]\n"
	for c := 'b'; c < 'k'; c++ {
		bomb += fmt.Sprintf("%c: &%c [%s]\n", c, c, strings.Repeat(fmt.Sprintf("*%c,", c-1), 10))
	}
	for text, want := range map[string]string{
		"layers:\n  - octavs: 4":                                  "p.yaml:2: layers.0.octavs: unknown key; did you mean `octaves`?",
		"layers:\n  - noise: perlun":                              "p.yaml:2: layers.0.noise: found \"perlun\"; did you mean `perlin`?",
		"layers: [{octaves: 33}]":                                 "found \"33\", want a whole number from 1 to 32",
		"seed: 1\nextent: .nan":                                   "p.yaml:2: extent: found",
		"seed: 18446744073709551616":                              "fits in 64 bits",
		"palette:\n  stops:\n    - color: #1b3a5c":                "p.yaml:3: palette.stops.0.color: an unquoted # starts a comment",
		"palette: {stops: [{color: #1b3a5c}]}":                    "p.yaml:1: an unquoted #",
		"layers:\n\t- noise: perlin":                              "p.yaml:2: the line is indented with a tab",
		"layers:\n  - persistence: 0,5":                           "p.yaml:2: layers.0.persistence: found \"0,5\", with a decimal comma",
		"layers: [{persistence: 0,5}]":                            "decimal comma",
		"elevation: [0,5, 100]":                                   "decimal comma",
		"mesh:\n  max_error: 0,1%":                                "decimal comma",
		"seed: 1\nsize: 9\nseed: 2":                               "p.yaml:3: seed: repeated key; it is already set on line 1",
		"elevation: [9, 1]":                                       "the lower value first",
		"version: 2\nnovelty: 1":                                  "upgrade terrain",
		"steps:\n  - erode:\n    strength: 1":                     "p.yaml:3: steps.0: found `strength` beside `erode`",
		"layers: [{noise: value, file: a.png}]":                   "one source",
		"layers: [{file: a.png, octaves: 3}]":                     "applies to a noise layer",
		"layers: [{mask: {slope: [0, 9]}}]":                       "only the mask of a step",
		"layers: [{scale: 5, bands: [{scale: 1}]}]":               "no effect beside `bands`",
		"steps: [{curve: {points: [[1, 0], [0, 1]]}}]":            "from left to right",
		"steps: [erode, erode, thermal, erode, thermal]":          "steps.4: a preset may have 4",
		"```yaml\nseed: 1\n```":                                   "p.yaml:1: found a Markdown code fence",
		"palette: ｇｒａｙ":                                           "wide, accented or invisible",
		"palette: alpin":                                          "did you mean `alpine`?",
		"seed:7":                                                  "a space after the colon",
		"":                                                        "empty",
		"seed: 1\n---\nseed: 2":                                   "second YAML document",
		"a: " + strings.Repeat("[", 40) + strings.Repeat("]", 40): "more than 32 levels",
		"layers: &l [{mask: *l}]":                                 "p.yaml:1",
		strings.Repeat("#", 1<<20+1):                              "1 MiB",
		bomb:                                                      "aliases are expanded",
	} {
		_, err := Parse([]byte(text), "p.yaml")
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestOverrides(t *testing.T) {
	for override, want := range map[string]string{
		"layers.0.octaves=4":         "{layers: [{octaves: 4}], steps: [erode]}",
		"layers.1={noise: value}":    "{layers: [{}, {noise: value}], steps: [erode]}",
		"steps.0.erode.strength=0.1": "steps: [{erode: {strength: 0.1}}]",
		"preview.sun.altitude=9":     "{steps: [erode], preview: {sun: {altitude: 9}}}",
		"size=9x5":                   "{steps: [erode], size: [9, 5]}",
		"texture.background=#abc":    `{steps: [erode], texture: {background: ["#aabbcc"]}}`,
		"steps=[]":                   "steps: []",
	} {
		if got, want := resolved(t, "steps: [erode]", override), resolved(t, want); got != want {
			t.Errorf("%s:\n got %s\nwant %s", override, got, want)
		}
	}
	for override, want := range map[string]string{"seed": "path.to.key=value", "layers.5.scale=1": "index from 0 to 1", "sede=1": "did you mean `seed`", "size=[1": "size"} {
		if _, err := Parse([]byte("seed: 1"), "p.yaml", override); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", override, err, want)
		}
	}
}

func TestBuiltInPresetsSurviveARoundTrip(t *testing.T) {
	for _, name := range append(Names(), everyKey) {
		p := fixture.Must(Load(name, "seed=-1"))
		if text := string(fixture.Must(p.MarshalJSON())); resolved(t, text) != text || p.Description == "" || p.Seed != math.MaxUint64 {
			t.Errorf("%s changes when it is read back, or has no description", name)
		}
	}
}

func TestChangesFromGoAreChecked(t *testing.T) {
	p := fixture.Must(Load("hills"))
	p.Layers[0].Scale = math.NaN()
	if _, err := p.With(); err == nil || !strings.Contains(err.Error(), "layers.0.scale") {
		t.Error(err)
	}
}

func TestWithOverridesAsLoadDoes(t *testing.T) {
	for _, setting := range []string{"layers.0.bands=[{scale: 900}]", "preview.sun.altitude=9", "palette=[\"#000\", \"#fff\"]", "steps.0=erode"} {
		with := fixture.Must(fixture.Must(Parse([]byte("layers: [{}]"), "")).With(setting))
		if got, want := string(fixture.Must(with.MarshalJSON())), resolved(t, "layers: [{}]", setting); got != want {
			t.Errorf("%s: got %s, want %s", setting, got, want)
		}
	}
}

func TestPartsFromGoGetTheirDefaults(t *testing.T) {
	p := fixture.Must(Parse([]byte("seed: 1"), ""))
	p.Layers, p.Steps = append(p.Layers, *Default[Layer]()), []Step{{Erode: Default[Erode]()}}
	if got, want := string(fixture.Must(p.MarshalJSON())), resolved(t, "{layers: [{}, {}], steps: [erode]}"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	p.Palette.Stops = []Stop{{}}
	if _, err := p.With(); err == nil {
		t.Error("a palette with a name and stops was accepted")
	}
}

func TestOddCharactersSurviveJSON(t *testing.T) {
	p, back := fixture.Must(Load("hills")), Preset{}
	p.Description = "a\u00a0b\x7f\ufeff\u0085 \U0001f3d4"
	fixture.OK(t, json.Unmarshal(fixture.Must(json.Marshal(*p)), &back))
	if back.Description != p.Description {
		t.Errorf("%q came back as %q", p.Description, back.Description)
	}
	path := filepath.Join(t.TempDir(), "no\u00a0break.png")
	fixture.OK(t, os.WriteFile(path, nil, 0o666))
	if got := fixture.Must(Load(path)).Layers[0].File; got != filepath.Base(path) {
		t.Errorf("the file became %q", got)
	}
}

func TestInputs(t *testing.T) {
	if _, err := Load("alpin"); err == nil || !strings.Contains(err.Error(), "did you mean `alpine`") {
		t.Error(err)
	}
	path := filepath.Join(t.TempDir(), "my: dem.TIF")
	if os.WriteFile(path, nil, 0o666) != nil {
		path = strings.Replace(path, "my:", "my#", 1) // no colons here
		fixture.OK(t, os.WriteFile(path, nil, 0o666))
	}
	if p := fixture.Must(Load(path)); p.Locate(p.Layers[0].File) != path {
		t.Errorf("a heightmap became %+v", p.Layers)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range append(Names(), everyKey) {
		text, _, _ := Source(name)
		f.Add(text, "layers.0.mask.seed=1")
	}
	f.Fuzz(func(t *testing.T, text []byte, override string) {
		if p, err := Parse(text, "p.yaml", override); err == nil {
			if _, err := p.With(); err != nil {
				t.Errorf("a preset that loads does not load again: %v", err)
			}
		}
	})
}
