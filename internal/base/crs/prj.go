package crs

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// Parse reads what a .prj may hold: well-known text of any version, the keywords
// of Arc/Info, or a code such as EPSG:32633.
func Parse(text string) (*System, error) {
	text = strings.TrimSpace(text)
	digits, isCode := strings.CutPrefix(strings.ToUpper(text), "EPSG:")
	switch {
	case isCode:
		code, _ := strconv.Atoi(digits) // 0 if it is not a number
		if s := Lookup(code); s != nil {
			return s, nil
		}
		return nil, errors.New("its code is not a known one")
	case strings.HasPrefix(strings.ToLower(text), "projection"):
		return parseArcInfo(text), nil
	}
	return parseWKT(text)
}

// The units of Arc/Info. Its foot is the US survey foot.
var (
	arcInfoLengths = map[string]float64{"METERS": 1, "METRES": 1, "FEET": SurveyFoot, "CENTIMETERS": 0.01}
	arcInfoAngles  = map[string]float64{"DD": 1, "DM": 1.0 / 60, "DS": 1.0 / 3600}
)

// parseArcInfo reads lines such as "Projection UTM" and "Units FEET".
func parseArcInfo(text string) *System {
	values := map[string]string{}
	for line := range strings.Lines(strings.ToUpper(text)) {
		if words := strings.Fields(line); len(words) > 1 {
			values[words[0]] = words[1]
		}
	}
	method := values["PROJECTION"]
	s := &System{Name: method, Ellipsoid: WGS84, Projection: Projection{Scale: 1}}
	zone, _ := strconv.Atoi(values["ZONE"]) // 0 if it is not a number
	shift, _ := strconv.Atoi(strings.TrimSuffix(values["YSHIFT"], ".0"))
	switch method {
	case "GEOGRAPHIC":
		s.Geographic, s.Unit = true, cmp.Or(arcInfoAngles[values["UNITS"]], 1)
	case "UTM":
		s = UTM(max(zone, -zone), zone < 0 || shift > 0)
		s.Unit = arcInfoLengths[values["UNITS"]]
	default: // its parameters are bare numbers, in an order for each method
		s = Unread(method, arcInfoLengths[values["UNITS"]])
	}
	s.Text, s.Up = text, arcInfoLengths[values["ZUNITS"]]
	if s.Up != 1 && s.Up != 0 { // Text is written beside heights that have been converted to metres
		s.Text = zUnits.ReplaceAllString(text, "${1}METERS")
	}
	switch datum := arcInfoDatums[values["DATUM"]]; {
	case s.Unit != 1:
	case s.Geographic:
		s.Code = datum.degrees
	case method == "UTM" && s.FalseNorthing == 0 && zone >= 1 && zone <= datum.zones:
		s.Code = datum.utm + zone
	}
	return s
}

var zUnits = regexp.MustCompile(`(?i)(zunits\s+)\w+`)

// arcInfoDatums gives each datum's geographic EPSG code, the code to which a northern UTM
// zone's number is added, and how many zones have a code.
var arcInfoDatums = map[string]struct{ degrees, utm, zones int }{
	"WGS84": {LongitudeLatitude, 32600, 60}, "NAD83": {4269, 26900, 23}, "NAD27": {4267, 26700, 22},
}

// Unread returns a projected system whose parameters are not known. unit is 0 if that is not known either.
func Unread(name string, unit float64) *System {
	projection := Projection{Method: name, Scale: 1}
	return &System{Name: name, Unit: unit, Ellipsoid: WGS84, Projection: projection, unread: true}
}

// UTM returns a zone of the Universal Transverse Mercator grid, on no particular datum.
func UTM(zone int, south bool) *System {
	s := &System{Name: "UTM zone " + strconv.Itoa(zone), Unit: 1, Ellipsoid: WGS84, Projection: Projection{
		Method: "Transverse_Mercator", FalseEasting: 500000, Longitude: float64(6*zone - 183), Scale: 0.9996,
	}}
	if south {
		s.FalseNorthing = 1e7
	}
	return s
}
