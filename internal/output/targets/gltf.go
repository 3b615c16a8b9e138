package targets

import "github.com/terrain/terrain/internal/output/export"

var singleFile = Profile{
	target: GLTF, place: placeInGLTF, HasMesh: true, isSelfContained: true, paints: export.Paints{Bed: true},
	assets: func(l *export.Level) []export.Asset { return []export.Asset{l.SceneAsset("level.glb")} },
}

// placeInGLTF follows the mesh, which a GLB holds with x east, y up and z south of the south-west corner.
func placeInGLTF(e *Export) {
	placeAsModel(e)
	e.level.Space.Arrange = func(east, north, up float64) [3]float64 { return [3]float64{east, up, -north} }
}
