package godot

import (
	"bytes"
	"image"
	"io"
	"os"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// The frozen file has every kind of value. The interop test checks that Godot reads them all from it.
func TestAResourceKeepsItsFormat(t *testing.T) {
	var got bytes.Buffer
	fixture.OK(t, writeResource(&got, dict{
		"bool": true, "int": -7, "float": 0.25, "list": list{`é"`, vec2{1, 2}, vec3{1, 2, 3}, image.Pt(4, -5)},
		"bytes": []byte{1, 2, 3, 4, 5}, "ints": []int32{1, -2}, "floats": []float32{1.5},
		"vec2s": []vec2{{1, 2}}, "vec3s": []vec3{{1, 2, 3}}, "colors": []rgba{{1, 0.5, 0, 1}},
	}))
	if !bytes.Equal(got.Bytes(), fixture.Must(os.ReadFile("testdata/resource-v1.res"))) {
		t.Errorf("the format has changed: %q", got.Bytes())
	}
	if err := writeResource(io.Discard, dict{"wide": int64(1)}); err == nil {
		t.Error("a value of an unknown type was written")
	}
}
