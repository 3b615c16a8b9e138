//go:build interop

package noise

import (
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
)

// libnoiseProgram prints the seconds that libnoise takes for 8 octaves at 2049².
const libnoiseProgram = `
#include <chrono>
#include <cstdio>
#include <libnoise/noise.h>
int main() {
	noise::module::Perlin perlin;
	perlin.SetOctaveCount(8);
	perlin.SetNoiseQuality(noise::QUALITY_BEST);
	auto start = std::chrono::steady_clock::now();
	volatile double sum = 0;
	for (int y = 0; y < 2049; y++)
		for (int x = 0; x < 2049; x++) sum += perlin.GetValue(x / 512.0, y / 512.0, 0);
	std::printf("%f", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}`

// BenchmarkAgainstLibnoise is for one thread: set GOMAXPROCS=1.
func BenchmarkAgainstLibnoise(b *testing.B) {
	program := filepath.Join(b.TempDir(), "libnoise")
	compile := exec.Command("g++", "-O2", "-x", "c++", "-", "-o", program, "-lnoise")
	compile.Stdin = strings.NewReader(libnoiseProgram)
	if out, err := compile.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	seconds := fixture.Must(strconv.ParseFloat(string(fixture.Must(exec.Command(program).Output())), 64))
	b.ReportMetric(benchmarkFill(b, Options{})/(2049*2049*benchOctaves/seconds), "×libnoise")
	b.ReportMetric(seconds, "libnoise-s")
}
