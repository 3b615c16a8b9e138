package meshio

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"unicode"
)

// name returns the object's name, with nothing in it that ends a line or that
// XML cannot hold.
func (o EncodeOptions) name() string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, o.Name)
	return cmp.Or(strings.TrimSpace(name), "terrain")
}

// breaksWord reports whether r would break a name in a format with no quoting. There a
// space starts a keyword, # starts a comment, and \ joins two lines.
func breaksWord(r rune) bool {
	return unicode.IsSpace(r) || unicode.IsControl(r) || r == '#' || r == '\\'
}

// word returns the name as a single word.
func (o EncodeOptions) word() string {
	return strings.Map(func(r rune) rune {
		if breaksWord(r) {
			return '_'
		}
		return r
	}, o.name())
}

// appendFloat appends the shortest decimal that reads back as v.
func appendFloat(b []byte, v float32) []byte {
	return strconv.AppendFloat(b, float64(v+0), 'f', -1, 32) // adding 0 turns -0 into 0
}

// appendVector appends each part of v after a space.
func appendVector(b []byte, v [3]float32) []byte {
	for _, part := range v {
		b = appendFloat(append(b, ' '), part)
	}
	return b
}

// digits returns the eight decimal digits of v < 1e8, one in each byte, with the first in the
// lowest. It splits v into 4-digit parts, then 2-digit, then single, each in one operation.
func digits(v uint32) uint64 {
	fours := uint64(v/1e4) | uint64(v%1e4)<<32
	high := fours * 10486 >> 20 & 0x7f_0000007f // each part / 100
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0xf_000f_000f_000f // each part / 10
	return high | (twos-10*high)<<8
}

const zeros = 0x30303030_30303030 // "00000000"

// appendUint is strconv.AppendUint at several times the speed.
func appendUint(b []byte, v uint64) []byte {
	if v >= 1e8 {
		return strconv.AppendUint(b, v, 10)
	}
	d := digits(uint32(v))
	leading := bits.TrailingZeros64(d|1<<56) / 8
	return binary.LittleEndian.AppendUint64(b, (d|zeros)>>(8*leading))[:len(b)+8-leading]
}

var powersOfTen = [...]uint64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// appendFixed appends a space and v, rounded to at most 8 decimal places.
func appendFixed(b []byte, v float32, places int) []byte {
	rounded := uint64(float64(math.Abs(float64(v))*float64(powersOfTen[places])) + 0.5)
	b = append(b, ' ')
	if v < 0 && rounded != 0 {
		b = append(b, '-')
	}
	scaled := rounded * powersOfTen[8-places]
	b = append(appendUint(b, scaled/1e8), '.')
	return binary.LittleEndian.AppendUint64(b, digits(uint32(scaled%1e8))|zeros)[:len(b)+places]
}
