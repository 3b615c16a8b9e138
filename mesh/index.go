package mesh

import (
	"math/bits"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/work"
)

// position returns where the sample in column x and row y lies in the mesh.
func position(g *heightmap.Grid, x, y int) [3]float32 {
	return [3]float32{
		float32(float64(x) * g.Cell),
		float32(float64(g.Rect.Dy()-1-y) * g.Cell),
		g.Data[y*g.Rect.Dx()+x],
	}
}

// fullGrid makes a vertex of every sample.
func fullGrid(g *heightmap.Grid) *Mesh {
	w, h := g.Rect.Dx(), g.Rect.Dy()
	m := &Mesh{Positions: make([][3]float32, w*h), Triangles: make([][3]uint32, 2*(w-1)*(h-1))}
	work.Rows(0, h, func(y int) {
		for x := range w {
			m.Positions[y*w+x] = position(g, x, y)
		}
	})
	work.Rows(0, h-1, func(y int) {
		row := m.Triangles[2*y*(w-1):]
		for x := range w - 1 {
			nw, sw := uint32(y*w+x), uint32((y+1)*w+x)
			row[2*x], row[2*x+1] = [3]uint32{nw, sw, sw + 1}, [3]uint32{nw, sw + 1, nw + 1}
		}
	})
	return m
}

// A sampleSet holds a bit for each sample of a box.
type sampleSet struct {
	origin point
	width  int
	words  []uint64
}

func newSampleSet(b box) sampleSet {
	w, h := int(b.hi.x-b.lo.x)+1, int(b.hi.y-b.lo.y)+1
	return sampleSet{b.lo, w, make([]uint64, (w*h+63)/64)}
}

func (s *sampleSet) locate(p point) (word int, bit uint64) {
	i := int(p.y-s.origin.y)*s.width + int(p.x-s.origin.x)
	return i >> 6, 1 << (i & 63)
}

func (s *sampleSet) add(p point) {
	word, bit := s.locate(p)
	s.words[word] |= bit
}

// take removes p, and reports whether it was there.
func (s *sampleSet) take(p point) bool {
	word, bit := s.locate(p)
	had := s.words[word]&bit != 0
	s.words[word] &^= bit
	return had
}

// index turns a tin over all of g into a mesh, with its vertices in the order
// of their samples.
func (t *tin) index(g *heightmap.Grid) *Mesh {
	used := newSampleSet(t.box)
	for i := range t.triangles {
		for _, p := range t.triangles[i].corners {
			used.add(p)
		}
	}
	before, count := make([]uint32, len(used.words)), 0
	for i, word := range used.words {
		before[i] = uint32(count)
		count += bits.OnesCount64(word)
	}
	m := &Mesh{Positions: make([][3]float32, count), Triangles: make([][3]uint32, len(t.triangles))}
	work.Runs(len(used.words), func(from, to int) {
		next := before[from]
		for i := from; i < to; i++ {
			for word := used.words[i]; word != 0; word &= word - 1 {
				sample := i<<6 + bits.TrailingZeros64(word)
				m.Positions[next] = position(g, sample%t.width, sample/t.width)
				next++
			}
		}
	})
	work.Runs(len(t.triangles), func(from, to int) {
		for i := from; i < to; i++ {
			for k, p := range t.triangles[i].corners {
				word, bit := used.locate(p)
				m.Triangles[i][k] = before[word] + uint32(bits.OnesCount64(used.words[word]&(bit-1)))
			}
		}
	})
	return m
}
