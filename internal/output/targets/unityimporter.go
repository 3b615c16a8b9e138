package targets

import (
	"context"
	"crypto/sha256"
	"embed"
	"fmt"
	"hash/crc32"
	"io/fs"
	"math"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/terrain/terrain/internal/output/export"
)

//go:embed unity/*.cs
var unitySources embed.FS

// unityLevel matches the name of the file that Unity imports as a prefab. Its group is the level's id.
var unityLevel = regexp.MustCompile(`^level\.terrain_([0-9a-f]{8})$`)

// unityScripts adds the level's description, and a scripted importer for it.
func unityScripts(e *Export) []export.Asset {
	return []export.Asset{e.addRipples, func(ctx context.Context, s export.AssetSet) error {
		id, err := unityID(e, s.Out.Dir())
		if err != nil {
			return err
		}
		if err := e.addDescription(ctx, s.Out, "level.terrain_"+id, unitySettings(e)); err != nil {
			return err
		}
		return addUnityImporter(ctx, s, id)
	}}
}

// unityID returns what sets a level's namespace and extension apart. Unity refuses two classes of one name, and two
// importers of one extension. A rebuild keeps its folder's id, since scenes know the prefab by its file.
// A new id follows from the names of the preset and the folder, so it outlasts edits to the preset.
func unityID(e *Export, dir string) (string, error) {
	earlier, _ := os.ReadDir(dir) // a new folder does not exist yet
	for _, file := range earlier {
		if match := unityLevel.FindStringSubmatch(file.Name()); match != nil {
			return match[1], nil
		}
	}
	dir, err := filepath.Abs(dir)
	return fmt.Sprintf("%.4x", sha256.Sum256([]byte(e.land.Preset.Name+"/"+filepath.Base(dir)))), err
}

// unityImporterFiles returns the names of the importer's files in a build.
func unityImporterFiles() (names []string) {
	sources, _ := unitySources.ReadDir("unity") // it is embedded
	for _, source := range sources {
		names = append(names, "Editor/"+source.Name())
	}
	return names
}

func addUnityImporter(ctx context.Context, s export.AssetSet, id string) error {
	names, err := fs.Glob(unitySources, "unity/*.cs")
	if err != nil {
		return err
	}
	sources, checksum := make([][]byte, len(names)), crc32.NewIEEE()
	for i, name := range names {
		if sources[i], err = unitySources.ReadFile(name); err != nil {
			return err
		}
		checksum.Write(sources[i])
	}
	// Unity imports again when an importer's version changes, so the version follows from its source.
	fill := strings.NewReplacer("LEVEL_ID", id, "IMPORTER_VERSION", fmt.Sprint(checksum.Sum32()&math.MaxInt32))
	var assets []export.Asset
	for i, name := range names {
		assets = append(assets, export.TextAsset("Editor/"+path.Base(name), "part of the importer", []byte(fill.Replace(string(sources[i])))))
	}
	return s.Add(ctx, assets)
}
