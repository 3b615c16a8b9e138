package pipeline

import (
	"encoding/json"
	"fmt"
	"reflect"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/output/targets"
	"github.com/terrain/terrain/internal/output/tiles"
	"github.com/terrain/terrain/presets"
)

// filled returns a value whose fields all differ, from zero and from each other.
func filled[T any]() *T {
	count := 0
	var fill func(v reflect.Value)
	fill = func(v reflect.Value) {
		count++
		switch v.Kind() {
		case reflect.Struct:
			for _, field := range v.Fields() {
				fill(field)
			}
		case reflect.Slice:
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
			fallthrough
		case reflect.Array:
			for _, item := range v.Seq2() {
				fill(item)
			}
		case reflect.Pointer:
			if v.Type() == reflect.TypeFor[*presets.Preset]() {
				v.Set(reflect.ValueOf(fixture.Must(presets.Load("hills"))))
				return
			}
			v.Set(reflect.New(v.Type().Elem()))
			fill(v.Elem())
		case reflect.String:
			v.SetString(fmt.Sprint(count))
		default:
			v.Set(reflect.ValueOf(count).Convert(v.Type()))
		}
	}
	out := new(T)
	fill(reflect.ValueOf(out).Elem())
	return out
}

// Files are written from the internal types, and programs read them into the public ones.
func TestConversionsKeepEveryFieldAndItsJSONName(t *testing.T) {
	t.Parallel()
	manifest, world := filled[targets.Manifest](), filled[tiles.World]()
	info, layout := filled[export.Info](), filled[Layout]()
	for _, pair := range [][2]any{
		{manifest, manifestOf(manifest)}, {world, worldOf(world)}, {info, Info(*info)}, {layout, layout.internal()},
	} {
		want, got := fixture.Must(json.Marshal(pair[0])), fixture.Must(json.Marshal(pair[1]))
		if string(got) != string(want) {
			t.Errorf("%T became\n%s, want\n%s", pair[0], got, want)
		}
	}
}
