package plan

import (
	"fmt"
	"io/fs"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/land/landform"
)

// Options are those of package pipeline, which explains them.
type Options struct {
	Files          fs.FS
	MaxSide        int
	Draft          bool
	Progress       func(task string, done float64)
	Note           func(key, text string)
	Cache          *cache.Cache
	Sources, Steps map[string]landform.Program
}

// Report tells of progress.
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
