package web

import (
	"fmt"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// BenchmarkSettling times what the page asks for after a change, as a share of a cold build.
// Run it with -benchtime 6x, since a palette that came again would be in the cache.
// In the 3D view, a change of sun or haze asks for no terrain at all.
func BenchmarkSettling(b *testing.B) {
	palettes := []string{"arctic", "desert", "tropical", "volcanic", "canyon", "badlands"}
	for _, name := range []string{"valley", "alpine"} {
		server, source := serve(b, name), sourceOf(name)
		if name == "alpine" {
			source = fixture.Must(amend.Override(source, "features.0={pad: {center: [580, 560]}}"))
		}
		pad := "features." + map[string]string{"valley": "2", "alpine": "0"}[name] + ".pad.center"
		start := time.Now()
		fixture.Must(pipeline.Build(b.Context(), fixture.Must(presets.Load(name)), b.TempDir(), pipeline.BuildOptions{}))
		cold := time.Since(start)
		for _, c := range []struct {
			name, route string
			change      func(i int) string
		}{
			{"palette", "terrain", func(i int) string { return "palette=" + palettes[i%len(palettes)] }},
			{"pad", "terrain", func(i int) string { return fmt.Sprintf("%s=[%d, 550]", pad, 560+i) }},
			{"rendered-sun", "picture", func(i int) string { return fmt.Sprint("preview.sun.azimuth=", 100+i) }},
			{"rendered-haze", "picture", func(i int) string { return fmt.Sprint("preview.haze=", 0.5/float64(1+i)) }},
		} {
			b.Run(name+"/"+c.name, func(b *testing.B) {
				// This is the preview's size on a laptop's screen.
				r := request{Text: source, Name: name, Side: maxSide, Kind: "preview", Set: []string{"preview.size=[760, 428]"}}
				ask(b, server, c.route, r)
				for i := 0; b.Loop(); i++ {
					r.Text = fixture.Must(amend.Override(source, c.change(i)))
					if status, body := ask(b, server, c.route, r); status != 200 {
						b.Fatal(body)
					}
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(cold), "change/build")
			})
		}
	}
}
