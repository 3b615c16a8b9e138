package tiles

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/terrain/terrain/internal/base/atomicfile"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
)

// Beside its tiles and manifest, a folder holds what lets runs resume and share it:
//
//	.tiles/FINGERPRINT/world.json   the manifest without its tiles
//	.tiles/FINGERPRINT/global.bin   the global part
//	.tiles/FINGERPRINT/N.json       the receipt of tile N: its entry in the manifest
const (
	worldName  = "world.json"
	globalName = "global.bin"
)

// A folder is where one world's tiles go.
type folder struct {
	dir   string
	state string // relative to dir
	// listed are the tiles of the manifest, which serve if the state was left behind in a copy.
	listed []Tile
	// fresh says that the folder held no world before this run.
	fresh bool
}

// claimFolder makes sure that dir holds no other world, and that none can start there.
func claimFolder(dir string, w *World) (*folder, error) {
	f := &folder{dir: dir, state: filepath.Join(export.TilesState, w.Fingerprint)}
	earlier, err := readWorld(filepath.Join(dir, export.ManifestName))
	claims, _ := export.TileClaims(dir)
	switch {
	case err == nil && earlier.Fingerprint != w.Fingerprint:
		return nil, taken(dir, w)
	case err == nil:
		f.listed = earlier.Tiles
	case errors.Is(err, fs.ErrNotExist):
		f.fresh = len(claims) == 0
	case !errors.Is(err, export.ErrDamaged) || len(claims) == 0: // only a world's own damaged manifest is replaced
		return nil, fmt.Errorf("%w; write to another folder", err)
	}
	// Claiming before looking means that two rivals cannot both miss each other.
	if err := os.MkdirAll(filepath.Join(dir, f.state), 0o777); err != nil {
		return nil, err
	}
	claims, err = export.TileClaims(dir)
	if err == nil && len(claims) > 1 {
		_ = os.Remove(filepath.Join(dir, f.state)) // fails, rightly, unless it is empty
		return nil, taken(dir, w)
	}
	return f, err
}

// taken says why dir cannot take w.
func taken(dir string, w *World) error {
	advice := "write to another folder, or empty this one, " + export.TilesState + " included"
	other, _, _ := findWorld(dir)
	if other != nil && other.sameRecipe(w) {
		return fmt.Errorf("%s holds this world as another build of terrain made it (%s), "+
			"whose tiles may not fit these; go on with that one, %s", dir, other.Generator, advice)
	}
	return fmt.Errorf("%s holds files from another preset, input file, or choice of tiles and formats; %s", dir, advice)
}

// release gives up a claim that was new, and that no tile has come of.
func (f *folder) release() {
	receipts, _ := fs.Glob(os.DirFS(filepath.Join(f.dir, f.state)), "[0-9]*.json")
	if f.fresh && len(receipts) == 0 {
		_ = os.RemoveAll(filepath.Join(f.dir, f.state)) // at worst the claim stays
		_ = os.Remove(filepath.Join(f.dir, export.TilesState))
	}
}

// findWorld reads the world in dir from its manifest, or else from its state.
// It then says what is wrong with the manifest.
func findWorld(dir string) (w *World, problem string, err error) {
	w, err = readWorld(filepath.Join(dir, export.ManifestName))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		problem = "missing"
	case errors.Is(err, export.ErrDamaged):
		problem = "damaged"
	}
	claims, _ := export.TileClaims(dir)
	if problem != "" && len(claims) == 1 {
		w, err = readWorld(filepath.Join(dir, claims[0], worldName))
	}
	return w, problem, err
}

func (f *folder) loadGlobal(w *World) *plan.Global {
	data, _ := os.ReadFile(filepath.Join(f.dir, f.state, globalName)) // if it cannot be read, it is made again
	return plan.LoadGlobal(w.Fingerprint, data)
}

func (f *folder) saveGlobal(ctx context.Context, w *World, p *plan.Plan) error {
	_, err := export.Write(p, filepath.Join(f.dir, f.state), func(out *export.Output) error {
		out.Hashed = true // and so leaves the temporary files of other shards alone
		if err := out.AddJSON(ctx, worldName, "", w); err != nil {
			return err
		}
		return out.Add(ctx, globalName, "", p.Global.Save)
	})
	return err
}

func (f *folder) receiptName(i int) string { return filepath.Join(f.state, fmt.Sprint(i, ".json")) }

func (f *folder) receipt(i int) (tile Tile, ok bool) {
	data, err := os.ReadFile(filepath.Join(f.dir, f.receiptName(i)))
	if err == nil && json.Unmarshal(data, &tile) == nil && len(tile.Files) > 0 {
		return tile, true
	}
	if i < len(f.listed) {
		return f.listed[i], true
	}
	return tile, false
}

// faults returns what is wrong with the i-th tile.
func (f *folder) faults(w *World, i int) (faults []TileFault) {
	tile, ok := f.receipt(i)
	if !ok {
		return []TileFault{{i % w.Grid[0], i / w.Grid[0], "*" + w.suffix(i) + ".*", "missing"}}
	}
	for _, file := range tile.Files {
		problem := problemOf(file, f.dir)
		if problem != "" {
			faults = append(faults, TileFault{tile.X, tile.Y, file.Name, problem})
		}
	}
	return faults
}

// problemOf says how a file differs from its record, if it does.
func problemOf(f export.File, dir string) string {
	if !filepath.IsLocal(f.Name) {
		return "outside the folder"
	}
	file, err := os.Open(filepath.Join(dir, f.Name))
	if errors.Is(err, fs.ErrNotExist) {
		return "missing"
	} else if err != nil {
		return err.Error()
	}
	defer file.Close() //nolint:errcheck // only read
	sum := sha256.New()
	size, err := io.Copy(sum, file)
	switch {
	case err != nil:
		return err.Error()
	case size != f.Bytes:
		return fmt.Sprintf("damaged: %d bytes, not %d", size, f.Bytes)
	case hex.EncodeToString(sum.Sum(nil)) != f.SHA256:
		return "damaged: its contents have changed"
	}
	return ""
}

var tileSuffix = regexp.MustCompile(`(_[xX]?\d+_[yY]?\d+)(_lod\d+)?\.\w+$`)

// removeStale clears away what a killed run left of the given tiles. It leaves
// those of other shards alone, which may be alive on another machine.
func (f *folder) removeStale(w *World, tiles []int) error {
	mine := map[string]bool{export.ManifestName: true, export.FeaturesName: true, worldName: true, globalName: true}
	for _, i := range tiles {
		mine[w.suffix(i)], mine[filepath.Base(f.receiptName(i))] = true, true
	}
	isMine := func(name string) bool {
		match := tileSuffix.FindStringSubmatch(name)
		return mine[name] || match != nil && mine[match[1]]
	}
	return errors.Join(
		atomicfile.RemoveStale(f.dir, isMine), atomicfile.RemoveStale(filepath.Join(f.dir, f.state), isMine))
}
