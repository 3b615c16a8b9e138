package amend

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/presets"
)

// IsHeightmap reports whether an input is a file that is read as heights, and not as a preset.
func IsHeightmap(input string) bool {
	if stat, err := os.Stat(input); err == nil && !stat.Mode().IsRegular() { // a pipe can be read only once
		return false
	}
	_, path, _ := presets.Source(input) // after a failure there is no path to open
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read
	const enough = 1 << 16
	head, _ := io.ReadAll(io.LimitReader(file, enough)) // loading reports a failure
	return heightio.Recognize(path, head)
}

// FileList returns the YAML value of a layer's "file" key for the heightmaps, with paths relative to folder.
func FileList(folder string, heightmaps []string) (string, error) {
	names := make([]string, len(heightmaps))
	for i, path := range heightmaps {
		if !IsHeightmap(path) {
			_, _, err := presets.Source(path)
			return "", cmp.Or(err, fmt.Errorf("%s is not a heightmap, and only heightmaps can be joined", path))
		}
		quoted, _ := json.Marshal(filepath.ToSlash(relative(folder, path))) // it is text
		names[i] = string(quoted)
	}
	if len(names) == 1 {
		return names[0], nil
	}
	return "[" + strings.Join(names, ", ") + "]", nil
}

// relative returns path relative to folder, or as an absolute path if that is not possible.
func relative(folder, path string) string {
	from, _ := filepath.Abs(folder) // without a working folder, nothing can be opened either
	to, _ := filepath.Abs(path)
	way, err := filepath.Rel(from, to)
	if err != nil {
		return to
	}
	return way
}
