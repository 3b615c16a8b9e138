package main

import (
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/terrain/terrain/pipeline"
)

// A nextStep is what a user does first with a build.
type nextStep struct {
	// file is listed first in the summary. It is empty where the step takes the whole folder.
	file string
	// advice has a %s for the file's path.
	advice string
}

var nextSteps = map[pipeline.Target]nextStep{
	"":               {"preview.png", "look at %s"},
	pipeline.Unity:   {"", "copy the folder %s into your project's Assets, unless it is there, and drag the prefab `level` from it into a scene"},
	pipeline.Unreal:  {"import_level.py", "choose Tools > Execute Python Script, and pick %s; it then shows how to import the heights"},
	pipeline.GLTF:    {"level.glb", "open %s in any program that reads glTF"},
	pipeline.Godot:   {"project.godot", "open %s in Godot 4, and press Play to run play.tscn; or copy the folder level into your own game"},
	pipeline.Blender: {"open_level.py", "blender --python %s"},
	pipeline.Print:   {"terrain.3mf", "open %s in a slicer"},
}

// printBuild lists a build's files and import settings, and says what to open next.
func printBuild(w io.Writer, dir string, m *pipeline.Manifest) error {
	if err := printFiles(w, dir, m.Files, nextSteps[m.Target].file); err != nil {
		return err
	}
	return printImport(w, dir, m.Target, m.Import, m.Files)
}

// printImport lists the import settings, and gives the next step if its file is among those written.
func printImport(w io.Writer, dir string, target pipeline.Target, settings []pipeline.Setting, files []pipeline.File) error {
	next := nextSteps[target]
	err := printSettings(w, target, settings)
	// Tiles do not list Godot's project file, which is the user's to edit.
	isThere := next.file == "" || target == pipeline.Godot
	if err == nil && (isThere || slices.ContainsFunc(files, func(f pipeline.File) bool { return f.Name == next.file })) {
		_, err = fmt.Fprintf(w, "\nNext: "+next.advice+"\n", quotedPath(filepath.Join(dir, next.file)))
	}
	return err
}

// printFiles lists the files named in first, then other single files, and then one line for each family of files.
func printFiles(w io.Writer, dir string, files []pipeline.File, first ...string) error {
	const leastGrouped = 3 // a line that stands for two files would save too little for what it hides
	var leading, single []pipeline.File
	var patterns []string // of the families, in the order in which they were written
	families := map[string][]pipeline.File{}
	for _, f := range files {
		if !slices.Contains(first, f.Name) {
			families[familyOf(f.Name)] = append(families[familyOf(f.Name)], f)
		}
	}
	for _, f := range files {
		switch pattern := familyOf(f.Name); {
		case slices.Contains(first, f.Name):
			leading = append(leading, f)
		case len(families[pattern]) < leastGrouped:
			single = append(single, f)
		case !slices.Contains(patterns, pattern):
			patterns = append(patterns, pattern)
		}
	}
	lines := slices.Concat(leading, single)
	for _, pattern := range patterns {
		lines = append(lines, summarize(pattern, families[pattern]))
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, f := range lines {
		fmt.Fprintf(table, "%s\t%8s\t%s\n", filepath.Join(dir, f.Name), byteSize(f.Bytes), f.About)
	}
	return table.Flush()
}

// familyOf returns a pattern that a file shares with its like: models/* for all that is in that folder, and
// surface_*.png for surface_rock.png. Any other name is a family of its own.
func familyOf(name string) string {
	if folder, _, ok := strings.Cut(filepath.ToSlash(name), "/"); ok {
		return folder + "/*"
	}
	if path.Ext(name) == ".import" { // Godot has one beside each CSV
		return "*.import"
	}
	if kind, _, ok := strings.Cut(name, "_"); ok {
		return kind + "_*" + path.Ext(name)
	}
	return name
}

// summarize describes a family as one file, with the total size and what the * in its pattern stands for.
func summarize(pattern string, family []pipeline.File) pipeline.File {
	const mostWidth = 60 // of the list of names, so that a line fits a terminal
	prefix, suffix, _ := strings.Cut(pattern, "*")
	total := pipeline.File{Name: pattern}
	var names []string
	for _, f := range family {
		total.Bytes += f.Bytes
		names = append(names, strings.TrimSuffix(filepath.ToSlash(f.Name)[len(prefix):], suffix))
	}
	listed := strings.Join(names, ", ")
	if len(listed) > mostWidth {
		last := ", ... " + names[len(names)-1]
		shown := 1
		for len(strings.Join(names[:shown+1], ", ")+last) <= mostWidth {
			shown++
		}
		listed = strings.Join(names[:shown], ", ") + last
	}
	total.About = fmt.Sprintf("%d files: %s", len(family), listed)
	return total
}

// printSettings lists what to enter in an import dialog. Without a target, the only settings are the water's levels.
func printSettings(w io.Writer, target pipeline.Target, settings []pipeline.Setting) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	switch {
	case len(settings) == 0:
	case target == "":
		fmt.Fprintln(table, "\nWater:")
	default:
		fmt.Fprintf(table, "\nSettings for %s:\n", target)
	}
	for _, setting := range settings {
		fmt.Fprintf(table, "  %s\t%s\n", setting.Name, setting.Value)
	}
	return table.Flush()
}

func byteSize(n int64) string {
	size := float64(n)
	for _, unit := range []string{"kB", "MB", "GB"} {
		if size /= 1000; size < 1000 {
			return fmt.Sprintf("%.1f %s", size, unit)
		}
	}
	return fmt.Sprintf("%.1f TB", size/1000)
}

// quotedPath quotes a path that a shell would split. Double quotes work in the shells of every system.
func quotedPath(path string) string {
	if strings.ContainsAny(path, " &;()'") {
		return `"` + path + `"`
	}
	return path
}
