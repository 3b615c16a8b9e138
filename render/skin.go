package render

import (
	"image"
	"image/color"
	"math/bits"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/exact"
)

// A skin is a model's material, made ready to be drawn.
type skin struct {
	*model.Skin
	picture mipmap
	// stencils hold the alpha at each level of the picture. They are nil for an opaque skin.
	stencils []stencil
}

// A stencil is one level of a skin's alpha. Averaging makes leaves wither with distance, so each level has
// its own cutoff, which leaves the same share of it solid (Castaño 2010, "Computing alpha mipmaps").
type stencil struct {
	alpha         []uint8
	width, height int
	cutoff        uint8
}

// widestSkin, in texels, bounds the memory of a user's own model.
const widestSkin = 2048

func newSkin(from *model.Skin) *skin {
	size := image.Pt(1, 1)
	for _, m := range []*image.NRGBA{from.Color, from.Normal} {
		if m != nil {
			size = image.Pt(max(size.X, m.Rect.Dx()), max(size.Y, m.Rect.Dy()))
		}
	}
	powerOfTwo := func(n int) int { return min(1<<bits.Len(uint(n-1)), widestSkin) }
	top := mipLevel{width: powerOfTwo(size.X), height: powerOfTwo(size.Y)}
	top.texels = make([]uint64, top.width*top.height)
	read := func(m *image.NRGBA, x, y int, missing color.NRGBA) color.NRGBA {
		if m == nil || m.Rect.Empty() {
			return missing
		}
		return m.NRGBAAt(m.Rect.Min.X+(2*x+1)*m.Rect.Dx()/(2*top.width), m.Rect.Min.Y+(2*y+1)*m.Rect.Dy()/(2*top.height))
	}
	for y := range top.height {
		for x := range top.width {
			c := read(from.Color, x, y, color.NRGBA{255, 255, 255, 255})
			n := read(from.Normal, x, y, color.NRGBA{R: flatNormal, G: flatNormal})
			top.texels[y*top.width+x] = packTexel([8]uint8{c.R, c.G, c.B, c.A, n.R, n.G})
		}
	}
	s := &skin{Skin: from, picture: newMipmap(top)}
	if from.Cutoff > 0 && from.Color != nil {
		s.cutStencils()
	}
	return s
}

// smallestStencil is the least side, in texels, that can still hold the shapes of leaves.
const smallestStencil = 8

func (s *skin) cutStencils() {
	var solid float32 // the share of the finest level that is no hole
	for i, level := range s.picture {
		if i > 0 && min(level.width, level.height) < smallestStencil {
			break
		}
		st := stencil{make([]uint8, len(level.texels)), level.width, level.height, uint8(255*saturate(s.Cutoff) + 0.5)}
		var atLeast [257]float32 // the share of the texels whose alpha is at least the index
		for j, texel := range level.texels {
			st.alpha[j] = channelOf(texel, alphaChannel)
			atLeast[st.alpha[j]]++
		}
		for alpha := 255; alpha >= 0; alpha-- {
			atLeast[alpha] = atLeast[alpha]/float32(len(st.alpha)) + atLeast[alpha+1]
		}
		if i == 0 {
			solid = atLeast[st.cutoff]
		}
		for alpha := 1; alpha < 256 && i > 0; alpha++ {
			if exact.Abs(atLeast[alpha]-solid) < exact.Abs(atLeast[st.cutoff]-solid) {
				st.cutoff = uint8(alpha)
			}
		}
		s.stencils = append(s.stencils, st)
	}
}

// isSolid reads the texel nearest to (x, y), which are in 256ths of a texel.
func (s *stencil) isSolid(x, y int) bool {
	return s.alpha[y>>8&(s.height-1)*s.width+x>>8&(s.width-1)] >= s.cutoff
}

// isSolidSmooth is like isSolid, but interpolates, so that a leaf seen from close by has a smooth edge.
func (s *stencil) isSolidSmooth(x, y int) bool {
	x, y = x-128, y-128
	left, right := x>>8&(s.width-1), (x>>8+1)&(s.width-1)
	top, bottom := s.alpha[y>>8&(s.height-1)*s.width:], s.alpha[(y>>8+1)&(s.height-1)*s.width:]
	u, v := x&255, y&255
	above, below := int(top[left])*(256-u)+int(top[right])*u, int(bottom[left])*(256-u)+int(bottom[right])*u
	return above*(256-v)+below*v >= int(s.cutoff)<<16
}
