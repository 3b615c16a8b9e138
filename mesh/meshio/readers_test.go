package meshio

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// The readers here follow the specifications, and share no code with the writers.

// A corner is one of a triangle's three, in the file's own axes.
type corner struct {
	vertex   int // -1 in a format without indices
	position [3]float32
	normal   []float32
	uv       []float32 // from the top left
	color    []float32 // sRGB, from 0 to 255
}

var readers = map[Format]func(*testing.T, []byte) []corner{OBJ: readOBJ, STL: readSTL, GLB: readGLB, PLY: readPLY, ThreeMF: read3MF}

func numbers(t *testing.T, words []string) (values []float32) {
	for _, word := range words {
		v, err := strconv.ParseFloat(word, 32)
		fixture.OK(t, err)
		values = append(values, float32(v))
	}
	return values
}

// take decodes n little-endian values from the front of data.
func take[T any](t *testing.T, data *[]byte, n int) []T {
	values := make([]T, n)
	size, err := binary.Decode(*data, binary.LittleEndian, values)
	fixture.OK(t, err)
	*data = (*data)[size:]
	return values
}

func readOBJ(t *testing.T, file []byte) (corners []corner) {
	lists := map[string][][]float32{}
	for line := range strings.Lines(string(file)) {
		switch words := strings.Fields(line); words[0] {
		case "v", "vt", "vn":
			lists[words[0]] = append(lists[words[0]], numbers(t, words[1:]))
		case "f":
			for _, word := range words[1:] {
				var index [3]int
				for k, part := range strings.Split(word, "/") {
					index[k], _ = strconv.Atoi(part)
				}
				v := lists["v"][index[0]-1]
				c := corner{vertex: index[0], position: [3]float32(v)}
				for _, part := range v[3:] {
					c.color = append(c.color, 255*part)
				}
				if lists["vt"] != nil {
					c.uv = []float32{lists["vt"][index[1]-1][0], 1 - lists["vt"][index[1]-1][1]}
				}
				if lists["vn"] != nil {
					c.normal = lists["vn"][index[2]-1]
				}
				corners = append(corners, c)
			}
		}
	}
	return corners
}

func readSTL(t *testing.T, file []byte) (corners []corner) {
	if bytes.HasPrefix(file, []byte("solid")) {
		var normal []float32
		for line := range strings.Lines(string(file)) {
			switch words := strings.Fields(line); words[0] {
			case "facet":
				normal = numbers(t, words[2:])
			case "vertex":
				corners = append(corners, corner{vertex: -1, position: [3]float32(numbers(t, words[1:])), normal: normal})
			}
		}
		return corners
	}
	file = file[80:]
	type facet struct {
		Normal    [3]float32
		Positions [3][3]float32
		_         uint16
	}
	for _, f := range take[facet](t, &file, int(take[uint32](t, &file, 1)[0])) {
		for _, p := range f.Positions {
			corners = append(corners, corner{vertex: -1, position: p, normal: f.Normal[:]})
		}
	}
	if len(file) > 0 {
		t.Errorf("%d bytes follow the last triangle", len(file))
	}
	return corners
}

func readPLY(t *testing.T, file []byte) (corners []corner) {
	head, body, _ := bytes.Cut(file, []byte("end_header\n"))
	count := func(element string) (n int) {
		_, rest, _ := bytes.Cut(head, []byte("\nelement "+element))
		_, err := fmt.Sscan(string(rest), &n)
		fixture.OK(t, err)
		return n
	}
	vertices := make([]corner, count("vertex"))
	for i := range vertices {
		v := &vertices[i]
		v.vertex, v.position = i, [3]float32(take[float32](t, &body, 3))
		if bytes.Contains(head, []byte("float nx")) {
			v.normal = take[float32](t, &body, 3)
		}
		if bytes.Contains(head, []byte("uchar red")) {
			v.color = floats(take[uint8](t, &body, 4)[:3], 1)
		}
	}
	for range count("face") {
		for _, i := range take[int32](t, &body, int(take[uint8](t, &body, 1)[0])) {
			corners = append(corners, vertices[i])
		}
	}
	if len(body) > 0 {
		t.Errorf("%d bytes follow the last face", len(body))
	}
	return corners
}

func floats[T uint8 | uint16 | uint32](values []T, divisor float32) (out []float32) {
	for _, v := range values {
		out = append(out, float32(v)/divisor)
	}
	return out
}

type model3MF struct {
	Unit   string `xml:"unit,attr"`
	Object struct {
		ID       int    `xml:"id,attr"`
		Name     string `xml:"name,attr"`
		Vertices []struct {
			XYZ []string `xml:",any,attr"`
		} `xml:"mesh>vertices>vertex"`
		Triangles []struct {
			Vertices []int `xml:",any,attr"`
		} `xml:"mesh>triangles>triangle"`
	} `xml:"resources>object"`
	Item struct {
		Object    int    `xml:"objectid,attr"`
		Transform string `xml:"transform,attr"`
	} `xml:"build>item"`
}

// open3MF finds the model as a slicer does, through the package's relationships.
func open3MF(t *testing.T, file []byte) (model model3MF) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	fixture.OK(t, err)
	load := func(name string, into any) {
		data, err := fs.ReadFile(archive, strings.TrimPrefix(name, "/"))
		fixture.OK(t, err)
		fixture.OK(t, xml.Unmarshal(data, into))
	}
	var rels struct {
		Relationship struct {
			Target string `xml:",attr"`
		}
	}
	load("[Content_Types].xml", &struct{}{})
	load("_rels/.rels", &rels)
	load(rels.Relationship.Target, &model)
	return model
}

func read3MF(t *testing.T, file []byte) (corners []corner) {
	object := open3MF(t, file).Object
	for _, triangle := range object.Triangles {
		for _, i := range triangle.Vertices {
			corners = append(corners, corner{vertex: i, position: [3]float32(numbers(t, object.Vertices[i].XYZ))})
		}
	}
	return corners
}

type sceneGLB struct {
	Nodes  []struct{ Name string }
	Meshes []struct {
		Primitives []struct {
			Attributes map[string]int
			Indices    int
		}
	}
	Materials []struct{ PBRMetallicRoughness map[string]any }
	Samplers  []struct{ WrapS, WrapT int }
	Images    []struct{ BufferView int }
	Accessors []struct {
		BufferView, ComponentType, Count int
		Type                             string
		Normalized                       bool
		Min, Max                         []float64
	}
	BufferViews []struct{ ByteOffset, ByteLength int }
	binary      []byte
}

func openGLB(t *testing.T, file []byte) (s sceneGLB) {
	size := len(file)
	head := take[uint32](t, &file, 5)
	fixture.OK(t, json.Unmarshal(file[:head[3]], &s))
	file = file[head[3]:]
	if chunk := take[uint32](t, &file, 2); int(head[2]) != size || int(chunk[0]) != len(file) || (head[3]|chunk[0])%4 != 0 {
		t.Errorf("a file of %d bytes has the headers %v and %v", size, head, chunk)
	}
	s.binary = file
	return s
}

func (s sceneGLB) view(i int) []byte {
	return s.binary[s.BufferViews[i].ByteOffset:][:s.BufferViews[i].ByteLength]
}

func (s sceneGLB) elements(t *testing.T, accessor int) [][]float32 {
	a := s.Accessors[accessor]
	data, parts := s.view(a.BufferView), map[string]int{"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4}[a.Type]
	var values []float32
	switch a.ComponentType {
	case 5123:
		values = floats(take[uint16](t, &data, a.Count*parts), map[bool]float32{false: 1, true: 65535}[a.Normalized])
	case 5125:
		values = floats(take[uint32](t, &data, a.Count*parts), 1)
	case 5126:
		values = take[float32](t, &data, a.Count*parts)
	}
	return slices.Collect(slices.Chunk(values, parts))
}

func readGLB(t *testing.T, file []byte) (corners []corner) {
	s := openGLB(t, file)
	for _, primitive := range s.Meshes[0].Primitives {
		lists := map[string][][]float32{}
		for name, accessor := range primitive.Attributes {
			lists[name] = s.elements(t, accessor)
		}
		for _, index := range s.elements(t, primitive.Indices) {
			get := func(name string) []float32 {
				if lists[name] == nil {
					return nil
				}
				return lists[name][int(index[0])]
			}
			c := corner{vertex: int(index[0]), position: [3]float32(get("POSITION")), normal: get("NORMAL"), uv: get("TEXCOORD_0")}
			if light := get("COLOR_0"); light != nil {
				c.color = sRGB(light)
			}
			corners = append(corners, c)
		}
	}
	return corners
}
