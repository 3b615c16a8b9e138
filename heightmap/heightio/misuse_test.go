package heightio_test

import (
	"bytes"
	"image"
	"math"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/fixture"
)

func TestANilWriterOrReaderIsRefused(t *testing.T) {
	g := heightmap.New(image.Rect(0, 0, 4, 4), 1)
	for _, f := range heightio.Formats() {
		if heightio.Encode(nil, g, f, heightio.EncodeOptions{}) == nil {
			t.Errorf("%s was written to nowhere", f)
		}
		if _, _, err := heightio.Decode(nil, 64, heightio.DecodeOptions{Format: f}); err == nil {
			t.Errorf("%s was read from nowhere", f)
		}
	}
}

func TestImpossibleSizesAreRefused(t *testing.T) {
	for _, size := range []image.Point{{-4, -4}, {16, 0}, {math.MaxInt, math.MaxInt}} {
		o := heightio.DecodeOptions{Format: heightio.R32, Size: size}
		if _, _, err := heightio.Decode(bytes.NewReader(make([]byte, 64)), 64, o); err == nil {
			t.Errorf("a size of %v was taken", size)
		}
	}
}

// A fuse is a file whose reader panics after some reads.
type fuse struct {
	file  *bytes.Reader
	reads int
}

func (f *fuse) ReadAt(p []byte, offset int64) (int, error) {
	if f.reads == 0 {
		panic("blown")
	}
	f.reads--
	return f.file.ReadAt(p, offset)
}

func TestAReadersPanicReachesTheCaller(t *testing.T) {
	var file bytes.Buffer
	g := fixture.Grid(9, 9, 1, math.Hypot)
	fixture.OK(t, heightio.Encode(&file, g, heightio.PNG, heightio.EncodeOptions{}))
	panics := func(reads int) (panicked bool) {
		defer func() { panicked = recover() != nil }()
		r := &fuse{bytes.NewReader(file.Bytes()), reads}
		_, _, err := heightio.Decode(r, int64(file.Len()), heightio.DecodeOptions{Format: heightio.PNG})
		fixture.OK(t, err)
		return false
	}
	// Each read in turn is made to panic. The last reads come from the goroutine that inflates.
	reads := 0
	for panics(reads) {
		reads++
	}
	if reads == 0 {
		t.Error("the panic was lost")
	}
}
