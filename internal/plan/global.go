package plan

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"hash"
	"io"

	"github.com/terrain/terrain/internal/land/geomorph"
)

// Global records the results that depend on a terrain's whole extent: ranges of heights,
// and drainage. A terrain computes these in a fixed order, so the answers can be
// saved as a plain sequence and replayed in another process. A nil Global saves nothing.
type Global struct {
	owner string
	// saved is the rest of the sequence to replay, or nil.
	saved *bytes.Reader
	parts []func(io.Writer) error
}

// LoadGlobal returns the global part of the terrain whose fingerprint is owner. It
// replays data, unless that is damaged or was saved for another terrain.
func LoadGlobal(owner string, data []byte) *Global {
	g, body := &Global{owner: owner}, data[:max(len(data)-sha256.Size, 0)]
	sum := g.newChecksum()
	sum.Write(body)
	if bytes.Equal(sum.Sum(nil), data[len(body):]) {
		g.saved = bytes.NewReader(body)
	}
	return g
}

func (g *Global) newChecksum() hash.Hash {
	sum := sha256.New()
	sum.Write([]byte(g.owner))
	return sum
}

// Replays reports whether the answers were saved before.
func (g *Global) Replays() bool { return g.saved != nil }

// Range returns a range of heights, from find unless it was saved.
func (g *Global) Range(find func() ([2]float32, error)) (found [2]float32, err error) {
	switch {
	case g == nil:
		return find()
	case g.Replays():
		err = binary.Read(g.saved, binary.LittleEndian, &found)
	default:
		found, err = find()
		g.parts = append(g.parts, func(w io.Writer) error { return binary.Write(w, binary.LittleEndian, found) })
	}
	return found, err
}

// Share loads a new model from the saved data, or else registers it to be saved.
func (g *Global) Share(m *geomorph.Model) error {
	switch {
	case g == nil:
	case g.Replays():
		return m.Load(g.saved)
	default:
		g.parts = append(g.parts, m.Save)
	}
	return nil
}

// Save writes the answers so far, for LoadGlobal.
func (g *Global) Save(w io.Writer) error {
	sum := g.newChecksum()
	for _, part := range g.parts {
		if err := part(io.MultiWriter(w, sum)); err != nil {
			return err
		}
	}
	_, err := w.Write(sum.Sum(nil))
	return err
}
