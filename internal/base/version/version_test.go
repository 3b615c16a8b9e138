package version

import (
	"runtime/debug"
	"testing"
)

func TestOnlyAVersionThatPinsTheSourceCounts(t *testing.T) {
	for _, c := range []struct {
		info debug.BuildInfo
		want string
	}{
		{debug.BuildInfo{Main: debug.Module{Path: module, Version: "v1.2.0"}}, "v1.2.0"},
		{debug.BuildInfo{Main: debug.Module{Path: module, Version: "(devel)"}}, unknown},
		{debug.BuildInfo{Main: debug.Module{Path: "game", Version: "v9.0.0"}, Deps: []*debug.Module{{Path: module, Version: "v1.3.0"}}}, "v1.3.0"},
		{debug.BuildInfo{Deps: []*debug.Module{{Path: module, Version: "v0.0.0", Replace: &debug.Module{Path: "../terrain"}}}}, unknown},
	} {
		if got := recorded(&c.info); got != c.want {
			t.Errorf("%v: got %s, want %s", c.info.String(), got, c.want)
		}
	}
}
