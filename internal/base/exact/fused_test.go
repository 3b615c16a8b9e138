package exact

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// Previews and terminal output are free to differ between machines.
var mayDiffer = regexp.MustCompile(`/(render|cmd|internal/(web|gallery|testbed|base/fixture))(/|$)`)

// machineDependent matches, in the compiler's listing, a fused multiply-add or
// a call into the part of package math that varies by CPU.
var machineDependent = regexp.MustCompile(
	`\((\S+\.go:\d+)\)\s+(V?FN?M(?:ADD|SUB)\w*|CALL\s+math\.(?i:arch)?(?:Exp|Log|Pow|Sin|Cos|Tan|Asin|Acos|Atan|Hypot|Cbrt|exp|log|pow|sin|cos|tan|asin|acos|atan|hypot|cbrt)\w*)`)

func TestNoFusedArithmetic(t *testing.T) {
	list, err := exec.Command("go", "list", "../../../...").Output()
	if err != nil {
		t.Fatal(err)
	}
	var packages []string
	for p := range strings.FieldsSeq(string(list)) {
		if !mayDiffer.MatchString(p) {
			packages = append(packages, p)
		}
	}
	for _, finding := range findings(t, packages...) {
		t.Error(finding)
	}
}

func TestFusedArithmeticIsFound(t *testing.T) {
	if got := findings(t, "./testdata/fused"); len(got) != 2 {
		t.Errorf("found %q, want one fused product and one call", got)
	}
}

// findings compiles packages for arm64, which fuses wherever Go allows it.
func findings(t *testing.T, packages ...string) []string {
	t.Helper()
	if testing.Short() {
		t.Skip("compiles for another architecture")
	}
	cmd := exec.Command("go", append([]string{"build", "-gcflags=-S"}, packages...)...)
	cmd.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	listing, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, listing[max(0, len(listing)-2000):])
	}
	var found []string
	seen := map[string]bool{}
	for text := range strings.Lines(string(listing)) {
		// Matching the pattern against the whole listing would take seconds.
		if !strings.Contains(text, "MADD") && !strings.Contains(text, "MSUB") && !strings.Contains(text, "math.") {
			continue
		}
		if m := machineDependent.FindStringSubmatch(text); m != nil && !seen[m[1]] {
			seen[m[1]] = true
			found = append(found, m[1]+": "+m[2])
		}
	}
	return found
}
