package export

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"image"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/terrain/terrain/internal/base/atomicfile"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/output/picture"
	"github.com/terrain/terrain/internal/plan"
)

// A File describes a file that was written.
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

// An Output is a set of files in one folder.
type Output struct {
	Files []File
	// Hashed gives each file a checksum.
	Hashed bool
	// Expected is about how many files there will be, if that is known. It gives the progress.
	Expected int

	batch   atomicfile.Batch
	dir     string
	options plan.Options
}

// Write makes the files that fill adds to dir appear together, or not at all.
func Write(p *plan.Plan, dir string, fill func(*Output) error) ([]File, error) {
	out := &Output{dir: dir, options: p.Options}
	defer out.batch.Discard()
	out.batch.Protect(p.Inputs...)
	if err := fill(out); err != nil {
		return nil, err
	}
	if err := out.batch.Commit(); err != nil {
		return nil, err
	}
	if !out.Hashed { // tiles clean up once for the whole run, to avoid listing the folder for each tile
		out.removeStale()
	}
	return out.Files, nil
}

// writeBeside is like Write for one file and any companions.
func writeBeside(p *plan.Plan, path string, fill func(out *Output, name string) error) ([]File, error) {
	return Write(p, filepath.Dir(path), func(out *Output) error { return fill(out, filepath.Base(path)) })
}

// Dir returns the folder that the files will appear in.
func (o *Output) Dir() string { return o.dir }

// Add writes a file under a temporary name. It appears when the whole output is done.
func (o *Output) Add(ctx context.Context, name, about string, write func(io.Writer) error) error {
	return o.addFile(ctx, File{Name: name, About: about}, write)
}

// AddIfAbsent adds a file that is the user's to edit, so one that is there already stays as it is.
// A folder of tiles does not list such a file, since it would be found damaged.
func (o *Output) AddIfAbsent(ctx context.Context, name, about string, text []byte) error {
	listed := len(o.Files)
	if existing, err := os.Lstat(filepath.Join(o.dir, name)); err == nil {
		o.Files = append(o.Files, File{Name: name, Bytes: existing.Size(), About: about})
	} else if err := o.addBytes(ctx, name, about, text); err != nil {
		return err
	}
	if o.Hashed {
		o.Files = o.Files[:listed]
	}
	return nil
}

func (o *Output) addFile(ctx context.Context, f File, write func(io.Writer) error) (err error) {
	o.options.Report("writing "+f.Name, float64(len(o.Files))/float64(max(o.Expected, len(o.Files)+1)))
	f.Bytes, err = o.batch.Write(ctx, filepath.Join(o.dir, f.Name), func(w io.Writer) error {
		if !o.Hashed {
			return write(w)
		}
		sum := sha256.New()
		err := write(io.MultiWriter(w, sum))
		f.SHA256 = hex.EncodeToString(sum.Sum(nil))
		return err
	})
	o.Files = append(o.Files, f)
	return err
}

func (o *Output) addPicture(ctx context.Context, name, about string, m image.Image) error {
	return o.Add(ctx, name, about, func(w io.Writer) error { return picture.Encode(w, name, m) })
}

// AddJSON stages v as a file.
func (o *Output) AddJSON(ctx context.Context, name, about string, v any) error {
	return o.Add(ctx, name, about, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	})
}

func (o *Output) has(name string) bool {
	return slices.ContainsFunc(o.Files, func(f File) bool { return f.Name == name })
}

// removeStale removes the temporary files that a killed run left beside this output's. A failure does no harm.
func (o *Output) removeStale() {
	folders := choices.Names(o.Files, func(f File) string { return path.Dir(f.Name) })
	slices.Sort(folders)
	for _, folder := range slices.Compact(folders) {
		_ = atomicfile.RemoveStale(filepath.Join(o.dir, folder), func(name string) bool { return o.has(path.Join(folder, name)) })
	}
}
