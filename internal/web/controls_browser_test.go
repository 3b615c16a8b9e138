//go:build interop

package web

import (
	"fmt"
	"image/png"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// retype types over what a field holds.
func (p page) retype(id, keys string) {
	p.Helper()
	p.text(fmt.Sprintf(`(field => (field.focus(), field.select()))(document.getElementById(%q))`, id))
	p.do(chromedp.KeyEvent(keys))
}

func TestPageKeepsWhatIsBeingTyped(t *testing.T) {
	path := filepath.Join(t.TempDir(), "meadow.yaml")
	writeFile(t, path, meadow)
	p := openMap(t, serve(t, path).URL)
	p.retype("elevation", "50"+kb.Tab)
	p.wantNewLines(meadow, "elevation: [50, 110]")
	p.do(chromedp.KeyEvent("260" + kb.Enter))
	p.wantNewLines(meadow, "elevation: [50, 260]")

	p.retype("seed", "77")
	p.do(chromedp.KeyEvent("s", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	p.eventually("the save", func() bool { return strings.Contains(readFile(t, path), "260") })
	if saved := readFile(t, path); !strings.Contains(saved, "seed: 77") {
		t.Errorf("Ctrl-S in a field saved\n%s", saved)
	}
}

func TestPageScalesTheDesignWithTheExtent(t *testing.T) {
	p := openMapOf(t, meadow+"features: [{pad: {center: [800, 600]}}]\n")
	p.retype("extent", "500"+kb.Enter)
	p.settleWell()
	scaled := p.text(yamlText)
	if got := p.preset(); *got.Elevation != (presets.Span{50, 55}) || got.Features[0].Pad.Center[0] != 400 {
		t.Errorf("at half the extent:\n%s", scaled)
	}
	p.click("#scale-all")
	p.retype("extent", "600"+kb.Enter)
	p.wantNewLines(scaled, "extent: 600")
}

func TestPageOffersEarlierSeeds(t *testing.T) {
	p := openMapOf(t, meadow)
	for _, seed := range []string{"18446744073709551615", "8"} {
		p.retype("seed", seed+kb.Enter)
		p.settleWell()
	}
	p.click("#seeds")
	got := p.text(`[...document.querySelectorAll("#choices span")].slice(0, 3).map(label => label.textContent)`)
	if want := "8 (now),18446744073709551615 (earlier),1 (earlier)"; got != want {
		t.Fatalf("the seeds are %s, want %s", got, want)
	}
	p.click("#choices button:nth-child(2)")
	p.wantNewLines(meadow, "seed: 18446744073709551615")
}

func TestPageDownloadsTheRenderThatItShows(t *testing.T) {
	path := filepath.Join(t.TempDir(), "meadow.yaml")
	writeFile(t, path, meadow)
	p := openMap(t, serve(t, path).URL)
	p.click(`#views [data-view="preview"]`)
	p.press("#sun-altitude", kb.Home)
	got := p.download("preview.png")
	writeFile(t, path, strings.Replace(meadow, "preview: {", "preview: {sun: {altitude: 1}, ", 1))
	if got != written(t, path, "preview.png", (*pipeline.Terrain).WritePreview) {
		t.Errorf("the picture of %+v lacks the page's sun", fixture.Must(png.DecodeConfig(strings.NewReader(got))))
	}
	p.download("unreal.zip")
	p.until(`document.getElementById("notes").textContent.includes("that unreal imports")`)
}

func TestPageStampsABuiltInPreset(t *testing.T) {
	home := t.TempDir()
	p := openMap(t, serveFrom(t, home, "dunes", "size=33", "preview.size=[32, 18]").URL)
	p.click("#tool-stamp")
	p.choose("stamp-file", "crater.png")
	p.drag(p.centre("#stage"), 0, 0)
	p.until(`document.getElementById("naming").open`)
	p.retype("new-name", "erg"+kb.Enter)
	p.until(yamlText + `.includes("file: crater.png")`)
	p.settleWell()
	width := p.text(`document.getElementById("features.0.stamp.width#1").valueAsNumber`)
	p.drag(p.centre(".selected .radius"), 30, 0)
	p.until(`document.getElementById("features.0.stamp.width#1").valueAsNumber > 1.2 * ` + width)
	p.choose("features.0.stamp.file", "peak.png")
	p.until(yamlText + `.includes("file: peak.png")`)
	p.settleWell()
	p.click("#save")
	p.until(`document.querySelector("#file-name:not(.unsaved)")?.textContent === "erg.yaml"`)
	path := filepath.Join(home, "erg", "erg.yaml")
	if p.download("terrain.stl") != written(t, path, "terrain.stl", (*pipeline.Terrain).WriteMesh) {
		t.Error("the saved level does not build to the download")
	}
	writeFile(t, path, readFile(t, path)+"# from an editor\n")
	p.until(yamlText + `.includes("# from an editor")`)
}

func TestPageKeepsItsWorkWhenAnotherTabSavesFirst(t *testing.T) {
	server := serveFrom(t, t.TempDir(), "dunes", "size=33")
	p := openMap(t, server.URL)
	ask(t, server, "create", request{Name: "first", Text: meadow})
	p.append("# an hour of work")
	p.click("#save")
	p.until(`!document.querySelector("#conflict").hidden`)
	p.do(chromedp.Navigate(server.URL))
	p.until(yamlText + `.includes("an hour of work")`)
}

func TestPageDropsAMaskWhoseOwnerMayHaveMoved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "wood.yaml")
	writeFile(t, path, meadow+"scatter:\n  - {name: oak, spacing: 50}\n  - {name: pine, spacing: 50}\n")
	p := openMap(t, serve(t, path).URL)
	p.click(`[id="scatter.1#raise"]`)
	p.until(yamlText + `.match(/pine[^]*oak/) !== null`)
	p.settle()
	p.click(`[id="scatter.0#card"] summary`)
	p.choose("scatter.0.mask#add", "draw an area")
	p.until(`document.querySelector("#give-up").checkVisibility()`)
	p.click("#undo")
	p.until(`!document.querySelector("#give-up").checkVisibility()`)
}
