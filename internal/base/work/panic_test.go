package work

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"
)

var errBoom = errors.New("boom")

func explode() { panic(errBoom) }

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	ctx := t.Context()
	for name, run := range map[string]func(){
		"a job":     func() { _ = Each(ctx, 100, func(int) error { explode(); return nil }) },
		"scratch":   func() { _ = EachWith(ctx, 100, func() int { explode(); return 0 }, nil) },
		"many rows": func() { Rows(0, 1000, func(int) { explode() }) },
		"one row":   func() { Rows(0, 1, func(int) { explode() }) },
		"nested": func() {
			_ = Each(ctx, 2, func(int) error { Rows(0, 1000, func(int) { explode() }); return nil })
		},
		"after another job's error": func() {
			var started sync.WaitGroup
			started.Add(2)
			_ = Each(ctx, 2, func(i int) error {
				started.Done()
				started.Wait()
				if i == 1 {
					explode()
				}
				return context.Canceled
			})
		},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				err, _ := recover().(error)
				if !errors.Is(err, errBoom) || strings.Count(fmt.Sprint(err), "work.explode") != 1 {
					t.Errorf("got %v, want the panic with the worker's stack", err)
				}
			}()
			run()
		})
	}
}
