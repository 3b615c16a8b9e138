package heightio

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"unicode"

	"github.com/terrain/terrain/internal/base/crs"
)

// esriKeys are the header's keys that are read. Others are ignored.
var esriKeys = slices.Concat(ascKeys, []string{
	"nbands", "nbits", "pixeltype", "byteorder", "layout", "skipbytes", "totalrowbytes", "bandrowbytes",
	"ulxmap", "ulymap", "xdim", "ydim", "projection", "units", "zunits",
})

// parseEsriHeader reads the header of a .bil or a .flt. Where a key is left out, it does as GDAL's EHdr driver does.
func parseEsriHeader(text string, file *source) (*sheet, bands, error) {
	h := &header{values: map[string]sighting{}}
	for i, line := range strings.Split(text, "\n") {
		line, _, _ = strings.Cut(line, "/*")
		line, _, _ = strings.Cut(line, "#")
		words := strings.FieldsFunc(strings.ReplaceAll(line, "\xa0", " "), func(r rune) bool {
			return strings.ContainsRune(" \t:=;\"", r)
		})
		// Text after the value is a comment, unless it starts with a digit, as in "1 201", which must fail later.
		if len(words) > 2 && !unicode.IsDigit(rune(words[2][0])) {
			words = words[:2]
		}
		if len(words) > 0 && slices.Contains(esriKeys, ascKey(words[0])) {
			h.set(i+1, ascKey(words[0]), strings.Join(words[1:], " "))
		}
	}
	s := h.sheet("ncols", "nrows")
	if h.has("nodata_value") {
		s.nodata, s.declaresNodata = h.anyNumber("nodata_value"), true
	}
	b := bands{
		interleave: h.choice("layout", "bil", "bip", "bsq"), count: h.count("nbands", 1, 1, maxBands),
		skip: h.count("skipbytes", 0, 0, maxSkip), order: binary.BigEndian,
	}
	b.rowBytes = h.count("totalrowbytes", 0, 0, maxSkip)
	if b.interleave == "bsq" {
		b.rowBytes = h.count("bandrowbytes", 0, 0, maxSkip)
	}
	b.sampleType = h.esriType(s, file, (file.Size()-b.skip)/int64(s.size.X)/int64(s.size.Y)/b.count)
	switch order := h.choice("byteorder", "i", "m", "lsbfirst", "l"); {
	case order == "" && b.bits > 8:
		s.notef("its header has no BYTEORDER, so it was read as big-endian; if the land is noise, add BYTEORDER I")
	case order != "m":
		b.order = binary.LittleEndian
	}
	h.esriLattice(s)
	// Some headers also hold the keywords of an old-style .prj file.
	if h.has("projection") {
		s.system, _ = crs.Parse("projection " + h.values["projection"].word + "\n" + text) // this keyword form never fails to parse
		s.system.Text = ""
	}
	return s, b, h.check()
}

// esriType returns the sample type. If the header omits it, it is guessed from bytes, the file's size for each sample.
func (h *header) esriType(s *sheet, file *source, bytes int64) sampleType {
	kind, bits := h.choice("pixeltype", "signed", "unsigned", "float"), h.count("nbits", 0, 0, 64)
	if kind == "" && (extensionOf(file.name) == ".flt" || bits == 0 && bytes == 4) {
		kind = "float"
	}
	if bits == 0 && kind == "float" {
		bits = 32
	} else if bits == 0 && (bytes == 2 || bytes == 4) {
		bits = 8 * bytes
	}
	t := sampleType{sampleUnsigned, int(cmp.Or(bits, 8))}
	switch {
	case kind == "float":
		t.kind = sampleFloat
	case kind == "signed" || kind == "" && s.nodata < 0:
		t.kind = sampleSigned
	}
	if !slices.Contains([]int{8, 16, 32, 64}, t.bits) || t.kind == sampleFloat && t.bits < 32 {
		h.fail("nbits", "8, 16, 32 or 64, and for floats at least 32")
		t.bits = 32
	}
	return t
}

func (h *header) esriLattice(s *sheet) {
	if !h.has("xdim", "ydim", "dx", "dy", "cellsize") {
		if h.has("ulxmap", "xllcorner", "xllcenter") {
			h.fail("xdim", "")
		}
		return
	}
	cell := func(keys ...string) float64 {
		key := keys[max(slices.IndexFunc(keys, func(key string) bool { return h.has(key) }), 0)]
		v := h.number(key, 0)
		if v <= 0 {
			h.fail(key, "above 0")
		}
		return v
	}
	dx, dy := cell("xdim", "dx", "cellsize"), cell("ydim", "dy", "cellsize")
	west := h.number("xllcenter", h.number("xllcorner", 0)+float64(dx/2))
	south := h.number("yllcenter", h.number("yllcorner", 0)+float64(dy/2))
	s.lattice = northUp(h.number("ulxmap", west), h.number("ulymap", south+float64(dy*float64(s.size.Y-1))), dx, dy)
	if h.has("ulxmap", "xllcorner", "xllcenter") != h.has("ulymap", "yllcorner", "yllcenter") {
		h.fail("both coordinates of a corner, such as ULXMAP and ULYMAP", "")
	}
}
