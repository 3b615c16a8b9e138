package render

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/terrain/terrain/internal/base/exact"
)

// A mipmap is a picture that repeats, at each size down to one texel. A texel is eight channels of
// one byte, so that all eight are filtered at once. Sides are powers of two.
type mipmap []mipLevel

type mipLevel struct {
	texels        []uint64
	width, height int
}

// The channels of a texel. The first three are sRGB.
const (
	redChannel = iota
	greenChannel
	blueChannel
	// heightChannel is a material's height, or a skin's alpha.
	heightChannel
	// The normal's parts toward the picture's right and top. flatNormal stands for 0.
	rightChannel
	upChannel
	roughnessChannel
	// sunChannel is the share of the sun that a material's own relief leaves to the texel.
	sunChannel

	alphaChannel = heightChannel
	flatNormal   = 128
)

func packTexel(channels [8]uint8) uint64 { return binary.LittleEndian.Uint64(channels[:]) }

func channelOf(texel uint64, channel int) uint8 { return uint8(texel >> (8 * channel)) }

// srgbBytes converts linear light, in steps of 1/4095, to sRGB.
var srgbBytes = sync.OnceValue(func() (table *[1 << 12]uint8) {
	table = new([1 << 12]uint8)
	for i := range table {
		table[i] = uint8(255*encodeSRGB(float64(i)/float64(len(table)-1)) + 0.5)
	}
	return table
})

// newMipmap halves a picture again and again. Colours are averaged in linear light, so that
// the picture is as bright from afar.
func newMipmap(level mipLevel) mipmap {
	m, toLinear, toSRGB := mipmap{level}, linear(), srgbBytes()
	for level.width > 1 || level.height > 1 {
		fine := level
		level = mipLevel{width: max(fine.width/2, 1), height: max(fine.height/2, 1)}
		level.texels = make([]uint64, level.width*level.height)
		for i := range level.texels {
			four := fine.cell(i%level.width*2, i/level.width*2)
			var sum blend
			for _, t := range four {
				sum = sum.add(spread(t))
			}
			mean := (sum.even+2*eachLane)>>2&lowBytes | (sum.odd+2*eachLane)>>2&lowBytes<<8
			for c := range blueChannel + 1 {
				light := toLinear[channelOf(four[0], c)] + toLinear[channelOf(four[1], c)] +
					toLinear[channelOf(four[2], c)] + toLinear[channelOf(four[3], c)]
				mean = mean&^(0xff<<(8*c)) | uint64(toSRGB[int(light/4*float32(len(toSRGB)-1)+0.5)])<<(8*c)
			}
			level.texels[i] = mean
		}
		m = append(m, level)
	}
	return m
}

// cell returns the texel at (x, y), and its neighbours to the right, below, and both.
func (m *mipLevel) cell(x, y int) [4]uint64 {
	left, right := x&(m.width-1), (x+1)&(m.width-1)
	top, bottom := y&(m.height-1)*m.width, (y+1)&(m.height-1)*m.width
	return [4]uint64{m.texels[top+left], m.texels[top+right], m.texels[bottom+left], m.texels[bottom+right]}
}

// A blend is a texel's even and odd channels, each in a lane of 16 bits, which leaves room to weight and add them.
type blend struct{ even, odd uint64 }

const eachLane, lowBytes = 0x0001_0001_0001_0001, 0x00ff_00ff_00ff_00ff

func spread(texel uint64) blend { return blend{texel & lowBytes, texel >> 8 & lowBytes} }

func (a blend) add(b blend) blend { return blend{a.even + b.even, a.odd + b.odd} }

func (a blend) channel(c int) float32 {
	if c&1 == 0 {
		return float32(uint16(a.even >> (8 * c)))
	}
	return float32(uint16(a.odd >> (8 * (c - 1))))
}

// filterCell interpolates four texels. The place between them is in 256ths.
func filterCell(nw, ne, sw, se, right, down uint64) blend {
	both := right * down >> 8
	a, b, c := 256-right-down+both, right-both, down-both
	const half = 128 * eachLane
	return blend{
		(nw&lowBytes*a + ne&lowBytes*b + sw&lowBytes*c + se&lowBytes*both + half) >> 8 & lowBytes,
		(nw>>8&lowBytes*a + ne>>8&lowBytes*b + sw>>8&lowBytes*c + se>>8&lowBytes*both + half) >> 8 & lowBytes,
	}
}

// at filters the level at (u, v), in repeats from its top left corner.
func (m *mipLevel) at(u, v float32) blend {
	x, y := int(u*float32(m.width<<8))-128, int(v*float32(m.height<<8))-128
	four := m.cell(x>>8, y>>8)
	return filterCell(four[0], four[1], four[2], four[3], uint64(x&255), uint64(y&255))
}

// log2 is within 0.09 of the logarithm, which is near enough to pick a level.
func log2(v float32) float32 { return float32(int32(math.Float32bits(v))-127<<23) / (1 << 23) }

// A footprint is what one pixel covers of a picture: a line, and a width. Both are in repeats.
type footprint struct{ du, dv, width float32 }

// newFootprint takes the steps in the picture that one pixel right and one pixel down make.
func newFootprint(rightU, rightV, downU, downV float32) footprint {
	right, down := rightU*rightU+rightV*rightV, downU*downU+downV*downV
	area := exact.Abs(rightU*downV - rightV*downU)
	if right > down {
		return footprint{rightU, rightV, area / sqrt(right)}
	}
	return footprint{downU, downV, area / sqrt(down+math.SmallestNonzeroFloat32)}
}

func (f footprint) scale(k float32) footprint { return footprint{f.du * k, f.dv * k, f.width * k} }

const (
	// mostTaps bounds the cost of anisotropic filtering. Beyond it, a footprint is blurred sideways.
	mostTaps = 8
	// tapSpacing is the distance between taps, in texels. A bilinear tap is two texels wide.
	tapSpacing = 1.5
)

// A filtered is a texel's channels as numbers from 0 to 255.
type filtered struct {
	sum  blend
	each float32 // 1 over the number of taps
}

func (f filtered) channel(c int) float32 { return f.sum.channel(c) * f.each }

func (f filtered) color(toLinear *[256]float32) vec {
	at := func(c int) float32 { return toLinear[uint8(f.channel(c)+0.5)] }
	return vec{at(redChannel), at(greenChannel), at(blueChannel)}
}

// tilt returns the normal's parts toward the picture's right and top.
func (f filtered) tilt() (right, up float32) {
	return (f.channel(rightChannel) - flatNormal) / (flatNormal - 1), (f.channel(upChannel) - flatNormal) / (flatNormal - 1)
}

// sample filters the picture over a footprint, with a row of taps along it. The taps
// are shared between the two nearest levels, so that no line shows where levels change.
func (m mipmap) sample(u, v float32, f footprint) filtered {
	side := float32(max(m[0].width, m[0].height))
	length := sqrt(f.du*f.du+f.dv*f.dv) * side
	width := max(f.width*side, length/(mostTaps*tapSpacing), 1)
	level, between := split(log2(width))
	if level >= len(m)-1 || level < 0 { // NaN gives either
		return filtered{spread(m[len(m)-1].texels[0]), 1}
	}
	taps := min(int(length/(width*tapSpacing))+1, mostTaps)
	if length > 0 && (level > 0 || between > 0) {
		taps = max(taps, 2)
	}
	out := filtered{each: 1 / float32(taps)}
	du, dv := f.du*out.each, f.dv*out.each
	u, v = u+(du-f.du)/2, v+(dv-f.dv)/2
	// Error diffusion gives the coarser level its share of the taps.
	const firstOwed = 0.25 // below a half, which favours the sharper level
	owed := float32(firstOwed)
	for range taps {
		owed += between
		coarser := int(owed)
		owed -= float32(coarser)
		out.sum = out.sum.add(m[level+coarser].at(u, v))
		u, v = u+du, v+dv
	}
	return out
}
