//go:build interop

package web

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/terrain/terrain/presets"
)

// meadow is quick to make, for the tests that are about the page alone.
const meadow = "extent: 1000\nsize: 33\nelevation: [100, 110]\npreview: {size: [32, 18]}\n"

// openMap opens a page without WebGL, which in software takes most of a test's time.
func openMap(t *testing.T, url string) page {
	p := openPage(t, url, chromedp.Flag("disable-3d-apis", true))
	p.click("#show-map")
	p.settleWell()
	return p
}

func openMapOf(t *testing.T, text string) page {
	path := filepath.Join(t.TempDir(), "meadow.yaml")
	writeFile(t, path, text)
	return openMap(t, serve(t, path).URL)
}

// choose picks from a menu by the option's words.
func (p page) choose(id, option string) {
	p.Helper()
	p.until(fmt.Sprintf(`(menu => {
		const index = [...menu?.options ?? []].findIndex(option => option.text === %q);
		return index >= 0 && (menu.selectedIndex = index, menu.dispatchEvent(new Event("change")));
	})(document.getElementById(%q))`, option, id))
}

func TestPageMovesWhatLiesOnASite(t *testing.T) {
	const text = meadow + `features:
  - river: {name: brook, through: [[0, 800], [500, 800]]}
  - lake: {name: mere, area: [[450, 750], [560, 750], [560, 850], [450, 850]]}
  - pad: {name: yard, center: [300, 300], radius: 40}
  - road: {name: lane, through: [[310, 290], [700, 300]]}
  - road: {name: track, through: [[300, 100], [300, 250]]}
`
	p := openMapOf(t, text)
	p.drag(p.centre(`[data-path="features.2.pad"] .point`), -40, 30)
	p.settleWell()
	p.drag(p.centre(`[data-path="features.1.lake"] .grip`), 0, 0)
	p.drag(p.centre(`[data-path="features.1.lake"] .grip`), 50, 0)
	p.settleWell()
	f := p.preset().Features
	pad, corner := *f[2].Pad.Center, f[1].Lake.Area[0]
	got := fmt.Sprint(f[0].River.Through, f[3].Road.Through, f[4].Road.Through)
	want := fmt.Sprint([]presets.Point{{0, 800}, {corner[0] + 50, 800}},
		[]presets.Point{{pad[0] + 10, pad[1] - 10}, {700, 300}}, []presets.Point{{300, 100}, {300, 250}})
	if pad[0] > 280 || corner[0] < 480 || got != want {
		t.Errorf("with the pad at %v and the lake at %v, the lines are\n%s, want\n%s", pad, corner, got, want)
	}
	p.click("#undo")
	p.click("#undo")
	p.wantText(text)

	p.drag(p.centre(`[data-path="features.0.river"] .point`), 0, 0)
	p.click("#reverse")
	p.wantNewLines(text, "through: [[500, 800], [0, 800]]")
}

func TestPageDrawsMasks(t *testing.T) {
	p := openMapOf(t, meadow+"steps: [blur]\nscatter: [{name: oak, spacing: 50}]\n")
	p.click(`[id="scatter.0#card"] summary`)
	p.choose("scatter.0.mask#add", "draw an area")
	p.clickLand(pixel{-99, -99}, pixel{99, -99}, pixel{0, 99}, pixel{0, 99})
	p.choose("steps.0.blur.mask#add", "draw a path")
	p.clickLand(pixel{-99, 150}, pixel{99, 150}, pixel{99, 150})
	made := p.preset()
	wood, smooth := made.Scatter[0].Mask, made.Steps[0].Mask()
	if wood == nil || len(wood.Area) != 3 || smooth == nil || len(smooth.Path) != 2 || len(made.Layers) != 1 {
		t.Errorf("made:\n%s", p.text(yamlText))
	}
}

func TestPageLosesNothingThatIsDrawn(t *testing.T) {
	p := openMapOf(t, meadow)
	// The server is slow: nothing is answered until all three are drawn.
	p.text(`window.gate = Promise.withResolvers(), window.plain = fetch,
		window.fetch = (...request) => gate.promise.then(() => plain(...request))`)
	middle := p.centre("#stage")
	for i, clicks := range []int{2, 2, 1} {
		p.click("#tool-pad")
		for range clicks {
			p.drag(pixel{middle[0] + 120*float64(i-1), middle[1]}, 0, 0)
		}
	}
	p.click("#tool-road") // with the last pad unfinished
	p.text(`gate.resolve()`)
	p.settleWell()
	var names []string
	for _, f := range p.preset().Features {
		names = append(names, f.Name())
	}
	if !slices.Equal(names, []string{"pad1", "pad2", "pad3"}) {
		t.Errorf("drew three pads, and got %v", names)
	}
}

func TestPageCoversNoEdgeOfTheMap(t *testing.T) {
	p := openMapOf(t, meadow+`features:
  - river: {name: brook, through: [[0, 500], [400, 500]]}
  - river: {name: beck, through: [[1000, 200], [700, 200]]}
  - road: {through: [[200, 0], [200, 1000]]}
`)
	p.until(`document.querySelectorAll("#notes button").length >= 2`)
	for _, screen := range [][2]int64{{1366, 768}, {420, 860}} {
		p.do(chromedp.EmulateViewport(screen[0], screen[1]))
		p.text(`document.getElementById("tool-lake").click()`) // which has the longest hint
		p.until(`document.getElementById("map").width === document.getElementById("map").clientWidth`)
		north, south := p.centre(`.road [data-index="0"]`), p.centre(`.road [data-index="1"]`)
		for x := north[0]; x < north[0]+0.8*math.Abs(south[1]-north[1]); x += 40 {
			for _, y := range []float64{north[1], south[1]} {
				if over := p.text(fmt.Sprintf(`document.elementFromPoint(%g, %g).id`, x, y)); over != "map" {
					t.Fatalf("on a screen of %v, %q covers the map's edge at %.0f, %.0f", screen, over, x, y)
				}
			}
		}
		p.text(`document.getElementById("tool-lake").click()`)
	}
}

func TestPageKeepsARiverOnTheMapAndItsLakeFull(t *testing.T) {
	p := openMapOf(t, meadow+"features:\n  - lake: {center: [500, 500], radius: 80, level: 112}\n")
	beyond := 0.98 * result(p, chromedp.Evaluate[float64](`document.getElementById("map").clientWidth / 2`))
	p.draw("river", pixel{-beyond, 0}, pixel{0, 0}, pixel{beyond, 0})
	river := p.preset().Features[0].River
	if river == nil || river.Through[0][0] != 0 || river.Through[2][0] != 1000 {
		t.Errorf("want a river from edge to edge, before the lake, in\n%s", p.text(yamlText))
	}
}

func TestPageHandsBackAnOutlineThatIsRefused(t *testing.T) {
	p := openMapOf(t, meadow)
	p.click("#tool-lake")
	p.clickLand(pixel{-99, -99}, pixel{99, 99}, pixel{99, -99}, pixel{-99, 99})
	p.click("#finish")
	p.until(`document.getElementById("error").textContent.includes("crosses itself")`)
	p.do(chromedp.KeyEvent("z", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	p.click("#finish")
	p.until(yamlText + `.includes("lake1")`)
	if corners := p.preset().Features[0].Lake.Area; len(corners) != 3 {
		t.Errorf("without its last corner, the lake has %v", corners)
	}
}
