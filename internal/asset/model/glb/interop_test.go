//go:build interop

package glb

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fixture"
)

func save(t *testing.T, path string, m *model.Model) {
	t.Helper()
	var file bytes.Buffer
	fixture.OK(t, Write(&file, strings.TrimSuffix(filepath.Base(path), ".glb"), m))
	fixture.OK(t, os.WriteFile(path, file.Bytes(), 0o666))
}

func run(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", program, err, out, &stderr)
	}
	return out
}

func TestKhronosValidatorHasNoComplaint(t *testing.T) {
	models := map[string]*model.Model{}
	for _, form := range model.Forms() {
		for i, m := range fixture.Must(model.Make(form, 1, model.Options{})) {
			models[fmt.Sprint(form, "_", i+1)] = m
		}
	}
	for _, width := range []float64{3, 8} {
		m, _, err := model.Bridge(model.Crossing{
			Deck: [][3]float64{{0, 9, 0}, {20, 10, 4}, {40, 10, 0}}, Width: width, Ground: func(x, _ float64) float64 { return x / 4 },
		}, 1)
		fixture.OK(t, err)
		models[fmt.Sprint("bridge_", width)] = m
	}
	for name, change := range sameSquare {
		models[name] = fixture.Must(Read(changed(change)))
	}

	folder, args := t.TempDir(), []string{"../../../../mesh/meshio/testdata/validate.js"}
	for name, m := range models {
		args = append(args, filepath.Join(folder, name+".glb"))
		save(t, args[len(args)-1], m)
	}
	var reports map[string]struct {
		Triangles int
		Messages  []map[string]any
	}
	fixture.OK(t, json.Unmarshal(run(t, "node", args...), &reports))
	for name, m := range models {
		report, want := reports[filepath.Join(folder, name+".glb")], m.Triangles(0)+m.Triangles(1)+m.Triangles(2)
		if len(report.Messages) > 0 || report.Triangles != want {
			t.Errorf("%s: the validator counts %d of %d triangles, and says %v", name, report.Triangles, want, report.Messages)
		}
	}
}

func TestBlendersFilesAreRead(t *testing.T) {
	folder := t.TempDir()
	birch := fixture.Must(model.Make(model.Birch, 1, model.Options{}))[0]
	save(t, filepath.Join(folder, "birch.glb"), birch)
	run(t, "blender", "--background", "--factory-startup", "--python-exit-code", "1", "--python", "testdata/export.py", "--", folder)
	open := func(name string) *model.Model {
		m, err := Read(fixture.Must(os.ReadFile(filepath.Join(folder, name))))
		fixture.OK(t, err)
		wantLow := map[string]float32{"monkey.glb": 0, "birch-again.glb": -0.06}[name]
		if low, high := model.Bounds(m.Levels[0]); high[1] != 1 || low[1] < wantLow-0.01 || low[1] > wantLow+0.01 {
			t.Errorf("%s runs from y = %v to %v", name, low[1], high[1])
		}
		return m
	}

	again := open("birch-again.glb")
	for level, parts := range again.Levels {
		if again.Triangles(level) != birch.Triangles(level) || !slices.ContainsFunc(parts, func(p model.Part) bool { return p.Skin.Cutoff > 0 }) {
			t.Errorf("level %d came back with %d of %d triangles, or with no cut-out", level, again.Triangles(level), birch.Triangles(level))
		}
	}
	if !bytes.Equal(again.Levels[0][0].Skin.Color.Pix, birch.Levels[0][0].Skin.Color.Pix) {
		t.Error("the birch came back with other bark")
	}

	monkey := open("monkey.glb")
	if c := monkey.Color; c[2] < 4*c[0] || monkey.Triangles(0) < 15_000 || monkey.Triangles(1) > 1200 || monkey.Triangles(2) > 100 {
		t.Errorf("the blue monkey has the colour %v, and %d, %d and %d triangles", c, monkey.Triangles(0), monkey.Triangles(1), monkey.Triangles(2))
	}
}
