package noise

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// Given more live values, avo would take registers that only AVX-512 has, and the
// kernels would still pass their tests on a machine with it.
func TestAVX2KernelsNeedNoAVX512(t *testing.T) {
	kernels := 0
	for function := range strings.SplitSeq(string(fixture.Must(os.ReadFile("vector_amd64.s"))), "\nTEXT ") {
		if name, _, _ := strings.Cut(function, "("); strings.HasSuffix(name, "AVX2") {
			kernels++
			if found := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|Z\d+|K\d)\b`).FindString(function); found != "" {
				t.Errorf("%s uses %s", name, found)
			}
		}
	}
	if kernels == 0 {
		t.Error("found no kernel")
	}
}
