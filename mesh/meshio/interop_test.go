//go:build interop

package meshio

import (
	"context"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/mesh"
)

// A workshop is a folder in which outside programs run. It knows the mesh in each file.
type workshop struct {
	*testing.T
	folder string
	meshes map[string]*mesh.Mesh
}

func newWorkshop(t *testing.T) workshop { return workshop{t, t.TempDir(), map[string]*mesh.Mesh{}} }

func (w workshop) write(name string, data []byte) {
	fixture.OK(w, os.WriteFile(filepath.Join(w.folder, name), data, 0o666))
}

func (w workshop) read(name string) []byte {
	data, err := os.ReadFile(filepath.Join(w.folder, name))
	fixture.OK(w, err)
	return data
}

// save writes m, and the files that it refers to.
func (w workshop) save(name string, m *mesh.Mesh, o EncodeOptions) {
	f, _ := FormatOf(name)
	w.write(name, encode(w, m, f, o))
	w.meshes[name] = m
	if o.MaterialFile != "" {
		w.write(o.MaterialFile, encodeMTL(w, o))
		w.write(o.ColorFile, o.ColorPNG)
	}
}

func (w workshop) files() []string { return slices.Sorted(maps.Keys(w.meshes)) }

// run returns a program's standard output.
func (w workshop) run(program string, args ...string) string {
	w.Helper()
	ctx, cancel := context.WithTimeout(w.Context(), 2*time.Minute)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stderr = w.folder, &stderr
	cmd.Env = append(cmd.Environ(), "HOME="+w.folder, "LC_ALL=C")
	out, err := cmd.Output()
	if err != nil {
		w.Fatalf("%s: %v\n%s%s", cmd, err, out, &stderr)
	}
	return string(out)
}

func (w workshop) script(name string) string {
	path, err := filepath.Abs(filepath.Join("testdata", name))
	fixture.OK(w, err)
	return path
}

// wantFigures checks the numbers that follow each label in a program's report.
func (w workshop) wantFigures(report string, want map[string][]float32) {
	w.Helper()
	for label, values := range want {
		match := regexp.MustCompile(regexp.QuoteMeta(label) + strings.Repeat(`[ :=(]+(-?[\d.]+)`, len(values))).FindStringSubmatch(report)
		if match == nil || !near(numbers(w.T, match[1:]), values, 1e-3) {
			w.Errorf("want %s %v in:\n%s", label, values, report)
		}
	}
}

func TestKhronosValidatorHasNoComplaint(t *testing.T) {
	w := newWorkshop(t)
	all, texture := shapes(t)
	all["large"], _ = lopsided(t, 0.125, 0) // needs 32-bit indices
	for name, m := range all {
		w.save(name+".glb", m, EncodeOptions{Name: `"富士" <山>`})
		if m.UVs != nil {
			w.save(name+"-textured.glb", m, EncodeOptions{ColorPNG: texture})
			w.save(name+"-mapped.glb", m, EncodeOptions{ColorPNG: texture, NormalPNG: texture})
			parts := []Part{{m, EncodeOptions{Glaze: mesh.SideColor()}}, {m, EncodeOptions{ColorPNG: texture}}}
			w.save(name+"-parts.glb", m, EncodeOptions{Parts: parts})
		}
	}
	w.save("last-short-index.glb", reaching(65534), EncodeOptions{})
	w.save("first-long-index.glb", reaching(65535), EncodeOptions{})

	var reports map[string]struct {
		NumErrors, NumWarnings, Triangles int
		Messages                          []map[string]any
	}
	fixture.OK(t, json.Unmarshal([]byte(w.run("node", append([]string{w.script("validate.js")}, w.files()...)...)), &reports))
	for name, m := range w.meshes {
		want := len(m.Triangles)
		if strings.HasSuffix(name, "-parts.glb") {
			want *= 3 // itself, and its two parts
		}
		if r := reports[name]; r.NumErrors+r.NumWarnings > 0 || r.Triangles != want {
			t.Errorf("%s, with %d triangles: %+v", name, want, r)
		}
	}
}

func TestBlenderImportsUprightAndUnmirrored(t *testing.T) {
	w := newWorkshop(t)
	all, texture := shapes(t)
	for _, shape := range []string{"draped", "draped-solid"} {
		for _, extension := range []string{".obj", ".glb", ".ply", ".stl"} {
			w.save(shape+extension, all[shape], EncodeOptions{})
		}
		w.save(shape+"-textured.obj", all[shape], withTexture(texture))
		w.save(shape+"-textured.glb", all[shape], EncodeOptions{ColorPNG: texture, NormalPNG: texture})
	}
	w.save("text.stl", all["bare-solid"], EncodeOptions{Text: true})
	w.run("blender", append([]string{"--background", "--factory-startup", "--python-exit-code", "1", "--python", w.script("import.py"), "--"}, w.files()...)...)

	type imported struct{ Position, Normal, Color []float32 }
	var report map[string][]imported
	fixture.OK(t, json.Unmarshal(w.read("report.json"), &report))
	for name, m := range w.meshes {
		if len(report[name]) != 3*len(m.Triangles) {
			t.Errorf("%s: %d corners for %d triangles", name, len(report[name]), len(m.Triangles))
		}
		// Blender has the same axes as a mesh: east, north and up.
		for place, want := range landmarks {
			i := slices.IndexFunc(report[name], func(c imported) bool { return near(c.Position, want.position[:], 1e-4) && c.Normal[2] > 0.1 })
			if i < 0 {
				t.Errorf("%s: no face looks up from the %s corner, %v", name, place, want.position)
				continue
			}
			got := report[name][i].Color
			for k := range got {
				got[k] *= 255
			}
			if filepath.Ext(name) != ".stl" && !near(got, levels(want.color), 1) {
				t.Errorf("%s: the %s corner has the colour %v, want %v", name, place, got, want.color)
			}
		}
	}
}

func TestAssimpOpensOBJAndGLB(t *testing.T) {
	w := newWorkshop(t)
	m, texture := lopsided(t, 1, 0.05)
	lo, hi := m.Bounds()
	for name, textureName := range map[string]string{"a.obj": "'color.png'", "a.glb": "'*0'"} {
		w.save(name, m, withTexture(texture))
		report := w.run("assimp", "info", name)
		wantText(t, report, textureName)
		w.wantFigures(report, map[string][]float32{
			"Faces": {float32(len(m.Triangles))}, "Minimum point": {0, lo[2], -depth}, "Maximum point": {width, hi[2], 0},
		})
	}
}

func TestADMeshFindsNothingToRepair(t *testing.T) {
	w := newWorkshop(t)
	all, _ := shapes(t)
	full, _ := lopsided(t, 0.5, 0)
	w.save("binary.stl", all["bare-solid"], EncodeOptions{Name: "solid"})
	w.save("text.stl", all["bare-solid"], EncodeOptions{Text: true})
	w.save("full.stl", solid(t, full), EncodeOptions{})
	for name, m := range w.meshes {
		n := float32(len(m.Triangles))
		w.wantFigures(w.run("admesh", name), map[string][]float32{
			"Number of facets": {n, n}, "Total disconnected facets": {0, 0}, "Number of parts": {1}, "Max X": {width}, "Max Y": {depth},
			"Degenerate facets": {0}, "Edges fixed": {0}, "Facets removed": {0}, "Facets added": {0},
			"Facets reversed": {0}, "Backwards edges": {0}, "Normals fixed": {0},
		})
	}
}

func TestPrusaSlicerPrints(t *testing.T) {
	w := newWorkshop(t)
	all, _ := shapes(t)
	m := all["draped-solid"]
	_, hi := m.Bounds()
	for _, name := range []string{"a.stl", "a.3mf"} {
		w.save(name, m, EncodeOptions{Name: `"富士" <山>`})
		report := w.run("prusa-slicer", "--info", name)
		if !strings.Contains(report, "manifold = yes") || regexp.MustCompile(`fixed|removed|reversed|degenerate|backwards`).MatchString(report) {
			t.Errorf("%s needs repair:\n%s", name, report)
		}
		w.wantFigures(report, map[string][]float32{
			"size_x": {width}, "size_y": {depth}, "size_z": {hi[2]}, "number_of_parts": {1}, "number_of_facets": {float32(len(m.Triangles))},
		})
	}
	w.run("prusa-slicer", "--export-gcode", "--layer-height", "0.3", "--output", "a.gcode", "a.3mf")
	var top []float32
	for _, layer := range regexp.MustCompile(`(?m)^;Z:(\S+)`).FindAllStringSubmatch(string(w.read("a.gcode")), -1) {
		top = numbers(t, layer[1:])
	}
	if !near(top, hi[2:], 1) { // the very tip is thinner than the nozzle
		t.Errorf("the last layer is at %v mm, want %v", top, hi[2])
	}
}
