extends RefCounted
## Stands in for the editor and for Terrain3D 1.0.2, with the names, types and checks of the add-on's source.


class TextureAsset:
	var id: int
	var name: String
	var albedo_texture: Texture2D
	var normal_texture: Texture2D
	var albedo_color: Color
	var uv_scale: float
	var detiling_shift: float


class MeshAsset:
	var id: int
	var name: String
	var scene_file: PackedScene
	var ranges := []

	func set_lod_range(_lod: int, distance: float) -> void:
		ranges.append(distance)


class Assets:
	var textures: Array[TextureAsset] = []
	var meshes: Array[MeshAsset] = []

	func set_texture(id: int, asset: TextureAsset) -> void:
		var size := asset.albedo_texture.get_size()
		if id != textures.size() or id >= 32 or asset.normal_texture.get_size() != size or id > 0 and textures[0].albedo_texture.get_size() != size:
			push_error("Texture %d has the wrong id or size" % id)
		textures.append(asset)

	func set_mesh_asset(id: int, asset: MeshAsset) -> void:
		var scene := asset.scene_file.instantiate()
		if id != meshes.size() or scene.find_children("*LOD?", "MeshInstance3D").size() != asset.ranges.size():
			push_error("Mesh %d has the wrong id or levels" % id)
		scene.free()
		meshes.append(asset)


## It is its own data and instancer.
class Terrain extends Node3D:
	var data := self
	var instancer := self
	var assets: Assets
	var data_directory := "user://"
	var vertex_spacing := 1.0
	var region_size := 256
	var regions := []
	var trees := []
	var saved := false

	func change_region_size(size: int) -> void:
		region_size = size

	func get_region_count() -> int:
		return regions.size()

	func import_images(images: Array[Image], place: Vector3, _offset: float, _scale: float) -> void:
		if images.size() != 3 or images.any(func(image: Image) -> bool: return image.get_size() != images[0].get_size()):
			push_error("It takes three images of one size")
		regions.append(str((place / vertex_spacing / region_size).floor()))

	func add_transforms(mesh_id: int, transforms: Array[Transform3D]) -> void:
		if mesh_id >= assets.meshes.size():
			push_error("Mesh ID out of range")
		for t in transforms:
			trees.append([t.origin.x, t.origin.y, t.origin.z, rad_to_deg(atan2(t.basis.z.x, t.basis.z.z)), t.basis.y.length()])

	func save_directory(_directory: String) -> void:
		saved = true


var _terrain := Terrain.new()


func run_on_stand_in() -> Dictionary:
	call("_run")
	var report := {
		spacing = _terrain.vertex_spacing, regions = _terrain.regions, trees = _terrain.trees, saved = _terrain.saved,
		textures = _terrain.assets.textures.map(func(asset: TextureAsset) -> String: return asset.name),
		children = _terrain.get_children().map(func(child: Node) -> String: return child.name),
	}
	_terrain.free()
	return report


func get_selection() -> RefCounted:
	return self


func get_selected_nodes() -> Array[Node]:
	return [_terrain]


func mark_scene_as_unsaved() -> void:
	pass


func instantiate(type: String) -> Object:
	return {Terrain3DAssets = Assets, Terrain3DTextureAsset = TextureAsset, Terrain3DMeshAsset = MeshAsset}[type].new()


func class_call_static(type: String, method: String, rgb: Image, alpha: Image) -> Image:
	if type != "Terrain3DUtil" or method != "pack_image" or rgb.get_size() != alpha.get_size():
		push_error("Cannot pack")
	rgb.convert(Image.FORMAT_RGBA8)
	return rgb


## The web runtime cannot read EXR, so such a file is blank, and has the size of the colour map.
func load_picture(path: String) -> Image:
	if not FileAccess.file_exists(path):
		push_error("No file " + path)
	var image := Image.new()
	image.load_png_from_buffer(FileAccess.get_file_as_bytes(path if path.ends_with(".png") else "res://color.png"))
	return image


## Does what the editor's importer does to a GLB.
func load_scene(path: String) -> PackedScene:
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	document.append_from_buffer(FileAccess.get_file_as_bytes(path), "", state)
	var root := document.generate_scene(state)
	var scene := PackedScene.new()
	scene.pack(root)
	root.free()
	return scene
