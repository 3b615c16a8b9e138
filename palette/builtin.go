package palette

import "image/color"

// builtIn is every named palette.
var builtIn = map[string]func() Palette{
	"alpine":    func() Palette { return inAlps(alpine()).with(greyFeatures) },
	"arctic":    func() Palette { return inArctic(arctic()).with(greyFeatures) },
	"badlands":  func() Palette { return badlands().with(clayFeatures) },
	"canyon":    func() Palette { return canyon().with(redFeatures) },
	"desert":    func() Palette { return desert().with(sandFeatures) },
	"lunar":     func() Palette { return lunar().with(dustFeatures) },
	"temperate": func() Palette { return inMidlands(temperate()).with(loamFeatures) },
	"tropical":  func() Palette { return inTropics(tropical()).with(lateriteFeatures) },
	"volcanic":  func() Palette { return onVolcano(volcanic()).with(cinderFeatures) },

	"atlas": func() Palette {
		return coast(rgb(0x5b93c9, 0x93c2e6, 0xcfe8f7), rgb(0x8fb87f, 0xc5d398, 0xefe7b8, 0xd5b984, 0xaa8562, 0xf4f1ee))
	},
	"clouds": translucent(0xffffff00, 0xffffff00, 0xf4f7fb10, 0xf8fafdb0, 0xfffffff8, 0xdde3ecff),
	"fog":    translucent(0xe4e8ec00, 0xe4e8ec50, 0xeef1f3a0, 0xf6f7f8e8),
	"sunset": translucent(0xffd9a000, 0xffd9a000, 0xffc98a50, 0xf58f6ad8, 0x9a5470f8, 0x43305aff),
	"fire":   plain(Ramp{}, 0x050101, 0x3a0603, 0x9c1a05, 0xe8560a, 0xfca21c, 0xfee27a, 0xfffdf0),
	"marble": plain(Ramp{}, 0x4a4d55, 0x9b9ea3, 0xcfcfce, 0xe6e4e0, 0xf1efeb, 0xf7f6f2),

	// Sampled from Matplotlib 3.6. Accent, blues, brbg, bugn and bupu are Cynthia
	// Brewer's ColorBrewer schemes.
	"accent": plain(Ramp{Hard: true},
		0x7fc97f, 0xbeaed4, 0xfdc086, 0xffff99, 0x386cb0, 0xf0027f, 0xbf5b17, 0x666666),
	"blues": plain(Ramp{Space: RGB},
		0xf7fbff, 0xdeebf7, 0xc6dbef, 0x9ecae1, 0x6baed6, 0x4292c6, 0x2171b5, 0x08519c, 0x08306b),
	"brbg": plain(Ramp{Space: RGB},
		0x543005, 0x8c510a, 0xbf812d, 0xdfc27d, 0xf6e8c3, 0xf5f5f5, 0xc7eae5, 0x80cdc1, 0x35978f, 0x01665e, 0x003c30),
	"bugn": plain(Ramp{Space: RGB},
		0xf7fcfd, 0xe5f5f9, 0xccece6, 0x99d8c9, 0x66c2a4, 0x41ae76, 0x238b45, 0x006d2c, 0x00441b),
	"bupu": plain(Ramp{Space: RGB},
		0xf7fcfd, 0xe0ecf4, 0xbfd3e6, 0x9ebcda, 0x8c96c6, 0x8c6bb1, 0x88419d, 0x810f7c, 0x4d004b),
	"cmrmap": plain(Ramp{Space: RGB},
		0x000000, 0x262680, 0x4c26bf, 0x993380, 0xff4026, 0xe68000, 0xe6bf1a, 0xe6e680, 0xffffff),
	"gray": plain(Ramp{Space: RGB}, 0x000000, 0xffffff),
	"twilight": plain(Ramp{Space: RGB},
		0xe2d9e2, 0xd7d7dd, 0xc4ced4, 0xacc2cc, 0x95b5c7, 0x81a6c3, 0x7297c1, 0x6887be, 0x6276ba, 0x5f64b5, 0x5e51ad,
		0x5d3da1, 0x592a8f, 0x511b77, 0x45135c, 0x381145, 0x2f1436, 0x3a113a, 0x4a1342, 0x5f174a, 0x741e4f, 0x872750,
		0x983550, 0xa64550, 0xb25652, 0xbb6958, 0xc27c63, 0xc89073, 0xcca389, 0xd1b6a3, 0xd8c7be, 0xdfd4d6, 0xe2d9e2),
	"viridis": plain(Ramp{Space: RGB},
		0x440154, 0x48186a, 0x472d7b, 0x424086, 0x3b528b, 0x33638d, 0x2c728e, 0x26828e, 0x21918c, 0x1fa088, 0x28ae80,
		0x3fbc73, 0x5ec962, 0x84d44b, 0xaddc30, 0xd8e219, 0xfde725),
}

// plain spreads opaque colours over a ramp of the given style.
func plain(style Ramp, values ...uint32) func() Palette {
	return func() Palette { return Palette{Ramp: style.Spread(rgb(values...)...)} }
}

// translucent spreads colours with alpha, written as 0xrrggbbaa, over a smooth ramp.
func translucent(values ...uint32) func() Palette {
	colors := make([]color.NRGBA, len(values))
	for i, v := range values {
		colors[i] = rgb(v >> 8)[0]
		colors[i].A = uint8(v)
	}
	return func() Palette { return Palette{Ramp: Ramp{}.Spread(colors...)} }
}
