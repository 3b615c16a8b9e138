package erosion_test

import (
	"bytes"
	"context"
	"image"
	"sync"
	"testing"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/noise"
)

func model(octaves int) *erosion.Model {
	n := fixture.Must(noise.New(noise.Options{Scale: 3000, Octaves: octaves}))
	fill := func(ctx context.Context, cells image.Point, dst *heightmap.Grid) error {
		step := [2]float64{8000 / float64(cells.X), 8000 / float64(cells.Y)}
		err := n.Fill(ctx, dst.Data, noise.Window{Step: step, Rect: dst.Rect})
		for i, v := range dst.Data {
			dst.Data[i] = 750 + 900*v
		}
		return err
	}
	return fixture.Must(erosion.New(erosion.Source{Extent: [2]float64{8000, 8000}, Fill: fill}, broad()))
}

func sample(t *testing.T, m *erosion.Model) string {
	land := erosion.Land{Height: heightmap.New(image.Rect(0, 0, 101, 101), 80)}
	if err := m.Fill(t.Context(), image.Pt(100, 100), &land); err != nil {
		t.Error(err)
	}
	return fixture.Hash(land.Height.Data)
}

func TestSavedWorkLoadsOnlyIntoItsOwnTerrain(t *testing.T) {
	first := model(6)
	want := sample(t, first)
	var saved bytes.Buffer
	fixture.OK(t, first.Save(&saved))
	if err := model(5).Load(bytes.NewReader(saved.Bytes())); err == nil {
		t.Error("a terrain with less detail took it")
	}

	// Under the race detector, this also shows that Load and Fill may overlap.
	second := model(6)
	var filling sync.WaitGroup
	filling.Go(func() { sample(t, second) })
	for range 20 {
		fixture.OK(t, second.Load(bytes.NewReader(saved.Bytes())))
	}
	filling.Wait()
	if got := sample(t, second); got != want {
		t.Errorf("the loaded model gives %s, want %s", got, want)
	}
	if err := second.Fill(t.Context(), image.Pt(8, 8), nil); err == nil {
		t.Error("no land was filled")
	}
}
