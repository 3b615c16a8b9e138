package scatter

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
)

// sowing returns a sower of similar entries, and a count of the places that it has tested.
func sowing(entries int) (*Sower, *atomic.Int64) {
	tested, land := new(atomic.Int64), meadow(900, 1)
	land.Habitat = func(context.Context, int, plane.Box) (Habitat, error) {
		return func(plane.Point) float64 { tested.Add(1); return 0.2 }, nil
	}
	var all []Entry
	for i := range entries {
		all = append(all, Entry{Form: model.Bush, Seed: uint64(i), Spacing: 6, Size: [2]float64{1, 2}, Cover: 1})
	}
	return fixture.Must(New(land, all)), tested
}

func sown(t *testing.T, s *Sower, entry int, box plane.Box) (all []Instance) {
	fixture.OK(t, s.Sow(t.Context(), entry, box, func(some []Instance) error {
		all = append(all, some...)
		return nil
	}))
	return all
}

func TestEachCandidateIsTestedOnceHoweverManyEntriesAsk(t *testing.T) {
	const entries, each = 6, 900 * 900 / (6 * 6)
	s, tested := sowing(entries)
	for range 2 { // as for the files, and then the preview
		for entry := range entries {
			sown(t, s, entry, plane.Box{Max: plane.Point{900, 900}})
		}
	}
	if got := float64(tested.Load()) / (entries * each); got < 0.95 || got > 1.05 {
		t.Errorf("each candidate was tested %.2f times", got)
	}
}

func TestKeptCandidatesGiveWhatFreshOnesDo(t *testing.T) {
	warm, _ := sowing(3)
	for entry := range 3 {
		sown(t, warm, entry, plane.Box{Max: plane.Point{900, 900}})
	}
	cold, _ := sowing(3)
	box := plane.Box{Min: plane.Point{611.5, 700.25}, Max: plane.Point{850, 801}}
	if got, want := sown(t, warm, 2, box), sown(t, cold, 2, box); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("got %d instances, want the same %d", len(got), len(want))
	}
}
