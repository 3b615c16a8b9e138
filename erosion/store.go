package erosion

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// stored begins a saved model.
type stored struct {
	// Maker is a checksum of the process, the options and the extent.
	Maker          uint32
	Lowest, Relief float32
	// Has says which grids of which levels follow.
	Has [drainageLevel + 1][4]bool
}

// Save writes the levels that the model has solved so far, for [Model.Load]. The
// form is no file format: it may change with any release.
func (m *Model) Save(w io.Writer) error {
	defer m.lock()()
	header := stored{Maker: m.maker(), Lowest: m.lowest, Relief: m.relief}
	parts := []any{&header}
	for level, g := range m.solved {
		for i := 0; g != nil && i < len(g.grids()); i++ {
			if grid := *g.grids()[i]; grid != nil {
				header.Has[level][i], parts = true, append(parts, grid.Data)
			}
		}
	}
	for _, part := range parts {
		if err := binary.Write(w, binary.LittleEndian, part); err != nil {
			return err
		}
	}
	return nil
}

// Load spares a model the work that one with the same source and options has saved.
func (m *Model) Load(r io.Reader) error {
	var header stored
	if err := binary.Read(r, binary.LittleEndian, &header); err != nil {
		return err
	}
	if header.Maker != m.maker() {
		return errors.New("the saved erosion is that of another model")
	}
	var solved [drainageLevel + 1]*ground
	for index, has := range header.Has {
		if has == [len(has)]bool{} {
			continue
		}
		if !has[0] || !has[1] || has[2] != has[3] {
			return errors.New("the saved erosion is damaged")
		}
		l := m.level(index)
		solved[index] = &ground{}
		for i, grid := range solved[index].grids() {
			if !has[i] {
				continue
			}
			*grid = l.grid(l.domain())
			if err := binary.Read(r, binary.LittleEndian, (*grid).Data); err != nil {
				return err
			}
		}
	}
	defer m.lock()()
	m.solved, m.lowest, m.relief = solved, header.Lowest, header.Relief
	return nil
}

func (m *Model) maker() uint32 {
	return crc32.ChecksumIEEE(fmt.Appendf(nil, "%T %v %v", m.process, m.options, m.source.Extent))
}

// lock waits for the model's lock however long that takes.
func (m *Model) lock() (unlock func()) {
	_ = m.solving.Acquire(context.Background(), 1) // fails only if its context ends
	return func() { m.solving.Release(1) }
}
