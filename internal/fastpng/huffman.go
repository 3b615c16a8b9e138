package fastpng

import "math/bits"

const (
	maxCodeBits = 15
	// tableBits covers all but the rarest codes, and keeps a table within the first-level cache.
	tableBits = 11
	// noSymbol is beyond every alphabet.
	noSymbol = 0xfff
)

// A code is a symbol times 16, plus the number of bits that stand for it.
type code uint16

func (c code) symbol() int  { return int(c >> 4) }
func (c code) length() uint { return uint(c & 15) }

// A huffman decodes a canonical Huffman code (RFC 1951, section 3.2.2).
type huffman struct {
	table  [1 << tableBits]code // by the next bits of the stream; 0 for a longer code
	counts [maxCodeBits + 1]int // by length
	sorted [288]code            // by length, and then by symbol
}

// build takes each symbol's length, and reports whether there are enough codes for them.
func (h *huffman) build(lengths []uint8) bool {
	h.table, h.counts = [1 << tableBits]code{}, [maxCodeBits + 1]int{}
	for _, n := range lengths {
		h.counts[n]++
	}
	var next, place [maxCodeBits + 2]int
	for n := 1; n <= maxCodeBits; n++ {
		next[n+1], place[n+1] = 2*(next[n]+h.counts[n]), place[n]+h.counts[n]
	}
	if next[maxCodeBits+1] > 1<<(maxCodeBits+1) {
		return false
	}
	for symbol, n := range lengths {
		if n == 0 {
			continue
		}
		c := code(symbol<<4) | code(n)
		h.sorted[place[n]] = c
		for i := bits.Reverse16(uint16(next[n])) >> (16 - n); n <= tableBits && i < 1<<tableBits; i += 1 << n {
			h.table[i] = c
		}
		next[n]++
		place[n]++
	}
	return true
}

// decode returns the code that the stream's next bits begin with.
func (h *huffman) decode(next uint64) code {
	if c := h.table[next%(1<<tableBits)]; c != 0 {
		return c
	}
	return h.search(next)
}

// search finds a code bit by bit.
func (h *huffman) search(next uint64) code {
	rank, shorter := 0, 0 // among the codes of this length, and how many come before those
	for _, count := range h.counts[1:] {
		rank, next = 2*rank+int(next&1), next>>1
		if rank < count {
			return h.sorted[shorter+rank]
		}
		rank, shorter = rank-count, shorter+count
	}
	return noSymbol << 4
}
