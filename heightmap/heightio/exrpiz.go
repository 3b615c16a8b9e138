package heightio

import (
	"encoding/binary"
	"errors"
	"image"
	"math/bits"
)

// PIZ cuts samples into 16-bit words, numbers the words that occur, applies a
// Haar wavelet to each channel, and Huffman-codes the result.

var errPIZ = errors.New("invalid PIZ data")

const (
	pizSymbols = 1<<16 + 1 // every 16-bit word, and a symbol for repeating the previous word
	// maxCodeLength is the most bits that bitsAt can supply. Only a block of terabytes could need a longer code.
	maxCodeLength = 57
	guessBits     = 12
)

type pizTables struct {
	words, occurring []uint16
	lengths          [pizSymbols]uint8
	// Codes are canonical, and longer ones come first. The codes of length n count up
	// from first[n], and stand for symbols[start[n]:start[n+1]].
	symbols [pizSymbols]int32
	first   [maxCodeLength + 1]uint64
	start   [maxCodeLength + 2]int
	// shortest holds, for each prefix of guessBits bits, the length of the shortest code that may begin with it.
	shortest [1 << guessBits]uint8
}

func unpackPIZ(b *exrBlock, packed []byte) error {
	if b.piz == nil {
		b.piz = new(pizTables)
	}
	p := b.piz
	packed, err := p.readOccurring(packed)
	if err != nil {
		return err
	}
	p.words = resize(p.words, len(b.raw)/2)
	if err := p.decodeWords(packed); err != nil {
		return err
	}

	words, lineSize, column := p.words, len(b.raw)/b.size.Y, 0
	for _, c := range b.channels {
		perSample := c.size() / 2
		for i := range perSample {
			undoWavelet(words[i:], b.size, perSample, len(p.occurring) <= 1<<14)
		}
		for y := range b.size.Y {
			line := b.raw[y*lineSize+column:]
			for x, word := range words[:perSample*b.size.X] {
				if int(word) >= len(p.occurring) {
					return errPIZ
				}
				binary.LittleEndian.PutUint16(line[2*x:], p.occurring[word])
			}
			words = words[perSample*b.size.X:]
		}
		column += c.size() * b.size.X
	}
	return nil
}

// readOccurring reads the bitmap of the words that occur, and returns what follows.
func (p *pizTables) readOccurring(data []byte) ([]byte, error) {
	if len(data) < 4 {
		return nil, errPIZ
	}
	from, to := int(binary.LittleEndian.Uint16(data)), int(binary.LittleEndian.Uint16(data[2:]))
	size := max(to-from+1, 0)
	if to >= 1<<13 || len(data) < 4+size+4 {
		return nil, errPIZ
	}
	p.occurring = append(p.occurring[:0], 0) // zero always counts
	for i, set := range data[4:][:size] {
		for ; set != 0; set &= set - 1 {
			if word := 8*(from+i) + bits.TrailingZeros8(set); word != 0 {
				p.occurring = append(p.occurring, uint16(word))
			}
		}
	}
	return data[4+size+4:], nil // skips the 4-byte length of the coded data
}

func (p *pizTables) decodeWords(data []byte) error {
	const headerSize = 20
	if len(data) < headerSize {
		return errPIZ
	}
	lowest, repeat, end := int32At(data, 0), int32At(data, 1), int32At(data, 3)
	if lowest < 0 || lowest > repeat || repeat >= pizSymbols {
		return errPIZ
	}
	data, err := p.readCodes(data[headerSize:], lowest, repeat)
	if err != nil || end > 8*len(data) {
		return errPIZ
	}
	position := 0
	for i := 0; i < len(p.words); {
		next := bitsAt(data, position)
		n := int(p.shortest[next>>(64-guessBits)])
		for n < maxCodeLength && next>>(64-n) < p.first[n] {
			n++
		}
		rank := next>>(64-n) - p.first[n]
		position += n
		if position > end || rank >= uint64(p.start[n+1]-p.start[n]) {
			return errPIZ
		}
		symbol, count := int(p.symbols[p.start[n]+int(rank)]), 1
		if symbol == repeat {
			count, position = int(bitsAt(data, position)>>56), position+8
			if i == 0 || i+count > len(p.words) {
				return errPIZ
			}
			symbol = int(p.words[i-1])
		}
		for range count {
			p.words[i] = uint16(symbol)
			i++
		}
	}
	return nil
}

// readCodes reads the code lengths of symbols lowest to highest, and returns what
// follows them.
func (p *pizTables) readCodes(data []byte, lowest, highest int) ([]byte, error) {
	// Each length takes six bits, and the highest values stand for runs of zeros.
	const shortRun, longRun = 59, 63
	lengths := p.lengths[lowest : highest+1]
	clear(lengths)
	var counts [maxCodeLength + 1]int
	position := 0
	for i := 0; i < len(lengths); {
		next := bitsAt(data, position)
		position += 6
		switch n := int(next >> 58); {
		case n == longRun:
			i, position = i+int(uint8(next>>50))+longRun-shortRun+2, position+8
		case n >= shortRun:
			i += n - shortRun + 2
		case n > maxCodeLength:
			return nil, errPIZ
		default:
			lengths[i] = uint8(n)
			counts[n]++
			i++
		}
		if position > 8*len(data) {
			return nil, errPIZ
		}
	}

	for n, code := maxCodeLength, uint64(0); n > 0; n-- {
		p.first[n], code = code, (code+uint64(counts[n]))/2
	}
	for n := 1; n <= maxCodeLength; n++ {
		p.start[n+1] = p.start[n] + counts[n]
	}
	free := p.start
	for i, n := range lengths {
		if n > 0 {
			p.symbols[free[n]] = int32(lowest + i)
			free[n]++
		}
	}
	for prefix, n := len(p.shortest)-1, 1; prefix >= 0; prefix-- {
		for n <= guessBits && uint64(prefix>>(guessBits-n)) < p.first[n] {
			n++
		}
		p.shortest[prefix] = uint8(n)
	}
	return data[ceilDiv(position, 8):], nil
}

// undoWavelet restores a plane whose words lie stride apart, from the coarsest
// scale down. Words that fit into 14 bits have a transform that does not wrap.
func undoWavelet(words []uint16, size image.Point, stride int, narrow bool) {
	split := func(i, j int) {
		mean, difference := words[i], words[j]
		if narrow {
			words[i] = mean + difference&1 + uint16(int16(difference)>>1)
			words[j] = words[i] - difference
		} else {
			words[j] = mean - difference>>1
			words[i] = words[j] + difference - 1<<15
		}
	}
	for step := 1 << bits.Len(uint(min(size.X, size.Y))) / 4; step > 0; step /= 2 {
		right, down := step*stride, step*stride*size.X
		for y := 0; y+step <= size.Y; y += 2 * step {
			for x := 0; x+step <= size.X; x += 2 * step {
				i := (y*size.X + x) * stride
				wide, tall := x+2*step <= size.X, y+2*step <= size.Y
				if tall {
					split(i, i+down)
				}
				if wide && tall {
					split(i+right, i+right+down)
					split(i+down, i+right+down)
				}
				if wide {
					split(i, i+right)
				}
			}
		}
	}
}
