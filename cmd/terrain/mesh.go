package main

import (
	"github.com/spf13/cobra"

	"github.com/terrain/terrain/mesh/meshio"
	"github.com/terrain/terrain/pipeline"
)

func newMesh() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "mesh INPUT -o FILE",
		Short: "Write a mesh: OBJ, STL, GLB, PLY or 3MF",
		Long: `Mesh triangulates the terrain to a guaranteed largest error, or to a budget of
triangles, and reports the error that it reached.`,
		Example: `  terrain mesh alpine -o alpine.glb --max-triangles 50000
  terrain mesh height.png -o land.obj --max-error 0.5
  terrain mesh volcano -o print.stl --width 120 --base 3`,
	}
	in := takesInput(cmd)
	in.paletteFlag()
	in.meshFlags()
	in.writes("the `file` to write: "+list(meshio.Formats()), func(t *pipeline.Terrain, path string) ([]pipeline.File, error) {
		return t.WriteMesh(cmd.Context(), path)
	})
	return cmd
}

// triangulationFlags adds the flags that shape the mesh, which previews take too.
func (in *input) triangulationFlags() {
	in.value("max-error", "mesh.max_error", "the mesh's largest `error`: metres, or a percentage of the relief (default 0.1%); 0 keeps the full grid")
	in.value("max-triangles", "mesh.max_triangles", "the largest `number` of triangles in the surface")
	in.toggle("thorough", "mesh.thorough", "take longer to reach the same error with fewer triangles")
	in.value("exaggeration", "mesh.exaggeration", "multiply the mesh's heights by this `factor`")
}

func (in *input) meshFlags() {
	in.triangulationFlags()
	in.value("width", "mesh.width", "the mesh's `width` in output units: millimetres for a print")
	in.value("base", "mesh.base", "close the mesh into a solid, with a base of this `thickness` in output units")
	in.toggle("vertex-colors", "mesh.vertex_colors", "colour an OBJ or GLB by its vertices, without a texture")
	in.value("texture-size", "mesh.texture_size", "the `pixels` along the longer side of the mesh's textures")
	in.toggle("surround", "mesh.surround", "add a coarse mesh of the land beyond the edges")
	in.toggle("text", "mesh.text", "write STL as text")
}
