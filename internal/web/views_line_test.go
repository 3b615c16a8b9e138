package web

import "testing"

func TestANoteLosesOnlyItsOwnFileAndLine(t *testing.T) {
	for _, c := range []struct{ note, file, want string }{
		{"a (1).yaml:12: the pad cuts 20 m", "a (1).yaml", "the pad cuts 20 m"},
		{"caf\xe9.yaml:3: the pad cuts 20 m", "caf\xe9.yaml", "the pad cuts 20 m"}, // a name that is not UTF-8
		{"b.asc:12: a row is short", "a.yaml", "b.asc:12: a row is short"},
		{"a.yaml is level", "a.yaml", "a.yaml is level"},
	} {
		if got := withoutLine(c.note, c.file); got != c.want {
			t.Errorf("%q became %q, want %q", c.note, got, c.want)
		}
	}
}
