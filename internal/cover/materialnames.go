package cover

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/terrain/terrain/internal/asset/material"
)

// usualMaterials gives the material of a surface by its name, where the name is not a material's own.
// It has the built-in surfaces, and other names that users often choose.
var usualMaterials = map[string]string{
	"meadow": "grass", "banks": "grass", "pad": "grass", "field": "grass", "lawn": "grass", "turf": "grass", "moss": "grass",
	"woods": "leaves", "jungle": "leaves", "birch": "leaves",
	"prairie": "scrub", "heath": "scrub", "steppe": "scrub", "tundra": "scrub",
	"earth": "dirt", "verge": "dirt", "soil": "dirt", "path": "dirt", "trail": "dirt",
	"road": "gravel", "track": "gravel", "tarmac": "asphalt", "street": "asphalt", "runway": "asphalt",
	"cutting": "rock", "cliff": "rock", "cliffs": "rock", "stone": "rock", "talus": "scree", "rubble": "scree",
	"strand": "sand", "wash": "sand", "beach": "sand", "dune": "sand", "dunes": "sand",
	"drifts": "snow", "ice": "snow", "glacier": "snow",
	"pan": "clay", "marsh": "mud", "swamp": "mud", "bog": "mud", "mare": "ash", "lava": "ash",
}

// A climate has the materials in which a built-in palette differs from the usual.
type climate struct {
	// lush is the bare ramp's material where its colour is green, and barren is its material elsewhere.
	lush, barren string
	// surfaces overrides usualMaterials.
	surfaces map[string]string
}

var (
	usualClimate = climate{lush: "grass", barren: "dirt"}
	climates     = map[string]climate{
		"alpine":    {"grass", "scree", map[string]string{"woods": "forest", "sand": "shingle", "strand": "shingle"}},
		"arctic":    {"grass", "scree", map[string]string{"sand": "shingle", "strand": "shingle"}},
		"temperate": {"grass", "grass", nil},
		"tropical":  {"grass", "dirt", nil},
		"volcanic":  {"grass", "ash", map[string]string{"sand": "ash", "strand": "ash"}},
		"canyon":    {"dirt", "dirt", dryland},
		"badlands":  {"scrub", "clay", dryland},
		"desert": {"sand", "sand", map[string]string{
			"rock": "sandstone", "cutting": "sandstone", "earth": "sand", "verge": "sand", "pad": "dirt",
		}},
		"lunar": {"ash", "ash", map[string]string{
			"rock": "scree", "earth": "ash", "verge": "ash", "pad": "ash", "strand": "ash", "mud": "ash", "shingle": "scree",
		}},
	}
	dryland = map[string]string{"rock": "sandstone", "cutting": "sandstone", "banks": "scrub", "pad": "dirt"}
)

// materialOf returns the built-in material for a surface that names none. It tries the
// last word of the name first, so that "dry grass" is grass and "rock road" is a road.
func (c climate) materialOf(surface string) string {
	words := strings.FieldsFunc(strings.ToLower(surface), func(r rune) bool { return !unicode.IsLetter(r) })
	for _, word := range slices.Backward(words) {
		if name := cmp.Or(c.surfaces[word], usualMaterials[word]); name != "" {
			return name
		}
		if slices.Contains(material.Names(), word) {
			return word
		}
	}
	return usualClimate.barren
}

// standIns pairs a material with one that can take its place, once tinted. Where a terrain would
// have too many materials, they give way in this order: the least difference first.
var standIns = [][2]string{
	{"mud", "dirt"}, {"shingle", "gravel"}, {"clay", "dirt"}, {"scrub", "grass"}, {"leaves", "forest"},
	{"ash", "sand"}, {"scree", "gravel"}, {"shingle", "scree"}, {"sandstone", "rock"}, {"scree", "rock"},
	{"forest", "dirt"}, {"leaves", "dirt"}, {"sand", "dirt"}, {"gravel", "dirt"}, {"snow", "sand"},
}
