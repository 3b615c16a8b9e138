package yamledit

import (
	"strings"
	"testing"
)

const original = `# heading
é: {ü: 1, b: "x, y"}  # wide letters
seed: 1       # kept

layers:       # list
  - noise: perlin
    scale: 5  # fine
  - {noise: value}
steps: [erode, blur]
none: []  # yet
empty:
`

func TestEditsChangeOnlyWhatTheyMust(t *testing.T) {
	for _, c := range []struct{ edit, old, new string }{
		{"set seed 12345", "seed: 1    ", "seed: 12345"},
		{"set é.b 2", `b: "x, y"`, "b: 2"},
		{"set é.c.d 2", `y"}`, `y", c: {d: 2}}`},
		{"set layers.0.octaves 4", "# fine\n", "# fine\n    octaves: 4\n"},
		{"set layers.1.warp {}", "value}", "value, warp: {}}"},
		{"set layers.2 {shape: radial}", "value}\n", "value}\n  - shape: radial\n"},
		{"set steps.0.erode.strength 1", "[erode", "[{erode: {strength: 1}}"},
		{"set empty.0 7", "empty:", "empty: [7]"},
		{"set empty.0 {pad: {radius: 7}}", "empty:", "empty:\n  - pad: {radius: 7}"},
		{"set none.0 {a: 1, b: 2}", "[]  # yet", "    # yet\n  - {a: 1, b: 2}"},
		{"set scatter.0 {name: oak}", "empty:\n", "empty:\nscatter:\n  - name: oak\n"},
		{"set mesh.base 3", "empty:\n", "empty:\nmesh: {base: 3}\n"},
		{"insert layers.0 {a: 1, b: 2}", "# list\n", "# list\n  - {a: 1, b: 2}\n"},
		{"insert layers.1 {shape: radial}", "# fine\n", "# fine\n  - shape: radial\n"},
		{"insert layers.2 7", "value}\n", "value}\n  - 7\n"},
		{"insert steps.0 {coast: {}}", "[erode", "[{coast: {}}, erode"},
		{"insert steps.1 coast", "blur]", "coast, blur]"},
		{"insert scatter.0 {name: oak}", "empty:\n", "empty:\nscatter:\n  - name: oak\n"},
		{"remove seed", "seed: 1       # kept\n", ""},
		{"remove layers.0.noise", "noise: perlin\n    ", ""},
		{"remove layers.0", "  - noise: perlin\n    scale: 5  # fine\n", ""},
		{"remove layers.1.noise", "{noise: value}", "{}"},
		{"remove steps.0", "erode, ", ""},
		{"remove steps.1", ", blur", ""},
		{"remove nothing.here", "", ""},
		{"raise steps.1", "erode, blur", "blur, erode"},
		{"raise layers.1", "  - noise: perlin\n    scale: 5  # fine\n  - {noise: value}", "  - {noise: value}\n  - noise: perlin\n    scale: 5  # fine"},
	} {
		words := append(strings.SplitN(c.edit, " ", 3), "")
		got, err := map[string]func(string, string) (string, error){
			"set":    func(text, path string) (string, error) { return Set(text, path, words[2]) },
			"insert": func(text, path string) (string, error) { return Insert(text, path, words[2]) },
			"remove": Remove, "raise": Raise,
		}[words[0]](original, words[1])
		if want := strings.Replace(original, c.old, c.new, 1); got != want {
			t.Errorf("%s: %v\n%s", c.edit, err, got)
		}
	}
}

func TestEditsThatWouldChangeMoreAreRefused(t *testing.T) {
	for _, text := range []string{"a: &x {b: 1}\nc: *x", "a:\n  b: |\n    two\n    lines\n", "a: [broken"} {
		if got, err := Set(text, "a.b", "2"); err == nil {
			t.Errorf("%q became %q", text, got)
		}
	}
}

func TestQuote(t *testing.T) {
	for text, want := range map[string]string{"0.1%": "0.1%", "[1, 2]": "[1, 2]", "#fff": `"#fff"`, "a: b": `"a: b"`, "": `""`} {
		if got := Quote(text); got != want {
			t.Errorf("%q became %s, want %s", text, got, want)
		}
	}
}

func FuzzEdits(f *testing.F) {
	f.Add(original, "layers.0.scale", "[1]")
	f.Fuzz(func(_ *testing.T, text, path, value string) {
		// Each edit checks its own result, so this only checks that none panics.
		_, _ = Set(text, path, value)
		_, _ = Insert(text, path, value)
		_, _ = Remove(text, path)
		_, _ = Raise(text, path)
	})
}

func TestYAML12AndJSONAreEditedInPlace(t *testing.T) {
	const text = "%YAML 1.2\n---\n" + `a: {"b": "x\/y\ud83c\udf0b", c: p\/q, d: 1} # \/` + "\n"
	for _, c := range []struct{ path, value, old, new string }{
		{"a.b", `"\/"`, `"x\/y\ud83c\udf0b"`, `"\/"`},
		{"a.c", "2", `p\/q`, "2"},
		{"a.d", "2", "d: 1", "d: 2"},
		{"e", "2", "# \\/\n", "# \\/\ne: 2\n"},
	} {
		got, err := Set(text, c.path, c.value)
		want := strings.Replace(text, c.old, c.new, 1)
		if got != want {
			t.Errorf("%s: %v\n%s", c.path, err, got)
		}
	}
}
