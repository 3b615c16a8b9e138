package pipeline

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

	"github.com/terrain/terrain/internal/atomicfile"
)

// Beside its tiles and manifest, a folder holds what lets runs resume and share it:
//
//	.tiles/FINGERPRINT/world.json   the manifest without its tiles
//	.tiles/FINGERPRINT/global.bin   the global part
//	.tiles/FINGERPRINT/N.json       the receipt of tile N: its entry in the manifest
const (
	stateName  = ".tiles"
	worldName  = "world.json"
	globalName = "global.bin"
)

// A tileFolder is where one world's tiles go.
type tileFolder struct {
	dir   string
	state string // relative to dir
	// listed are the tiles of the manifest, which serve if the state was left behind in a copy.
	listed []Tile
}

// claimFolder makes sure that dir holds no other world, and that none can start there.
func claimFolder(dir, fingerprint string) (*tileFolder, error) {
	taken := fmt.Errorf("%s holds files from another preset, input file, choice of tiles and formats, or version of terrain; write to another folder, or empty this one", dir)
	f := &tileFolder{dir: dir, state: filepath.Join(stateName, fingerprint)}
	if world, err := readWorld(filepath.Join(dir, manifestName)); err == nil {
		if world.Fingerprint != fingerprint {
			return nil, taken
		}
		f.listed = world.Tiles
	} else if errors.Is(err, errNewer) {
		return nil, err
	} else if claims, _ := claimsOf(dir); len(claims) == 0 && !errors.Is(err, fs.ErrNotExist) {
		return nil, err // only a world's own damaged manifest is replaced
	}
	// Claiming before looking means that two rivals cannot both miss each other.
	if err := os.MkdirAll(filepath.Join(dir, f.state), 0o777); err != nil {
		return nil, err
	}
	claims, err := claimsOf(dir)
	if err == nil && len(claims) > 1 {
		_ = os.Remove(filepath.Join(dir, f.state)) // fails, rightly, unless it is empty
		return nil, taken
	}
	return f, err
}

// claimsOf lists the state folders in dir.
func claimsOf(dir string) ([]string, error) { return fs.Glob(os.DirFS(dir), stateName+"/[0-9a-f]*") }

var errNewer = errors.New("was written by a newer terrain; upgrade to read it")

func readWorld(path string) (*World, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var header struct{ Version int }
	if json.Unmarshal(data, &header) == nil && header.Version > manifestVersion {
		return nil, fmt.Errorf("%s %w", path, errNewer)
	}
	world := new(World)
	if err := json.Unmarshal(data, world); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return world, nil
}

func (f *tileFolder) loadGlobal() *global {
	data, _ := os.ReadFile(filepath.Join(f.dir, f.state, globalName)) // if it cannot be read, it is made again
	return loadGlobal(data)
}

func (f *tileFolder) saveGlobal(ctx context.Context, w *World, g *global) error {
	out := &output{dir: filepath.Join(f.dir, f.state)}
	defer out.batch.Discard()
	if err := out.addJSON(ctx, worldName, "", w); err != nil {
		return err
	}
	if err := out.add(ctx, globalName, "", g.save); err != nil {
		return err
	}
	return out.batch.Commit()
}

func (f *tileFolder) receiptName(i int) string { return filepath.Join(f.state, fmt.Sprint(i, ".json")) }

func (f *tileFolder) receipt(i int) (tile Tile, ok bool) {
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
func (f *tileFolder) faults(w *World, i int) (faults []TileFault) {
	tile, ok := f.receipt(i)
	if !ok {
		return []TileFault{{i % w.Grid[0], i / w.Grid[0], "*" + w.suffix(i) + ".*", "missing"}}
	}
	for _, file := range tile.Files {
		if problem := file.problem(f.dir); problem != "" {
			faults = append(faults, TileFault{tile.X, tile.Y, file.Name, problem})
		}
	}
	return faults
}

// problem says how a file differs from its record, if it does.
func (f File) problem(dir string) string {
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
	switch size, err := io.Copy(sum, file); {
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
func (f *tileFolder) removeStale(w *World, tiles []int) error {
	mine := map[string]bool{manifestName: true, worldName: true, globalName: true}
	for _, i := range tiles {
		mine[w.suffix(i)], mine[filepath.Base(f.receiptName(i))] = true, true
	}
	isMine := func(name string) bool {
		match := tileSuffix.FindStringSubmatch(name)
		return mine[name] || match != nil && mine[match[1]]
	}
	return errors.Join(atomicfile.RemoveStale(f.dir, isMine), atomicfile.RemoveStale(filepath.Join(f.dir, f.state), isMine))
}
