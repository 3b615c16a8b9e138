package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// RemoveStale removes the staging files that killed processes left in a folder, if mine
// accepts their destination's name. It spares the files of running processes.
func RemoveStale(folder string, mine func(name string) bool) error {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, entry := range entries {
		if match := stagingName.FindStringSubmatch(entry.Name()); match != nil && mine(match[1]) {
			err := removeUnlessHeld(filepath.Join(folder, entry.Name()))
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}
