// Package water defines how water looks, as plain data, for previews, the live page and the targets.
// The colour of deep water is the palette's, and the shape of water is in output/water.
package water

const (
	// IOR is water's index of refraction.
	IOR = 1.333
	// Roughness stands in for the ripples where they cannot be drawn. It is glTF's perceptual roughness.
	Roughness = 0.06
	// CrestLength is how many wavelengths long a ripple's crest is. Crests lie across the wind.
	CrestLength = 2.5
	// RapidsBegin is the gradient at which a river begins to foam.
	RapidsBegin = 0.04
	// RapidsWhite is the gradient at which it foams most.
	RapidsWhite = 0.22
	// FoamAlbedo is the share of light that foam reflects.
	FoamAlbedo = 0.7
	// WetAlbedo is the albedo of wet ground, as a share of dry ground's.
	WetAlbedo = 0.55
)

// A Body is a kind of water.
type Body struct {
	// Extinction is the optical depth of a metre of it, for red, green and blue. A bed seen through
	// d metres keeps exp(-Extinction·d) of its colour, and the water's own colour makes up the rest.
	Extinction [3]float32 `json:"extinction"`
	// Brightness is the water's own colour as a share of the palette's, which includes the mirrored sky.
	Brightness float32 `json:"brightness"`
	// Choppiness multiplies the slopes of the [Ripples].
	Choppiness float32 `json:"choppiness"`
	// Surf is the depth, in metres, down to which it foams along its shore.
	Surf float32 `json:"surf"`
}

// The bodies of water.
var (
	// Fresh is lakes and rivers. Silt and peat take their blue.
	Fresh = Body{Extinction: [3]float32{0.75, 0.55, 0.7}, Brightness: 0.26, Choppiness: 0.6}
	// Sea is clear, and loses its red first.
	Sea = Body{Extinction: [3]float32{0.6, 0.2, 0.17}, Brightness: 0.7, Choppiness: 2.6, Surf: 0.12}
)

// A Ripple is one scale of waves: a wavelength in metres, and the steepness of its faces.
type Ripple struct {
	Length float32 `json:"length"`
	Slope  float32 `json:"slope"`
}

// Ripples are added together, from the shortest.
var Ripples = [...]Ripple{{0.1, 0.03}, {0.33, 0.03}, {1.2, 0.014}, {5, 0.005}}

// Reflectance returns the share of light that water mirrors, from the cosine of the angle
// to its normal. It is Schlick's approximation, raised a little for the facets of ripples.
func Reflectance(cosine float32) float32 {
	const headOn = 0.04
	g := min(max(1-cosine, 0), 1)
	g *= g
	return headOn + float32((1-headOn)*g*g)
}
