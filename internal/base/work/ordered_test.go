package work

import (
	"errors"
	"runtime"
	"slices"
	"testing"
)

var errFull = errors.New("full")

// A disk has room for as many bytes as its capacity.
type disk []byte

func (d *disk) Write(p []byte) (int, error) {
	if len(*d)+len(p) > cap(*d) {
		return 0, errFull
	}
	*d = append(*d, p...)
	return len(p), nil
}

func TestPartsKeepTheirOrderUpToTheFirstError(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	want := []byte("each letter is one part of the file")
	for room := range len(want) + 1 {
		got := make(disk, 0, room)
		err := WriteInOrder(&got, len(want), func() Encoder {
			reused := make([]byte, 1)
			return func(part int) []byte {
				for range part % 3 {
					runtime.Gosched()
				}
				reused[0] = want[part]
				return reused
			}
		})
		if !slices.Equal(got, want[:room]) || errors.Is(err, errFull) != (room < len(want)) {
			t.Errorf("with room for %d bytes, got %q and %v", room, got, err)
		}
	}
}
