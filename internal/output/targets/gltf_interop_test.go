//go:build interop

package targets_test

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

var threePictures = flag.String("three-pictures", "", "a folder for what three.js draws")

func openChromium(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx,
		chromedp.ExecPath(fixture.Must(exec.LookPath("chromium"))), chromedp.Headless, chromedp.NoFirstRun,
		chromedp.Flag("enable-unsafe-swiftshader", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-quic", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); stopBrowser(); cancel() })
	fixture.OK(t, chromedp.Do(ctx, chromedp.Navigate("about:blank")))
	return ctx
}

// A drawing is what testdata/three/survey.js returns.
type drawing struct {
	Lines   string `json:"lines"`
	Picture []byte `json:"picture"`
}

func drawInThree(browser context.Context, d delivery, eye, focus [3]float64) drawing {
	mux := http.NewServeMux()
	mux.Handle("/", http.FileServer(http.Dir("testdata/three")))
	mux.Handle("/level/", http.StripPrefix("/level/", http.FileServer(http.Dir(d.dir))))
	server := httptest.NewServer(mux)
	defer server.Close()
	var urls []string
	for _, path := range d.files("level*.glb") {
		urls = append(urls, "level/"+filepath.Base(path))
	}
	fixture.OK(d, chromedp.Do(browser, chromedp.Navigate(server.URL)))
	call := fmt.Sprintf("survey(...%s)", fixture.Must(json.Marshal([]any{urls, eye, focus})))
	drawn, err := chromedp.Run(browser, chromedp.Evaluate[drawing](call, chromedp.EvalAwaitPromise))
	fixture.OK(d, err)
	if *threePictures != "" {
		fixture.OK(d, os.WriteFile(filepath.Join(*threePictures, filepath.Base(d.Name())+".png"), drawn.Picture, 0o666))
	}
	return drawn
}

// validate fails on any message from the Khronos validator, but for some of its remarks, which rank below warnings.
func validate(d delivery, remarks ...string) {
	// The ground's textures have a pixel for each sample, and the water's UVs are for a user's shader.
	remarks = append(remarks, "IMAGE_NPOT_DIMENSIONS /images/[012]", "UNUSED_OBJECT /meshes/1/primitives/0/attributes/TEXCOORD_0")
	expected := regexp.MustCompile("^(" + strings.Join(remarks, "|") + ")$")
	var reports map[string]struct {
		Messages []struct{ Code, Pointer string }
	}
	out := run(d.T, "node", append([]string{"../../../mesh/meshio/testdata/validate.js"}, d.files("*.glb")...)...)
	fixture.OK(d, json.Unmarshal([]byte(out), &reports))
	for file, report := range reports {
		for _, m := range report.Messages {
			if !expected.MatchString(m.Code + " " + m.Pointer) {
				d.Errorf("%s: %v", file, m)
			}
		}
	}
}

func TestThreeDrawsTheLevel(t *testing.T) {
	browser := openChromium(t)
	for _, size := range []string{"129", "129x65", "tiles of 49"} {
		t.Run(size, func(t *testing.T) {
			d := deliverFurnished(t, pipeline.GLTF, size)
			validate(d)
			depth := d.extent[1]
			drawn := drawInThree(browser, d, [3]float64{390, 135, 120 - depth}, [3]float64{300, 105, 60 - depth})
			s := readSurvey(drawn.Lines, func(x, y, z float64) [3]float64 { return [3]float64{x, depth + z, y} })
			s.checkGround(d)
			s.checkScenery(d)
			// Blender's trees stand on the same mesh.
			inBlender := func(x, y, z float64) [3]float64 { return [3]float64{x, depth - y, z} }
			s.checkTrees(deliverFurnished(t, pipeline.Blender, size), inBlender, func(yaw float64) float64 { return -yaw })

			picture := fixture.Must(png.Decode(bytes.NewReader(drawn.Picture)))
			red, green, alpha := testbed.ChannelOf(picture, 0), testbed.ChannelOf(picture, 1), testbed.ChannelOf(picture, 3)
			testbed.WantBetween(t, "the share of the picture that is drawn", testbed.MeanOf(alpha.Data), 0.5, 0.95)
			testbed.WantBetween(t, "the share that is green", testbed.ShareOf(testbed.Minus(green, red).Data, testbed.Positive), 0.2, 0.95)
		})
	}
	t.Run("instanced", func(t *testing.T) {
		thicket := []string{"scatter=[{name: " + hostileYAML + ", form: rock, spacing: 2, size: [0.3, 0.6], clumps: 0, cover: 1}]"}
		d := deliverFurnished(t, pipeline.GLTF, "65", thicket...)
		// The validator does not know the extension, and so takes its accessors for unused.
		validate(d, "UNSUPPORTED_EXTENSION .*", "UNUSED_OBJECT /accessors/.*")
		drawn := drawInThree(browser, d, [3]float64{60, 116, -380}, [3]float64{120, 110, -400})
		tips := readSurvey(drawn.Lines, func(x, y, z float64) [3]float64 { return [3]float64{x, 440 + z, y} })["tip"]
		rocks := readScatter(deliverFurnished(t, pipeline.Blender, "65", thicket...).files("scatter_*.csv")[0])
		testbed.WantBetween(t, "the rocks", len(rocks), 30_001, 60_000)
		testbed.WantNear(t, "the rocks that were drawn", len(tips), float64(len(rocks)), 0)
		for i := 0; i < len(rocks); i += 500 {
			at := rocks[i].at
			tip := survey{"tip": tips}.nearest(t, "tip", at[0], 440-at[1])
			testbed.WantNear(t, "a rock's distance from its place", tip.distanceTo(at[0], 440-at[1]), 0, 1)
			testbed.WantNear(t, "its height", tip.at[2], at[2], 1)
		}
	})
}
