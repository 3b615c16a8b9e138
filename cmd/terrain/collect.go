package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Between collections, garbage may grow to slackPercent of the live heap, or to leastSlack bytes if that is more.
const (
	slackPercent = 5
	leastSlack   = 16 << 20
)

// collectPromptly keeps the heap close to what is in use, unless GOGC says otherwise.
// The heap is a few large arrays without pointers, so collecting it often costs little.
func collectPromptly() {
	if os.Getenv("GOGC") == "" {
		pace([]metrics.Sample{{Name: "/gc/heap/live:bytes"}})
	}
}

// pace sets the threshold of the next collection from the live heap, and has itself called again after it.
func pace(live []metrics.Sample) {
	const leastHeap = 4 << 20 // the runtime never aims for a smaller heap
	metrics.Read(live)
	debug.SetGCPercent(max(slackPercent, int(100*leastSlack/max(live[0].Value.Uint64(), leastHeap))))
	runtime.AddCleanup(new(*byte), pace, live) // the next collection frees this object
}
