package geomorph

import (
	"image"
	"sync"
)

// A scratch lends grids to the making of one block, and takes them all back for
// the next. Fresh memory would cost more than most of the work done in it.
type scratch struct {
	buffers [][]float32
	lent    int
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// grid returns a blank grid. A nil scratch makes a new one.
func (s *scratch) grid(r image.Rectangle, cell float64) *grid {
	samples := r.Dx() * r.Dy()
	if s == nil {
		return &grid{Rect: r, Cell: cell, Data: make([]float32, samples)}
	}
	if s.lent == len(s.buffers) {
		s.buffers = append(s.buffers, nil)
	}
	buffer := &s.buffers[s.lent]
	s.lent++
	if cap(*buffer) < samples {
		*buffer = make([]float32, samples, samples+samples/32) // blocks differ by a row or two
	} else {
		*buffer = (*buffer)[:samples]
		clear(*buffer)
	}
	return &grid{Rect: r, Cell: cell, Data: *buffer}
}
