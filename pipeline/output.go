package pipeline

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"image"
	"io"
	"path/filepath"
	"slices"

	"github.com/terrain/terrain/internal/atomicfile"
	"github.com/terrain/terrain/internal/picture"
)

// A File is one that was written.
type File struct {
	// Name is the file's name in its folder.
	Name  string `json:"name"`
	Bytes int64  `json:"bytes"`
	// About says in a few words what it holds.
	About string `json:"about"`
	// SHA256 is set for tiles.
	SHA256 string `json:"sha256,omitempty"`
	// Triangles and Error, the largest in metres, are set for meshes. LOD counts
	// from 0 for the finest.
	Triangles int      `json:"triangles,omitempty"`
	Error     *float64 `json:"error,omitempty"`
	LOD       int      `json:"lod,omitempty"`
}

// An output is a set of files in one folder.
type output struct {
	batch   atomicfile.Batch
	dir     string
	files   []File
	hashed  bool
	options Options
	// expected is about how many files there will be.
	expected int
}

// write makes the files that fill adds to dir appear together, or not at all.
// Their number, if it is known, gives the progress.
func (p *plan) write(dir string, expected int, fill func(*output) error) ([]File, error) {
	out := &output{dir: dir, options: p.options, expected: expected}
	defer out.batch.Discard()
	out.batch.Protect(p.inputs...)
	if err := fill(out); err != nil {
		return nil, err
	}
	if err := out.batch.Commit(); err != nil {
		return nil, err
	}
	if !out.hashed { // tiles see to their own, without listing the folder each time
		_ = atomicfile.RemoveStale(dir, out.has) // what a killed run left is only litter
	}
	return out.files, nil
}

// writeBeside is like write for one file and any companions.
func (p *plan) writeBeside(path string, fill func(out *output, name string) error) ([]File, error) {
	return p.write(filepath.Dir(path), 1, func(out *output) error { return fill(out, filepath.Base(path)) })
}

func (o *output) add(ctx context.Context, name, about string, write func(io.Writer) error) error {
	return o.addFile(ctx, File{Name: name, About: about}, write)
}

func (o *output) addFile(ctx context.Context, f File, write func(io.Writer) error) (err error) {
	o.options.progress("writing "+f.Name, float64(len(o.files))/float64(max(o.expected, len(o.files)+1)))
	f.Bytes, err = o.batch.Write(ctx, filepath.Join(o.dir, f.Name), func(w io.Writer) error {
		if !o.hashed {
			return write(w)
		}
		sum := sha256.New()
		err := write(io.MultiWriter(w, sum))
		f.SHA256 = hex.EncodeToString(sum.Sum(nil))
		return err
	})
	o.files = append(o.files, f)
	return err
}

func (o *output) addPicture(ctx context.Context, name, about string, m image.Image) error {
	return o.add(ctx, name, about, func(w io.Writer) error { return picture.Encode(w, name, m) })
}

func (o *output) addJSON(ctx context.Context, name, about string, v any) error {
	return o.add(ctx, name, about, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	})
}

func (o *output) has(name string) bool {
	return slices.ContainsFunc(o.files, func(f File) bool { return f.Name == name })
}
