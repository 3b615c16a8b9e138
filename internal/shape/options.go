package shape

import (
	"fmt"
	"io/fs"

	"github.com/terrain/terrain/internal/cache"
	"github.com/terrain/terrain/internal/landform"
)

// Options are those of package pipeline, which explains them.
type Options struct {
	Files          fs.FS
	MaxSide        int
	Draft          bool
	Progress       func(task string, done float64)
	Note           func(text string)
	Cache          *cache.Cache
	Sources, Steps map[string]landform.Program
}

// Report tells of progress.
func (o Options) Report(task string, done float64) {
	if o.Progress != nil {
		o.Progress(task, done)
	}
}

// Notef gives a note.
func (o Options) Notef(format string, args ...any) {
	if o.Note != nil {
		o.Note(fmt.Sprintf(format, args...))
	}
}
