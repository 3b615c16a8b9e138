package plan

import (
	"fmt"
	"io/fs"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/land/landform"
)

// Options mirror pipeline.Options, which explains the fields.
type Options struct {
	Files          fs.FS
	MaxSide        int
	Draft          bool
	Progress       func(task string, done float64)
	Note           func(key, text string)
	Cache          *cache.Cache
	Sources, Steps map[string]landform.Program
}

// Report passes on the share of a task that is done.
func (o Options) Report(task string, done float64) {
	if o.Progress != nil {
		o.Progress(task, done)
	}
}

// Notef gives a note about the preset as a whole.
func (o Options) Notef(format string, args ...any) { o.NoteAtf("", format, args...) }

// NoteAtf gives a note, with the path of the key that caused it.
func (o Options) NoteAtf(key, format string, args ...any) {
	if o.Note != nil {
		o.Note(key, fmt.Sprintf(format, args...))
	}
}
