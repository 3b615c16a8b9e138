package cache

import (
	"errors"
	"math"
	"testing"
)

func TestTheLeastRecentlyUsedGoesFirst(t *testing.T) {
	const size = 1000
	c := New(4 * (size + entryBytes))
	key := func(i int) Key { return Key{}.With(i) }
	for i := range 4 {
		c.Put(key(i), i, size)
	}
	Get[int](c, key(0))
	c.Put(key(2), 2, size) // in its own place
	c.Put(key(4), 4, size)
	c.Put(key(5), 5, size+1) // too large a share
	for i, want := range []bool{true, false, true, true, true, false} {
		if got, ok := Get[int](c, key(i)); ok != want || ok && got != i {
			t.Errorf("entry %d is %d, %t; want it kept: %t", i, got, ok, want)
		}
	}
}

func TestMemoKeepsNoFailure(t *testing.T) {
	c, calls := New(1<<20), 0
	compute := func() (int, int64, error) {
		calls++
		if calls == 1 {
			return 0, 0, errors.New("interrupted")
		}
		return calls, 8, nil
	}
	for _, want := range []int{0, 2, 2} {
		if got, _ := Memo(c, Key{}, compute); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

func TestKeysTellTheirPartsApart(t *testing.T) {
	var root Key
	seen := map[Key]bool{}
	for i, key := range []Key{
		root.With("ab", "c"), root.With("a", "bc"), root.With("a").With("bc"), root.With(1), root.With("1"),
		root.With(math.Inf(1)), root.With(math.Inf(-1)),
	} {
		if seen[key] {
			t.Errorf("key %d repeats an earlier one", i)
		}
		seen[key] = true
	}
}
