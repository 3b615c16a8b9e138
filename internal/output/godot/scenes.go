package godot

import (
	_ "embed"
	"fmt"
	"math"

	"github.com/terrain/terrain/internal/base/plane"
)

//go:embed play.tscn
var playScene []byte

//go:embed project.godot.txt
var projectSettings string

func projectFile(name string) []byte { return fmt.Appendf(nil, projectSettings, quote(name)) }

// viewCells is how far tiles are loaded, in cells.
const viewCells = 1536

// levelScene returns level.tscn: the script that loads the data, and nodes for what a game may want to find.
func (p *Project) levelScene(start viewpoint) []byte {
	s := newScene()
	s.section(`ext_resource type="Script" path="level.gd" id="script"`)
	s.section(`ext_resource type="PackedScene" path="sky.tscn" id="sky"`)
	groups := []struct {
		name, each string
		paths      []line
	}{{"Roads", "road", p.roads()}, {"Rivers", "river", p.rivers()}}
	for _, group := range groups {
		for i, path := range group.paths {
			s.curve(fmt.Sprint(group.each, "_", i), path.points)
		}
	}

	s.node("Level", "Node3D", "")
	s.set("script", code(`ExtResource("script")`))
	s.set("sky", code(`ExtResource("sky")`))
	s.set("view_distance", math.Round(viewCells*p.land.Frame.Cell()[0]))
	s.node("Start", "Marker3D", ".")
	s.set("position", p.place(start.at, start.height))
	s.set("rotation_degrees", vec3{0, float32(-start.bearing), 0})
	s.set("metadata/horizon", p.horizonDistance())
	p.addPads(s)
	for _, group := range groups {
		s.node(group.name, "Node3D", ".")
		taken := siblings{}
		for i, path := range group.paths {
			s.node(taken.name(path.name, fmt.Sprint(group.each, "_", i+1)), "Path3D", group.name)
			s.set("curve", code(fmt.Sprintf(`SubResource("%s_%d")`, group.each, i)))
			s.set("metadata/title", path.name)
			s.set("metadata/widths", path.widths)
		}
	}
	return s.Bytes()
}

func (p *Project) addPads(s *scene) {
	s.node("Pads", "Node3D", ".")
	taken := siblings{}
	for i, pad := range p.level.Layout.Pads {
		middle := middleOf(pad.Outline)
		var outline []vec3
		for _, at := range pad.Outline {
			outline = append(outline, millimetres([3]float64{at[0] - middle[0], 0, at[1] - middle[1]}))
		}
		s.node(taken.name(pad.Name, fmt.Sprint("pad_", i+1)), "Marker3D", "Pads")
		s.set("position", p.place(middle, pad.Height))
		s.set("metadata/title", pad.Name)
		s.set("metadata/outline", outline)
	}
}

func middleOf(outline []plane.Point) plane.Point {
	box := plane.BoxOf(outline...)
	return box.Min.Toward(box.Max, 0.5)
}

// A line is the middle of a road or a river, with its width at each point.
type line struct {
	name   string
	points []vec3
	widths []float32
}

func (p *Project) roads() (lines []line) {
	for _, road := range p.level.Layout.Roads {
		l := line{name: road.Name}
		for i, at := range road.Points {
			l.add(p.place(at, road.Heights[i]), road.Width)
		}
		lines = append(lines, l)
	}
	return lines
}

func (p *Project) rivers() (lines []line) {
	for _, river := range p.level.Layout.Rivers {
		l := line{name: river.Name}
		for _, at := range river.Stations {
			l.add(p.place(at.Place, float64(at.Surface)), float64(at.Width))
		}
		lines = append(lines, l)
	}
	return lines
}

// add skips a point that repeats the last, at which a curve would have no direction.
func (l *line) add(at vec3, width float64) {
	if len(l.points) == 0 || at != l.points[len(l.points)-1] {
		l.points, l.widths = append(l.points, at), append(l.widths, millimetres([3]float64{width})[0])
	}
}

// curve adds a Curve3D of straight pieces.
func (s *scene) curve(id string, points []vec3) {
	const bakeInterval = 1.0 // metres; the default of 0.2 is slow on a long river
	var controls []vec3
	for _, at := range points {
		controls = append(controls, vec3{}, vec3{}, at) // its two handles, then the point
	}
	s.section(`sub_resource type="Curve3D" id=` + quote(id))
	s.set("bake_interval", bakeInterval)
	s.set("_data", `{"points": `+literal(controls)+`, "tilts": `+literal(make([]float32, len(points)))+`}`)
	s.set("point_count", len(points))
}

// place returns a place in the target's axes.
func (p *Project) place(at plane.Point, height float64) vec3 {
	return millimetres(p.level.Space.Place(at[0], at[1], height))
}

// millimetres rounds, to keep a scene short.
func millimetres(metres [3]float64) (rounded vec3) {
	const inMetre = 1000
	for i, v := range metres {
		rounded[i] = float32(math.Round(v*inMetre) / inMetre)
	}
	return rounded
}
