package presets_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/terrain/terrain/presets"
)

func TestYAML12AndJSONAreRead(t *testing.T) {
	for text, want := range map[string]string{
		"%YAML 1.2\n---\ndescription: a":                                "a",
		"\ufeff# mine\r\n\r\n%YAML  1.2 # new\r\n---\r\ndescription: a": "a",
		"%TAG ! tag:a,2000:\n%YAML 1.2\n---\ndescription: a\n...\n":     "a",
		"description: \"a\n%YAML 1.2\"":                                 "a %YAML 1.2",
		"{\n\t\"description\":\t\"a\\/b\",\n\t\"seed\":1\n}":            "a/b",
		`{"description":"\ud83c\uDF0B \u00e9\/"}`:                       "🌋 é/",
		`description: "a\\/b \\\/ \\ud83c\\udf0b \"\/"`:                 `a\/b \/ \ud83c\udf0b "/`,
		`description: a\/b "\/" \ud83c\udf0b # "\/`:                     `a\/b "\/" \ud83c\udf0b`,
		`description: 'a\/b "\/"'`:                                      `a\/b "\/"`,
		"description: |-\n  \"a\\/b\"":                                  `"a\/b"`,
		"# an odd \" quote\ndescription: &a !!str \"a\\/\n  b\\/\"":     "a/ b/",
		"description: \"\U0010fffd \\U0010FFFC \\udbff\\udffb \\/\"":    "\U0010fffd \U0010fffc \U0010fffb /",
	} {
		p, err := presets.Parse([]byte(text), "a.yaml")
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if p.Description != want {
			t.Errorf("%q: got %q, want %q", text, p.Description, want)
		}
	}
	p, err := presets.Load("hills", `description="a\/b"`)
	if err != nil || p.Description != "a/b" {
		t.Errorf("an override gave %+v, %v", p, err)
	}
}

func TestASeedMayBeWrittenAsAFloat(t *testing.T) {
	// One more than 2^53, which a float64 would lose.
	p, err := presets.Parse([]byte(`{"seed": 9007199254740993.0}`), "a.json")
	if err != nil || p.Seed != 1<<53+1 {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestFaultsInYAML12AndJSONKeepTheirLines(t *testing.T) {
	for _, c := range []struct {
		text    string
		line    int
		message string
	}{
		{"%YAML 1.2\n---\ndescription: \"\\/\\ud83c\\udf0b\"\nsed: 1", 4, "seed"},
		{"seed: 1\ndescription: \"\\ud83c\"", 2, "Unicode"},
		{"# mine\n%YAML 1.2\nseed: 1", 2, "---"},
		{"// mine\n{\"seed\": 1}", 1, "#"},
		{`{"seed": 12.05}`, 1, "whole"},
		{"%YAML 2.0\n---\nseed: 1", 1, "incompatible"},
		{"seed: 1\n...\n%YAML 1.2\n---\nseed: 2", 3, "second"},
	} {
		_, err := presets.Parse([]byte(c.text), "a.yaml")
		e, ok := errors.AsType[*presets.Error](err)
		if !ok || e.Line != c.line || !strings.Contains(e.Message, c.message) {
			t.Errorf("%q: got %v, want %q on line %d", c.text, err, c.message, c.line)
		}
	}
}
