package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/terrain/terrain/pipeline"
)

// status shows progress and notes on standard error, and results on standard output.
type status struct {
	out, errOut io.Writer
	started     time.Time

	mu  sync.Mutex
	bar *progressbar.ProgressBar // nil unless standard error is a terminal
}

const barSteps = 1000

func newStatus(cmd *cobra.Command) *status {
	s := &status{out: cmd.OutOrStdout(), errOut: cmd.ErrOrStderr(), started: time.Now()}
	if f, ok := s.errOut.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		s.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(f), progressbar.OptionSetWidth(24),
			progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	return s
}

func (s *status) options() pipeline.Options {
	return pipeline.Options{Progress: s.progress, Note: s.note}
}

func (s *status) progress(task string, done float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.bar != nil {
		s.bar.Describe(task)
		_ = s.bar.Set(min(int(done*barSteps), barSteps-1)) // once full, the bar would stop redrawing
	}
}

func (s *status) note(text string) {
	s.clear()
	fmt.Fprintln(s.errOut, "note:", text)
}

func (s *status) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.bar != nil {
		_ = s.bar.Clear() // nowhere to report a broken terminal
	}
}

// wroteBeside lists files that were written in the folder of path. If the writing failed, it returns that error.
func (s *status) wroteBeside(path string, files []pipeline.File, err error) error {
	if err != nil {
		return err
	}
	s.clear()
	return printFiles(s.out, filepath.Dir(path), files)
}

func (s *status) elapsed() time.Duration { return time.Since(s.started).Round(10 * time.Millisecond) }
