//go:build interop && linux

package pipeline_test

import (
	"crypto/sha256"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestSameBytesOnEveryMachine(t *testing.T) {
	var want map[string]string
	for _, machine := range []struct {
		name, tags    string
		env, launcher []string
	}{
		{name: "this one"},
		{name: "one thread", launcher: []string{"env", "GOMAXPROCS=1"}},
		{name: "seven threads", launcher: []string{"env", "GOMAXPROCS=7"}},
		{name: "no AVX-512", launcher: []string{"env", "GODEBUG=cpu.avx512f=off"}},
		{name: "purego", tags: "purego"},
		{name: "GOAMD64=v3", env: []string{"GOARCH=amd64", "GOAMD64=v3"}},
		{name: "arm64", env: []string{"GOARCH=arm64"}, launcher: []string{"qemu-aarch64"}},
	} {
		probe, dir := filepath.Join(t.TempDir(), "probe"), t.TempDir()
		for _, command := range [][]string{{"go", "build", "-tags", machine.tags, "-o", probe, "./testdata/probe"}, append(machine.launcher, probe, dir)} {
			cmd := exec.Command(command[0], command[1:]...)
			cmd.Env = slices.Concat(os.Environ(), machine.env, []string{"CGO_ENABLED=0"})
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%v: %v\n%s", command, err, out)
			}
		}
		got := fixture.Contents(t, dir)
		if want == nil {
			want = got
		}
		for name, data := range want {
			if got[name] != data {
				t.Errorf("%s: %s has the hash %.8x, not %.8x", machine.name, name, sha256.Sum256([]byte(got[name])), sha256.Sum256([]byte(data)))
			}
		}
	}
	if len(want) < 6 {
		t.Errorf("only %d files were compared", len(want))
	}
}
