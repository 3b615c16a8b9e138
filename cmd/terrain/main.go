// Terrain turns a YAML preset into a landscape, and into files for game engines,
// 3D tools and slicers. Run "terrain help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/base/version"
)

// Exit statuses.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() { os.Exit(run()) }

func run() int {
	collectPromptly()
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	root := newRoot()
	// Cobra's own errors are all about usage, and all come before this hook runs, which is how they are recognised.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "terrain: interrupted")
		return exitInterrupted
	case misused || !started:
		fmt.Fprintf(os.Stderr, "terrain: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return exitUsage
	default:
		fmt.Fprintln(os.Stderr, "terrain:", err)
		return exitFailure
	}
}

// A usageError is a fault in the command line itself.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func newRoot() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "terrain",
		Short: "Make landscapes for game engines, 3D tools and slicers",
		Long: `Terrain turns a short YAML preset into a landscape, and into files for game
engines, 3D tools and slicers.

INPUT is a built-in preset's name, a YAML file, or a heightmap file.`,
		Example: `  terrain build alpine
  terrain init island -o my.yaml && terrain serve my.yaml`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("terrain {{.Version}}\n")
	root.AddCommand(
		newBuild(),
		newMap(),
		newMesh(),
		newRender(),
		newTexture(),
		newMaterial(),
		newTiles(),
		newServe(),
		newInfo(),
		newInit(),
		newCheck(),
		newPresets(),
		newPalettes(),
		newSchema(),
		newVersion(),
	)
	return root
}
