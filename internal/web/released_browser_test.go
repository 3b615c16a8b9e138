//go:build interop

package web

import (
	"testing"

	"github.com/chromedp/chromedp"
)

// The frozen file is the browser's local storage after release 75b3009 served hills, and its user typed the seeds
// 7, 8 and 9 and then undid once.
func TestPageOpensTheUnsavedWorkOfTheSecondRelease(t *testing.T) {
	p := openPage(t, serve(t, "hills", "size=33").URL)
	p.text("Object.assign(localStorage, " + readFile(t, "testdata/unsaved-75b3009.json") + ").length")
	p.do(chromedp.Reload())
	p.settle()
	p.wantText("size: 33\nseed: 8\n")
	p.click("#redo")
	p.wantText("size: 33\nseed: 9\n")
	p.click("#undo")
	p.click("#undo")
	p.wantText("size: 33\nseed: 7\n")
}
