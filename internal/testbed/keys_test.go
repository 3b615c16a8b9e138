package testbed_test

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/presets"
)

// A test of meaning pins what a key does, and in which direction, on a case whose answer can be worked out. It names
// its keys in lines of its doc comment, by the headings of docs/keys.md:
//
//	// Keys: Dunes.spacing Dunes.wind
//
// It must also spell out each of them, in a string of its own body, as a preset or an override does.
const keysPrefix = "Keys: "

func TestEveryKeyHasATestOfMeaning(t *testing.T) {
	t.Parallel()
	keys, tested := schemaKeys(t), map[string]bool{}
	for _, test := range testFunctions(t) {
		for _, key := range claimedKeys(test) {
			switch {
			case !slices.Contains(keys, key):
				t.Errorf("%s names %s, which is not in the schema", test.Name, key)
			case !spellsOut(test, key):
				t.Errorf("%s names %s, but never sets it", test.Name, key)
			}
			tested[key] = true
		}
	}
	for _, key := range keys {
		if !tested[key] {
			t.Errorf("%s has no test of meaning; write one, with %q in its doc comment", key, keysPrefix+key)
		}
	}
}

// schemaKeys lists every key as Type.name.
func schemaKeys(t *testing.T) (keys []string) {
	t.Helper()
	type object struct{ Properties map[string]any }
	var schema struct {
		object
		Types map[string]object `json:"$defs"`
	}
	fixture.OK(t, json.Unmarshal(presets.Schema(), &schema))
	schema.Types["Preset"] = schema.object
	for name, o := range schema.Types {
		for key := range o.Properties {
			keys = append(keys, name+"."+key)
		}
	}
	slices.Sort(keys)
	return keys
}

// testFunctions returns the source of every test in the module.
func testFunctions(t *testing.T) (tests []*ast.FuncDecl) {
	t.Helper()
	fixture.OK(t, filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for _, declaration := range file.Decls {
			f, ok := declaration.(*ast.FuncDecl)
			if ok && strings.HasPrefix(f.Name.Name, "Test") {
				tests = append(tests, f)
			}
		}
		return nil
	}))
	return tests
}

func claimedKeys(test *ast.FuncDecl) (keys []string) {
	for line := range strings.Lines(test.Doc.Text()) {
		list, ok := strings.CutPrefix(line, keysPrefix)
		if ok {
			keys = append(keys, strings.Fields(list)...)
		}
	}
	return keys
}

// spellsOut reports whether a string in the test has the key's name before a colon, an equals sign or a dot.
func spellsOut(test *ast.FuncDecl, key string) bool {
	_, name, _ := strings.Cut(key, ".")
	setting := regexp.MustCompile(`\b` + name + `[:=.]`)
	for node := range ast.Preorder(test.Body) {
		literal, ok := node.(*ast.BasicLit)
		if ok && setting.MatchString(literal.Value) {
			return true
		}
	}
	return false
}
