//go:build unix

package main

import (
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func terrain(t *testing.T, args ...string) {
	t.Helper()
	if out, err := exec.Command("terrain", args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", args, err, out)
	}
}

// stop starts a command, and sends it a signal once a file matches the pattern.
func stop(t *testing.T, signal syscall.Signal, pattern string, args ...string) (status int, stderr string) {
	t.Helper()
	cmd, messages := exec.Command("terrain", args...), new(strings.Builder)
	cmd.Stderr = messages
	fixture.OK(t, cmd.Start())
	if !eventually(func() bool { return len(fixture.Must(filepath.Glob(pattern))) > 0 }) {
		t.Error("no file came to match", pattern)
	}
	fixture.OK(t, cmd.Process.Signal(signal))
	_ = cmd.Wait()
	return cmd.ProcessState.ExitCode(), messages.String()
}

func TestCtrlCInMidBuildLeavesTheEarlierFiles(t *testing.T) {
	dir := t.TempDir()
	terrain(t, "build", "dunes", "--size", "33", "--set", "steps=[]", "--set", "preview.size=9", "-o", dir)
	before := fixture.Contents(t, dir)
	for _, sent := range []syscall.Signal{syscall.SIGINT, syscall.SIGHUP} {
		if sent == syscall.SIGHUP && signal.Ignored(sent) {
			continue // under nohup, the command inherits that
		}
		status, stderr := stop(t, sent, filepath.Join(dir, ".color.png.*"), "build", "dunes", "--size", "257", "--set", "steps=[]", "--set", "preview={size: 4000, antialias: 4}", "-o", dir)
		if after := fixture.Contents(t, dir); status != exitInterrupted || stderr != "terrain: interrupted\n" || !maps.Equal(before, after) {
			t.Errorf("%v: status %d, %q, and the files %v", sent, status, stderr, slices.Sorted(maps.Keys(after)))
		}
	}
}

func TestTilesResumeAfterAKillAndAFullDisk(t *testing.T) {
	whole, stopped := t.TempDir(), t.TempDir()
	args := []string{"tiles", "dunes", "--set", "steps=[]", "--set", "layers.0={scale: 100}", "--tiles", "6x5", "--tile-size", "65", "--format", "r32,obj", "-o"}
	terrain(t, append(args, whole)...)

	// A limit on the size of files lets the heights through, and fails the mesh.
	full := exec.Command("sh", slices.Concat([]string{"-c", `trap "" XFSZ; ulimit -f 40; exec terrain "$@"`, "sh"}, args, []string{stopped})...)
	if out, _ := full.CombinedOutput(); full.ProcessState.ExitCode() != exitFailure || !strings.Contains(string(out), ".obj: file too large") {
		t.Errorf("on a full disk: %s", out)
	}
	if left := fixture.Must(fs.Glob(os.DirFS(stopped), "*_x*")); len(left) > 0 {
		t.Errorf("a tile that failed left %v", left)
	}
	stop(t, syscall.SIGKILL, filepath.Join(stopped, "height_x2_y0.r32"), append(args, stopped)...)
	terrain(t, append(args, stopped)...)
	if got := fixture.Contents(t, stopped); !maps.Equal(fixture.Contents(t, whole), got) {
		t.Errorf("the resumed folder differs: %v", slices.Sorted(maps.Keys(got)))
	}
}
