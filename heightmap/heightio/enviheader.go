package heightio

import (
	"encoding/binary"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/terrain/terrain/internal/base/crs"
)

const enviMagic = "ENVI"

// enviKey matches "key = value", where a value in braces may span lines.
var enviKey = regexp.MustCompile(`(?m)^[ \t]*(\w[\w \t]*?)[ \t]*=[ \t]*(?:\{([^}]*)\}|(.*))`)

// enviTypes are the values of "data type".
var enviTypes = map[int64]sampleType{
	1: {sampleUnsigned, 8}, 2: {sampleSigned, 16}, 3: {sampleSigned, 32}, 4: {sampleFloat, 32}, 5: {sampleFloat, 64},
	12: {sampleUnsigned, 16}, 13: {sampleUnsigned, 32}, 14: {sampleSigned, 64}, 15: {sampleUnsigned, 64},
}

func parseENVIHeader(text string, _ *source) (*sheet, bands, error) {
	h, line, counted := &header{values: map[string]sighting{}}, 1, 0
	for _, at := range enviKey.FindAllStringSubmatchIndex(text, -1) {
		line, counted = line+strings.Count(text[counted:at[0]], "\n"), at[0]
		key := strings.Join(strings.Fields(strings.ToLower(text[at[2]:at[3]])), " ")
		h.set(line, key, strings.TrimSpace(text[max(at[4], at[6]):max(at[5], at[7])]))
	}
	s := h.sheet("samples", "lines")
	b := bands{
		sampleType: enviTypes[h.count("data type", 0, 1, math.MaxInt8)], order: binary.LittleEndian,
		count: h.count("bands", 1, 1, maxBands), skip: h.count("header offset", 0, 0, maxSkip), interleave: "bsq",
	}
	if b.bits == 0 {
		h.fail("data type", "the code of an integer or a real type")
	}
	if h.has("interleave") {
		b.interleave = h.choice("interleave", "bil", "bip", "bsq")
	}
	if h.count("byte order", 0, 0, 1) == 1 {
		b.order = binary.BigEndian
	}
	if h.has("data ignore value") {
		s.nodata, s.declaresNodata = h.anyNumber("data ignore value"), true
	}
	s.scale = h.ofFirstBand("data gain values", s.scale)
	s.offset = h.ofFirstBand("data offset values", s.offset)
	if h.has("map info") && s.readMapInfo(h.values["map info"].word) != nil {
		h.fail("map info", "a projection's name and six numbers, with commas between them and no rotation")
	}
	if system := h.values["coordinate system string"].word; system != "" {
		s.setSystem("the coordinate system in its header", system)
	}
	return s, b, h.check()
}

// ofFirstBand returns the first of a list that has a number for each band.
func (h *header) ofFirstBand(key string, fallback float64) float64 {
	if h.values[key].word == "" {
		return fallback
	}
	first, _, _ := strings.Cut(h.values[key].word, ",")
	v, err := strconv.ParseFloat(strings.TrimSpace(first), 64)
	if err != nil {
		h.fail(key, "numbers like 1234.5, with commas between them")
	}
	return v
}

// readMapInfo parses ENVI's "map info": a projection's name, a reference pixel counted from 1,
// that pixel's map coordinates, the cell size, and then keywords.
func (s *sheet) readMapInfo(text string) error {
	fields := strings.Split(strings.ToLower(strings.Join(strings.Fields(text), "")), ",")
	var v [6]float64
	if len(fields) <= len(v) {
		return errors.ErrUnsupported
	}
	for i := range v {
		var err error
		v[i], err = strconv.ParseFloat(fields[1+i], 64)
		if err != nil {
			return err
		}
	}
	s.lattice = northUp(v[2], v[3], v[4], v[5])
	s.lattice.first = s.lattice.at(1.5-v[0], 1.5-v[1])
	keywords := slices.Concat(fields[1+len(v):], []string{""}) // so that keywords[0] exists
	switch zone, _ := strconv.Atoi(keywords[0]); {
	case strings.HasPrefix(fields[0], "geographic"):
		s.system = &crs.System{Geographic: true, Unit: 1, Ellipsoid: crs.WGS84, Projection: crs.Projection{Scale: 1}}
	case fields[0] == "utm":
		s.system = crs.UTM(zone, slices.Contains(keywords, "south"))
	case fields[0] != "arbitrary":
		s.system = crs.Unread(fields[0], 1)
	}
	for _, keyword := range keywords {
		key, value, _ := strings.Cut(keyword, "=")
		if angle, _ := strconv.ParseFloat(value, 64); key == "rotation" && angle != 0 {
			return errors.ErrUnsupported
		}
		if key == "units" && s.system != nil && !s.system.Geographic {
			s.system.Unit = metresPerNamedUnit[value]
		}
	}
	return nil
}
