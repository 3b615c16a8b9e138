package fastpng

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math/bits"
	"math/rand/v2"
	"testing"
	"testing/iotest"
)

func inflated(r io.Reader, length int) (all []byte, err error) {
	err = inflate(r, length, func(b []byte) { all = append(all, b...) })
	return all, err
}

// mixedBytes has runs, near and far repeats, noise, and bytes rare enough for the longest codes.
func mixedBytes(random *rand.Rand, length int) []byte {
	b := []byte{0}
	for len(b) < length {
		kind, back := random.IntN(4), 1+random.IntN(min(len(b), 1<<random.IntN(16)))
		for range 1 << random.IntN(11) {
			b = append(b, [...]byte{byte(random.Uint32()), b[len(b)-back], b[len(b)-back], byte(bits.TrailingZeros32(random.Uint32()))}[kind])
		}
	}
	return b[:length]
}

// deflated makes several blocks, of the kinds that level gives.
func deflated(data []byte, level int) []byte {
	var stream bytes.Buffer
	w, _ := flate.NewWriter(&stream, level)
	_, _ = w.Write(data[:len(data)/3])
	_ = w.Flush()
	_, _ = w.Write(data[len(data)/3:])
	_ = w.Close()
	return stream.Bytes()
}

var levels = []int{flate.HuffmanOnly, flate.NoCompression, flate.BestSpeed, flate.DefaultCompression}

func TestInflateUndoesDeflate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, length := range []int{1, 20, 3000, batchSize, 300_000} {
		data := mixedBytes(random, length)
		for _, level := range levels {
			stream := deflated(data, level)
			if got, err := inflated(iotest.OneByteReader(bytes.NewReader(stream)), length); err != nil || !bytes.Equal(got, data) {
				t.Errorf("%d bytes at level %d differ: %v", length, level, err)
			}
			if got, err := inflated(bytes.NewReader(stream), length*2/3); err != nil || !bytes.Equal(got, data[:length*2/3]) {
				t.Errorf("the first of %d bytes at level %d differ: %v", length, level, err)
			}
			if _, err := inflated(bytes.NewReader(stream), length+1); !errors.Is(err, errTooShort) {
				t.Errorf("a byte more than %d at level %d: %v", length, level, err)
			}
			if _, err := inflated(bytes.NewReader(stream[:len(stream)/4]), length); !errors.Is(err, errTooShort) {
				t.Errorf("%d bytes at level %d, cut off: %v", length, level, err)
			}
		}
	}
}

func TestInflateRefusesWhatMeansNothing(t *testing.T) {
	for fault, stream := range map[string]string{
		"a fourth kind of block":       "\x07",
		"a stored length that differs": "\x01\x01\x00\x00\x00",
		"a match before the start":     "\x03\x02",
		"a distance without a meaning": "\x03\x3e",
		"a length without a meaning":   "\x1b\x03",
		"four codes of one bit":        "\x05\x00\x92\x04",
	} {
		if _, err := inflated(bytes.NewReader(append([]byte(stream), make([]byte, 99)...)), 1); !errors.Is(err, errCorrupt) {
			t.Errorf("%s: %v", fault, err)
		}
	}
}

func TestInflatePassesOnItsReadersError(t *testing.T) {
	stream := deflated(make([]byte, 9999), flate.NoCompression)
	if _, err := inflated(iotest.TimeoutReader(iotest.HalfReader(bytes.NewReader(stream[:5000]))), 9999); !errors.Is(err, iotest.ErrTimeout) {
		t.Error(err)
	}
}

// FuzzInflate holds inflate to what compress/flate makes of a stream. It may read more, as
// it accepts a code that leaves some bits unused.
func FuzzInflate(f *testing.F) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 200 {
		stream := deflated(mixedBytes(random, 2<<random.IntN(11)), levels[i%len(levels)])
		stream[random.IntN(min(len(stream), 1<<random.IntN(9)))] ^= 1 << random.IntN(8)
		f.Add(stream)
	}
	f.Fuzz(func(t *testing.T, stream []byte) {
		const most = 1 << 18
		want, fault := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(stream)), most))
		if got, err := inflated(bytes.NewReader(stream), len(want)); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("%d bytes differ: %v", len(want), err)
		}
		got, err := inflated(bytes.NewReader(stream), most)
		if n := min(len(got), len(want)); !bytes.Equal(got[:n], want[:n]) || err == nil && fault == nil && len(want) < most {
			t.Fatalf("got %d bytes and %v, want %d and %v", len(got), err, len(want), fault)
		}
	})
}
