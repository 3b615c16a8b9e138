package presets

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/plan/table"
)

// A Feature is something that is built on the finished ground, in its final metres.
// Exactly one field is set.
type Feature struct {
	Pad   *Pad   `key:"pad" doc:"Levels a site, with banks around it."`
	Road  *Road  `key:"road" doc:"Finds a route through its points, and cuts, fills and bridges it."`
	River *River `key:"river" doc:"Runs downhill through its points, and cuts through what is in its way."`
	Lake  *Lake  `key:"lake" doc:"Digs a basin, and fills it to one level."`
	Stamp *Stamp `key:"stamp" doc:"Blends a heightmap into the ground."`
}

// Kind returns the key of the field that is set.
func (f Feature) Kind() string {
	row, _ := table.Step(f)
	return row.Name
}

// Name returns the name that the feature was given, if any.
func (f Feature) Name() string {
	_, keys := table.Step(f)
	if keys == nil {
		return ""
	}
	return reflect.ValueOf(keys).Elem().FieldByName("Name").String()
}

// Named holds the key that every feature has.
type Named struct {
	Name string `key:"name" doc:"Names it in features.json, and to surfaces and scatter."`
}

// A Site is the outline of a feature: a circle or a polygon.
type Site struct {
	Center *Point   `key:"center" range:"-1e9,1e9" unit:"m" resize:"length" doc:"The centre of a round outline: [east, south] of the north-west corner."`
	Radius *float64 `key:"radius" auto:"50" range:"0.5,1e6" ui:"5,500" unit:"m" resize:"length" doc:"From the centre to the edge."`
	Area   []Point  `key:"area" items:"3,1024" range:"-1e9,1e9" unit:"m" resize:"length" doc:"The corners of its outline, in place of center and radius."`
}

// A Pad is level ground.
type Pad struct {
	Named
	Site
	Height *float64 `key:"height" auto:"where cut and fill balance, but above any water beside it" range:"-1e7,1e7" ui:"0,1000" unit:"m" resize:"height" doc:"The height of its surface."`
	Bank   float64  `key:"bank" default:"28" range:"5,85" unit:"°" doc:"The slope of its cuts and embankments. On a hillside they steepen, to meet the ground within twice its radius or 30 m, whichever is more."`
}

// A Road is a line that vehicles can follow.
type Road struct {
	Named
	Through []Point  `key:"through" required:"true" items:"2,256" range:"-1e9,1e9" unit:"m" resize:"length" doc:"The places that it links: [east, south] of the north-west corner."`
	Width   float64  `key:"width" default:"5" range:"0.5,100" ui:"1,20" unit:"m" resize:"keep" doc:"From edge to edge."`
	Grade   float64  `key:"grade" default:"10" range:"1,100" ui:"2,30" unit:"%" doc:"Its steepest climb, in metres for each 100 m of road."`
	Bank    float64  `key:"bank" default:"36" range:"5,85" unit:"°" doc:"The slope of its cuts and embankments. On a hillside they steepen, to meet the ground within 30 m."`
	Closed  bool     `key:"closed" default:"false" doc:"Goes on from the last point to the first, and closes smoothly."`
	Route   *string  `key:"route" auto:"easiest" enum:"routes" doc:"easiest searches for a way between the points that needs little digging. exact is a smooth curve through them, cut and filled to the grade."`
	Radius  *float64 `key:"radius" auto:"twice the width" range:"0.5,1e4" ui:"5,200" unit:"m" resize:"keep" doc:"The radius of its tightest bend."`
}

// A River is running water.
type River struct {
	Named
	Through []Point `key:"through" required:"true" items:"2,256" range:"-1e9,1e9" unit:"m" resize:"length" doc:"The places that it passes, from its source to its mouth."`
	Width   float64 `key:"width" default:"8" range:"0.5,5000" ui:"1,60" unit:"m" resize:"keep" doc:"From bank to bank, on average."`
	Depth   float64 `key:"depth" default:"1.2" range:"0.1,100" ui:"0.2,6" unit:"m" resize:"keep" doc:"The depth of the water in the middle, or of a dry bed."`
	Wander  float64 `key:"wander" default:"0.5" range:"0,1" doc:"How far it strays between its points, to find low ground and to meander. 0 is a canal."`
	Dry     bool    `key:"dry" default:"false" doc:"Makes it a wash: a bed with no water, which roads cross without a bridge."`
}

// A Lake is still water.
type Lake struct {
	Named
	Site
	Level     *float64 `key:"level" auto:"the level of any water that it touches, or else near the lowest ground on its shore" range:"-1e7,1e7" ui:"0,1000" unit:"m" resize:"height" doc:"The height of its surface."`
	Depth     float64  `key:"depth" default:"5" range:"0.1,2000" ui:"0.5,50" unit:"m" resize:"keep" doc:"The depth of the water in the middle."`
	Roughness float64  `key:"roughness" default:"0.5" range:"0,1" doc:"How far its shore strays from the outline, to follow the ground and avoid deep cuts and high dams. At 0 the shore is exactly the outline."`
}

// A Stamp is a heightmap that is placed on the ground.
type Stamp struct {
	Named
	File     string           `key:"file" required:"true" doc:"A heightmap or picture, relative to the preset."`
	Encoding *heightio.Format `key:"encoding" auto:"from the file's name" enum:"encodings" doc:"The file's format. Terrain-RGB and Terrarium pictures need it."`
	Samples  *Size            `key:"samples" auto:"a square" range:"2,16385" doc:"The width and height of a file without a header."`
	Center   Point            `key:"center" required:"true" range:"-1e9,1e9" unit:"m" resize:"length" doc:"Where its middle goes: [east, south] of the north-west corner."`
	Width    *float64         `key:"width" auto:"the file's own" range:"0.01,1e9" ui:"10,2000" unit:"m" resize:"length" doc:"From its left edge to its right. It keeps its proportions."`
	Height   *float64         `key:"height" auto:"the file's own, in proportion to the width" range:"-1e7,1e7" ui:"-100,500" unit:"m" resize:"length" doc:"From its lowest point to its highest. Below 0 it digs."`
	Rotation float64          `key:"rotation" default:"0" range:"-360,360" ui:"0,360" unit:"°" doc:"Turns it clockwise."`
	Softness float64          `key:"softness" default:"0.3" range:"0,1" doc:"How far in from its edge it fades, as a share of the way to its middle."`
	Replace  bool             `key:"replace" default:"false" doc:"Stands on a level base in place of the ground. Otherwise it is added to the ground."`

	// heights is File as a layer, so that it is imported in the same way as a layer's file.
	heights *Layer
}

func (f *Feature) decode(p place, _ key) error {
	return decodeOneOf(p, reflect.ValueOf(f).Elem(), "feature")
}

func (s *Site) check(p place) error {
	_, hasRadius := p.lookup("radius")
	switch {
	case s.Center == nil && s.Area == nil:
		return p.errorf("`center` or `area` is missing")
	case s.Area != nil && (s.Center != nil || hasRadius):
		return p.at("area").errorf("has no use for `center` or `radius`; remove them, or it")
	}
	return checkArea(p.at("area"), s.Area)
}

func (r *Road) check(p place) error {
	if n := len(r.Through); r.Closed && (n < 3 || n == 3 && r.Through[0] == r.Through[2]) {
		return p.at("closed").errorf("needs at least three points in `through` to go round; add one")
	}
	return checkLine(p.at("through"), r.Through)
}

func (r *River) check(p place) error { return checkLine(p.at("through"), r.Through) }

func (s *Stamp) check(p place) error {
	if s.File == "" {
		return p.at("file").want("the name of a file")
	}
	s.heights = &Layer{File: s.File, Encoding: s.Encoding, Samples: s.Samples, Weight: 1}
	return nil
}

func checkLine(p place, points []Point) error {
	for i := 1; i < len(points); i++ {
		if points[i] == points[i-1] {
			return p.item(i).errorf("found %s twice in a row; remove one", points[i].text())
		}
	}
	return nil
}

// checkArea checks that an outline encloses something and does not cross itself. Its last corner may repeat the first.
func checkArea(p place, corners []Point) error {
	if corners == nil {
		return nil
	}
	if err := checkLine(p, corners); err != nil {
		return err
	}
	ring := plane.Points(corners)
	if ring[0] == ring[len(ring)-1] {
		ring = ring[:len(ring)-1]
	}
	if i, k, crosses := plane.Crossing(ring); crosses {
		edge := func(i int) string { return corners[i].text() + " to " + corners[(i+1)%len(ring)].text() }
		return p.item(k).errorf("the outline crosses itself, where %s meets %s; list the corners in order around it",
			edge(i), edge(k))
	}
	if plane.Area(ring) == 0 {
		return p.errorf("the corners lie on one line, and enclose nothing; move one aside")
	}
	return nil
}

func (p Point) text() string { return fmt.Sprintf("[%s, %s]", number(p[0]), number(p[1])) }

// checkFeatureNames refuses a repeated name, and a name such as "road" on another kind of feature,
// since surfaces and scatter select features by either name or kind.
func checkFeatureNames(p place, features []Feature) error {
	kinds, seen := keyNames(keysOf(reflect.TypeFor[Feature]())), map[string]bool{}
	for i, f := range features {
		name, at := f.Name(), p.item(i).at(f.Kind()).at("name")
		switch {
		case name != "" && seen[name]:
			return at.errorf("another feature is called %q already; give each a name of its own", name)
		case name != f.Kind() && slices.Contains(kinds, name):
			return at.errorf("%q is a kind of feature, and this is a %s; give it another name", name, f.Kind())
		}
		seen[name] = true
	}
	return nil
}
