//go:build interop && linux

package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func output(t *testing.T, env []string, command ...string) string {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Env = append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, out)
	}
	return string(out)
}

var world = []string{"alpine", "--tiles", "8x6", "--tile-size", "129", "--format", "png,glb", "-o"}

func TestSchedulersGiveTheBytesOfOneProcess(t *testing.T) {
	single := t.TempDir()
	terrain(t, slices.Concat([]string{"tiles"}, world, []string{single})...)
	for name, command := range map[string][]string{
		"GNU parallel": {"sh", "-c", `seq 0 2 | parallel --will-cite terrain tiles "$@" --shard {}/3`, "sh"},
		// The cluster gets a network and processes of its own, which end with it.
		"Slurm": {"unshare", "--net", "--uts", "--pid", "--fork", "--mount-proc", "--kill-child", "bash", "testdata/slurm.sh", t.TempDir(), "../../scripts/tiles.sbatch"},
	} {
		dir := t.TempDir()
		if name == "Slurm" && os.Geteuid() != 0 {
			command = slices.Insert(command, 1, "--map-root-user")
		}
		output(t, nil, slices.Concat(command, world, []string{dir})...)
		if got := fixture.Contents(t, dir); !maps.Equal(got, fixture.Contents(t, single)) {
			t.Errorf("%s made other files: %v", name, slices.Sorted(maps.Keys(got)))
		}
	}
}

// The mesh and heightio packages try each format. This tries what the targets make of them.
func TestTargetsOpenInTheirPrograms(t *testing.T) {
	dir := t.TempDir()
	for _, target := range []string{"print", "blender", "godot"} {
		terrain(t, "build", "island", "--set", "size=128", "--set", "extent=6000", "--set", "elevation=[-100, 800]", "--set", "steps=[island]", "--target", target, "-o", filepath.Join(dir, target))
	}
	const measure = `import bpy, numpy; numpy.bool = bool
bpy.ops.import_scene.gltf(filepath=%q)
print("size %%.0f %%.0f %%.0f," %% tuple(bpy.context.selected_objects[0].dimensions / 100), len(bpy.context.selected_objects[0].active_material.node_tree.links) > 2)`
	for want, command := range map[string][]string{
		"manifold = yes":     {"prusa-slicer", "--info", filepath.Join(dir, "print/terrain.3mf")},
		"size_x = 150.0":     {"prusa-slicer", "--info", filepath.Join(dir, "print/terrain.stl")},
		"Slicing result":     {"prusa-slicer", "--export-gcode", "--layer-height", "0.4", "--first-layer-height", "0.4", "-o", filepath.Join(dir, "print.gcode"), filepath.Join(dir, "print/terrain.3mf")},
		"size 60 60 9, True": {"blender", "--background", "--factory-startup", "--python-exit-code", "1", "--python-expr", fmt.Sprintf(measure, filepath.Join(dir, "blender/terrain.glb"))},
		"(0 0) - (127 127)":  {"exrheader", filepath.Join(dir, "godot/height.exr")},
	} {
		if got := output(t, []string{"HOME=" + dir, "PATH=/usr/bin:/bin"}, command...); !strings.Contains(got, want) {
			t.Errorf("%s does not say %q:\n%s", command[0], want, got)
		}
	}
}

func TestReleaseArchive(t *testing.T) {
	dir := t.TempDir()
	arch := strings.TrimSpace(output(t, nil, "go", "env", "GOARCH"))
	output(t, []string{"PLATFORMS=linux/" + arch}, "../../scripts/release", "v9.9.9", dir)
	got := output(t, nil, "sh", "-c", `cd "$1" && sha256sum -c SHA256SUMS && tar -xzf *.tar.gz && */terrain version && ls */`, "sh", dir)
	for _, want := range []string{"terrain v9.9.9\n", "README.md", ".tar.gz: OK"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
}
