package main

import (
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestReleasedCommandsAndFlagsRemain(t *testing.T) {
	root, offered := newRoot(), map[string]bool{}
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	listUsage(root, offered)
	// Each frozen file lists what one release added.
	for _, path := range []string{"testdata/released.flags", "testdata/released-75b3009.flags"} {
		for line := range strings.Lines(string(fixture.Must(os.ReadFile(path)))) {
			line = strings.TrimSpace(line)
			if !offered[line] {
				t.Errorf("%s has %q, which is gone or has changed", path, line)
			}
		}
	}
}

// listUsage notes each command, and each flag as "COMMAND --name TYPE [-shorthand] [required]". A flag is also
// noted in every form that it is compatible with, so that it may gain a shorthand or become optional.
func listUsage(cmd *cobra.Command, offered map[string]bool) {
	offered[cmd.CommandPath()] = true
	cmd.InitDefaultHelpFlag() // which also brings in the inherited flags
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		long := cmd.CommandPath() + " --" + f.Name + " " + f.Value.Type()
		for _, form := range []string{long, long + " -" + f.Shorthand} {
			offered[form] = f.Annotations[cobra.BashCompOneRequiredFlag] == nil
			offered[form+" required"] = true
		}
	})
	for _, child := range cmd.Commands() {
		listUsage(child, offered)
	}
}
