package heightio

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/terrain/terrain/internal/exact"
)

// GeoTIFF keys, and the values of them that matter here.
const (
	keyModel          = 1024
	keyRaster         = 1025
	keyAngularUnit    = 2054
	keySemiMajorAxis  = 2057
	keySemiMinorAxis  = 2058
	keyProjection     = 3072
	keyLinearUnit     = 3076
	keyLinearUnitSize = 3077
	keyVerticalSystem = 4096
	keyVerticalUnit   = 4099

	modelGeographic = 2
	rasterIsArea    = 1
	unitMetre       = 9001
	userDefined     = 32767
)

const foot, surveyFoot = 0.3048, 1200.0 / 3937

// The codes and sizes in these tables are those of the EPSG registry.
var (
	metresPerUnit = map[float64]float64{
		unitMetre: 1, 9002: foot, 9003: surveyFoot, 9005: 0.3047972654, 9014: 1.8288, 9030: 1852,
		9031: 1.0000135965, 9036: 1000, 9037: 0.9143917962, 9039: 0.201166195164, 9040: 0.914398415,
		9042: 20.1167651, 9084: 0.914398531, 9093: 1609.344, 9094: 0.30479971, 9095: 0.3048007491,
		9096: 0.9144, 9097: 20.1168, 9098: 0.201168, 9301: 20.116756, 1025: 0.001, 1033: 0.01,
	}
	degreesPerUnit = map[float64]float64{9101: 180 / math.Pi, 9103: 1.0 / 60, 9104: 1.0 / 3600, 9105: 0.9}
	// GeoTIFF 1.1 leaves out the unit of a system that has a code.
	metresPerVerticalUnit = map[float64]float64{
		5614: foot, 5754: foot, 6130: foot, 6131: foot, 6132: foot, 8050: foot, 8051: foot, 8228: foot, 8897: foot,
		5702: surveyFoot, 6358: surveyFoot, 6359: surveyFoot, 6360: surveyFoot, 8052: surveyFoot, 8053: surveyFoot,
	}
	// surveyFootProjections are the runs of codes in US survey feet whose names do not say so.
	surveyFootProjections = [][2]float64{
		{3561, 3565}, {3991, 3992}, {4455, 4456}, {5623, 5625}, {6201, 6202}, {7057, 7070},
		{8518, 8540}, {26729, 26799}, {32001, 32099},
	}
	mercatorProjections = []float64{3395, 3785, 3857}
)

// metresPerNamedUnit covers what GDAL and its users call the unit of a band.
var metresPerNamedUnit = map[string]float64{
	"m": 1, "metre": 1, "metres": 1, "meter": 1, "meters": 1, "km": 1000, "dm": 0.1, "cm": 0.01, "mm": 0.001,
	"ft": foot, "foot": foot, "feet": foot,
	"us survey foot": surveyFoot, "ftus": surveyFoot, "us-ft": surveyFoot, "foot_us": surveyFoot,
}

// A georeference is what the tags of a TIFF say about its scale.
type georeference struct {
	placed       bool
	cellX, cellY float64 // metres
	orientation  uint64
	// A sample is scale × its number + offset metres high.
	scale, offset float64
	hasVertical   bool
	notes         []string
}

func (g *georeference) notef(format string, args ...any) {
	g.notes = append(g.notes, fmt.Sprintf(format, args...))
}

func (g *georeference) apply(m *raster) {
	if g.placed {
		m.setCell(g.cellX, g.cellY)
	}
	m.reorient(g.orientation)
	m.Notes = append(m.Notes, g.notes...)
}

func readGeo(d *directory, size image.Point) (georeference, error) {
	g := georeference{scale: 1, orientation: d.number(tagOrientation, 1)}
	keys := geoKeys(d)
	statesUnit := g.readVertical(d, keys)
	if !isFinite(g.scale) || !isFinite(g.offset) || g.scale == 0 {
		return g, damaged("its heights have a scale of %g and an offset of %g", g.scale, g.offset)
	}

	// One column onward moves (xx, xy) on the map, and one row (yx, yy).
	var xx, xy, yx, yy, top float64
	scale, tie := d.doubles(tagPixelScale), d.doubles(tagTiePoint)
	if m := d.doubles(tagTransformation); len(scale) >= 2 && scale[0] != 0 && scale[1] != 0 {
		xx, yy = scale[0], -scale[1]
		if len(tie) >= 6 {
			top = tie[4] - float64(tie[1]*yy)
		}
	} else if len(m) == 16 {
		xx, yx, xy, yy, top = m[0], m[1], m[4], m[5], m[7]
	} else {
		return g, d.err
	}
	g.placed = true
	g.orient(xx, xy, yx, yy)
	middle := top + float64(xy*float64(size.X)/2) + float64(yy*float64(size.Y)/2)

	// East and north are the metres on the ground in one unit of the map.
	var east, north float64
	if keys[keyModel] == modelGeographic {
		degrees := cmp.Or(degreesPerUnit[keys[keyAngularUnit]], 1)
		if !(math.Abs(middle*degrees) < 90) {
			return g, damaged("it is said to be in degrees, but lies at latitude %g", middle*degrees)
		}
		east, north = planet(keys).cell(degrees, degrees, middle*degrees)
	} else {
		citation := d.text(tagGeoText)
		east = linearUnit(keys, citation)
		if east == 0 {
			return g, fmt.Errorf("its cells are in the unknown unit %g; reproject it to metres with gdalwarp",
				keys[keyLinearUnit])
		}
		if math.Abs(east-1) > 0.001 && !statesUnit {
			g.notef("the map is in units of %.4g m and does not say what its heights are in; "+
				"they were taken as metres (to say feet: gdal_edit.py -units ft FILE)", east)
		}
		citesMercator := strings.Contains(citation, "Pseudo-Mercator") || strings.Contains(citation, "Web_Mercator")
		if citesMercator || slices.Contains(mercatorProjections, keys[keyProjection]) {
			east *= mercatorScale(middle)
			g.notef("the map is in Mercator, where a metre here is %.3f m on the ground; "+
				"the cell size allows for that", east)
		}
		north = east
	}
	g.cellX, g.cellY = math.Abs(xx*east), math.Abs(yy*north)
	if xy != 0 || yx != 0 {
		g.cellX, g.cellY = exact.Hypot(xx*east, xy*north), exact.Hypot(yx*east, yy*north)
	}
	return g, d.err
}

// orient picks the orientation that brings north nearest to the top, unmirrored.
func (g *georeference) orient(xx, xy, yx, yy float64) {
	east, south, skew, turned := xx, -yy, math.Abs(xy/xx), uint64(0)
	if skew > 1 {
		east, south, skew, turned = yx, -xy, 1/skew, 4
	}
	switch {
	case east < 0 && south < 0:
		g.orientation = turned + southEastFirst
	case east < 0:
		g.orientation = turned + eastFirst
	case south < 0:
		g.orientation = turned + southFirst
	default:
		g.orientation = turned + 1
	}
	if skew > 0.001 {
		g.notef("the grid is turned %.1f° from north, and was left so", exact.Atan(skew))
	}
}

// geoKeys returns the keys that are numbers.
func geoKeys(d *directory) map[uint64]float64 {
	keys := map[uint64]float64{}
	list, doubles := d.numbers(tagGeoKeys, maxValues), d.doubles(tagGeoDoubles)
	for i := 4; i+4 <= len(list); i += 4 {
		key, home, value := list[i], list[i+1], list[i+3]
		if home == 0 {
			keys[key] = float64(value)
		} else if home == tagGeoDoubles && value < uint64(len(doubles)) {
			keys[key] = doubles[value]
		}
	}
	return keys
}

func planet(keys map[uint64]float64) ellipsoid {
	major, minor := keys[keySemiMajorAxis], keys[keySemiMinorAxis]
	switch {
	case major > 0 && minor > 0:
		return ellipsoid{major, 1 - minor/major}
	case major > 0 && math.Abs(major/wgs84.radius-1) > 0.001:
		return ellipsoid{radius: major}
	}
	return wgs84
}

// linearUnit returns the metres in a unit of a projected map, or 0 if unknown.
func linearUnit(keys map[uint64]float64, citation string) float64 {
	name, _, _ := strings.Cut(citation, " + ") // the vertical system follows
	switch unit, code := keys[keyLinearUnit], keys[keyProjection]; {
	case unit == userDefined:
		return keys[keyLinearUnitSize]
	case unit != 0:
		return metresPerUnit[unit]
	case strings.Contains(name, "(ft)"):
		return foot
	case strings.Contains(name, "(ftUS)"),
		slices.ContainsFunc(surveyFootProjections, func(r [2]float64) bool { return r[0] <= code && code <= r[1] }):
		return surveyFoot
	}
	return 1
}

// readVertical finds the first band's scale, and reports whether its unit is stated.
func (g *georeference) readVertical(d *directory, keys map[uint64]float64) bool {
	unit := cmp.Or(metresPerUnit[keys[keyVerticalUnit]], metresPerVerticalUnit[keys[keyVerticalSystem]])
	if keys[keyVerticalSystem] != 0 {
		unit = cmp.Or(unit, 1)
		// With a vertical system, GDAL keeps scale and offset in the third axis of the tie.
		scale, tie := d.doubles(tagPixelScale), d.doubles(tagTiePoint)
		if len(scale) >= 3 && len(tie) >= 6 && scale[2] != 0 {
			g.scale, g.offset = scale[2], tie[5]-float64(tie[2]*scale[2])
		}
	}
	var metadata struct {
		Items []struct {
			Role   string `xml:"role,attr"`
			Sample string `xml:"sample,attr"`
			Text   string `xml:",chardata"`
		} `xml:"Item"`
	}
	_ = xml.Unmarshal([]byte(d.text(tagGDALMetadata)), &metadata) // GDAL too ignores what it cannot parse
	for _, item := range metadata.Items {
		text := strings.ToLower(strings.TrimSpace(item.Text))
		number, err := strconv.ParseFloat(text, 64)
		switch {
		case item.Sample != "0":
		case item.Role == "scale" && err == nil:
			g.scale = number
		case item.Role == "offset" && err == nil:
			g.offset = number
		case item.Role == "unittype" && metresPerNamedUnit[text] != 0:
			unit = metresPerNamedUnit[text]
		case item.Role == "unittype" && text != "" && unit == 0:
			g.notef("the heights are in %.40q, which was taken as metres", item.Text)
		}
	}
	g.hasVertical = unit != 0 || g.scale != 1 || g.offset != 0
	if unit != 0 && unit != 1 {
		g.scale, g.offset = g.scale*unit, g.offset*unit
		g.notef("the heights were in units of %.4g m, and were converted to metres", unit)
	}
	return unit != 0
}
