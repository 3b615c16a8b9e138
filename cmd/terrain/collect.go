package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// The garbage that may gather between collections: a share of the heap, but at least some bytes.
const (
	slackPercent = 5
	leastSlack   = 16 << 20
)

// collectPromptly keeps the heap close to what is in use, unless GOGC says otherwise.
// It is a few large arrays without pointers, so collecting it often costs little.
func collectPromptly() {
	if os.Getenv("GOGC") == "" {
		pace([]metrics.Sample{{Name: "/gc/heap/live:bytes"}})
	}
}

// pace sets when the next collection comes, and runs again after it.
func pace(live []metrics.Sample) {
	const leastHeap = 4 << 20 // the runtime's own
	metrics.Read(live)
	debug.SetGCPercent(max(slackPercent, int(100*leastSlack/max(live[0].Value.Uint64(), leastHeap))))
	runtime.AddCleanup(new(*byte), pace, live)
}
