//go:build interop

package web

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func (p page) wantShown(id string, want bool) {
	p.Helper()
	p.until(fmt.Sprintf(`!!document.getElementById(%q)?.checkVisibility() === %t`, id, want))
}

func TestPageAsksOnlyForWhatAChangeNeeds(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plain.yaml")
	writeFile(t, path, "size: [600, 40]\nlayers:\n  - {noise: perlin, octaves: 2}\n")
	p := openPage(t, serve(t, path).URL)
	p.text(`window.sides = [], window.plain = fetch, window.fetch = (route, options) => {
		if (route === "api/terrain") sides.push(JSON.parse(options.body).side);
		return plain(route, options);
	}`)
	p.click(`[id="preview#card"] summary`)
	p.click(`[id="layers.0.more#card"] summary`)
	p.wantShown("layers.0.fade", true)
	p.wantShown("layers.0.distance", false)
	for _, c := range []struct{ control, keys, sides string }{
		{"palette", "d", "1025"},
		{"preview.haze", kb.ArrowRight, ""},
		{"preview.sun.azimuth", kb.ArrowRight, ""},
		{"layers.0.noise", "c", "513,1025"},
	} {
		before := p.text(yamlText)
		p.press(fmt.Sprintf("[id=%q]", c.control), c.keys)
		p.eventually(c.control, func() bool { return p.text(yamlText) != before })
		p.settleWell()
		if got := p.text("sides.splice(0)"); got != c.sides {
			t.Errorf("a change of %s asked for the sides %q, want %q", c.control, got, c.sides)
		}
	}
	p.wantShown("layers.0.fade", false)
	p.wantShown("layers.0.distance", true)

	// All of a slider's drag is one step.
	before := p.text(yamlText)
	p.text(`document.getElementById("layers.0.weight").scrollIntoView()`)
	p.drag(p.centre(`[id="layers.0.weight"]`), 30, 0)
	p.wantNewLines(before, "weight")
	p.click("#undo")
	p.wantText(before)
}

func TestPageEditsJoinedAndCroppedFiles(t *testing.T) {
	dir := t.TempDir()
	for name, west := range map[string]int{"a.asc": 0, "b, c.asc": 30} {
		const grid = "ncols 3\nnrows 3\nxllcorner %d\nyllcorner 0\ncellsize 10\n1 2 3 4 5 6 7 8 9\n"
		writeFile(t, filepath.Join(dir, name), fmt.Sprintf(grid, west))
	}
	const text = "layers:\n  - file: [a.asc, \"b, c.asc\"]  # two tiles\n    crop: [0, 0, 50, 30]\n"
	writeFile(t, filepath.Join(dir, "real.yaml"), text)
	p := openPage(t, serve(t, filepath.Join(dir, "real.yaml")).URL)
	p.wantText(text)
	p.until(`document.getElementById("layers.0.file").value === '[a.asc, "b, c.asc"]'`)
	p.press(`[id="layers.0.crop"]`, kb.End+kb.Backspace+kb.Backspace+kb.Backspace+"20]"+kb.Enter)
	p.wantNewLines(text, "crop: [0, 0, 50, 20]")
}
