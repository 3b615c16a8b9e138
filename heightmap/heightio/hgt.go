package heightio

import (
	"encoding/binary"
	"image"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/terrain/terrain/internal/base/crs"
)

// An SRTM tile spans one degree, and is named after its south-west corner.
var (
	hgtName  = regexp.MustCompile(`([NS])([0-8]\d|90)_?([EW])(\d{3})`)
	hgtSizes = []image.Point{{1201, 1201}, {3601, 3601}, {1801, 3601}, {601, 1201}}
)

func openHGT(file *source, o DecodeOptions) (*sheet, error) {
	i := slices.IndexFunc(hgtSizes, func(s image.Point) bool { return int64(2*s.X*s.Y) == file.Size() })
	if o.Size == (image.Point{}) && i >= 0 {
		o.Size = hgtSizes[i]
	}
	s, l, err := openRaw(file, o.Size, sampleType{sampleSigned, 16}, binary.BigEndian)
	if err != nil {
		return nil, err
	}
	s.nodata, s.declaresNodata = math.MinInt16, true
	s.read = func(window image.Rectangle) (*raster, error) { return l.read(file, window, &s.georeference) }
	dx, dy := 1/float64(s.size.X-1), 1/float64(s.size.Y-1)
	name := hgtName.FindStringSubmatch(strings.ToUpper(filepath.Base(file.name)))
	if name == nil {
		east, north := crs.WGS84.Degree(0)
		s.cell = [2]float64{dx * east, dy * north}
		s.notef("the name does not give the tile's place, as N47E020.hgt does, " +
			"so it was given the width of a tile on the equator")
		return s, nil
	}
	degrees := func(side, digits string) float64 {
		v, _ := strconv.ParseFloat(digits, 64) // they are digits
		if side == "S" || side == "W" {
			return -v
		}
		return v
	}
	s.lattice = northUp(degrees(name[3], name[4]), min(degrees(name[1], name[2]), 89)+1, dx, dy)
	s.system = crs.Lookup(crs.LongitudeLatitude)
	return s, nil
}
