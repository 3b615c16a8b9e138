package plan

import (
	"crypto/sha256"
	"errors"
	"io/fs"

	"github.com/terrain/terrain/internal/base/cache"
)

// registerAssets checks that the pictures and models that the preset names exist, and protects them from being overwritten.
func (p *Plan) registerAssets() error {
	p.assetKeys = map[string]cache.Key{}
	for path, name := range p.Preset.Assets() {
		file, err := p.open(name)
		if errors.Is(err, fs.ErrNotExist) {
			return p.Preset.Errorf(path, "there is no file %s; a path starts from the preset's folder", name)
		} else if err != nil {
			return p.Preset.Errorf(path, "%v", err)
		}
		_ = file.Close() // only opened
		sum := sha256.New()
		if err := p.register(name, sum); err != nil {
			return p.Preset.Errorf(path, "%v", err)
		}
		p.assetKeys[name] = cache.Key(sum.Sum(nil))
	}
	return nil
}

// AssetKey returns a digest of a picture or a model that the preset names, for use in cache keys.
func (p *Plan) AssetKey(name string) cache.Key { return p.assetKeys[name] }

// FS opens files by the names that the preset gives them.
func (p *Plan) FS() fs.FS { return opener(p.open) }

type opener func(name string) (fs.File, error)

func (open opener) Open(name string) (fs.File, error) { return open(name) }
