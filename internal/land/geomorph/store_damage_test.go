package geomorph

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestADamagedSavedModelIsRefused(t *testing.T) {
	t.Parallel()
	valley := Source{Extent: [2]float64{2000, 500}, Fill: func(_ context.Context, cells image.Point, dst *grid) error {
		for y := dst.Rect.Min.Y; y < dst.Rect.Max.Y; y++ {
			for x := dst.Rect.Min.X; x < dst.Rect.Max.X; x++ {
				east, south := float64(x)/float64(cells.X), float64(y)/float64(cells.Y)
				dst.Set(x, y, float32(100+50*east+80*math.Abs(south-0.5)))
			}
		}
		return nil
	}}
	land := fixture.Must(New(valley, Options{Strength: 0.7, Talus: 30, Spacing: DefaultSpacing, Rivers: 1, Lakes: 1}))
	fresh := func() *Model {
		return NewWater(land.Fill, []*Model{land})
	}
	m := fresh()
	want := fixture.Must(m.Waters(t.Context()))
	var file bytes.Buffer
	fixture.OK(t, m.Save(&file))
	saved := file.Bytes()

	m = fresh()
	// Every byte of the header, and then enough to reach each grid and the streams, which come last.
	var places []int
	for i := range binary.Size(stored{}) {
		places = append(places, i)
	}
	for back := 1; back < len(saved); back += 1 + back/4 {
		places = append(places, len(saved)-back)
	}
	for _, i := range places {
		if m.Load(bytes.NewReader(saved[:i])) == nil {
			t.Errorf("%d of %d bytes were taken for all", i, len(saved))
		}
		damaged := slices.Clone(saved)
		damaged[i] ^= 0x41
		if m.Load(bytes.NewReader(damaged)) == nil {
			t.Errorf("a change to byte %d of %d went unnoticed", i, len(saved))
		}
	}
	if m.solved[m.first] != nil {
		t.Fatal("the model kept what it refused")
	}

	// A global part holds more after it.
	rest := bytes.NewBuffer(append(saved, "next"...))
	fixture.OK(t, m.Load(rest))
	if m.solved[m.first] == nil || rest.String() != "next" {
		t.Fatalf("the model was not loaded, or left %d bytes", rest.Len())
	}
	if got := fixture.Must(m.Waters(t.Context())); len(got.Rivers) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("the %d rivers that were loaded are not the %d that were saved", len(got.Rivers), len(want.Rivers))
	}
}
