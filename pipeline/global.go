package pipeline

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"io"

	"github.com/terrain/terrain/erosion"
)

// global is all that a terrain must know of its whole extent: ranges of heights,
// and drainage. A terrain asks for these in a fixed order, so the answers can be
// saved as a plain sequence and replayed in another process.
type global struct {
	// saved is the rest of the sequence to replay, or nil.
	saved *bytes.Reader
	parts []func(io.Writer) error
}

// loadGlobal returns a global that replays data, unless that is damaged.
func loadGlobal(data []byte) *global {
	body := data[:max(len(data)-sha256.Size, 0)]
	if sum := sha256.Sum256(body); !bytes.Equal(sum[:], data[len(body):]) {
		return &global{}
	}
	return &global{saved: bytes.NewReader(body)}
}

// span returns a range of heights, from find unless it was saved. A nil global
// saves nothing.
func (g *global) span(find func() ([2]float32, error)) (found [2]float32, err error) {
	switch {
	case g == nil:
		return find()
	case g.saved != nil:
		err = binary.Read(g.saved, binary.LittleEndian, &found)
	default:
		found, err = find()
		g.parts = append(g.parts, func(w io.Writer) error { return binary.Write(w, binary.LittleEndian, found) })
	}
	return found, err
}

// share loads what was saved of a new model, or notes it down for saving.
func (g *global) share(m *erosion.Model) error {
	switch {
	case g == nil:
	case g.saved != nil:
		return m.Load(g.saved)
	default:
		g.parts = append(g.parts, m.Save)
	}
	return nil
}

func (g *global) save(w io.Writer) error {
	sum := sha256.New()
	for _, part := range g.parts {
		if err := part(io.MultiWriter(w, sum)); err != nil {
			return err
		}
	}
	_, err := w.Write(sum.Sum(nil))
	return err
}
