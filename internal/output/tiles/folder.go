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
	// listed are the manifest's tiles. They stand in for receipts if the folder was copied without its hidden state.
	listed []Tile
	// fresh says that the folder held no world before this run.
	fresh bool
}

// claimFolder refuses a dir that holds another world, or a game's own files.
// It then claims dir, by making this world's state folder in it.
func claimFolder(dir string, w *World) (*folder, error) {
	f := &folder{dir: dir, state: filepath.Join(export.TilesState, w.Fingerprint)}
	earlier, err := readWorld(filepath.Join(dir, export.ManifestName))
	// Look for files before claims, so that another shard's files are never seen without its claim.
	inTheWay := w.profile().CheckFolder(dir, nil)
	claims, _ := export.TileClaims(dir)
	switch {
	case err == nil && earlier.Fingerprint != w.Fingerprint:
		return nil, takenError(dir, w)
	case err == nil:
		f.listed = earlier.Tiles
	case errors.Is(err, fs.ErrNotExist):
		f.fresh = len(claims) == 0
	case !errors.Is(err, export.ErrDamaged) || len(claims) == 0: // a damaged manifest is replaced only beside our state
		return nil, fmt.Errorf("%w; write to another folder", err)
	}
	if f.fresh && inTheWay != nil {
		return nil, inTheWay
	}
	// Claim first and then look for other claims, so that when two runs start together, one sees the other.
	if err := os.MkdirAll(filepath.Join(dir, f.state), 0o777); err != nil {
		return nil, err
	}
	claims, err = export.TileClaims(dir)
	if err == nil && len(claims) > 1 {
		_ = os.Remove(filepath.Join(dir, f.state)) // removes the claim only if it is empty
		return nil, takenError(dir, w)
	}
	return f, err
}

// takenError explains that dir holds another world than w.
func takenError(dir string, w *World) error {
	advice := "write to another folder, or empty this one, " + export.TilesState + " included"
	other, _, err := findWorld(dir)
	if err == nil && other.sameRecipe(w) {
		return fmt.Errorf("%s holds this world as another build of terrain made it (%s), "+
			"whose tiles may not fit these; finish it with that build, %s", dir, other.Generator, advice)
	}
	return fmt.Errorf("%s holds files from another preset, input file, or choice of tiles and formats; %s", dir, advice)
}

// release gives up the claim, if this run made it and finished no tile.
func (f *folder) release() {
	receipts, _ := fs.Glob(os.DirFS(filepath.Join(f.dir, f.state)), "[0-9]*.json")
	if f.fresh && len(receipts) == 0 {
		_ = os.RemoveAll(filepath.Join(f.dir, f.state)) // at worst the claim stays
		_ = os.Remove(filepath.Join(f.dir, export.TilesState))
	}
}

// findWorld reads the world in dir from its manifest. If that is missing or damaged, it reads the state folder, and
// returns the manifest's fault as well.
func findWorld(dir string) (w *World, faults []TileFault, err error) {
	w, err = readWorld(filepath.Join(dir, export.ManifestName))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		faults = append(faults, worldFault(export.ManifestName, "missing"))
	case errors.Is(err, export.ErrDamaged):
		faults = append(faults, worldFault(export.ManifestName, "damaged"))
	}
	claims, _ := export.TileClaims(dir)
	if len(faults) > 0 && len(claims) == 1 {
		w, err = readWorld(filepath.Join(dir, claims[0], worldName))
	}
	return w, faults, err
}

func (f *folder) loadGlobal(w *World) *plan.Global {
	data, _ := os.ReadFile(filepath.Join(f.dir, f.state, globalName)) // if it cannot be read, it is made again
	return plan.LoadGlobal(w.Fingerprint, data)
}

func (f *folder) saveGlobal(ctx context.Context, w *World, p *plan.Plan) error {
	_, err := export.Write(p, filepath.Join(f.dir, f.state), func(out *export.Output) error {
		out.Hashed = true // a hashed output also leaves other shards' temporary files alone
		if err := out.AddJSON(ctx, worldName, "", w); err != nil {
			return err
		}
		return out.Add(ctx, globalName, "", p.Global.Save)
	})
	return err
}

func (f *folder) receiptName(i int) string { return filepath.Join(f.state, fmt.Sprint(i, ".json")) }

// receipt returns the record of the i-th tile, if it was ever finished.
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
		at := w.position(i)
		return []TileFault{{at.X, at.Y, "*" + w.suffix(i) + ".*", "missing"}}
	}
	for _, file := range tile.Files {
		if err := checkFile(file, f.dir); err != nil {
			faults = append(faults, TileFault{tile.X, tile.Y, file.Name, err.Error()})
		}
	}
	return faults
}

// checkFile returns an error that says how a file differs from its record.
func checkFile(f export.File, dir string) error {
	if !filepath.IsLocal(f.Name) {
		return errors.New("outside the folder")
	}
	file, err := os.Open(filepath.Join(dir, f.Name))
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("missing")
	} else if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	sum := sha256.New()
	size, err := io.Copy(sum, file)
	switch {
	case err != nil:
		return err
	case size != f.Bytes:
		return fmt.Errorf("damaged: %d bytes, not %d", size, f.Bytes)
	case hex.EncodeToString(sum.Sum(nil)) != f.SHA256:
		return errors.New("damaged: its contents have changed")
	}
	return nil
}

var tileSuffix = regexp.MustCompile(`(_[xX]?\d+_[yY]?\d+)(_lod\d+)?\.\w+$`)

// removeStale deletes the temporary files that a killed run left for the given tiles. It leaves other tiles'
// temporary files alone, since another shard may be writing them.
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
