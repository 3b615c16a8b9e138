// Package amend makes the changes that a command line asks for, to a preset or to
// its text. Either way they give the same terrain.
package amend

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/edit/yamledit"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// Changes are applied in the order of their fields, so Resize does not scale the metres in an override.
type Changes struct {
	// Resize, unless nil, is the extent to scale the whole design to.
	Resize *float64
	// Overrides have the form path.to.key=value.
	Overrides []string
	// Files, unless nil, is read in place of the preset's folder.
	Files fs.FS
}

// Load is [presets.Load] with the changes.
func (c Changes) Load(ctx context.Context, input string) (*presets.Preset, error) {
	if c.Resize == nil {
		return presets.Load(input, c.Overrides...)
	}
	p, err := presets.Load(input)
	if err == nil {
		p, err = c.resized(ctx, p)
	}
	if err == nil {
		p, err = p.With(c.overrides()...)
	}
	if err == nil && *p.Extent != *c.Resize {
		return nil, errors.New("--resize and extent both give the extent; leave out one of them")
	}
	return p, err
}

// overrides returns the overrides, led by the new extent if there is one. Otherwise an
// overridden size and cell would replace that extent.
func (c Changes) overrides() []string {
	if c.Resize == nil {
		return c.Overrides
	}
	return append([]string{fmt.Sprint("extent=", *c.Resize)}, c.Overrides...)
}

// resized returns p scaled to the new extent. Resizing has to measure imported files, so it
// first applies the overrides that say how to read them.
func (c Changes) resized(ctx context.Context, p *presets.Preset) (*presets.Preset, error) {
	var keys []string
	for path := range p.Imports() {
		for _, key := range []string{"file", "encoding", "samples", "crop", "nodata", "missing", "unit"} {
			keys = append(keys, path+"."+key)
		}
	}
	reading := slices.DeleteFunc(slices.Clone(c.Overrides), func(o string) bool {
		path, _ := split(o)
		return !slices.Contains(keys, path)
	})
	p, err := p.With(reading...)
	if err != nil {
		return nil, err
	}
	return pipeline.Resize(ctx, p, *c.Resize, pipeline.Options{Files: c.Files})
}

func split(override string) (path, value string) {
	path, value, _ = strings.Cut(override, "=")
	return strings.TrimSpace(path), value
}

// Write returns the text of the preset at path with the changes written into it.
// Comments and layout stay.
func (c Changes) Write(ctx context.Context, text, path string) (string, error) {
	if c.Resize != nil {
		before, err := presets.Parse([]byte(text), path)
		if err != nil {
			return "", err
		}
		after, err := c.resized(ctx, before)
		if err != nil {
			return "", err
		}
		text, err = yamledit.Follow(text, before, after)
		if err != nil {
			return "", err
		}
	}
	return Override(text, c.overrides()...)
}

// Override writes overrides into a preset's text. If they make size, cell or extent
// redundant, that key is removed. The text need not be a valid preset, before or after.
func Override(text string, overrides ...string) (_ string, err error) {
	meant, faultBefore := presets.Parse([]byte(text), "", overrides...)
	for _, override := range overrides {
		path, value := split(override)
		text, err = yamledit.Set(text, path, yamledit.Quote(value))
		if err != nil {
			return "", err
		}
	}
	written, faultAfter := presets.Parse([]byte(text), "")
	if faultBefore == nil && faultAfter == nil {
		return yamledit.Follow(text, written, meant)
	}
	return text, nil
}
