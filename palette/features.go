package palette

import "slices"

// featureShades holds one palette's colours for roads, pads, banks and shores. Each list runs from dark to light.
type featureShades struct {
	earth, rock, mud, sand, shingle, pad, verge, road []uint32
}

var (
	loamFeatures = featureShades{
		earth: []uint32{0x5c6038, 0x726645, 0x8a7654}, rock: []uint32{0x625b50, 0x7d7566, 0x9a907e},
		mud: []uint32{0x413d2c, 0x57503a}, sand: []uint32{0x7f7757, 0xa39873}, shingle: []uint32{0x625f50, 0x8c8672},
		pad: []uint32{0x647a41, 0x7b8750, 0x968d62}, verge: []uint32{0x69763f, 0x878457},
		road: []uint32{0x736850, 0x8a7e66, 0x9b9079, 0xb0a58d},
	}
	greyFeatures = featureShades{
		earth: []uint32{0x575c3c, 0x6c654d, 0x827963}, rock: []uint32{0x525052, 0x6e6b67, 0x8d887f},
		mud: []uint32{0x3d3d33, 0x535142}, sand: []uint32{0x74705e, 0x97917c}, shingle: []uint32{0x62625c, 0x8e8c83},
		pad: []uint32{0x5c703e, 0x727e4c, 0x8b8662}, verge: []uint32{0x626e40, 0x7f7e5a},
		road: []uint32{0x6c675b, 0x837d70, 0x959082, 0xa9a395},
	}
	lateriteFeatures = featureShades{
		earth: []uint32{0x5f6a32, 0x83623c, 0x9c6843}, rock: []uint32{0x4f4a41, 0x6c6254, 0x8a7862},
		mud: []uint32{0x453a28, 0x5e4d33}, sand: []uint32{0xa2946c, 0xc6b78c}, shingle: []uint32{0x5c594c, 0x847d68},
		pad: []uint32{0x668539, 0x829147, 0xa18f5c}, verge: []uint32{0x6c8238, 0x8f864c},
		road: []uint32{0x82603f, 0x9c734d, 0xae835b, 0xbe9770},
	}
	cinderFeatures = featureShades{
		earth: []uint32{0x3f3c30, 0x4f4238, 0x634c3e}, rock: []uint32{0x302b2b, 0x493c39, 0x66493d},
		mud: []uint32{0x2b2925, 0x3c3832}, sand: []uint32{0x3b3934, 0x55504a}, shingle: []uint32{0x403e3c, 0x625e59},
		pad: []uint32{0x57603a, 0x666348, 0x756c5c}, verge: []uint32{0x55583a, 0x696250},
		road: []uint32{0x655d55, 0x787067, 0x898076, 0x9a9187},
	}
	redFeatures = featureShades{
		earth: []uint32{0x8f5636, 0xa6663f, 0xb87a50}, rock: []uint32{0x80432d, 0xa65e39, 0xc48c60},
		mud: []uint32{0x5e4732, 0x7a5c3f}, sand: []uint32{0xab875f, 0xc7a77d}, shingle: []uint32{0x83694f, 0xab9170},
		pad: []uint32{0xa87f58, 0xb68e65, 0xc29e75}, verge: []uint32{0xa17851, 0xb78f66},
		road: []uint32{0xad8e6a, 0xbfa17d, 0xccb18e, 0xd8c0a0},
	}
	clayFeatures = featureShades{
		earth: []uint32{0xa08c70, 0xb4a185, 0xc4b59a}, rock: []uint32{0x91695a, 0xb39c82, 0xd0c4ae},
		mud: []uint32{0x6c6450, 0x877d64}, sand: []uint32{0xb0a488, 0xcbc0a5}, shingle: []uint32{0x8b8472, 0xb0a892},
		pad: []uint32{0x97935f, 0xa9a073, 0xb9ac89}, verge: []uint32{0x9d936a, 0xaea080},
		road: []uint32{0x6e6353, 0x7e7260, 0x8d816d, 0x9c8f7b},
	}
	sandFeatures = featureShades{
		earth: []uint32{0xb88a56, 0xc7985f, 0xd3a66c}, rock: []uint32{0x85593c, 0xa3734c, 0xbd8f62},
		mud: []uint32{0x6f5c42, 0x8c7554}, sand: []uint32{0xa88b62, 0xc4a77b}, shingle: []uint32{0x937c5e, 0xb8a17f},
		pad: []uint32{0xb59872, 0xc2a67f, 0xcdb38d}, verge: []uint32{0xb8935f, 0xc7a370},
		road: []uint32{0x7b684f, 0x8b765c, 0x9a856a, 0xa99579},
	}
	dustFeatures = featureShades{
		earth: []uint32{0x595858, 0x676665, 0x757472}, rock: []uint32{0x858482, 0x9f9d9a, 0xb5b3af},
		mud: []uint32{0x434244, 0x525153}, sand: []uint32{0x5e5d5d, 0x706f6e}, shingle: []uint32{0x666564, 0x82807e},
		pad: []uint32{0x8b8986, 0x969490, 0xa19f9b}, verge: []uint32{0x5c5b5b, 0x6b6a69},
		road: []uint32{0x39383a, 0x424143, 0x4b4a4c, 0x555456},
	}
)

// with returns the palette with the surfaces of features on top of its own.
func (p Palette) with(w featureShades) Palette {
	// Roads take the snow's splat channel in a palette that has no snow.
	gravel := snow
	if slices.ContainsFunc(p.Surfaces, func(s Surface) bool { return s.Channel == snow }) {
		gravel = sand
	}
	const anyDepthInside = -1e4 // metres; the lowest Distance that a preset can give
	for _, s := range []Surface{
		{Name: "earth", Ramp: shades(w.earth...), Channel: sand, Feature: "bank",
			Slope: &Span{24, vertical}, Softness: 0.4, Variation: 0.6}, // turf holds on a gentler bank
		{Name: "cutting", Ramp: shades(w.rock...), Channel: rock, Feature: "bank", Slope: &Span{44, vertical},
			Softness: 0.3, Variation: 0.5, Strata: 0.4},
		{Name: "pad", Ramp: shades(w.pad...), Channel: soil, Feature: "pad", Softness: 0.5, Variation: 0.5},
		{Name: "verge", Ramp: shades(w.verge...), Channel: soil, Feature: "road", Distance: &Span{anyDepthInside, 1.5},
			Softness: 0.6, Variation: 0.7},
		{Name: "shingle", Ramp: shades(w.shingle...), Channel: rock, Feature: "river", Distance: &Span{anyDepthInside, 0.7},
			Softness: 0.4, Variation: 0.9},
		{Name: "strand", Ramp: shades(w.sand...), Channel: sand, Feature: "lake", Distance: &Span{anyDepthInside, 1.2},
			Softness: 0.5, Variation: 1},
		{Name: "mud", Ramp: shades(w.mud...), Channel: soil, Feature: "lake", Distance: &Span{anyDepthInside, -5},
			Softness: 0.8, Variation: 0.8},
		{Name: "road", Ramp: shades(w.road[:3]...), Channel: gravel, Feature: "road", Softness: 0.15, Variation: 0.4},
		// Wheels wear two lighter tracks into a road.
		{Name: "road", Ramp: shades(w.road[2:]...), Channel: gravel, Feature: "road", Distance: &Span{-1.5, -0.7},
			Softness: 0.1, Variation: 0.2},
	} {
		s.Masked = true
		p.Surfaces = append(p.Surfaces, s)
	}
	return p
}
