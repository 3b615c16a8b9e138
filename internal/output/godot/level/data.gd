@tool
extends RefCounted
## Reads the files in data/. Each is a plain resource that holds one dictionary, so an exported game includes it.

const VERSION := 1


## Returns a file's dictionary, or an empty one after an error.
static func read(title: String) -> Dictionary:
	return _unpack(title, ResourceLoader.load(_path(title), "", ResourceLoader.CACHE_MODE_IGNORE))


## Starts to read a file in the background.
static func request(title: String) -> void:
	ResourceLoader.load_threaded_request(_path(title), "", false, ResourceLoader.CACHE_MODE_IGNORE)


static func is_ready(title: String) -> bool:
	return ResourceLoader.load_threaded_get_status(_path(title)) != ResourceLoader.THREAD_LOAD_IN_PROGRESS


## Waits for a requested file, and returns it as read does.
static func collect(title: String) -> Dictionary:
	return _unpack(title, ResourceLoader.load_threaded_get(_path(title)))


## Returns a stored picture.
static func image(picture: Dictionary, mipmaps := true) -> Image:
	var made := Image.create_from_data(picture.size.x, picture.size.y, false, picture.format, picture.pixels)
	if mipmaps:
		made.generate_mipmaps()
	return made


static func texture(picture: Dictionary, mipmaps := true) -> ImageTexture:
	return ImageTexture.create_from_image(image(picture, mipmaps))


## Adds a stored surface to a mesh.
static func add_surface(mesh: ArrayMesh, surface: Dictionary, material: Material) -> void:
	var arrays := []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = surface.positions
	arrays[Mesh.ARRAY_NORMAL] = surface.get("normals")
	arrays[Mesh.ARRAY_TANGENT] = surface.get("tangents")
	arrays[Mesh.ARRAY_TEX_UV] = surface.get("uvs")
	arrays[Mesh.ARRAY_COLOR] = surface.colors
	arrays[Mesh.ARRAY_INDEX] = surface.indices
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	mesh.surface_set_material(mesh.get_surface_count() - 1, material)


static func _path(title: String) -> String:
	var here: Resource = preload("ground.gdshader") # a static function cannot ask for its own script's path
	return here.resource_path.get_base_dir().path_join("data").path_join(title + ".res")


static func _unpack(title: String, resource: Resource) -> Dictionary:
	if resource == null or resource.get_meta("version", 0) != VERSION:
		push_error("%s is missing, or is from another release of terrain. Build the level again." % _path(title))
		return {}
	return resource.get_meta("data")
