package fastpng

import (
	"encoding/binary"
	"slices"
)

// PNG stores each byte as its difference from a prediction, made from the same
// byte of the pixels to the left and above.
const (
	filterNone = iota
	filterLeft
	filterUp
	filterAverage
	filterPaeth
)

// appendFiltered appends row to dst, under the filter that is likely to compress best.
func appendFiltered(dst, row, above []byte, pixelSize int) []byte {
	filter := chooseFilter(row, above, pixelSize)
	dst = append(slices.Grow(dst, 1+len(row)), filter)
	out := dst[len(dst):][:len(row)]

	// All that lies left of the first pixel counts as zero.
	for i := range pixelSize {
		out[i] = row[i] - predict(filter, 0, above[i], 0)
	}
	i := pixelSize
	for ; i+8 <= len(row); i += 8 {
		left, up := load(row, i-pixelSize), load(above, i)
		prediction := left
		switch filter {
		case filterUp:
			prediction = up
		case filterAverage:
			prediction = left&up + (left^up)&^lowBits>>1
		case filterPaeth:
			prediction = paeth8(left, up, load(above, i-pixelSize))
		}
		binary.LittleEndian.PutUint64(out[i:i+8], subtract8(load(row, i), prediction))
	}
	for ; i < len(row); i++ {
		out[i] = row[i] - predict(filter, row[i-pixelSize], above[i], above[i-pixelSize])
	}
	return dst[:len(dst)+len(row)]
}

// sampleStep is the distance between the bytes that chooseFilter looks at. It
// is prime, so that they fall on every channel.
const sampleStep = 31

// chooseFilter returns the filter with the smallest differences in a sample of row.
func chooseFilter(row, above []byte, pixelSize int) byte {
	var cost [filterPaeth + 1]int
	for i := pixelSize; i < len(row); i += sampleStep {
		v, left, up := row[i], row[i-pixelSize], above[i]
		cost[filterLeft] += abs(int(int8(v - left)))
		cost[filterUp] += abs(int(int8(v - up)))
		cost[filterAverage] += abs(int(int8(v - average(left, up))))
		cost[filterPaeth] += abs(int(int8(v - paeth(left, up, above[i-pixelSize]))))
	}
	return byte(filterLeft + slices.Index(cost[filterLeft:], slices.Min(cost[filterLeft:])))
}

// unfilter restores row in place.
func unfilter(filter byte, row, above []byte, pixelSize int) {
	for i := range pixelSize {
		row[i] += predict(filter, 0, above[i], 0)
	}
	rest := row[pixelSize:]
	left, up, corner := row[:len(rest)], above[pixelSize:][:len(rest)], above[:len(rest)]
	switch filter {
	case filterLeft:
		for i := range rest {
			rest[i] += left[i]
		}
	case filterUp:
		for i := range rest {
			rest[i] += up[i]
		}
	case filterAverage:
		for i := range rest {
			rest[i] += average(left[i], up[i])
		}
	case filterPaeth:
		for i := range rest {
			rest[i] += paeth(left[i], up[i], corner[i])
		}
	}
}

func predict(filter, left, up, corner byte) byte {
	return [...]byte{0, left, up, average(left, up), paeth(left, up, corner)}[filter]
}

func average(left, up byte) byte { return byte((int(left) + int(up)) >> 1) }

// paeth returns whichever neighbour is nearest to left + up - corner. It has no
// branches, which terrain would make unpredictable.
func paeth(left, up, corner byte) byte {
	a, b, c := int(left), int(up), int(corner)
	lo, hi := min(a, b), max(a, b)
	// The corner wins only in the middle third between the other two.
	t := 3*c - a - b
	if t >= hi {
		c = lo
	}
	if t <= lo {
		c = hi
	}
	return byte(c)
}

func abs(v int) int { return max(v, -v) }

// The functions below work on the eight bytes of a word at once.

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
	evenLane = 0x00ff00ff00ff00ff
)

func load(b []byte, i int) uint64 { return binary.LittleEndian.Uint64(b[i : i+8]) }

func subtract8(a, b uint64) uint64 { return (a | highBits - b&^highBits) ^ (a^^b)&highBits }

func paeth8(left, up, corner uint64) uint64 {
	return paeth4(left&evenLane, up&evenLane, corner&evenLane) |
		paeth4(left>>8&evenLane, up>>8&evenLane, corner>>8&evenLane)<<8
}

// paeth4 is paeth on four bytes, each in a lane of 16 bits.
func paeth4(a, b, c uint64) uint64 {
	swap := (a ^ b) & atLeast(a, b)
	lo, hi := a^swap, b^swap
	thrice, sum := 3*c, a+b
	c ^= (c ^ lo) & atLeast(thrice, sum+hi)
	return c ^ (c^hi)&atLeast(sum+lo, thrice)
}

// atLeast returns 255 in the lanes where a >= b.
func atLeast(a, b uint64) uint64 {
	const guard = 0x1000100010001000
	kept := (a | guard - b) & guard
	return kept>>4 - kept>>12
}
