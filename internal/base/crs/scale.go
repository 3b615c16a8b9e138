package crs

import (
	"math"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/base/exact"
)

// The scales of projections follow J. P. Snyder, Map Projections: A Working Manual
// (USGS Professional Paper 1395). They are computed on a sphere, which is good to a few
// parts in a thousand: enough to detect a badly distorted map, and to correct it.

// A Ground is a projection's local scale: how far one metre of the map goes on the ground.
type Ground struct {
	// East and North are the ground vectors, in metres, of one metre along each of the map's
	// axes. Their components lie along any two perpendicular directions on the ground.
	East, North [2]float64
}

// Step returns the metres on the ground of a step on the map.
func (g Ground) Step(east, north float64) [2]float64 {
	return [2]float64{
		float64(east*g.East[0]) + float64(north*g.North[0]),
		float64(east*g.East[1]) + float64(north*g.North[1]),
	}
}

// Stretched returns the scale of a map whose axes are perpendicular on the ground too.
func Stretched(east, north float64) Ground { return Ground{[2]float64{east, 0}, [2]float64{0, north}} }

// radial returns the scale of a map that has one factor along the direction (x, y), and another across it.
func radial(x, y, along, across float64) Ground {
	r := exact.Hypot(x, y)
	if r == 0 {
		return Stretched(along, along)
	}
	return Ground{[2]float64{along * x / r, -across * y / r}, [2]float64{along * y / r, across * x / r}}
}

// A family is a group of projections that share one formula for their scale. The formula
// takes a position relative to the origin, in radii of the planet.
type family struct {
	name   string
	words  []string // a method belongs to the family if its plain name contains one of these
	ground func(s *System, x, y float64) Ground
}

const national = "national"

// families are tried in order, so "transversemercator" comes before "mercator".
var families = []family{
	{"transverse", []string{"transversemercator", "gausskruger", "gaussboaga"}, transverse},
	// These methods are used only by national grids, which are designed to be true to scale in their country.
	{national, []string{
		"obliquemercator", "hotine", "skeworthomorphic", "swiss", "krovak", "laborde", "newzealand", "tunisia",
		"igac", "colombia", "stateplane", "southorientated", "westorientated",
	}, func(*System, float64, float64) Ground { return Stretched(1, 1) }},
	{"mercator", []string{"mercator"}, mercator},
	{"conic", []string{"lambertconformalconic", "lambertconic"}, conformalConic},
	{"albers", []string{"albers"}, albers},
	{"gall", []string{"gall"}, nil},
	{"stereographic", []string{"stereographic"}, stereographic},
	{"equal-area", []string{"azimuthalequalarea"}, azimuthalEqualArea},
	{"equidistant", []string{"azimuthalequidistant"}, azimuthalEquidistant},
	{"plate", []string{"equirectangular", "equidistantcylindrical", "platecarree"}, equirectangular},
	{"cylinder", []string{"cylindricalequalarea", "behrmann"}, cylindricalEqualArea},
	{"sinusoidal", []string{"sinusoidal"}, sinusoidal},
	{"cassini", []string{"cassini"}, cassini},
}

func familyOf(method string) family {
	name := plain(method)
	for _, f := range families {
		if slices.ContainsFunc(f.words, func(word string) bool { return strings.Contains(name, word) }) {
			return f
		}
	}
	return family{name: name}
}

// IsMercator reports whether the map is in the normal Mercator projection.
func (s *System) IsMercator() bool { return familyOf(s.Method).name == "mercator" }

func (s *System) isPolar() bool {
	name := plain(s.Method)
	return strings.Contains(name, "stereographic") && (strings.Contains(name, "pol") || math.Abs(s.Latitude) == 90)
}

// GroundAt returns the scale of a projected map at a place in metres. It reports
// false if the projection is not known, or the place is not on the globe.
func (s *System) GroundAt(east, north float64) (Ground, bool) {
	if s.Method == "" {
		return Stretched(1, 1), true
	}
	f := familyOf(s.Method)
	ground := f.ground
	if s.unread && f.name != national {
		ground = nil
	}
	// No map reaches further from its origin than this many radii.
	const reach = 8
	x, y := (east-s.FalseEasting)/s.Radius, (north-s.FalseNorthing)/s.Radius
	if ground == nil || !(exact.Hypot(x, y) < reach) {
		return Stretched(1, 1), false
	}
	g := ground(s, x, y)
	for _, axis := range [...][2]float64{g.East, g.North} {
		if length := exact.Hypot(axis[0], axis[1]); !(length > 1e-3 && length < 1e3) {
			return Stretched(1, 1), false
		}
	}
	return g, true
}

const degreesPerRadian = 180 / math.Pi

func sin(degrees float64) float64 { v, _ := exact.SinCos(degrees); return v }
func cos(degrees float64) float64 { _, v := exact.SinCos(degrees); return v }

func sech(v float64) float64 {
	grown := exact.Exp(v)
	return 2 / (grown + 1/grown)
}

func conformal(metres float64) Ground { return Stretched(metres, metres) }

func transverse(s *System, x, _ float64) Ground { return conformal(sech(x/s.Scale) / s.Scale) }

func mercator(s *System, _, y float64) Ground {
	parallel, _ := s.parallels()
	scale := s.Scale * cos(parallel)
	return conformal(sech(y/scale) / scale)
}

func stereographic(s *System, x, y float64) Ground {
	scale := s.Scale
	if parallel, _ := s.parallels(); s.isPolar() {
		scale *= (1 + math.Abs(sin(parallel))) / 2
	}
	t := exact.Hypot(x, y) / (2 * scale)
	return conformal(1 / (scale * (1 + float64(t*t))))
}

// cone returns the latitudes of a conic projection, and y, mirrored into the northern hemisphere if need be.
func (s *System) cone(y float64) (first, second, origin, north float64) {
	first, second = s.parallels()
	if first+second < 0 {
		return -first, -second, -s.Latitude, -y
	}
	return first, second, s.Latitude, y
}

func conformalConic(s *System, x, y float64) Ground {
	first, second, origin, y := s.cone(y)
	isometric := func(latitude float64) float64 { return exact.Log((1+sin(latitude))/max(1-sin(latitude), 1e-300)) / 2 }
	n := sin(first)
	if first != second {
		n = exact.Log(cos(first)/cos(second)) / (isometric(second) - isometric(first))
	}
	atFirst := s.Scale * cos(first) / n // the radius of that parallel on the map
	apex := float64(atFirst * exact.Exp(n*(isometric(first)-isometric(origin))))
	radius := exact.Hypot(x, apex-y)
	return conformal(sech(isometric(first)-exact.Log(radius/atFirst)/n) / (n * radius))
}

func albers(s *System, x, y float64) Ground {
	first, second, origin, north := s.cone(y)
	n := float64((sin(first) + sin(second)) / 2)
	c := float64(cos(first)*cos(first)) + float64(2*n*sin(first))
	toApex := math.Sqrt(c-float64(2*n*sin(origin)))/n - north
	radius := exact.Hypot(x, toApex)
	sine := (c - float64(radius*radius*n*n)) / (2 * n)
	across := math.Sqrt(1-float64(sine*sine)) / (n * radius)
	if north != y {
		toApex = -toApex
	}
	return radial(-x, toApex, 1/across, across)
}

func azimuthalEqualArea(_ *System, x, y float64) Ground {
	half := exact.Hypot(x, y) / 2
	across := math.Sqrt(1 - float64(half*half))
	return radial(x, y, 1/across, across)
}

func azimuthalEquidistant(_ *System, x, y float64) Ground {
	angle := max(exact.Hypot(x, y), 1e-6)
	return radial(x, y, 1, sin(angle*degreesPerRadian)/angle)
}

func equirectangular(s *System, _, y float64) Ground {
	parallel, origin := 0.0, s.Latitude
	if len(s.Parallels) > 0 {
		parallel = s.Parallels[0]
	}
	latitude := origin + float64(y*degreesPerRadian)
	east, north := s.Degree(latitude)
	perDegree := s.Radius / degreesPerRadian
	return Stretched(east/perDegree/cos(parallel), north/perDegree)
}

func cylindricalEqualArea(s *System, _, y float64) Ground {
	parallel, _ := s.parallels()
	if plain(s.Method) == "behrmann" {
		parallel = 30
	}
	// The ellipsoid changes this scale by a percent near a pole, so it is included, to first order in e².
	e2 := s.eccentricity2()
	circle := func(sine float64) float64 { return math.Sqrt((1 - float64(sine*sine)) / (1 - float64(e2*sine*sine))) }
	scale := circle(sin(parallel))
	sine := y * scale / (1 - e2)
	east := circle(sine/(1+float64(2*e2*sine*sine)/3)) / scale
	return Stretched(east, 1/east)
}

func sinusoidal(_ *System, x, y float64) Ground {
	return Ground{[2]float64{1, 0}, [2]float64{x * exact.Tan(y*degreesPerRadian), 1}}
}

func cassini(_ *System, x, _ float64) Ground { return Stretched(1, cos(x*degreesPerRadian)) }
