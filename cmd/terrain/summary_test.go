package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestTheSummaryLeadsWithWhatIsOpenedAndGroupsFamilies(t *testing.T) {
	names := strings.Fields(`height.png surface_rock.png surface_dry_grass.png surface_snow.png scatter_oak.csv
		scatter_pine.csv models/oak_1.glb models/oak_2.glb models/bark/oak.png level/a.res level/b.res level/level.tscn
		manifest.json`)
	for frame := range 100 {
		names = append(names, fmt.Sprintf("sky_%03d.png", frame))
	}
	var files []pipeline.File
	for _, name := range names {
		files = append(files, pipeline.File{Name: name, Bytes: 1000, About: "about"})
	}
	var printed strings.Builder
	fixture.OK(t, printFiles(&printed, "o", files, "level/level.tscn"))
	const want = `o/level/level.tscn 1.0 kB about
o/height.png 1.0 kB about
o/scatter_oak.csv 1.0 kB about
o/scatter_pine.csv 1.0 kB about
o/level/a.res 1.0 kB about
o/level/b.res 1.0 kB about
o/manifest.json 1.0 kB about
o/surface_*.png 3.0 kB 3 files: rock, dry_grass, snow
o/models/* 3.0 kB 3 files: oak_1.glb, oak_2.glb, bark/oak.png
o/sky_*.png 100.0 kB 100 files: 000, 001, 002, 003, 004, 005, 006, 007, 008, 009, ... 099
`
	if got := regexp.MustCompile(` +`).ReplaceAllString(filepath.ToSlash(printed.String()), " "); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestEveryTargetWritesTheFileThatItSaysToOpen(t *testing.T) {
	for _, target := range append(pipeline.Targets(), "") {
		m, dir := testbed.Build(t, target, testbed.LevelGround, "size=33")
		next, ok := nextSteps[target]
		if _, written := fixture.Contents(t, dir)[next.file]; !ok || !written && next.file != "" {
			t.Errorf("%q: the next step is %+v, and the files are %s", target, next, testbed.FileNames(m.Files))
		}
	}
}
