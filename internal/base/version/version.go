// Package version names this build of terrain.
package version

import (
	"crypto/sha256"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"sync"
)

const module = "github.com/terrain/terrain"

// release is set by the linker in release archives.
var release string

// String returns the release's name, or else the module version that Go recorded in the binary.
var String = sync.OnceValue(func() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		return recorded(info)
	}
	return unknown
})

const unknown = "devel"

func recorded(info *debug.BuildInfo) string {
	for _, m := range append(info.Deps, &info.Main) {
		// The version of a replaced module says nothing of its source.
		if m.Path == module && m.Version != "" && m.Version != "(devel)" && m.Replace == nil {
			return m.Version
		}
	}
	return unknown
}

// Identity differs between any two builds that may make different files. Where
// the version does not pin the source down, it includes the program's checksum.
var Identity = sync.OnceValue(func() string {
	v := String()
	if v != unknown && !strings.HasSuffix(v, "+dirty") {
		return v
	}
	path, _ := os.Executable()
	program, _ := os.ReadFile(path) // without it, the version must do
	return fmt.Sprintf("%s %x", v, sha256.Sum256(program))
})
