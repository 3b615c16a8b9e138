package glb

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/gltf"
)

// A draft is a file that a test may change: a textured square of 1 m that stands on the origin, and faces +z.
type draft struct {
	*Builder
	primitive *gltf.Primitive
}

var square = [][3]float32{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}

func newDraft() draft {
	picture := image.NewNRGBA(image.Rect(0, 0, 2, 2))
	copy(picture.Pix, []uint8{200, 0, 0, 255, 200, 0, 0, 255, 200, 0, 0, 255})
	b := NewBuilder()
	mesh := b.AddMesh("sign", []model.Part{{
		Positions: square, Normals: slices.Repeat([][3]float32{{0, 0, 1}}, 4), UVs: [][2]float32{{0, 1}, {1, 1}, {1, 0}, {0, 0}},
		Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}}, Skin: &model.Skin{Name: "paint", Color: picture, Factor: [3]float32{1, 1, 1}},
	}})
	b.Scenes[0].Nodes = []int{gltf.Add(&b.Nodes, gltf.Node{Name: "sign", Mesh: &mesh})}
	b.Materials[0].Extras = nil
	return draft{b, &b.Meshes[0].Primitives[0]}
}

func (d draft) bytes() []byte {
	var file bytes.Buffer
	if err := d.Write(&file); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func (d draft) array(kind string, component, count int, values any) int {
	return d.addAccessor(gltf.Accessor{Type: kind, ComponentType: component, Count: count}, 0, values)
}

func (d draft) positions() *gltf.Accessor { return &d.Accessors[d.primitive.Attributes["POSITION"]] }

func (d draft) setImage(data []byte) {
	d.Images[0].BufferView = new(d.addView(0, func(w io.Writer) error { _, err := w.Write(data); return err }))
}

func changed(change func(draft)) []byte {
	d := newDraft()
	change(d)
	return d.bytes()
}

// sameSquare lists other ways to write the draft's square.
var sameSquare = map[string]func(draft){
	"as it is": func(draft) {},
	"byte indices": func(d draft) {
		d.primitive.Indices = new(d.array("SCALAR", gltf.UnsignedByte, 6, []uint8{0, 1, 2, 0, 2, 3}))
	},
	"long indices": func(d draft) {
		d.primitive.Indices = new(d.array("SCALAR", gltf.UnsignedInt, 6, []uint32{0, 1, 2, 0, 2, 3}))
	},
	"a fan with no indices": func(d draft) { d.primitive.Indices, d.primitive.Mode = nil, new(gltf.TriangleFan) },
	"a strip": func(d draft) {
		d.primitive.Indices, d.primitive.Mode = new(d.array("SCALAR", gltf.UnsignedByte, 5, []uint8{0, 1, 3, 2, 2})), new(gltf.TriangleStrip)
	},
	"no normals":   func(d draft) { delete(d.primitive.Attributes, "NORMAL") },
	"zero normals": func(d draft) { d.Accessors[d.primitive.Attributes["NORMAL"]].BufferView = nil },
	"strided shorts": func(d draft) {
		d.primitive.Attributes["POSITION"] = d.array("VEC3", gltf.Short, 4, []int16{9, 0, 0, 0, 9, 500, 0, 0, 9, 500, 500, 0, 9, 0, 500, 0})
		d.positions().ByteOffset, d.BufferViews[*d.positions().BufferView].ByteStride = 2, 8
	},
	"normalized UVs in the second set": func(d draft) {
		index := d.array("VEC2", gltf.UnsignedByte, 4, []uint8{0, 255, 255, 255, 255, 0, 0, 0})
		d.Accessors[index].Normalized, d.primitive.Attributes["TEXCOORD_1"] = true, index
		d.primitive.Attributes["TEXCOORD_0"] = d.array("VEC2", gltf.Float, 4, make([]float32, 8))
		d.Materials[0].PBR.BaseColorTexture.TexCoord = 1
	},
	"transformed UVs": func(d draft) {
		d.primitive.Attributes["TEXCOORD_0"] = d.array("VEC2", gltf.Float, 4, []float32{0, 0, 0, 2, 2, 2, 2, 0})
		d.Materials[0].PBR.BaseColorTexture.Extensions.Transform = &gltf.TextureTransform{
			Offset: [2]float32{0, 1}, Rotation: math.Pi / 2, Scale: &[2]float32{0.5, 0.5},
		}
		d.ExtensionsRequired = []string{"KHR_texture_transform"}
	},
	"sparse": func(d draft) {
		places, patches := d.array("SCALAR", gltf.UnsignedByte, 3, []uint8{1, 2, 3}), d.array("VEC3", gltf.Float, 3, square[1:])
		d.positions().BufferView, d.positions().Sparse = nil, &gltf.Sparse{Count: 3, Indices: d.Accessors[places], Values: d.Accessors[patches]}
	},
	"turned under a parent": func(d draft) {
		// It lies on its back, half as wide as it is long.
		d.primitive.Attributes["POSITION"] = d.array("VEC3", gltf.Float, 4, [][3]float32{{0, 0, 0}, {1, 0, 0}, {1, 0, -2}, {0, 0, -2}})
		d.primitive.Attributes["NORMAL"] = d.array("VEC3", gltf.Float, 4, slices.Repeat([][3]float32{{0, 1, 0}}, 4))
		d.Nodes[0].Scale, d.Nodes[0].Translation = &[3]float64{2, 1, 1}, [3]float64{-3, 0, 0}
		d.Scenes[0].Nodes[0] = gltf.Add(&d.Nodes, gltf.Node{
			Children: []int{0}, Rotation: &[4]float64{math.Sqrt2 / 2, 0, 0, math.Sqrt2 / 2}, Translation: [3]float64{3, 0, 0},
		})
	},
	"mirrored by a matrix": func(d draft) {
		d.primitive.Attributes["POSITION"] = d.array("VEC3", gltf.Float, 4, [][3]float32{{1, 0, 0}, {0, 0, 0}, {0, 1, 0}, {1, 1, 0}})
		d.primitive.Indices = new(d.array("SCALAR", gltf.UnsignedByte, 6, []uint8{0, 2, 1, 0, 3, 2}))
		d.Nodes[0].Matrix = &[16]float64{-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1}
	},
	"beside some lines": func(d draft) {
		d.Meshes[0].Primitives = append(d.Meshes[0].Primitives, gltf.Primitive{Mode: new(1)})
	},
	"a JPEG in a data URI": func(d draft) {
		red, file := image.NewPaletted(image.Rect(0, 0, 8, 8), color.Palette{color.RGBA{200, 0, 0, 255}}), new(bytes.Buffer)
		_ = jpeg.Encode(file, red, nil)
		d.Images[0] = gltf.Image{URI: "data:image/jpeg;base64," + base64.StdEncoding.EncodeToString(file.Bytes())}
	},
}

func near(a, b []float32) bool {
	return slices.EqualFunc(a, b, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-5 })
}

func TestEveryEncodingGivesTheSameSquare(t *testing.T) {
	for name, change := range sameSquare {
		t.Run(name, func(t *testing.T) {
			m, err := Read(changed(change))
			fixture.OK(t, err)
			p := m.Levels[0][0]
			if low, high := model.Bounds(m.Levels[0]); len(p.Triangles) != 2 || !near(high[:2], []float32{low[0] + 1, 1}) {
				t.Fatalf("%d triangles run from %v to %v", len(p.Triangles), low, high)
			}
			left, _ := model.Bounds(m.Levels[0])
			for _, triangle := range p.Triangles {
				a, b, c := p.Positions[triangle[0]], p.Positions[triangle[1]], p.Positions[triangle[2]]
				if area := (b[0]-a[0])*(c[1]-a[1]) - (b[1]-a[1])*(c[0]-a[0]); area < 0.99 {
					t.Errorf("the triangle %v, %v, %v does not face +z", a, b, c)
				}
			}
			for i, at := range p.Positions {
				if !near(p.UVs[i][:], []float32{at[0] - left[0], 1 - at[1]}) || !near(p.Normals[i][:], []float32{0, 0, 1}) {
					t.Errorf("the vertex at %v has the UV %v and the normal %v", at, p.UVs[i], p.Normals[i])
				}
			}
			if c := p.Skin.Color.NRGBAAt(0, 0); c.R < 195 || c.G > 5 {
				t.Errorf("its picture is %v, want red", c)
			}
		})
	}
}

func TestAlphaModesAndColours(t *testing.T) {
	for mode, want := range map[string]float32{"OPAQUE": 0, "MASK": 0.25, "BLEND": 0.5} {
		m := fixture.Must(Read(changed(func(d draft) {
			d.Materials[0].AlphaMode, d.Materials[0].AlphaCutoff, d.Materials[0].DoubleSided = mode, new(float32(0.25)), true
			index := d.array("VEC4", gltf.UnsignedShort, 4, slices.Repeat([]uint16{0xffff, 0x3333, 0, 0xffff}, 4))
			d.Accessors[index].Normalized, d.primitive.Attributes["COLOR_0"] = true, index
		})))
		p := m.Levels[0][0]
		if p.Skin.Cutoff != want || p.Skin.Translucent != (want > 0) || !near(p.Colors[0][:], []float32{1, 0.2, 0}) {
			t.Errorf("%s gives the cutoff %v, translucent %v, and the colour %v", mode, p.Skin.Cutoff, p.Skin.Translucent, p.Colors[0])
		}
		if hole := p.Skin.Color.NRGBAAt(1, 1); (hole.R == 200) != (want > 0) {
			t.Errorf("%s has %v under its hole", mode, hole)
		}
	}
}

func TestNodesNameTheLevels(t *testing.T) {
	// Each node holds the square as many times as its place in the list.
	for names, want := range map[string][model.Levels]int{
		"a_LOD0 a_LOD1 a_LOD2":        {1, 2, 3},
		"a_lod2.001 a_LOD1":           {2, 1, 1},
		"LOD0 a_LOD1 a_LOD2 a_LOD3":   {1, 2, 4},
		"trunk crown_LOD0 crown_LOD1": {3, 4, 4},
		"CLOD1 other":                 {3, 3, 3},
	} {
		m := fixture.Must(Read(changed(func(d draft) {
			d.Scenes[0].Nodes = nil
			for i, name := range strings.Fields(names) {
				mesh := gltf.Add(&d.Meshes, gltf.Mesh{Primitives: slices.Repeat(d.Meshes[0].Primitives, i+1)})
				child := gltf.Add(&d.Nodes, gltf.Node{Mesh: &mesh})
				d.Scenes[0].Nodes = append(d.Scenes[0].Nodes, gltf.Add(&d.Nodes, gltf.Node{Name: name, Children: []int{child}}))
			}
		})))
		if got := [model.Levels]int{m.Triangles(0) / 2, m.Triangles(1) / 2, m.Triangles(2) / 2}; got != want {
			t.Errorf("%s: the levels hold %v squares, want %v", names, got, want)
		}
	}
}

// pngHeader returns the start of a PNG that claims a size, and then some zeros.
func pngHeader(side uint32, zeros int) []byte {
	var file bytes.Buffer
	_ = png.Encode(&file, image.NewGray(image.Rect(0, 0, 1, 1)))
	header := file.Bytes()[:33]
	binary.BigEndian.PutUint32(header[16:], side)
	binary.BigEndian.PutUint32(header[20:], side)
	binary.BigEndian.PutUint32(header[29:], crc32.ChecksumIEEE(header[12:29]))
	return append(header, make([]byte, zeros)...)
}

// badFiles holds a file for each message.
func badFiles() map[string][]byte {
	good := newDraft().bytes()
	files := map[string][]byte{
		"not a GLB":          []byte("solid cube"),
		"glTF Binary":        []byte(` {"asset": {}}`),
		"version 1":          slices.Concat(good[:4], []byte{1}, good[5:]),
		"the file is cut":    good[:len(good)-1],
		"JSON is broken":     bytes.Replace(good, []byte(`"asset":`), []byte(`"asset"!`), 1),
		`"scene" cannot be`:  bytes.Replace(good, []byte(`"scene":0,"scenes"`), []byte(`"scene":"","cenes"`), 1),
		"JSON is missing":    bytes.Replace(good, []byte("JSON"), []byte("YAML"), 1),
		"outside the file's": bytes.Replace(good, []byte("BIN\x00"), []byte("BAD\x00"), 1),
	}
	for message, change := range map[string]func(draft){
		"without Draco":       func(d draft) { d.ExtensionsRequired = []string{"KHR_draco_mesh_compression"} },
		`extension "X_magic"`: func(d draft) { d.ExtensionsRequired = []string{"X_magic"} },
		`"bark.png", outside`: func(d draft) { d.Images[0] = gltf.Image{URI: "bark.png"} },
		"data URI is broken":  func(d draft) { d.Images[0] = gltf.Image{URI: "data:;base64,!"} },
		"no scene 3":          func(d draft) { d.Scene = 3 },
		"no triangles":        func(d draft) { d.Nodes[0].Mesh = nil },
		"its own ancestor":    func(d draft) { d.Nodes[0].Children = []int{0} },
		"no material -1":      func(d draft) { d.primitive.Material = new(-1) },
		"no primitive mode 9": func(d draft) { d.primitive.Mode = new(9) },
		"no positions":        func(d draft) { delete(d.primitive.Attributes, "POSITION") },
		"run past the end":    func(d draft) { d.positions().Count = 1 << 30 },
		"its count is -4":     func(d draft) { d.positions().Count = -4 },
		"4 of NORMAL for 3":   func(d draft) { d.positions().Count = 3 },
		"of the type VEC2":    func(d draft) { d.positions().Type = "VEC2" },
		"its stride is 4":     func(d draft) { d.BufferViews[0].ByteStride = 4 },
		"not whole numbers":   func(d draft) { d.primitive.Indices = new(0) },
		"uses vertex 4 of 4":  func(d draft) { d.primitive.Indices = new(d.array("SCALAR", gltf.UnsignedByte, 3, []uint8{0, 1, 4})) },
		"not a number":        func(d draft) { d.Nodes[0].Scale = &[3]float64{1e300, 1, 1} },
		"too flat":            func(d draft) { d.Nodes[0].Matrix = &[16]float64{0: 1, 6: 1, 9: 1} },
		"neither a PNG nor":   func(d draft) { d.setImage([]byte("RIFF")) },
		"from 1 to 8192":      func(d draft) { d.setImage(pngHeader(20_000, 0)) },
		"cannot hold 8192":    func(d draft) { d.setImage(pngHeader(8192, 0)) },
		"image 0: png":        func(d draft) { d.setImage(pngHeader(4, 40)) },
		"has no PNG or JPEG":  func(d draft) { d.Textures[0].Source = nil },
		"the limit is 2 MiB":  func(d draft) { d.Nodes[0].Name = strings.Repeat("a", gltf.MaxJSON) },
		"at most 1000000 tria": func(d draft) {
			d.Accessors[*d.primitive.Indices].BufferView, d.Accessors[*d.primitive.Indices].Count = nil, 1<<30
		},
		"pixels in all": func(d draft) {
			d.setImage(pngHeader(8192, 10_000))
			for range 2 {
				texture := gltf.Add(&d.Textures, gltf.Texture{Source: new(gltf.Add(&d.Images, d.Images[0]))})
				primitive := *d.primitive
				primitive.Material = new(gltf.Add(&d.Materials, gltf.Material{NormalTexture: &gltf.TextureInfo{Index: texture}}))
				d.Meshes[0].Primitives = append(d.Meshes[0].Primitives, primitive)
			}
		},
	} {
		files[message] = changed(change)
	}
	return files
}

func TestABadFileGetsAClearErrorAndLittleMemory(t *testing.T) {
	for want, file := range badFiles() {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read(file)
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 {
			t.Errorf("%s: it took %d bytes to find out", want, used)
		}
	}
}

func TestAWrittenModelReadsBack(t *testing.T) {
	want := fixture.Must(model.Make(model.Palm, 1, model.Options{}))[1]
	var file bytes.Buffer
	fixture.OK(t, Write(&file, "palm_2", want))
	var names []string
	for _, node := range fixture.Must(gltf.Parse(file.Bytes())).Nodes {
		names = append(names, node.Name)
	}
	if want := []string{"palm_2_LOD0", "palm_2_LOD1", "palm_2_LOD2", "palm_2"}; !slices.Equal(names, want) {
		t.Errorf("the nodes are %q, want %q", names, want)
	}
	got := fixture.Must(Read(file.Bytes()))
	for level, parts := range want.Levels {
		for i, w := range parts {
			g := got.Levels[level][i]
			if !reflect.DeepEqual(g.Skin, w.Skin) || len(g.Triangles) != len(w.Triangles) {
				t.Fatalf("level %d: %s has another skin, or %d triangles for %d", level, w.Skin.Name, len(g.Triangles), len(w.Triangles))
			}
			for j, triangle := range w.Triangles {
				a, b := g.Triangles[j][1], triangle[1]
				if g.Positions[a] != w.Positions[b] || g.UVs[a] != w.UVs[b] || g.Colors[a] != w.Colors[b] || !near(g.Normals[a][:], w.Normals[b][:]) {
					t.Fatalf("level %d: triangle %d of %s differs", level, j, w.Skin.Name)
				}
			}
		}
	}
}

// FuzzRead changes a file's JSON and its data apart, so that most changes get past the container.
func FuzzRead(f *testing.F) {
	for _, change := range sameSquare {
		file := changed(change)
		end := 20 + binary.LittleEndian.Uint32(file[12:])
		f.Add(file[20:end], file[end+8:])
	}
	small := limits{triangles: 3000, vertices: 9000, parts: 50, side: 256, texels: 1 << 17}
	f.Fuzz(func(t *testing.T, text, data []byte) {
		_, _ = read(data, small)
		le := binary.LittleEndian
		file := slices.Concat(le.AppendUint32([]byte("glTF\x02\x00\x00\x00"), uint32(28+len(text)+len(data))),
			le.AppendUint32(nil, uint32(len(text))), []byte("JSON"), text, le.AppendUint32(nil, uint32(len(data))), []byte("BIN\x00"), data)
		m, err := read(file, small)
		if err != nil {
			return
		}
		if _, high := model.Bounds(m.Levels[0]); high[1] != 1 || m.Triangles(1) == 0 || m.Triangles(2) == 0 {
			t.Errorf("it is %v m tall, with %d and %d triangles in its coarse levels", high[1], m.Triangles(1), m.Triangles(2))
		}
		fixture.OK(t, Write(io.Discard, "again", m))
	})
}
