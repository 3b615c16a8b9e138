package web

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"regexp"

	"github.com/terrain/terrain/internal/base/atomicfile"
	"github.com/terrain/terrain/internal/edit/amend"
	"github.com/terrain/terrain/presets"
)

func (s *Server) save(ctx context.Context, w http.ResponseWriter, r request) error {
	f := s.file()
	if !f.isYAML() {
		return errors.New("no YAML file is open")
	}
	f.saving.Lock()
	defer f.saving.Unlock()
	data := []byte(r.Text)
	if old, _ := os.ReadFile(f.path); bytes.Contains(old, []byte("\r\n")) { // if unreadable, it is checked below
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	}
	batch := atomicfile.Batch{Sync: true}
	defer batch.Discard()
	if _, err := batch.WriteBytes(ctx, f.path, data); err != nil {
		return err
	}
	// The revision is compared just before the commit, which leaves an editor the least time to save in between.
	if current, _, err := presets.Source(f.input); err == nil && revisionOf(current) != r.Revision {
		changed := errors.New(filepath.Base(f.path) + " has changed on disk since the page read it")
		return refusal{http.StatusConflict, changed}
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := batch.Commit(); err != nil {
		return err
	}
	f.changes = amend.Changes{} // the saved text already includes the overrides
	// Reading normalises the text, so the new revision is computed from the file as read back.
	saved, _, err := presets.Source(f.input)
	if err != nil {
		return err
	}
	reply(w, snapshot{r.Text, revisionOf(saved)})
	return nil
}

// plainName matches a name that leads to no other folder, on any system.
var plainName = regexp.MustCompile(`^[\pL\pN]([\pL\pM\pN ._-]{0,48}[\pL\pM\pN])?$`)

// create saves a preset that has no file yet, and serves that file from then on.
func (s *Server) create(ctx context.Context, _ http.ResponseWriter, r request) error {
	s.input.saving.Lock()
	defer s.input.saving.Unlock()
	if s.file().isYAML() {
		return fmt.Errorf("another tab has saved this as %s; close this box, and save again", s.file().path)
	}
	if !plainName.MatchString(r.Name) {
		return fmt.Errorf("found the name %.60q, want up to 50 letters and digits, with spaces, dots, - or _ between",
			r.Name)
	}
	path, err := s.writeFirst(r.Name, r.Text)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s is already there; choose another name", path)
	} else if err != nil {
		return err
	}
	file, err := open(ctx, path, amend.Changes{})
	if err == nil {
		s.created.Store(file)
	}
	return err
}

// writeFirst saves a preset for the first time: beside its heightmap, or else in a new folder. The page can
// read every file in the preset's folder, so saving into the working folder would expose unrelated files.
func (s *Server) writeFirst(name, text string) (path string, err error) {
	folder := filepath.Dir(s.input.path)
	if s.input.path == "" {
		folder = filepath.Join(s.workingFolder, name)
		if err := os.Mkdir(folder, 0o777); err != nil {
			return folder, err
		}
		defer os.Remove(folder) //nolint:errcheck // removes the folder only if the save failed and left it empty
	}
	path = filepath.Join(folder, name+".yaml")
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return path, err
	}
	_, err = file.WriteString(text)
	err = errors.Join(err, file.Sync(), file.Close())
	if err != nil {
		_ = os.Remove(path) // the page still has the text
	}
	return path, err
}
