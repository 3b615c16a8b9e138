package export

import (
	"errors"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

var errBoom = errors.New("boom")

type panickingWriter struct{}

func (panickingWriter) Write([]byte) (int, error) { panic(errBoom) }

func TestAPanicWhileABandIsWrittenReachesTheCaller(t *testing.T) {
	preset := fixture.Must(presets.Parse([]byte("{size: 9, normalize: false}"), "test.yaml"))
	land := fixture.Must(cover.Build(t.Context(), fixture.Must(plan.New(preset, plan.Options{}))))
	defer func() {
		err, _ := recover().(error)
		if !errors.Is(err, errBoom) {
			t.Errorf("recovered %v, want the writer's panic", err)
		}
	}()
	fixture.OK(t, streamR32(t.Context(), land, panickingWriter{}))
}
