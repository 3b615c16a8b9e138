package heightio

import (
	"encoding/binary"
	"image"
	"math"
	"strings"

	"github.com/terrain/terrain/internal/base/exact"
)

// This file finds what a .raw holds: programs give that name to samples of 8, 16 and 32 bits.

// rawFormat guesses the depth of a .raw file. It prefers 16 bits, which most programs mean.
func rawFormat(file *source, o DecodeOptions) (Format, error) {
	_, header, err := file.sideText(besideNames(file.name, headerExtension)...)
	if err != nil || strings.HasPrefix(header, enviMagic) {
		return BIL, err
	}
	fits := func(bytes int64) bool {
		if o.Size != (image.Point{}) {
			return int64(o.Size.X)*int64(o.Size.Y)*bytes == file.Size()
		}
		_, isSquare := squareSide(file.Size(), bytes)
		return isSquare
	}
	side32, isSquare32 := squareSide(file.Size(), 4)
	switch one, two, four := roughness(file); {
	case o.Size != (image.Point{}) && fits(1):
		return R8, nil
	case o.Size != (image.Point{}) && fits(4):
		return R32, nil
	case fits(2):
	// A square of 32-bit samples has the size of a square of 8-bit ones, and so do many oblongs of 16-bit
	// ones. They are told apart by the bytes, which are most alike at a distance of one sample.
	case fits(4) && (four < 0.9*min(one, two) || one == 0 && isSquare32 && side32%2 == 1):
		return R32, nil
	case fits(1) && one <= 1.1*two:
		return R8, nil
	}
	return R16, nil
}

// squareSide returns the side of a square of samples that fills size bytes, and whether there is one.
func squareSide(size, sampleBytes int64) (side int, ok bool) {
	n := int64(math.Sqrt(float64(size / sampleBytes)))
	return int(n), n > 0 && n*n*sampleBytes == size
}

// probes returns pieces from all over a file, each beginning at a multiple of four bytes.
func probes(file *source) (pieces [][]byte) {
	const count, length = 16, 4096
	for at := int64(0); at < file.Size(); at += max(file.Size()/count, length) &^ 3 {
		piece := make([]byte, length)
		n, _ := file.ReadAt(piece, at) // the decoder reports a failure to read
		pieces = append(pieces, piece[:n])
	}
	return pieces
}

// roughness returns the summed differences between bytes that lie one, two and four apart.
func roughness(file *source) (one, two, four float64) {
	for _, piece := range probes(file) {
		for i := 4; i < len(piece); i++ {
			from := func(lag int) float64 { return math.Abs(float64(piece[i]) - float64(piece[i-lag])) }
			one, two, four = one+from(1), two+from(2), four+from(4)
		}
	}
	return one, two, four
}

// holdsIntegers guesses that 32-bit samples are integers if, read as floats, over a quarter are absurd as heights.
func holdsIntegers(file *source) bool {
	var absurd, all int
	for _, piece := range probes(file) {
		for ; len(piece) >= 4; piece = piece[4:] {
			v := exact.Abs(math.Float32frombits(binary.LittleEndian.Uint32(piece)))
			if v == 0 || isVoid(v) {
				continue
			}
			all++
			if v < 1e-9 || v > 1e9 {
				absurd++
			}
		}
	}
	return 4*absurd > all
}
