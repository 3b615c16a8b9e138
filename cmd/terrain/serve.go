package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/terrain/terrain/internal/web"
)

func newServe() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve [INPUT]",
		Short: "Explore and edit a terrain live in the browser",
		Long: `Serve opens a local page to draw on the terrain and walk it, with controls beside
the YAML. It follows a file as you save it in an editor, and can save to it.
It listens only on this machine, and reads nothing outside the preset's folder.`,
		Example: `  terrain serve
  terrain serve my.yaml --addr 127.0.0.1:9000`,
	}
	in := takesInput(cmd)
	in.optionalIf(func() bool { return true })
	addr := cmd.Flags().String("addr", "127.0.0.1:8080", "the loopback `host:port` to listen on; port 0 picks a free one")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		changes, err := in.changes()
		if err != nil {
			return err
		}
		server, err := web.New(cmd.Context(), inputOrDefault(args), changes)
		if err != nil {
			return err
		}
		defer server.Close()
		listener, err := web.Listen(*addr)
		if err != nil {
			return err
		}
		fmt.Fprintf(cmd.OutOrStdout(), "Open http://%s in a browser; Ctrl-C stops\n", listener.Addr())
		return server.Serve(cmd.Context(), listener)
	}
	return cmd
}
