package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// maxLinks is as many symbolic links as Linux follows.
const maxLinks = 40

// resolve returns the absolute path, free of symbolic links, of the file that
// writing to path would create. Neither it nor its folders need exist.
func resolve(path string) (string, error) {
	for range maxLinks {
		folder, name := filepath.Split(path)
		if name == "" {
			return "", errors.New("is not a file name")
		}
		folder, err := resolveFolder(folder)
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil //nolint:nilerr // not a link
		}
		if path = target; !filepath.IsAbs(target) {
			// Join would cancel a ".." against a name that may be a link.
			path = folder + string(filepath.Separator) + target
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

func resolveFolder(folder string) (string, error) {
	resolved, err := filepath.EvalSymlinks(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return resolve(filepath.Clean(folder))
	}
	if err != nil || filepath.IsAbs(resolved) {
		return resolved, err
	}
	here, err := os.Getwd()
	if err == nil {
		here, err = filepath.EvalSymlinks(here)
	}
	if err != nil {
		return "", err
	}
	if resolved != "" && os.IsPathSeparator(resolved[0]) || filepath.VolumeName(resolved) != "" {
		return filepath.Abs(resolved) // Windows: `\dir` or `C:dir`
	}
	return filepath.Join(here, resolved), nil
}

// makeParents is like os.MkdirAll on the folder of path, and records the folders that it made.
func (b *Batch) makeParents(path string) error {
	folder := filepath.Dir(path)
	if _, err := os.Stat(folder); !errors.Is(err, fs.ErrNotExist) || folder == path {
		return err
	}
	if err := b.makeParents(folder); err != nil {
		return err
	}
	err := os.Mkdir(folder, 0o777)
	if err == nil {
		b.folders = append(b.folders, folder)
	} else if !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

// syncFolders makes renames durable, on the systems that offer a way.
func syncFolders(files []*staged) {
	done := map[string]bool{}
	for _, s := range files {
		name := filepath.Dir(s.dest)
		if done[name] {
			continue
		}
		done[name] = true
		if folder, err := os.Open(name); err == nil {
			_ = folder.Sync()
			_ = folder.Close()
		}
	}
}
