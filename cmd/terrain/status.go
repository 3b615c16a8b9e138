package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"text/tabwriter"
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
		_ = s.bar.Set(min(int(done*barSteps), barSteps-1)) // a full bar would draw no more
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

// wroteBeside lists the files in the folder of path, unless err is not nil.
func (s *status) wroteBeside(path string, files []pipeline.File, err error) error {
	if err != nil {
		return err
	}
	return s.wrote(filepath.Dir(path), files)
}

func (s *status) wrote(dir string, files []pipeline.File) error {
	s.clear()
	const most = 20
	table := tabwriter.NewWriter(s.out, 0, 0, 2, ' ', 0)
	for i, f := range files {
		switch {
		case len(files) <= most || i == 0 || i == len(files)-1:
			fmt.Fprintf(table, "%s\t%8s\t%s\n", filepath.Join(dir, f.Name), byteSize(f.Bytes), f.About)
		case i == 1:
			fmt.Fprintf(table, "(%d more)\t\t\n", len(files)-2)
		}
	}
	return table.Flush()
}

func (s *status) elapsed() time.Duration { return time.Since(s.started).Round(10 * time.Millisecond) }

func byteSize(n int64) string {
	size := float64(n)
	for _, unit := range []string{"kB", "MB", "GB"} {
		if size /= 1000; size < 1000 {
			return fmt.Sprintf("%.1f %s", size, unit)
		}
	}
	return fmt.Sprintf("%.1f TB", size/1000)
}
