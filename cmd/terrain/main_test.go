package main

import (
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"terrain": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exits N COMMAND... runs a command that must end with that status.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			status := 0
			if err, ok := ts.Exec(args[1], args[2:]...).(interface{ ExitCode() int }); ok {
				status = err.ExitCode()
			}
			if strconv.Itoa(status) != args[0] {
				ts.Fatalf("exit status %d, want %s", status, args[0])
			}
		},
		// await FILE [TEXT] waits until a file exists, and holds the text.
		"await": func(ts *testscript.TestScript, _ bool, args []string) {
			if !eventually(func() bool {
				data, err := os.ReadFile(ts.MkAbs(args[0]))
				return err == nil && strings.Contains(string(data), strings.Join(args[1:], " "))
			}) {
				ts.Fatalf("waited in vain for %v", args)
			}
		},
	}})
}

func eventually(holds func() bool) bool {
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(2 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	for _, cmd := range newRoot().Commands() {
		if !strings.Contains(cmd.Example, "terrain "+cmd.Name()) {
			t.Errorf("%s has no example", cmd.Name())
		}
		for line := range strings.Lines(cmd.Example) {
			line, _, _ = strings.Cut(line, ">")
			fresh, args, _ := newRoot().Find(strings.Fields(line)[1:])
			if err := fresh.ParseFlags(args); err != nil || fresh.ValidateArgs(fresh.Flags().Args()) != nil {
				t.Errorf("%s: %v", line, err)
			}
		}
	}
}
