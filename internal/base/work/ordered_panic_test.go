package work

import (
	"io"
	"runtime"
	"testing"
)

func TestAPanicFreesThePartsThatWaitForItsTurn(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	secondStarted := make(chan struct{})
	_ = WriteInOrder(io.Discard, 2, func() Encoder {
		return func(part int) []byte {
			if part == 0 {
				<-secondStarted
				panic("boom")
			}
			close(secondStarted)
			return nil
		}
	})
}
