package presets

// Mesh is how heights become triangles.
type Mesh struct {
	MaxError     *Tolerance `key:"max_error" auto:"0.1%, or none with max_triangles" resize:"keep" doc:"How far the mesh may stray from the heights: metres, or a percentage of the relief. 0 keeps the full grid."`
	MaxTriangles int        `key:"max_triangles" default:"0" range:"0,1e9" ui:"0,2000000" doc:"The most triangles in the surface; 0 is no limit. It wins over max_error."`
	Thorough     bool       `key:"thorough" default:"false" doc:"Takes longer to reach the same error with fewer triangles."`
	Width        *float64   `key:"width" auto:"the extent" range:"0.001,1e9" ui:"20,400" resize:"keep" doc:"The model's width in output units: millimetres for a print."`
	Exaggeration float64    `key:"exaggeration" default:"1" range:"0.001,1000" ui:"0.25,5" doc:"Multiplies the model's heights."`
	Base         float64    `key:"base" default:"0" range:"0,1e9" ui:"0,500" resize:"keep" doc:"Closes the mesh into a solid, this thick below its lowest point, in output units. 0 leaves it open."`
	FlatSea      bool       `key:"flat_sea" default:"false" doc:"Models the sea's surface in place of its bed."`
	VertexColors bool       `key:"vertex_colors" default:"false" doc:"Colours an OBJ or GLB by its vertices in place of a texture."`
	TextureSize  int        `key:"texture_size" default:"0" range:"0,16385" ui:"0,4096" doc:"Pixels along the longer side of a mesh's textures, or of each tile's. 0 gives one for each sample."`
	Surround     bool       `key:"surround" default:"false" doc:"Adds a coarse mesh of the land beyond the edges, so that a player sees no end to the world."`
	Text         bool       `key:"text" default:"false" doc:"Writes STL as text."`
}
