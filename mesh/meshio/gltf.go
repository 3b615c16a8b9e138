package meshio

// The part of the glTF 2.0 schema that a terrain needs.
type (
	gltf struct {
		Asset       map[string]string `json:"asset"`
		Scene       int               `json:"scene"`
		Scenes      []gltfScene       `json:"scenes"`
		Nodes       []gltfNode        `json:"nodes"`
		Meshes      []gltfMesh        `json:"meshes"`
		Materials   []gltfMaterial    `json:"materials"`
		Textures    []gltfTexture     `json:"textures,omitempty"`
		Images      []gltfImage       `json:"images,omitempty"`
		Samplers    []gltfSampler     `json:"samplers,omitempty"`
		Accessors   []gltfAccessor    `json:"accessors"`
		BufferViews []gltfView        `json:"bufferViews"`
		Buffers     []gltfBuffer      `json:"buffers"`
	}
	gltfScene struct {
		Nodes []int `json:"nodes"`
	}
	gltfNode struct {
		Name string `json:"name"`
		Mesh int    `json:"mesh"`
	}
	gltfMesh struct {
		Name       string          `json:"name"`
		Primitives []gltfPrimitive `json:"primitives"`
	}
	gltfPrimitive struct {
		Attributes map[string]int `json:"attributes"`
		Indices    int            `json:"indices"`
		Material   int            `json:"material"`
	}
	gltfMaterial struct {
		Name          string          `json:"name"`
		PBR           gltfPBR         `json:"pbrMetallicRoughness"`
		NormalTexture *gltfTextureRef `json:"normalTexture,omitempty"`
		AlphaMode     string          `json:"alphaMode,omitempty"`
	}
	gltfPBR struct {
		BaseColorFactor  [4]float32      `json:"baseColorFactor,omitzero"`
		BaseColorTexture *gltfTextureRef `json:"baseColorTexture,omitempty"`
		// Always written, and 0: if it were left out, the ground would be metal.
		MetallicFactor  float32 `json:"metallicFactor"`
		RoughnessFactor float32 `json:"roughnessFactor,omitempty"`
	}
	gltfTextureRef struct {
		Index int `json:"index"`
	}
	gltfTexture struct {
		Sampler int `json:"sampler"`
		Source  int `json:"source"`
	}
	gltfImage struct {
		Name       string `json:"name"`
		MimeType   string `json:"mimeType"`
		BufferView int    `json:"bufferView"`
	}
	gltfSampler struct {
		MagFilter int `json:"magFilter"`
		MinFilter int `json:"minFilter"`
		WrapS     int `json:"wrapS"`
		WrapT     int `json:"wrapT"`
	}
	gltfAccessor struct {
		BufferView    int       `json:"bufferView"`
		Type          string    `json:"type"`
		ComponentType int       `json:"componentType"`
		Normalized    bool      `json:"normalized,omitempty"`
		Count         int       `json:"count"`
		Min           []float64 `json:"min,omitempty"`
		Max           []float64 `json:"max,omitempty"`
	}
	gltfView struct {
		Buffer     int   `json:"buffer"`
		ByteOffset int64 `json:"byteOffset"`
		ByteLength int64 `json:"byteLength"`
		ByteStride int   `json:"byteStride,omitempty"`
		Target     int   `json:"target,omitempty"`
	}
	gltfBuffer struct {
		ByteLength int64 `json:"byteLength"`
	}
)

// glTF takes its constants from OpenGL.
const (
	glUnsignedShort      = 5123
	glUnsignedInt        = 5125
	glFloat              = 5126
	glLinear             = 9729
	glLinearMipmapLinear = 9987
	glClampToEdge        = 33071
	glArrayBuffer        = 34962
	glElementArrayBuffer = 34963
)
