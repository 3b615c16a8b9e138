package work

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestEveryJobRunsOnce(t *testing.T) {
	for _, n := range []int{0, 1, 15, 16, 17, 1000} {
		runs := make([]int, n)
		Rows(-5, n-5, func(y int) { runs[y+5]++ })
		if err := Each(t.Context(), n, func(i int) error { runs[i]++; return nil }); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(runs, slices.Repeat([]int{2}, n)) {
			t.Errorf("%d jobs ran %v times", n, runs)
		}
	}
}

func TestEachStops(t *testing.T) {
	broken := errors.New("broken")
	if err := Each(t.Context(), 100, func(int) error { return broken }); !errors.Is(err, broken) {
		t.Errorf("got %v, want the job's error", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Each(ctx, 100, func(int) error { return broken }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want no job to start", err)
	}
}
