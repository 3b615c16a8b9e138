//go:build interop

package web

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

type pixel = [2]float64

// centre returns the middle of an element.
func (p page) centre(selector string) pixel {
	p.Helper()
	p.until(fmt.Sprintf("!!document.querySelector(%q)", selector))
	const middle = `(b => [b.x + b.width / 2, b.y + b.height / 2])(document.querySelector(%q).getBoundingClientRect())`
	return result(p, chromedp.Evaluate[pixel](fmt.Sprintf(middle, selector)))
}

func (p page) mouse(kind input.DispatchMouseEventType, at pixel, buttons int64) {
	p.Helper()
	event := input.DispatchMouseEventParams{Type: kind, X: at[0], Y: at[1], Buttons: buttons, ClickCount: 1}
	if buttons > 0 || kind == chromedp.MouseReleased {
		event.Button = input.MouseButtonLeft
	}
	if kind == input.DispatchMouseEventTypeMouseWheel {
		event.DeltaX, event.DeltaY = 1, -200 // a zero would not be sent
	}
	fixture.Must(chromedp.Call(p.ctx, input.DispatchMouseEvent, event))
}

func (p page) drag(from pixel, dx, dy float64) {
	p.Helper()
	to := pixel{from[0] + dx, from[1] + dy}
	p.mouse(chromedp.MousePressed, from, 1)
	p.mouse(chromedp.MouseMoved, pixel{from[0] + dx/2, from[1] + dy/2}, 1)
	p.mouse(chromedp.MouseMoved, to, 1)
	p.mouse(chromedp.MouseReleased, to, 0)
}

// placeUnder returns the place and the height that the page shows for a pixel.
func (p page) placeUnder(at pixel) (place presets.Point, height float64) {
	p.Helper()
	p.mouse(chromedp.MouseMoved, at, 0)
	shown := p.text(`document.querySelector("#place").textContent`)
	if _, err := fmt.Sscanf(shown, "[%g, %g] · %g m", &place[0], &place[1], &height); err != nil {
		p.Fatalf("the pointer is at %q: %v", shown, err)
	}
	return place, height
}

// draw clicks with a tool at each offset, in pixels from the middle of the view, and then on the last point again.
func (p page) draw(tool string, offsets ...pixel) {
	p.Helper()
	p.click("#tool-" + tool)
	if tool != "stamp" {
		offsets = append(offsets, offsets[len(offsets)-1])
	}
	p.clickLand(offsets...)
}

func (p page) clickLand(offsets ...pixel) {
	p.Helper()
	middle := p.centre("#stage")
	for _, by := range offsets {
		p.drag(pixel{middle[0] + by[0], middle[1] + by[1]}, 0, 0)
	}
	p.settleWell()
}

func (p page) settleWell() {
	p.Helper()
	p.settle()
	if fault := p.text(`document.querySelector("#error").textContent`); fault != "" {
		p.Fatal(fault)
	}
}

func (p page) preset() *presets.Preset {
	return fixture.Must(presets.Parse([]byte(p.text(yamlText)), ""))
}

// wantNewLines checks that the text has exactly one new line for each word, and that the line contains the word.
func (p page) wantNewLines(before string, words ...string) (now string) {
	p.Helper()
	p.settleWell()
	now = p.text(yamlText)
	old, lines := strings.Split(before, "\n"), strings.Split(now, "\n")
	added := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(old, line) })
	if !slices.EqualFunc(added, words, strings.Contains) || len(lines) < len(old) {
		p.Fatalf("want new lines with %q, got %q in\n%s", words, added, now)
	}
	return now
}

func (p page) wantText(want string) {
	p.Helper()
	p.eventually("the text\n"+want, func() bool { return p.text(yamlText) == want })
	p.settleWell()
}

func TestPageEditsALevel(t *testing.T) {
	original := sourceOf("valley")
	if *screenshots == "" {
		original = strings.Replace(original, "cell: 1\n", "cell: 4\n", 1)
	}
	path := filepath.Join(t.TempDir(), "level.yaml")
	writeFile(t, path, original)
	p := openPage(t, serve(t, path).URL)
	p.shoot("level")
	p.click("#show-map")
	p.wantText(original)

	const pad = `[data-path="features.2.pad"] .point`
	place, height := p.placeUnder(p.centre(pad))
	if math.Hypot(place[0]-580, place[1]-560) > 3 || height < 420 || height > 600 {
		t.Errorf("the pad is shown at %v, %g m high", place, height)
	}
	p.draw("road", pixel{-200, -40}, pixel{-80, -10})
	withRoad := p.wantNewLines(original, "- road: {name: road1, through: [[")

	from := p.centre(pad)
	p.mouse(input.DispatchMouseEventTypeMouseWheel, from, 0)
	p.drag(p.centre(pad), 20, -14)
	moved := p.wantNewLines(withRoad, "name: village", "name: lane", "name: track")
	aimed, _ := p.placeUnder(pixel{from[0] + 20, from[1] - 14})
	if got := *p.preset().Features[2].Pad.Center; got == place || math.Hypot(got[0]-aimed[0], got[1]-aimed[1]) > 3 {
		t.Errorf("the pad went to %v, want %v", got, aimed)
	}
	p.shoot("level-map")

	p.do(chromedp.Reload())
	p.wantText(moved)
	p.do(chromedp.KeyEvent("z", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	p.wantText(withRoad)
	p.click("#undo")
	p.wantText(original)
	p.click("#redo")
	p.wantText(withRoad)

	p.click("#walk")
	p.settleWell()
	p.shoot("level-walk")
	start := p.middle()
	p.press("#stage", strings.Repeat("w", 3))
	p.eventually("a step to change the view", func() bool { return !bytes.Equal(p.middle(), start) })
	p.click(`#views [data-view="preview"]`)
	p.settleWell()
	p.shoot("level-render")
	p.click("#save-view")
	p.wantNewLines(withRoad, "position: [")
	if at := p.preset().Preview.Position; at[0] >= 580 || at[0] < 550 {
		t.Errorf("a few steps west of the pad led to %v", at)
	}

	p.click("#save")
	p.until(`!document.querySelector("#file-name.unsaved")`)
	if readFile(t, path) != p.text(yamlText) {
		t.Fatal("the file does not hold the text")
	}
	downloaded := p.download("godot.zip")
	archive, dir := fixture.Must(zip.NewReader(strings.NewReader(downloaded), int64(len(downloaded)))), t.TempDir()
	options := pipeline.BuildOptions{Target: pipeline.Godot}
	built := fixture.Must(pipeline.Build(t.Context(), fixture.Must(presets.Load(path)), dir, options))
	for _, file := range built.Files {
		if got, _ := fs.ReadFile(archive, file.Name); string(got) != readFile(t, filepath.Join(dir, file.Name)) {
			t.Errorf("%s differs between the download and the build", file.Name)
		}
	}
	archive.File = slices.DeleteFunc(archive.File, func(f *zip.File) bool { return f.FileInfo().IsDir() })
	if len(archive.File) != len(built.Files) {
		t.Errorf("the download has %d files, and the build %d", len(archive.File), len(built.Files))
	}
}

func TestPageMakesALevelWithoutTyping(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new.yaml")
	writeFile(t, path, "extent: 1000\nsize: 129\nelevation: [100, 140]\n")
	const mound = "ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 10\n0 0 0 0 9 0 0 0 0\n"
	fixture.OK(t, os.WriteFile(filepath.Join(filepath.Dir(path), "mound.asc"), []byte(mound), 0o666))
	p := openPage(t, serve(t, path).URL)
	p.draw("pad", pixel{0, 0}) // in 3D
	p.click("#show-map")
	p.draw("ridge", pixel{-250, -250}, pixel{250, -230})
	p.draw("valley", pixel{-250, 150}, pixel{250, 170})
	p.draw("area", pixel{-250, -100}, pixel{-150, -100}, pixel{-200, 0})
	p.draw("river", pixel{-250, 150}, pixel{100, 170})
	p.draw("lake", pixel{150, 220}, pixel{230, 200}, pixel{220, 280})
	p.draw("stamp", pixel{200, -80})
	p.draw("road", pixel{-100, 50}, pixel{100, 60})

	text := p.text(yamlText)
	p.drag(p.centre(".selected .insert"), 0, 30)
	p.wantNewLines(text, "road1")
	p.shoot("made-map")
	p.drag(p.centre(`.selected .point[data-index="1"]`), 0, 0)
	p.press("#stage", kb.Delete)
	p.wantText(text)
	p.click("#delete")
	p.until(`!` + yamlText + `.includes("road")`)
	p.settleWell()

	p.press(`[id="scatter.0#add"]`, "o")
	p.until(`!!document.getElementById("scatter.0.spacing")`)
	p.settleWell()
	p.press(`[id="paint.0#add"]`, "a")
	p.until(`!!document.getElementById("paint.0.cover")`)
	p.settleWell()
	p.click(`[id="layers.1#lower"]`)
	p.settleWell()
	made := p.preset()
	var kinds []string
	for _, f := range made.Features {
		kinds = append(kinds, f.Kind())
	}
	got := fmt.Sprintln(kinds, len(made.Layers), made.Layers[1].Blend, made.Scatter[0].Name)
	if got != "[stamp river lake pad] 4 subtract oak\n" || !strings.Contains(p.text(yamlText), "  - noise: perlin\n") {
		t.Errorf("made:\n%s", p.text(yamlText))
	}
	p.until(`document.getElementById("features.1#card").nextSibling.textContent.startsWith("the river river1")`)
	p.shoot("made")

	p.click("#seeds")
	p.until(`[...document.querySelectorAll("#choices img")].filter(i => i.naturalWidth).length === 12`)
	p.shoot("seeds")
	p.click("#choices button:last-child")
	p.eventually("another seed", func() bool { return p.preset().Seed != made.Seed })
	p.click("#undo")
	p.eventually("the old seed", func() bool { return p.preset().Seed == made.Seed })
}
