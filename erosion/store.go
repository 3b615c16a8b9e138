package erosion

import (
	"cmp"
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
	Maker uint32
	// Source is a checksum of the ground from which the finest level was solved.
	Source         uint32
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
	source, err := m.sourceChecksum(m.solved)
	if err != nil {
		return err
	}
	header.Source = source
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
	source, err := m.sourceChecksum(solved)
	if err != nil {
		return err
	}
	if source != header.Source {
		return errors.New("the saved erosion is that of another terrain")
	}
	// What the model has already is the same, and others may be reading it.
	defer m.lock()()
	if m.relief == 0 {
		m.lowest, m.relief = header.Lowest, header.Relief
	}
	for i, g := range solved {
		m.solved[i] = cmp.Or(m.solved[i], g)
	}
	return nil
}

func (m *Model) sourceChecksum(solved [drainageLevel + 1]*ground) (uint32, error) {
	finest := 0
	for i, g := range solved {
		if g != nil {
			finest = i
		}
	}
	l, sum := m.level(finest), crc32.NewIEEE()
	input, err := l.input(context.Background(), l.domain())
	if err == nil {
		err = binary.Write(sum, binary.LittleEndian, input.Data)
	}
	return sum.Sum32(), err
}

func (m *Model) maker() uint32 {
	return crc32.ChecksumIEEE(fmt.Appendf(nil, "%T %v %v", m.process, m.options, m.source.Extent))
}

// lock waits for the model's lock however long that takes.
func (m *Model) lock() (unlock func()) {
	_ = m.solving.Acquire(context.Background(), 1) // fails only if its context ends
	return func() { m.solving.Release(1) }
}
