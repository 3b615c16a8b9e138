package heightio

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/base/crs"
)

// This file finds the coordinate system that the keys of a GeoTIFF describe.

// The codes and sizes in these tables come from the EPSG Dataset.
var (
	metresPerUnit = map[float64]float64{
		unitMetre: 1, 9002: crs.Foot, 9003: crs.SurveyFoot, 9005: 0.3047972654, 9014: 1.8288, 9030: 1852,
		9031: 1.0000135965, 9036: 1000, 9037: 0.9143917962, 9039: 0.201166195164, 9040: 0.914398415,
		9042: 20.1167651, 9084: 0.914398531, 9093: 1609.344, 9094: 0.30479971, 9095: 0.3048007491,
		9096: 0.9144, 9097: 20.1168, 9098: 0.201168, 9301: 20.116756, 1025: 0.001, 1033: 0.01,
	}
	degreesPerUnit = map[float64]float64{9101: 180 / math.Pi, 9102: 1, 9103: 1.0 / 60, 9104: 1.0 / 3600, 9105: 0.9}
)

// The names that well-known text (WKT) gives to each value of keyMethod, and to each parameter's key.
var (
	geoMethods = map[float64]string{
		1: "Transverse_Mercator", 3: "Hotine_Oblique_Mercator", 4: "Laborde_Oblique_Mercator", 7: "Mercator_1SP",
		8: "Lambert_Conformal_Conic_2SP", 9: "Lambert_Conformal_Conic_1SP", 10: "Lambert_Azimuthal_Equal_Area",
		11: "Albers_Conic_Equal_Area", 12: "Azimuthal_Equidistant", 13: "Equidistant_Conic", 14: "Stereographic",
		15: "Polar_Stereographic", 16: "Oblique_Stereographic", 17: "Equirectangular", 18: "Cassini_Soldner",
		19: "Gnomonic", 20: "Miller_Cylindrical", 21: "Orthographic", 22: "Polyconic", 23: "Robinson",
		24: "Sinusoidal", 25: "VanDerGrinten", 26: "New_Zealand_Map_Grid", 27: "Transverse_Mercator_South_Orientated",
		28: "Cylindrical_Equal_Area", 9815: "Hotine_Oblique_Mercator_Azimuth_Center",
	}
	geoParameters = map[uint16]string{
		keyParallel: "standard_parallel_1", 3079: "standard_parallel_2",
		3080: "central_meridian", 3084: "central_meridian", 3088: "central_meridian", 3095: "central_meridian",
		3081: "latitude_of_origin", 3085: "latitude_of_origin", 3089: "latitude_of_origin",
		3082: "false_easting", 3086: "false_easting", 3090: "false_easting",
		3083: "false_northing", 3087: "false_northing", 3091: "false_northing",
		3092: "scale_factor", 3093: "scale_factor", 3094: "azimuth", 3096: "rectified_grid_angle",
	}
)

const keyParallel = 3078

// system returns the horizontal system, or nil if the keys say nothing of it.
func (k geoKeys) system() (*crs.System, error) {
	if k.number(keyModel) == modelGeographic {
		return k.geographic(), nil
	}
	unit := metresPerUnit[k.number(keyLinearUnit)]
	if code := k.number(keyLinearUnit); code == userDefined {
		unit = k.number(keyLinearUnitSize)
	}
	if k.number(keyLinearUnit) != 0 && !isLength(unit) {
		return nil, fmt.Errorf("its cells are in the unknown unit %g; reproject it to metres with gdalwarp",
			k.number(keyLinearUnit))
	}
	s := k.projected(unit)
	const rounding = 1e-9
	switch {
	case s == nil || s.Geographic || unit == 0:
	case math.Abs(s.Unit/unit-1) > rounding: // the unit's key overrules the EPSG code, whose text no longer applies
		s.Code, s.Text, s.Unit = 0, "", unit
	default:
		s.Unit = unit
	}
	return s, nil
}

func (k geoKeys) geographic() *crs.System {
	s, unit := crs.Lookup(int(k.number(keyGeographicSystem))), degreesPerUnit[k.number(keyAngularUnit)]
	if s != nil && s.Geographic && math.Abs(cmp.Or(unit, s.Unit)/s.Unit-1) < 1e-9 {
		return s
	}
	planet := crs.WGS84
	if s != nil && s.Geographic {
		planet = s.Ellipsoid
	} else if major, minor := k.number(keySemiMajorAxis), k.number(keySemiMinorAxis); isLength(major) {
		planet = crs.Ellipsoid{Radius: major}
		if inverse := k.number(keyInvFlattening); inverse > 1 {
			planet.Flattening = 1 / inverse
		} else if minor > 0 && minor < major {
			planet.Flattening = 1 - minor/major
		}
	}
	s = &crs.System{Geographic: true, Unit: cmp.Or(unit, 1), Ellipsoid: planet, Projection: crs.Projection{Scale: 1}}
	inverse := 0.0
	if planet.Flattening > 0 {
		inverse = 1 / planet.Flattening
	}
	s.Text = fmt.Sprintf(`GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",%s,%s]],PRIMEM["Greenwich",0],`+
		`UNIT["Degree",%s]]`, decimal(planet.Radius), decimal(inverse), decimal(s.Unit*math.Pi/180))
	return s
}

// projected returns the projected system, or nil if the keys give neither a projection nor a unit.
func (k geoKeys) projected(unit float64) *crs.System {
	code := int(k.number(keyProjectedSystem))
	if s := crs.Lookup(code); s != nil && s.Method != "" {
		return s
	}
	if text, ok := strings.CutPrefix(k.text(keyProjectedText), esriText); ok {
		if s, err := crs.Parse(text); err == nil {
			return s
		}
	}
	if s, err := crs.Parse(k.projectedText(cmp.Or(unit, 1))); err == nil {
		s.Unit = unit
		return s
	}
	// These codes of keyProjection are the zones of UTM.
	const north, south, zones = 16000, 16100, 60
	s := localPlane(unit)
	citation := k.text(keyCitation) + k.text(keyProjectedText)
	switch projection := int(k.number(keyProjection)); {
	case projection > north && projection <= north+zones, projection > south && projection <= south+zones:
		s = crs.UTM(projection%100, projection > south)
	case strings.Contains(citation, "Pseudo-Mercator") || strings.Contains(citation, "Web_Mercator"):
		const webMercator = 3857
		s = crs.Lookup(webMercator)
	case code != 0 && code != userDefined:
		s = crs.Unread(cmp.Or(k.text(keyCitation), fmt.Sprint("code ", code)), unit)
	case k.number(keyModel) == modelProjected:
		s = crs.Unread(cmp.Or(k.text(keyCitation), "unnamed"), unit)
	case unit == 0:
		return nil
	}
	return s
}

// projectedText returns the well-known text of a projection that the keys define by its
// parameters. It is empty if they define none.
func (k geoKeys) projectedText(unit float64) string {
	method := geoMethods[k.number(keyMethod)]
	if method == "" {
		return ""
	}
	if _, hasParallel := k[keyParallel]; hasParallel && method == "Mercator_1SP" {
		method = "Mercator_2SP"
	}
	name := strings.NewReplacer(`"`, "", "|", " ").Replace(cmp.Or(k.text(keyCitation), "unknown"))
	text := fmt.Sprintf(`PROJCS["%s",%s,PROJECTION["%s"]`, name, k.geographic().Text, method)
	for _, key := range slices.Sorted(maps.Keys(k)) {
		if parameter := geoParameters[key]; parameter != "" {
			text += fmt.Sprintf(`,PARAMETER["%s",%s]`, parameter, decimal(k.number(key)))
		}
	}
	return text + fmt.Sprintf(`,UNIT["unit",%s]]`, decimal(unit))
}
