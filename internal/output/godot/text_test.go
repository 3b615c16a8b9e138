package godot

import "testing"

func TestQuoteKeepsTextOnOneLine(t *testing.T) {
	for text, want := range map[string]code{
		`plain é`: `"plain é"`, `a"b\c`: `"a\"b\\c"`, "a\n[b]\r\t": `"a\u000a[b]\u000d\u0009"`, "\x00\xff": "\"\ufffd\ufffd\"",
	} {
		if got := quote(text); got != want {
			t.Errorf("%q is quoted as %s, not %s", text, got, want)
		}
	}
}

func TestSiblingsGetLegalAndDistinctNames(t *testing.T) {
	taken := siblings{}
	for _, c := range [][2]string{{"old fort", "old fort"}, {"../a", "___a"}, {`%:@a`, "___a_2"}, {" ", "pad"}, {"pad", "pad_2"}} {
		if got := taken.name(c[0], "pad"); got != c[1] {
			t.Errorf("%q is named %q, not %q", c[0], got, c[1])
		}
	}
}
