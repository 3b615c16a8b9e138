package meshio

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/gltf"
	"github.com/terrain/terrain/mesh"
)

func TestSTLNormalsPointOutwards(t *testing.T) {
	all, _ := shapes(t)
	for _, text := range []bool{false, true} {
		for facet := range slices.Chunk(readSTL(t, encode(t, all["bare-solid"], STL, EncodeOptions{Text: text})), 3) {
			// The box's middle at half the lowest height is behind every face.
			inside := [3]float32{width / 2, depth / 2, -100}
			if facet[0].normal[2] < 0 {
				inside[2] = 1
			}
			var length, outwards, alongSide float32
			for k, part := range facet[0].normal {
				length += float32(part * part)
				outwards += float32(part * (facet[0].position[k] - inside[k]))
				alongSide += float32(part * (facet[1].position[k] - facet[2].position[k]))
			}
			if !near([]float32{length, alongSide}, []float32{1, 0}, 1e-5) || outwards <= 0 {
				t.Fatalf("the normal of %+v is wrong", facet)
			}
		}
	}
}

func TestBinarySTLIsNotTakenForAnotherKind(t *testing.T) {
	m, _ := lopsided(t, 10, 0)
	for _, name := range []string{"", "solid", "COLOR=1234", strings.Repeat("山", 99)} {
		file := encode(t, m, STL, EncodeOptions{Name: name})
		if header := string(file[:80]); strings.HasPrefix(header, "solid") || strings.Contains(header, "COLOR=") || len(file) != 84+50*len(m.Triangles) {
			t.Errorf("%d triangles take %d bytes, with the header %q", len(m.Triangles), len(file), header)
		}
	}
}

func TestOBJFindsItsMaterials(t *testing.T) {
	all, _ := shapes(t)
	o := EncodeOptions{Name: "big hill", MaterialFile: "a.mtl", ColorFile: "-color.png", NormalFile: "normal.png"}
	wantText(t, string(encode(t, all["draped-solid"], OBJ, o)), "mtllib a.mtl\n", "\nusemtl big_hill\n", "\nusemtl big_hill_sides\n")
	wantText(t, string(encodeMTL(t, o)), "newmtl big_hill\n", "\nnewmtl big_hill_sides\n", "\nmap_Kd ./-color.png\n", "\nnorm normal.png\n")
}

func TestOBJRefusesFileNamesThatReadersBreak(t *testing.T) {
	m, _ := lopsided(t, 10, 0)
	for _, name := range []string{"big hill.mtl", "a\nv 1 2 3", "a\rb", "a\tb", "a#b", `a\`} {
		for _, o := range []EncodeOptions{{MaterialFile: name}, {MaterialFile: "a", ColorFile: name}, {MaterialFile: "a", NormalFile: name}} {
			var file bytes.Buffer
			if Encode(&file, m, OBJ, o) == nil || EncodeMTL(&file, o) == nil || file.Len() > 0 {
				t.Errorf("%+v was accepted", o)
			}
		}
	}
}

func TestGLBFollowsTheSpecification(t *testing.T) {
	all, texture := shapes(t)
	m := all["draped-solid"]
	m.Transform([3]float64{1.1, 1.1, 1.1}, [3]float64{-0.3, 0.7, 0.1})
	for extra := range 4 { // every length of text and of picture, modulo four
		o := EncodeOptions{Name: "name"[extra:], ColorPNG: append(slices.Clip(texture), make([]byte, extra)...), NormalPNG: texture, BakedNormals: true}
		s := openGLB(t, encode(t, m, GLB, o))
		for _, view := range s.BufferViews {
			if view.ByteOffset%4 != 0 {
				t.Errorf("a view starts at byte %d", view.ByteOffset)
			}
		}
		if !bytes.Equal(s.view(s.Images[0].BufferView), o.ColorPNG) || !bytes.Equal(s.view(s.Images[1].BufferView), o.NormalPNG) {
			t.Error("the textures have changed")
		}
		const clampToEdge = 33071
		if got := s.Samplers[0]; got.WrapS != clampToEdge || got.WrapT != clampToEdge {
			t.Errorf("the sampler %+v repeats", got)
		}
		for _, material := range s.Materials {
			if material.PBRMetallicRoughness["metallicFactor"] != 0.0 {
				t.Errorf("%v is metal", material)
			}
		}
		accessor := s.Meshes[0].Primitives[0].Attributes["POSITION"]
		for k := range 3 {
			var values []float64
			for _, p := range s.elements(t, accessor) {
				values = append(values, float64(p[k]))
			}
			if a := s.Accessors[accessor]; a.Min[k] != slices.Min(values) || a.Max[k] != slices.Max(values) {
				t.Errorf("axis %d runs from %v to %v, not from %v to %v", k, slices.Min(values), slices.Max(values), a.Min[k], a.Max[k])
			}
		}
	}
}

// reaching returns one triangle, which uses the given vertex.
func reaching(last uint32) *mesh.Mesh {
	m := &mesh.Mesh{Positions: make([][3]float32, last+1), Triangles: [][3]uint32{{0, 1, last}}}
	m.Positions[1][0], m.Positions[last][1] = 1, 1
	return m
}

func TestGLBIndexStaysBelowItsTypesMaximum(t *testing.T) {
	for last, bytesEach := range map[uint32]int{math.MaxUint16 - 1: 2, math.MaxUint16: 4} {
		s := openGLB(t, encode(t, reaching(last), GLB, EncodeOptions{}))
		accessor := s.Meshes[0].Primitives[0].Indices
		if size, got := len(s.view(s.Accessors[accessor].BufferView)), s.elements(t, accessor)[2][0]; size != 3*bytesEach || got != float32(last) {
			t.Errorf("the index %d reads %v, and a triangle takes %d bytes", last, got, size)
		}
	}
}

func TestGLBOfFourGiBIsRefused(t *testing.T) {
	var g glb
	var file bytes.Buffer
	g.addView(gltf.BufferView{ByteLength: 1<<32 - 64}, func(*stream) {})
	if err := g.write(&file); err == nil || !strings.Contains(err.Error(), "4 GiB") || file.Len() > 0 {
		t.Errorf("got %v after %d bytes", err, file.Len())
	}
}

func Test3MFIsBuiltInThePositiveOctant(t *testing.T) {
	all, _ := shapes(t)
	all["bare-solid"].Transform([3]float64{1, 1, 1}, [3]float64{-30, 5, -2})
	model := open3MF(t, encode(t, all["bare-solid"], ThreeMF, EncodeOptions{}))
	if model.Unit != "millimeter" || model.Item.Object != model.Object.ID || model.Item.Transform != "1 0 0 0 1 0 0 0 1 30 0 2" {
		t.Errorf("in %q, object %d is built as %+v", model.Unit, model.Object.ID, model.Item)
	}
}
