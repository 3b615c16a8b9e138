package geomorph

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// stored begins a saved model. Its levels follow, and then a checksum of it all.
type stored struct {
	// Maker is a checksum of the process, the options and the extent.
	Maker uint32
	// Source is a checksum of the ground from which the finest level was solved.
	Source uint32
	Levels [finestWhole + 1]storedLevel
}

// storedLevel says which of a level's parts follow.
type storedLevel struct {
	// Grids has a bit set for each grid that follows.
	Grids          uint16
	Lakes, Streams uint32
}

type storedStream struct {
	Into     int32
	Stations uint32
}

// allGrids lists a whole level's grids, including its drainage's.
func (g *ground) allGrids() []**grid {
	if d := g.drainage; d != nil {
		return append(g.grids(), &d.fill, &d.basins, &d.cliffs, &d.lakes.nearest, &d.lakes.shore, &d.lakes.steepness)
	}
	return g.grids()
}

func (s *station) fields() [stationFields]*float32 {
	return [...]*float32{&s.x, &s.y, &s.level, &s.width, &s.depth, &s.notch, &s.sides, &s.room, &s.wet, &s.bend, &s.sunk}
}

const stationFields = 11

// Save writes the levels that the model has solved so far, for [Model.Load].
func (m *Model) Save(w io.Writer) error {
	defer m.lock()()
	source, err := m.sourceChecksum(m.solved)
	if err != nil {
		return err
	}
	header := stored{Maker: m.maker(), Source: source}
	parts := []any{&header}
	for index, g := range m.solved {
		if g != nil {
			parts = append(parts, g.parts(&header.Levels[index])...)
		}
	}
	sum := crc32.NewIEEE()
	for _, part := range parts {
		if err := binary.Write(io.MultiWriter(w, sum), binary.LittleEndian, part); err != nil {
			return err
		}
	}
	return binary.Write(w, binary.LittleEndian, sum.Sum32())
}

// parts returns the values to write for a whole level, and records in has which they are.
func (g *ground) parts(has *storedLevel) (parts []any) {
	for i, field := range g.allGrids() {
		if *field != nil {
			has.Grids |= 1 << i
			parts = append(parts, (*field).Data)
		}
	}
	if g.drainage == nil {
		return parts
	}
	has.Lakes, has.Streams = uint32(len(g.drainage.lakes.levels)), uint32(len(g.drainage.streams))
	parts = append(parts, g.drainage.lakes.levels)
	for _, s := range g.drainage.streams {
		var values []float32
		for _, station := range s.stations {
			for _, v := range station.fields() {
				values = append(values, *v)
			}
		}
		parts = append(parts, storedStream{s.into, uint32(len(s.stations))}, values)
	}
	return parts
}

var errDamaged = errors.New("the saved erosion is damaged")

// Load spares a model the work that one with the same source and options has saved.
func (m *Model) Load(saved io.Reader) error {
	sum := crc32.NewIEEE()
	r := io.TeeReader(saved, sum)
	var header stored
	if err := binary.Read(r, binary.LittleEndian, &header); err != nil {
		return err
	}
	if header.Maker != m.maker() {
		return errors.New("the saved erosion was made with other options")
	}
	var solved [finestWhole + 1]*ground
	for index, has := range header.Levels {
		g, err := m.level(index).read(r, has)
		if err != nil {
			return err
		}
		solved[index] = g
	}
	var want uint32
	if err := binary.Read(saved, binary.LittleEndian, &want); err != nil {
		return err
	}
	if sum.Sum32() != want {
		return errDamaged
	}
	source, err := m.sourceChecksum(solved)
	if err != nil {
		return err
	}
	if source != header.Source {
		return errors.New("the saved erosion was made from other ground")
	}
	// What the model has already is the same, and others may be reading it.
	defer m.lock()()
	for i, g := range solved {
		m.solved[i] = cmp.Or(m.solved[i], g)
	}
	return nil
}

// read returns a whole level that was saved, or nil if it was not.
func (l level) read(r io.Reader, has storedLevel) (*ground, error) {
	if has.Grids == 0 {
		return nil, nil
	}
	g := &ground{}
	_, isLandscape := l.process.(*landscape)
	_, isWater := l.process.(*watering)
	if isLandscape || isWater {
		g.drainage = &drainage{}
	}
	for i, field := range g.allGrids() {
		if has.Grids>>i&1 == 0 {
			continue
		}
		*field = l.grid(l.domain())
		if err := binary.Read(r, binary.LittleEndian, (*field).Data); err != nil {
			return nil, err
		}
	}
	d, samples := g.drainage, uint32(l.domain().Dx()*l.domain().Dy())
	switch {
	case d == nil && g.height != nil && (g.cover != nil || g.flow != nil):
		return g, nil
	case d == nil, g.flow == nil, has.Lakes > samples,
		has.Lakes > 0 && (d.lakes.nearest == nil || d.lakes.shore == nil || d.lakes.steepness == nil),
		isLandscape && (g.height == nil || g.cover == nil || d.fill == nil || d.basins == nil):
		return nil, errDamaged
	}
	d.rock, d.lakes.levels = g.height, make([]float32, has.Lakes)
	if err := binary.Read(r, binary.LittleEndian, d.lakes.levels); err != nil {
		return nil, err
	}
	for index := range int32(min(has.Streams, samples)) {
		s, err := readStream(r, index, 4*samples)
		if err != nil {
			return nil, err
		}
		d.streams = append(d.streams, s)
	}
	return g, nil
}

func readStream(r io.Reader, index int32, mostStations uint32) (stream, error) {
	var header storedStream
	if err := binary.Read(r, binary.LittleEndian, &header); err != nil {
		return stream{}, err
	}
	if header.Into >= index || header.Stations < 2 || header.Stations > mostStations {
		return stream{}, errDamaged
	}
	values := make([]float32, stationFields*header.Stations)
	stations := make([]station, header.Stations)
	err := binary.Read(r, binary.LittleEndian, values)
	for i, v := range values {
		*stations[i/stationFields].fields()[i%stationFields] = v
	}
	return newStream(stations, header.Into), err
}

func (m *Model) sourceChecksum(solved [finestWhole + 1]*ground) (uint32, error) {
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
	chain := ""
	if p, ok := m.process.(*landscape); ok {
		chain = p.maker
	}
	return crc32.ChecksumIEEE(fmt.Appendf(nil, "%T %s %v %v", m.process, chain, m.Options, m.source.Extent))
}

// lock waits for the model's lock however long that takes.
func (m *Model) lock() (unlock func()) {
	_ = m.solving.Acquire(context.Background(), 1) // fails only if its context ends
	return func() { m.solving.Release(1) }
}
