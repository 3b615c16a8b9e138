//go:build interop && linux

package web

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/heapprofiler"
	cdpruntime "github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/terrain/terrain/internal/base/fixture"
)

// BenchmarkMemory makes 500 changes to a level on the page, and logs what the server and the browser then hold.
// Most are made in Map, since 3D takes seconds a frame without a GPU.
func BenchmarkMemory(b *testing.B) {
	path := filepath.Join(b.TempDir(), "level.yaml")
	writeFile(b, path, strings.Replace(sourceOf("valley"), "cell: 1\n", "cell: 2\n", 1))
	p := openPage(b, serve(b, path).URL)
	p.do(chromedp.EmulateViewport(800, 500))
	p.click("#show-map")
	for _, card := range []string{"features.2", "preview"} {
		p.text(fmt.Sprintf(`document.getElementById("%s#card").open = true`, card))
	}
	for b.Loop() {
		for i := 1; i <= 500; i++ {
			before := p.text(yamlText)
			changeLevel(p, i)
			p.eventually("the change", func() bool { return p.text(yamlText) != before })
			p.settleWell()
			if i%100 == 0 {
				b.Logf("after %d changes: server's heap %.0f MB, page's heap %.1f MB, all of the browser %.0f MB",
					i, serverHeap()/1e6, pageHeap(p)/1e6, resident(os.Getpid())/1e6)
			}
		}
	}
}

// changeLevel never gives the same level twice, so that an unbounded cache would keep growing.
func changeLevel(p page, i int) {
	switch {
	case i%25 == 0:
		p.retype("seed", fmt.Sprint(1+i, kb.Enter))
	case i%25 == 1:
		p.choose("palette", []string{"desert", "temperate"}[i/25%2])
	case i%25 == 12:
		for _, view := range []string{"scene", "walk", "map"} {
			p.click(fmt.Sprintf(`#views [data-view=%q]`, view))
			p.settleWell()
		}
		fallthrough
	case i%2 == 0:
		p.retype("features.2.pad.radius#1", fmt.Sprint(30+float64(i)/50, kb.Enter))
	default:
		p.retype("preview.sun.azimuth#1", fmt.Sprint(float64(i*37%360)+0.5, kb.Enter))
	}
}

func serverHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// pageHeap counts scripts' objects and arrays, and the document.
func pageHeap(p page) float64 {
	fixture.Must(chromedp.Call(p.ctx, heapprofiler.CollectGarbage, struct{}{}))
	heap := fixture.Must(chromedp.Call(p.ctx, cdpruntime.GetHeapUsage, struct{}{}))
	return heap.UsedSize + heap.BackingStorageSize + heap.EmbedderHeapUsedSize
}

// resident sums the bytes of a process's descendants, which in software rendering include textures.
func resident(pid int) (bytes float64) {
	for _, list := range fixture.Must(filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))) {
		children, _ := os.ReadFile(list) // a thread may have ended
		for field := range strings.FieldsSeq(string(children)) {
			usage, _ := os.ReadFile("/proc/" + field + "/smaps_rollup")
			_, share, _ := strings.Cut(string(usage), "Pss:")
			var child, kilobytes int
			_, _ = fmt.Sscan(field+" "+share, &child, &kilobytes)
			bytes += 1024*float64(kilobytes) + resident(child)
		}
	}
	return bytes
}
