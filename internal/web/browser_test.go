//go:build interop

package web

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

var screenshots = flag.String("screenshots", "", "a folder for screenshots of the page")

type page struct {
	testing.TB
	ctx context.Context
}

func openPage(t testing.TB, url string, options ...chromedp.ExecAllocatorOption) page {
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal(err)
	}
	options = append(options, chromedp.ExecPath(program), chromedp.Headless, chromedp.NoFirstRun, chromedp.WindowSize(1440, 900))
	for _, name := range []string{"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync", "enable-unsafe-swiftshader"} {
		options = append(options, chromedp.Flag(name, true))
	}
	options = append(options, chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	limit := 5 * time.Minute
	if _, ok := t.(*testing.B); ok {
		limit = time.Hour
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	t.Cleanup(func() { cancel(); closeTab(); stopBrowser() })
	p := page{t, ctx}
	p.do(chromedp.EmulateViewport(1440, 860), chromedp.Navigate(url))
	p.settle()
	return p
}

func (p page) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

func (p page) eventually(what string, holds func() bool) {
	p.Helper()
	const pause = 50 * time.Millisecond
	for waited := time.Duration(0); !holds(); waited += pause {
		time.Sleep(pause)
		if waited > time.Minute {
			p.Fatalf("waited in vain for %s; the page says %q", what, p.text(`document.querySelector("main").innerText`))
		}
	}
}

func result[T any](p page, action chromedp.Action[T]) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, action)
	if err != nil {
		p.Fatal(err)
	}
	return value
}

func (p page) text(expression string) string {
	p.Helper()
	return result(p, chromedp.Evaluate[string]("String("+expression+")"))
}

func (p page) until(expression string) {
	p.Helper()
	p.eventually(expression, func() bool { return p.text(expression) == "true" })
}

func (p page) settle() {
	p.Helper()
	p.until(`document.querySelector("#status:not(.busy)")?.textContent.includes("shown at")`)
}

// middle returns a picture of the terrain alone.
func (p page) middle() []byte {
	p.Helper()
	p.text(`(document.activeElement.blur(), document.querySelectorAll(".overlay").forEach(e => e.hidden = true))`)
	defer p.text(`document.querySelectorAll(".overlay").forEach(e => e.hidden = false)`)
	return result(p, chromedp.Screenshot(chromedp.CSS("#stage")))
}

func (p page) shoot(name string) {
	if *screenshots != "" {
		writeFile(p.TB, filepath.Join(*screenshots, name+".png"), string(result(p, chromedp.CaptureScreenshot())))
	}
}

func (p page) click(selector string) {
	p.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

func (p page) press(selector, keys string) {
	p.Helper()
	p.do(chromedp.SendKeys(chromedp.CSS(selector), keys))
}

// append types at the end of the YAML.
func (p page) append(keys string) {
	p.Helper()
	p.text(`document.querySelector("#text").setSelectionRange(1e9, 1e9)`)
	p.press("#text", keys)
}

// download returns the bytes of one of the page's downloads.
func (p page) download(name string) string {
	p.Helper()
	dir := p.TempDir()
	behavior := browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: dir}
	if _, err := chromedp.Call(p.ctx, browser.SetDownloadBehavior, behavior); err != nil {
		p.Fatal(err)
	}
	p.click("#open-downloads")
	p.click(fmt.Sprintf("[name=%q]", name))
	p.eventually("the download", func() bool { _, err := os.Stat(filepath.Join(dir, name)); return err == nil })
	return readFile(p.TB, filepath.Join(dir, name))
}

const yamlText = `document.querySelector("#text").value`

func TestPage(t *testing.T) {
	original, _, _ := presets.Source("alpine")
	path := filepath.Join(t.TempDir(), "range.yaml")
	writeFile(t, path, strings.Replace(string(original), "size: 1025", "size: 257 ", 1))
	p := openPage(t, serve(t, path).URL)
	if p.text(`document.querySelector("#scene").checkVisibility()`) != "true" {
		t.Fatal("the 3D view is not shown")
	}
	p.shoot("laptop")

	before := p.middle()
	p.press(`[id="steps.0.erode.strength"]`, kb.Home)
	p.until(yamlText + `.includes("strength: 0 ")`)
	p.settle()
	uneroded := p.middle()
	if bytes.Equal(before, uneroded) {
		t.Error("moving a control left the terrain as it was")
	}

	p.append("tilable: true")
	line := p.text(yamlText + `.split("\n").findIndex(l => l.includes("tilable")) + 1`)
	p.until(fmt.Sprintf(`document.querySelector("#error").textContent.startsWith("Line %s: tilable: unknown key; did you mean")`, line))
	p.shoot("error")
	if !bytes.Equal(p.middle(), uneroded) {
		t.Error("an error did not leave the last good terrain")
	}
	p.append(strings.Repeat(kb.Backspace, len("able: true")) + "eable: false\n")
	p.until(`document.querySelector("#error").hidden`)
	p.settle()

	p.press("#stage", kb.ArrowLeft)
	p.eventually("the keys to turn the view", func() bool { return !bytes.Equal(p.middle(), uneroded) })

	p.click("#save")
	p.until(`!document.querySelector("#file-name.unsaved")`)
	saved := readFile(t, path)
	if saved != p.text(yamlText) || strings.Count(saved, "#") != strings.Count(string(original), "#") {
		t.Errorf("saved:\n%s", saved)
	}

	if p.download("terrain.stl") != written(t, path, "terrain.stl", (*pipeline.Terrain).WriteMesh) {
		t.Error("the downloaded mesh differs from the command's")
	}

	original = []byte(saved)
	writeFile(t, path, string(original)+"# from an editor\n")
	p.until(yamlText + `.includes("# from an editor")`)
	p.press("#stage", "n")
	p.until(`!!document.querySelector("#file-name.unsaved")`)
	writeFile(t, path, string(original)+"# newer\n")
	p.until(`!document.querySelector("#conflict").hidden`)
	p.click("#save")
	p.click("#take-disk")
	p.until(yamlText + `.includes("# newer")`)
	if !strings.Contains(readFile(t, path), "# newer") {
		t.Error("Save overwrote a newer edit")
	}
	if *screenshots != "" {
		p.settle()
		p.do(chromedp.EmulateViewport(400, 800), chromedp.Sleep(2*time.Second))
		p.shoot("narrow")
		p.do(chromedp.EmulateViewport(1440, 860))
		p.click("#presets")
		p.until(`!document.querySelector("#choices img:not([src])")`)
		p.shoot("presets")
	}
}

func TestPageWithoutWebGL(t *testing.T) {
	p := openPage(t, serve(t, "island", "size=257").URL, chromedp.Flag("disable-3d-apis", true))
	p.until(`document.querySelector("#picture").naturalWidth > 500`)
	p.shoot("software")

	p.click("#show-map")
	p.settle()
	relief := p.middle()
	p.press("#map-kind", "sl")
	p.eventually("the map of slopes", func() bool { return !bytes.Equal(p.middle(), relief) })

	hostile := `<img src=x onerror="document.title='hacked'">`
	p.append("surfaces: [{name: " + fmt.Sprintf("%q", hostile) + "}]")
	p.until(fmt.Sprintf(`[...document.querySelectorAll("summary")].some(s => s.firstChild.textContent === %q)`, hostile))

	p.settle()
	p.click(`[id="steps.2#remove"]`)
	p.until(`!` + yamlText + `.includes("- coast")`)
	p.settle()
	p.press(`[id="steps.2#add"]`, "t")
	p.until(yamlText + `.includes("\n  - thermal: {}\n")`)
	p.settle()
	p.click(`[id="steps.2#raise"]`)
	p.settle()
	p.click(`[id="steps.0#remove"]`)
	p.until(`/steps:.*\n  - thermal: {}\n  - erode/.test(` + yamlText + `)`)
}
