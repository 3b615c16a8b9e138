package web

import (
	"context"
	"encoding/hex"
	"image"
	"net/http"
	"slices"

	"golang.org/x/image/draw"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
)

// walkMaterialSize is the pixels a side of the materials that a walker sees.
const walkMaterialSize = 512

// A bundle is the materials and models that a walker sees. Its arrays follow it in the order of its fields.
type bundle struct {
	// Each material has MaterialSize² texels of colour and height, and then as many of its normal.
	MaterialSize int            `json:"materialSize"`
	Materials    []sentMaterial `json:"materials"`
	// Entries has the variants of each scatter entry.
	Entries [][]sentModel `json:"entries"`
	Bridges []sentModel   `json:"bridges"`
	// Each skin has four bytes for each of its texels.
	Skins []sentSkin `json:"skins"`

	arrays []any
	skins  []*model.Skin
}

type sentMaterial struct {
	Tile float64 `json:"tile"`
	// Mean is the mean of its texels, and Color is its colour in the palette. Both are linear.
	Mean  [3]float32 `json:"mean"`
	Color [3]float32 `json:"color"`
}

type sentModel struct {
	Levels [model.Levels][]sentPart `json:"levels"`
	// Origin is where a bridge stands: east, up and south.
	Origin [3]float64 `json:"origin"`
}

// A sentPart has eleven floats for each vertex (position, normal, colour and UV), and then three indices for each triangle.
type sentPart struct {
	Skin      int `json:"skin"`
	Vertices  int `json:"vertices"`
	Triangles int `json:"triangles"`
}

type sentSkin struct {
	Width       int        `json:"width"`
	Height      int        `json:"height"`
	Factor      [3]float32 `json:"factor"`
	Cutoff      float32    `json:"cutoff"`
	DoubleSided bool       `json:"doubleSided"`
	Translucent bool       `json:"translucent"`
}

// assetsKey changes whenever the bundle of a terrain may, so that the page fetches it only then.
func assetsKey(t *cover.Terrain) string {
	key := t.ColorKey.With(t.Preset.Scatter, t.Preset.Paint, t.Preset.Surfaces, t.Preset.Mesh.Exaggeration)
	for _, file := range t.Preset.Assets() {
		key = key.With(t.AssetKey(file))
	}
	return hex.EncodeToString(key[:])
}

// assets sends the terrain's bundle.
func (s *Server) assets(ctx context.Context, w http.ResponseWriter, r request) error {
	v, err := s.view(ctx, r)
	if err != nil {
		return err
	}
	b := &bundle{
		MaterialSize: walkMaterialSize,
		Materials:    []sentMaterial{}, Entries: [][]sentModel{}, Bridges: []sentModel{}, Skins: []sentSkin{},
	}
	if err := b.addMaterials(ctx, v.Terrain); err != nil {
		return err
	}
	for entry := range v.Entries() {
		variants, err := v.Models(ctx, entry)
		if err != nil {
			return err
		}
		b.Entries = append(b.Entries, choices.Names(variants, b.addModel))
	}
	if len(v.Preset.Features) > 0 { // or the layout would trace every river for nothing
		bridges, err := v.Bridges(ctx, v.Preset.Mesh.Exaggeration)
		if err != nil {
			return err
		}
		for _, bridge := range bridges {
			sent := b.addModel(bridge.Model)
			sent.Origin = bridge.Origin
			b.Bridges = append(b.Bridges, sent)
		}
	}
	b.addSkins()
	return sendArrays(w, b, b.arrays...)
}

func (b *bundle) addMaterials(ctx context.Context, t *cover.Terrain) error {
	if !t.IsTextured() {
		return nil
	}
	for _, m := range t.Materials() {
		set, err := t.MakeMaterial(ctx, m, walkMaterialSize)
		if err != nil {
			return err
		}
		colors := slices.Clone(set.Color.Pix)
		for i := range len(colors) / 4 {
			colors[4*i+3] = set.Height.Pix[2*i] // the upper of its two bytes
		}
		b.Materials = append(b.Materials, sentMaterial{m.Tile, set.Mean, m.NearColor()})
		b.arrays = append(b.arrays, colors, set.Normal.Pix)
	}
	return nil
}

func (b *bundle) addModel(m *model.Model) (sent sentModel) {
	for level, parts := range m.Levels {
		for _, part := range parts {
			var vertices []float32
			for i, position := range part.Positions {
				color := [3]float32{1, 1, 1}
				if part.Colors != nil {
					color = part.Colors[i]
				}
				vertices = append(append(vertices, position[:]...), part.Normals[i][:]...)
				vertices = append(append(vertices, color[:]...), part.UVs[i][:]...)
			}
			if !slices.Contains(b.skins, part.Skin) {
				b.skins = append(b.skins, part.Skin)
			}
			sent.Levels[level] = append(sent.Levels[level], sentPart{slices.Index(b.skins, part.Skin), len(part.Positions), len(part.Triangles)})
			b.arrays = append(b.arrays, vertices, part.Triangles)
		}
	}
	return sent
}

func (b *bundle) addSkins() {
	for _, skin := range b.skins {
		texels, size := []byte{0xff, 0xff, 0xff, 0xff}, image.Pt(1, 1)
		if skin.Color != nil {
			picture := shrunk(skin.Color)
			texels, size = picture.Pix, picture.Rect.Size()
		}
		b.Skins = append(b.Skins, sentSkin{size.X, size.Y, skin.Factor, skin.Cutoff, skin.DoubleSided, skin.Translucent})
		b.arrays = append(b.arrays, texels)
	}
}

// shrunk returns a picture with no side over largestSkin, since a user's model may have huge textures.
func shrunk(m *image.NRGBA) *image.NRGBA {
	const largestSkin = 1024
	size := m.Rect.Size()
	if max(size.X, size.Y) <= largestSkin {
		return m
	}
	small := image.NewNRGBA(image.Rect(0, 0, min(size.X, largestSkin), min(size.Y, largestSkin)))
	draw.ApproxBiLinear.Scale(small, small.Rect, m, m.Rect, draw.Src, nil)
	return small
}

// packedWeights returns eight bytes for each of a piece's samples: the weights of its materials.
func packedWeights(ctx context.Context, piece *export.Piece) ([]byte, error) {
	weights, err := piece.MaterialWeights(ctx)
	// The first four materials fill one RGBA texture, and the others a second.
	const channels = 4
	samples := len(piece.Heights().Data)
	packed := make([]byte, cover.MostMaterials*samples)
	for material, weight := range weights {
		for i := 0; weight != nil && i < samples; i++ {
			packed[channels*(material/channels*samples+i)+material%channels] = weight.Pix[i]
		}
	}
	return packed, err
}
