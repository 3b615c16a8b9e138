// Gallery draws the pictures of the manual. Run it from the repository's root:
//
//	go run ./internal/gallery [NAME...]
package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/terrain/terrain/internal/asset/material"
	"github.com/terrain/terrain/internal/output/picture"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func main() {
	for _, f := range figures() {
		if len(os.Args) > 1 && !slices.Contains(os.Args[1:], f.name) {
			continue
		}
		path := filepath.Join("docs", "img", f.name+".jpg")
		if err := f.write(context.Background(), path); err != nil {
			log.Fatalf("%s: %v", path, err)
		}
		fmt.Println(path)
	}
}

// A figure is one picture, or several side by side.
type figure struct {
	name    string
	columns int
	panels  []panel
}

type panel struct {
	label, preset string
	set           []string
	// show is "preview", "texture", a kind of map, or "material" for the one that label names.
	show string
}

func (f figure) write(ctx context.Context, path string) error {
	var sheet *picture.Sheet
	var result image.Image
	for i, p := range f.panels {
		m, err := p.draw(ctx)
		if err != nil {
			return err
		}
		if result = m; len(f.panels) > 1 {
			if sheet == nil {
				sheet = picture.NewSheet(m.Bounds().Size(), f.columns, len(f.panels))
			}
			sheet.Put(i, m, p.label)
			result = sheet.NRGBA
		}
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(picture.Encode(file, path, result), file.Close())
}

func (p panel) load() (*presets.Preset, error) {
	if strings.HasPrefix(p.preset, "{") {
		return presets.Parse([]byte(p.preset), p.label, p.set...)
	}
	return presets.Load(p.preset, p.set...)
}

func (p panel) draw(ctx context.Context) (image.Image, error) {
	if p.show == "material" {
		const side = 400
		set, err := material.Make(ctx, p.label, side, 1)
		if err != nil {
			return nil, err
		}
		return set.Color, nil
	}
	preset, err := p.load()
	if err != nil {
		return nil, err
	}
	if p.show == "texture" {
		return texture(ctx, preset)
	}
	land, err := pipeline.New(ctx, preset, pipeline.Options{})
	if err != nil {
		return nil, err
	}
	piece, err := land.Piece(ctx, land.Bounds())
	if err != nil {
		return nil, err
	}
	if p.show == "preview" {
		return piece.Preview(ctx)
	}
	return piece.Map(ctx, pipeline.MapKind(p.show))
}

func texture(ctx context.Context, preset *presets.Preset) (image.Image, error) {
	dir, err := os.MkdirTemp("", "gallery")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // the system cleans its temporary folder
	path := filepath.Join(dir, "texture.png")
	if _, err := pipeline.WriteTexture(ctx, preset, path, pipeline.TextureOptions{}); err != nil {
		return nil, err
	}
	return picture.Load(path, preset.Size[0])
}
