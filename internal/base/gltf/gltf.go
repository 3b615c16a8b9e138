// Package gltf holds the part of glTF 2.0 that terrains and models need: its schema, the GLB
// container, and the reading of accessors.
package gltf

import "encoding/json"

// The objects of the schema, under the specification's names. A pointer is a property that may be absent.
type (
	// A Document is the JSON of a file.
	Document struct {
		Asset              Asset        `json:"asset"`
		ExtensionsUsed     []string     `json:"extensionsUsed,omitempty"`
		ExtensionsRequired []string     `json:"extensionsRequired,omitempty"`
		Scene              int          `json:"scene"`
		Scenes             []Scene      `json:"scenes"`
		Nodes              []Node       `json:"nodes"`
		Meshes             []Mesh       `json:"meshes"`
		Materials          []Material   `json:"materials"`
		Textures           []Texture    `json:"textures,omitempty"`
		Images             []Image      `json:"images,omitempty"`
		Samplers           []Sampler    `json:"samplers,omitempty"`
		Accessors          []Accessor   `json:"accessors"`
		BufferViews        []BufferView `json:"bufferViews"`
		Buffers            []Buffer     `json:"buffers"`
	}
	// An Asset says what wrote a file.
	Asset struct {
		Generator string `json:"generator"`
		Version   string `json:"version"`
	}
	// A Scene lists root nodes.
	Scene struct {
		Nodes []int `json:"nodes"`
	}
	// A Node places a mesh and other nodes, by a matrix or else by scale, rotation and translation.
	Node struct {
		Name        string          `json:"name"`
		Mesh        *int            `json:"mesh,omitempty"`
		Children    []int           `json:"children,omitempty"`
		Matrix      *[16]float64    `json:"matrix,omitempty"`
		Translation [3]float64      `json:"translation,omitzero"`
		Rotation    *[4]float64     `json:"rotation,omitempty"`
		Scale       *[3]float64     `json:"scale,omitempty"`
		Extensions  json.RawMessage `json:"extensions,omitempty"`
		Extras      json.RawMessage `json:"extras,omitempty"`
	}
	// A Mesh has a primitive for each material.
	Mesh struct {
		Name       string      `json:"name"`
		Primitives []Primitive `json:"primitives"`
	}
	// A Primitive names the accessors of some triangles.
	Primitive struct {
		Attributes map[string]int `json:"attributes"`
		Indices    *int           `json:"indices,omitempty"`
		Material   *int           `json:"material,omitempty"`
		Mode       *int           `json:"mode,omitempty"`
	}
	// A Material is how a primitive looks.
	Material struct {
		Name          string          `json:"name"`
		PBR           PBR             `json:"pbrMetallicRoughness"`
		NormalTexture *TextureInfo    `json:"normalTexture,omitempty"`
		AlphaMode     string          `json:"alphaMode,omitempty"`
		AlphaCutoff   *float32        `json:"alphaCutoff,omitempty"`
		DoubleSided   bool            `json:"doubleSided,omitempty"`
		Extras        json.RawMessage `json:"extras,omitempty"`
	}
	// PBR is a material's colour and finish.
	PBR struct {
		BaseColorFactor  *[4]float32  `json:"baseColorFactor,omitempty"`
		BaseColorTexture *TextureInfo `json:"baseColorTexture,omitempty"`
		// Always written, and 0: if it were left out, the ground would be metal.
		MetallicFactor  float32  `json:"metallicFactor"`
		RoughnessFactor *float32 `json:"roughnessFactor,omitempty"`
	}
	// A TextureInfo is a material's use of a texture.
	TextureInfo struct {
		Index      int `json:"index"`
		TexCoord   int `json:"texCoord,omitempty"`
		Extensions struct {
			Transform *TextureTransform `json:"KHR_texture_transform,omitempty"`
		} `json:"extensions,omitzero"`
	}
	// A TextureTransform scales UVs, rotates them by radians, and then moves them.
	TextureTransform struct {
		Offset   [2]float32  `json:"offset"`
		Rotation float64     `json:"rotation"`
		Scale    *[2]float32 `json:"scale,omitempty"`
		TexCoord *int        `json:"texCoord,omitempty"`
	}
	// A Texture is an image with a sampler.
	Texture struct {
		Sampler int  `json:"sampler"`
		Source  *int `json:"source,omitempty"`
	}
	// An Image is a PNG or a JPEG.
	Image struct {
		Name       string `json:"name"`
		MimeType   string `json:"mimeType"`
		BufferView *int   `json:"bufferView,omitempty"`
		URI        string `json:"uri,omitempty"`
	}
	// A Sampler says how a texture is filtered and repeated.
	Sampler struct {
		MagFilter int `json:"magFilter"`
		MinFilter int `json:"minFilter"`
		WrapS     int `json:"wrapS"`
		WrapT     int `json:"wrapT"`
	}
	// An Accessor is a typed array in a buffer view. Without one, it is all zeros.
	Accessor struct {
		BufferView    *int      `json:"bufferView,omitempty"`
		ByteOffset    int64     `json:"byteOffset,omitempty"`
		Type          string    `json:"type"`
		ComponentType int       `json:"componentType"`
		Normalized    bool      `json:"normalized,omitempty"`
		Count         int       `json:"count"`
		Min           []float64 `json:"min,omitempty"`
		Max           []float64 `json:"max,omitempty"`
		Sparse        *Sparse   `json:"sparse,omitempty"`
	}
	// A Sparse replaces some elements of an accessor. Its two arrays give only their places and
	// the type of the indices.
	Sparse struct {
		Count   int      `json:"count"`
		Indices Accessor `json:"indices"`
		Values  Accessor `json:"values"`
	}
	// A BufferView is a range of a buffer.
	BufferView struct {
		Buffer     int   `json:"buffer"`
		ByteOffset int64 `json:"byteOffset"`
		ByteLength int64 `json:"byteLength"`
		ByteStride int   `json:"byteStride,omitempty"`
		Target     int   `json:"target,omitempty"`
	}
	// A Buffer with no URI is the binary chunk of a GLB.
	Buffer struct {
		ByteLength int64  `json:"byteLength"`
		URI        string `json:"uri,omitempty"`
	}
)

// glTF takes its constants from OpenGL.
const (
	Triangles     = 4
	TriangleStrip = 5
	TriangleFan   = 6

	Byte          = 5120
	UnsignedByte  = 5121
	Short         = 5122
	UnsignedShort = 5123
	UnsignedInt   = 5125
	Float         = 5126

	Linear             = 9729
	LinearMipmapLinear = 9987
	Repeat             = 10497
	ClampToEdge        = 33071

	ArrayBuffer        = 34962
	ElementArrayBuffer = 34963
)

// NewDocument returns a document with one empty scene.
func NewDocument() Document {
	return Document{Asset: Asset{Generator: "terrain", Version: "2.0"}, Scenes: []Scene{{}}}
}

// Add appends an object to one of a document's lists, and returns its index.
func Add[T any](list *[]T, object T) int {
	*list = append(*list, object)
	return len(*list) - 1
}
