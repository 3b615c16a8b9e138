package heightio

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/base/crs"
)

// The keys of GeoTIFF 1.1 (OGC 19-008r4), and the values of those keys that are used here.
const (
	keyModel            = 1024
	keyRaster           = 1025
	keyCitation         = 1026
	keyGeographicSystem = 2048
	keyAngularUnit      = 2054
	keySemiMajorAxis    = 2057
	keySemiMinorAxis    = 2058
	keyInvFlattening    = 2059
	keyProjectedSystem  = 3072
	keyProjectedText    = 3073
	keyProjection       = 3074
	keyMethod           = 3075
	keyLinearUnit       = 3076
	keyLinearUnitSize   = 3077
	keyVerticalSystem   = 4096
	keyVerticalUnit     = 4099

	modelProjected  = 1
	modelGeographic = 2
	rasterIsArea    = 1
	rasterIsPoint   = 2
	unitMetre       = 9001
	userDefined     = 32767
)

// esriText begins a citation that holds a whole coordinate system as text, for a system that the keys cannot express.
const esriText = "ESRI PE String = "

// geoKeys holds a uint16, a []float64 or a string for each key.
type geoKeys map[uint16]any

// maxGeoKeys is more than GeoTIFF defines.
const maxGeoKeys = 256

func readGeoKeys(d *directory) geoKeys {
	keys := geoKeys{}
	list, doubles, text := d.numbers(tagGeoKeys, 4*maxGeoKeys), d.doubles(tagGeoDoubles), d.text(tagGeoText)
	const longest = 1 << 12 // values are capped so that the keys can be written back with 16-bit offsets
	room := uint64(math.MaxUint16 - maxGeoKeys)
	for i := 4; i+4 <= len(list); i += 4 {
		key, home, count, at := uint16(list[i]), list[i+1], min(list[i+2], longest, room), list[i+3]
		switch {
		case home == 0:
			keys[key] = uint16(at)
			continue
		case home == tagGeoDoubles && at < uint64(len(doubles)) && count > 0:
			keys[key] = doubles[at:min(at+count, uint64(len(doubles)))]
		case home == tagGeoText && at < uint64(len(text)):
			keys[key] = strings.TrimSuffix(text[at:min(at+count, uint64(len(text)))], "|")
		}
		room -= count
	}
	return keys
}

// number returns 0 for a key that is absent.
func (k geoKeys) number(key uint16) float64 {
	switch v := k[key].(type) {
	case uint16:
		return float64(v)
	case []float64:
		return v[0]
	}
	return 0
}

func (k geoKeys) text(key uint16) string {
	text, _ := k[key].(string)
	return text
}

// up returns the metres in a unit of height, negative for depths, or 0 if the keys give no unit.
// known is false if they give a unit or a system that is not recognised.
func (k geoKeys) up() (metres float64, known bool) {
	code, unitCode := int(k.number(keyVerticalSystem)), k.number(keyVerticalUnit)
	metres = metresPerUnit[unitCode]
	if unitCode != 0 && metres == 0 {
		return 0, false
	}
	// GeoTIFF 1.0 used these codes for ellipsoids and some datums. All are in metres.
	isLegacyCode := code >= 5001 && code <= 5106
	if system := crs.Lookup(code); system != nil && !isLegacyCode {
		return math.Copysign(cmp.Or(metres, system.Up, 1), system.Up), true
	} else if isLegacyCode {
		return cmp.Or(metres, 1), true
	}
	return metres, code == 0 || metres != 0
}

// geoKeys returns the keys that put a file in the place's horizontal system.
func (p *Place) geoKeys() geoKeys {
	keys := maps.Clone(p.keys)
	maps.DeleteFunc(keys, func(key uint16, _ any) bool { return key >= keyVerticalSystem }) // the heights have been converted to metres
	if keys.number(keyModel) == 0 {
		keys = keysOf(p.system)
	}
	keys[keyRaster] = uint16(rasterIsArea)
	return keys
}

func keysOf(s *crs.System) geoKeys {
	switch code := s.Identify(); {
	case code > 0 && code < userDefined && s.Geographic:
		return geoKeys{keyModel: uint16(modelGeographic), keyGeographicSystem: uint16(code)}
	case code > 0 && code < userDefined:
		return geoKeys{keyModel: uint16(modelProjected), keyProjectedSystem: uint16(code)}
	case strings.HasSuffix(s.Text, "]") && len(s.Text) < math.MaxInt16:
		return geoKeys{keyModel: uint16(userDefined), keyProjectedText: esriText + s.Text}
	case s.Geographic && s.Text == "": // degrees were only guessed, so they are not recorded
		return geoKeys{}
	case s.Geographic:
		return geoKeys{
			keyModel: uint16(modelGeographic), keyGeographicSystem: uint16(userDefined),
			keyAngularUnit: codeOf(degreesPerUnit, s.Unit),
		}
	}
	// With a unit and no model, this is a local plane.
	keys := geoKeys{keyLinearUnit: codeOf(metresPerUnit, cmp.Or(s.Unit, 1))}
	if keys.number(keyLinearUnit) == userDefined {
		keys[keyLinearUnitSize] = []float64{s.Unit}
	}
	return keys
}

func codeOf(units map[float64]float64, size float64) uint16 {
	for code, known := range units {
		if known == size { // no two are the same
			return uint16(code)
		}
	}
	return userDefined
}

// entries returns the tags that hold the keys.
func (k geoKeys) entries() []entry {
	list := []uint16{1, 1, 0, uint16(len(k))}
	var doubles []float64
	var text string
	for _, key := range slices.Sorted(maps.Keys(k)) {
		switch v := k[key].(type) {
		case uint16:
			list = append(list, key, 0, 1, v)
		case []float64:
			list = append(list, key, tagGeoDoubles, uint16(len(v)), uint16(len(doubles)))
			doubles = append(doubles, v...)
		case string:
			list = append(list, key, tagGeoText, uint16(len(v)+1), uint16(len(text)))
			text += v + "|"
		}
	}
	entries := []entry{{tagGeoKeys, list}}
	if doubles != nil {
		entries = append(entries, entry{tagGeoDoubles, doubles})
	}
	if text != "" {
		entries = append(entries, entry{tagGeoText, text})
	}
	return entries
}
