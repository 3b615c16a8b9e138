package landform_test

import (
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

func TestMain(m *testing.M) { fixture.Main(m) }
