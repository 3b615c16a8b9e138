package yamltext

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"
	"pgregory.net/rapid"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestMain(m *testing.M) { fixture.Main(m) }

func joined(pieces ...string) *rapid.Generator[string] {
	return rapid.Map(rapid.SliceOf(rapid.SampledFrom(pieces)), func(s []string) string { return strings.Join(s, "") })
}

func TestStringsMeanWhatTheyDoInJSON(t *testing.T) {
	content := joined(`\\`, `\/`, `/`, `\"`, `\ud83c\udf0b`, `\udbff\udfff`, "\U0010ffff", `ud83c`, `\u005c`, ` #`)
	rapid.Check(t, func(t *rapid.T) {
		text := `{"` + content.Draw(t, "key") + `": "` + content.Draw(t, "value") + `"}`
		var got, want map[string]string
		fixture.OK(t, json.Unmarshal([]byte(text), &want))
		fixture.OK(t, Unmarshal(text, &got))
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestWhatWasValidMeansTheSame(t *testing.T) {
	content := joined(`\`, `\/`, `/`, `"`, `'`, `\ud83c\udf0b`, `\U0010ffff`, "\U0010fffe", ` #`, "\n  ", "\n%YAML 1.2")
	rapid.Check(t, func(t *rapid.T) {
		form := rapid.SampledFrom([]string{`a: x%s`, `a: '%s'`, `a: "%s"`, "a: |\n  %s"}).Draw(t, "form")
		text := fmt.Sprintf(form, content.Draw(t, "content")) + "\n" + `b: ["\U0010ffff", \/]`
		var got, want any
		if yaml.Unmarshal([]byte(text), &want) != nil {
			t.Skip()
		}
		fixture.OK(t, Unmarshal(text, &got))
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
