package fastpng

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

var (
	errCorrupt  = damaged("its pixels cannot be unpacked")
	errTooShort = damaged("it has too few rows")
)

const (
	windowSize = 32 << 10 // how far back a match may reach
	maxMatch   = 258
	batchSize  = 32 << 10
	wordSize   = 8
	endOfBlock = 256
)

// An inflater unpacks a deflate stream (RFC 1951). Heights hardly repeat, so their streams
// are mostly single bytes. It takes input a word at a time, and is nearly twice as fast
// on them as the flate packages, which must not read ahead.
type inflater struct {
	r          io.Reader
	buffer, in []byte // in is the unread part
	padding    int    // the zeros that were added once r had ended
	bits       uint64 // the next ones, lowest first
	count      uint   // of bits

	out     []byte // the window, and then a batch
	emitted int    // how much of out
	owed    int    // the bytes that are yet to be emitted
	emit    func([]byte)

	literals, distances huffman
	err                 error
}

// inflate passes the first length bytes of a stream to emit, which must not keep them.
func inflate(r io.Reader, length int, emit func([]byte)) error {
	f := &inflater{r: r, owed: length, emit: emit}
	f.buffer, f.out = make([]byte, batchSize), make([]byte, 0, windowSize+batchSize+maxMatch+wordSize)
	for last := false; !last && f.wants(); {
		last = f.take(1) == 1
		switch f.take(2) {
		case 0:
			f.copyStored()
		case 1:
			f.decodeBlock(fixedLengths[:288], fixedLengths[288:])
		case 2:
			f.decodeBlock(f.readLengths())
		default:
			f.fail(errCorrupt)
		}
	}
	if f.flush(); f.owed > 0 {
		f.fail(errTooShort)
	}
	return f.err
}

// overran reports whether any padding has been taken for the stream.
func (f *inflater) overran() bool { return len(f.in)+int(f.count/8) < f.padding }

// fail keeps the first error.
func (f *inflater) fail(err error) {
	if f.overran() {
		err = errTooShort
	}
	if f.err == nil {
		f.err = err
	}
}

// full returns the length of out at which it is due to be flushed.
func (f *inflater) full() int { return f.emitted + min(f.owed, batchSize) }

// wants makes room in out and a word of input, and reports whether to go on.
func (f *inflater) wants() bool {
	if len(f.out) >= f.full() || f.overran() {
		f.flush()
	}
	f.fill()
	return f.err == nil && f.owed > 0
}

func (f *inflater) flush() {
	if f.overran() || f.err != nil {
		f.fail(errTooShort)
		return
	}
	fresh := f.out[f.emitted:min(len(f.out), f.emitted+f.owed)]
	f.emit(fresh)
	f.owed -= len(fresh)
	f.out = append(f.out[:0], f.out[max(len(f.out)-windowSize, 0):]...)
	f.emitted = len(f.out)
}

// fill sees to it that a word can be loaded from in.
func (f *inflater) fill() {
	for len(f.in) < wordSize {
		kept := copy(f.buffer, f.in)
		n, err := f.r.Read(f.buffer[kept:])
		if f.in = f.buffer[:kept+n]; err != nil && n == 0 {
			if !errors.Is(err, io.EOF) {
				f.fail(err)
			}
			f.in, f.padding = append(f.in, make([]byte, wordSize)...), f.padding+wordSize
		}
	}
}

// topUp loads whole bytes until there are at least 56 bits: enough for a match and its distance.
// Bits beyond the count are loaded too, and again the next time.
func topUp(in []byte, bits uint64, count uint) ([]byte, uint64, uint) {
	return in[7-count/8%8:], bits | binary.LittleEndian.Uint64(in)<<(count%64), count | 56
}

func (f *inflater) peek() uint64 {
	f.fill()
	f.in, f.bits, f.count = topUp(f.in, f.bits, f.count)
	return f.bits
}

func (f *inflater) take(n uint) int {
	v := f.peek() & (1<<n - 1)
	f.bits, f.count = f.bits>>n, f.count-n
	return int(v)
}

func (f *inflater) copyStored() {
	f.take(f.count % 8)
	length, inverse := f.take(16), f.take(16)
	if length^inverse != 0xffff {
		f.fail(errCorrupt)
	}
	for length > 0 && f.wants() {
		n := 1
		if f.count > 0 {
			f.out, f.bits, f.count = append(f.out, byte(f.bits)), f.bits>>8, f.count-8
		} else {
			n = min(length, len(f.in), f.full()-len(f.out))
			f.out, f.in, f.bits = append(f.out, f.in[:n]...), f.in[n:], 0
		}
		length -= n
	}
}

// fixedLengths are those of the fixed codes: 288 for literals, and then those for distances.
var fixedLengths = slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8), run(5, 30))

func run(length uint8, n int) []uint8 { return bytes.Repeat([]uint8{length}, n) }

// readLengths reads how long a block's own codes are. That is itself in a Huffman code.
func (f *inflater) readLengths() (literals, distances []uint8) {
	nLiterals, nDistances, nCodes := 257+f.take(5), 1+f.take(5), 4+f.take(4)
	var codeLengths [19]uint8
	for _, symbol := range []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:nCodes] {
		codeLengths[symbol] = uint8(f.take(3))
	}
	var lengths []uint8
	var codes huffman
	for ok := codes.build(codeLengths[:]); ok && len(lengths) < nLiterals+nDistances; {
		c := codes.decode(f.peek())
		f.take(c.length())
		switch symbol := c.symbol(); {
		case symbol < 16:
			lengths = append(lengths, uint8(symbol))
		case symbol == 16 && len(lengths) > 0:
			lengths = append(lengths, run(lengths[len(lengths)-1], 3+f.take(2))...)
		case symbol == 17:
			lengths = append(lengths, run(0, 3+f.take(3))...)
		case symbol == 18:
			lengths = append(lengths, run(0, 11+f.take(7))...)
		default:
			ok = false
		}
	}
	if len(lengths) != nLiterals+nDistances {
		f.fail(errCorrupt)
		return nil, nil
	}
	return lengths[:nLiterals], lengths[nLiterals:]
}

func (f *inflater) decodeBlock(literals, distances []uint8) {
	if !f.literals.build(literals) || !f.distances.build(distances) {
		f.fail(errCorrupt)
	}
	for f.wants() {
		ended, ok := f.decodeSymbols()
		if !ok {
			f.fail(errCorrupt)
		}
		if ended {
			return
		}
	}
}

// A span is what a symbol for a match's length or distance stands for: a least
// value, and how many bits follow to be added to it.
type span struct {
	least uint16
	extra uint8
}

var (
	lengthSpans   = append(spans(3, 28, 4), span{maxMatch, 0})
	distanceSpans = spans(1, 30, 2)
)

// spans returns n that follow each other. After the first two groups, each has a bit more.
func spans(least uint16, n, group int) (all []span) {
	for i := range n {
		extra := uint8(max(i/group-1, 0))
		all, least = append(all, span{least, extra}), least+1<<extra
	}
	return all
}

// decodeSymbols goes on until the block ends, in runs low or out is full.
func (f *inflater) decodeSymbols() (ended, ok bool) {
	in, bits, count, out, n, full := f.in, f.bits, f.count, f.out[:cap(f.out)], len(f.out), f.full()
	for ok = true; n < full && len(in) >= wordSize; {
		in, bits, count = topUp(in, bits, count)
		c := f.literals.decode(bits)
		bits, count = bits>>c.length(), count-c.length()
		if c.symbol() < endOfBlock {
			out[n] = byte(c.symbol())
			n++
			continue
		}
		if ended = c.symbol() == endOfBlock; ended || c.symbol() > endOfBlock+len(lengthSpans) {
			ok = ended
			break
		}
		s := lengthSpans[c.symbol()-endOfBlock-1]
		length := int(s.least) + int(bits&(1<<(s.extra%16)-1))
		bits, count = bits>>(s.extra%16), count-uint(s.extra)

		c = f.distances.decode(bits)
		if ok = c.symbol() < len(distanceSpans); !ok {
			break
		}
		s, bits = distanceSpans[c.symbol()], bits>>c.length()
		from := n - int(s.least) - int(bits&(1<<(s.extra%16)-1))
		bits, count = bits>>(s.extra%16), count-c.length()-uint(s.extra)
		if ok = from >= 0; !ok {
			break
		}
		if length <= min(wordSize, n-from) {
			binary.LittleEndian.PutUint64(out[n:], load(out, from))
			n += length
			continue
		}
		for end := n + length; n < end; { // a match may run into itself
			n += copy(out[n:end], out[from:n])
		}
	}
	f.in, f.bits, f.count, f.out = in, bits, count, out[:n]
	return ended, ok
}
