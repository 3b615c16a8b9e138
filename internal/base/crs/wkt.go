package crs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A node is KEYWORD[...] in well-known text, or a bare value. See OGC 01-009 for
// version 1, and ISO 19162 for version 2.
type node struct {
	word     string // in upper case, if it is a keyword
	children []*node
	source   string
}

// maxDepth is three times what any system needs.
const maxDepth = 24

var errUnclosed = errors.New("it ends before its brackets close")

// parseNode reads the node that text begins with, and returns what follows it and its comma.
func parseNode(text string, depth int) (n *node, rest string, err error) {
	text = strings.TrimSpace(text)
	n = new(node)
	n.word, rest, err = cutWord(text)
	if err != nil {
		return nil, "", err
	}
	if depth > maxDepth {
		return nil, "", errors.New("its brackets are nested too deep")
	}
	if rest != "" && (rest[0] == '[' || rest[0] == '(') {
		n.word, rest = strings.ToUpper(n.word), rest[1:]
		for rest != "" && rest[0] != ']' && rest[0] != ')' {
			var child *node
			child, rest, err = parseNode(rest, depth+1)
			if err != nil {
				return nil, "", err
			}
			n.children = append(n.children, child)
		}
		if rest == "" {
			return nil, "", errUnclosed
		}
		rest = rest[1:]
	}
	n.source = text[:len(text)-len(rest)]
	return n, strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(rest), ",")), nil
}

// cutWord splits off a keyword, a number or a quoted name, in which "" is a quote.
func cutWord(text string) (word, rest string, err error) {
	if !strings.HasPrefix(text, `"`) {
		end := strings.IndexAny(text, "[](),")
		if end < 0 {
			end = len(text)
		}
		return strings.TrimSpace(text[:end]), text[end:], nil
	}
	for end := 1; end < len(text); end++ {
		switch {
		case strings.HasPrefix(text[end:], `""`):
			end++
		case text[end] == '"':
			return text[1:end], strings.TrimSpace(text[end+1:]), nil
		}
	}
	return "", "", errUnclosed
}

// child returns the first child with one of the keywords, or nil. Like the other getters, it accepts a nil node.
func (n *node) child(keywords ...string) *node {
	for i := 0; n != nil && i < len(n.children); i++ {
		if c := n.children[i]; c.children != nil && slices.Contains(keywords, c.word) {
			return c
		}
	}
	return nil
}

// find is like child, at any depth.
func (n *node) find(keywords ...string) *node {
	found := n.child(keywords...)
	for i := 0; found == nil && n != nil && i < len(n.children); i++ {
		found = n.children[i].find(keywords...)
	}
	return found
}

func (n *node) text(i int) string {
	if n == nil || i >= len(n.children) {
		return ""
	}
	return n.children[i].word
}

// number returns 0 for what is not a finite number.
func (n *node) number(i int) float64 {
	v, err := strconv.ParseFloat(n.text(i), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0
	}
	return v
}

var (
	projectedWords  = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS"}
	geographicWords = []string{"GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS"}
	localWords      = []string{"LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"}
	verticalWords   = []string{"VERTCS", "VERT_CS", "VERTCRS", "VERTICALCRS"}
	unitWords       = []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT"}
)

// unit returns the metres or radians in the unit of a system's coordinates.
func (n *node) unit() float64 {
	if unit := n.child(unitWords...); unit != nil {
		return unit.number(1)
	}
	return n.child("AXIS").child(unitWords...).number(1)
}

// degrees converts a unit from radians. It snaps to exactly 1, since a degree is written with too few digits.
func degrees(radians float64) float64 {
	const digits = 1e9
	if v := radians * 180 / math.Pi; math.Abs(v-1) > 1/digits {
		return v
	}
	return 1
}

func parseWKT(text string) (*System, error) {
	// Esri lists a vertical system after the horizontal one, with nothing around them.
	root := new(node)
	for rest := text; rest != ""; {
		n, after, err := parseNode(rest, 0)
		if err != nil {
			return nil, err
		}
		if n.children == nil {
			return nil, fmt.Errorf("%.30q is not part of a coordinate system", rest)
		}
		root.children, rest = append(root.children, n), after
	}
	s := &System{Ellipsoid: WGS84, Projection: Projection{Scale: 1}, Up: upOf(root.find(verticalWords...))}
	horizontal := root.find(slices.Concat(projectedWords, geographicWords, localWords)...)
	if horizontal == nil && s.Up == 0 {
		return nil, errors.New("it names no coordinate system")
	} else if horizontal == nil {
		return s, nil
	}
	s.Name, s.Text, s.Unit = horizontal.text(0), horizontal.source, max(horizontal.unit(), 0)
	if id := horizontal.child("AUTHORITY", "ID"); strings.EqualFold(id.text(0), "EPSG") {
		s.Code, _ = strconv.Atoi(id.text(1)) // 0 if it is not a number
	}
	if shape := horizontal.find("SPHEROID", "ELLIPSOID"); shape.number(1) > 0 {
		s.Ellipsoid = Ellipsoid{Radius: shape.number(1) * positiveOr(shape.unit(), 1)}
		if shape.number(2) > 1 {
			s.Flattening = 1 / shape.number(2)
		}
	}
	if slices.Contains(geographicWords, horizontal.word) {
		s.Geographic, s.Unit = true, positiveOr(degrees(s.Unit), 1)
	} else if slices.Contains(projectedWords, horizontal.word) {
		s.readProjection(horizontal)
	}
	return s, nil
}

func positiveOr(v, fallback float64) float64 {
	if v > 0 {
		return v
	}
	return fallback
}

func upOf(vertical *node) float64 {
	if vertical == nil {
		return 0
	}
	up := positiveOr(vertical.unit(), 1)
	down := slices.ContainsFunc(vertical.children, func(n *node) bool {
		return n.word == "AXIS" && strings.EqualFold(n.text(1), "down") ||
			n.word == "PARAMETER" && strings.EqualFold(n.text(0), "Direction") && n.number(1) < 0
	})
	if down {
		return -up
	}
	return up
}

func (s *System) readProjection(projected *node) {
	conversion := projected.child("CONVERSION")
	if conversion == nil {
		conversion = projected
	}
	s.Method = conversion.child("PROJECTION", "METHOD").text(0)
	if s.Method == "" {
		s.Method = "an unnamed projection"
	}
	perAngle := positiveOr(degrees(projected.child(geographicWords...).unit()), 1)
	for _, p := range conversion.children {
		if p.word != "PARAMETER" {
			continue
		}
		name, v := plain(p.text(0)), p.number(1)
		has := func(part string) bool { return strings.Contains(name, part) }
		length := float64(v * positiveOr(p.unit(), positiveOr(s.Unit, 1)))
		angle := float64(v * positiveOr(degrees(p.unit()), perAngle))
		switch {
		case has("easting"):
			s.FalseEasting = length
		case has("northing"):
			s.FalseNorthing = length
		case has("scalefactor"):
			s.Scale = positiveOr(v, 1)
		case has("standardparallel"):
			s.Parallels = append(s.Parallels, angle)
		case strings.HasPrefix(name, "latitude"):
			s.Latitude = angle
		case has("longitude") || has("meridian"):
			s.Longitude = angle
		}
	}
}

// plain reduces a name to lower-case letters and digits, since dialects differ in case and punctuation.
func plain(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(name))
}
