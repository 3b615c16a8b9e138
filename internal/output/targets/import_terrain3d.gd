@tool
extends EditorScript
# Fills a Terrain3D node from the files beside this script: its ground, textures, meshes, water and bridges.
# Select a Terrain3D node that has a Data Directory and no regions yet. Then open this script, and choose File > Run.
# It finds the add-on's classes by name, so that a project without the add-on shows no error.

# FACTS

var _folder: String = get_script().resource_path.get_base_dir()


func _run() -> void:
	var selected: Array[Node] = EditorInterface.get_selection().get_selected_nodes()
	if selected.size() != 1 or not "vertex_spacing" in selected[0]:
		push_error("Select a Terrain3D node first")
		return
	var terrain := selected[0]
	if terrain.data_directory.is_empty() or terrain.data.get_region_count() > 0:
		push_error("The Terrain3D node needs a Data Directory that holds no regions yet")
		return
	terrain.assets = ClassDB.instantiate("Terrain3DAssets")
	_import_ground(terrain)
	_add_textures(terrain)
	_add_scatter(terrain)
	_add_water_and_bridges(terrain)
	terrain.data.save_directory(terrain.data_directory)
	EditorInterface.mark_scene_as_unsaved()


func _import_ground(terrain: Node) -> void:
	terrain.change_region_size(REGION)
	terrain.vertex_spacing = 1.0  # positions are then samples, and cannot round into another region
	var world := GRID * TILE
	for y in range(0, world.y, REGION):
		for x in range(0, world.x, REGION):
			var area := Rect2i(x, y, mini(REGION, world.x - x), mini(REGION, world.y - y))
			var images: Array[Image] = []
			for pattern: String in ["height%s.exr", "control%s.exr", "color%s.png"]:
				images.append(_gather(pattern, area))
			terrain.data.import_images(images, Vector3(CORNER.x + x, 0, CORNER.y + y), 0.0, 1.0)
	terrain.vertex_spacing = SPACING  # the inspector would round it


# Returns an area of the world, from the tiles that it touches.
@warning_ignore("integer_division")
func _gather(pattern: String, area: Rect2i) -> Image:
	var first := area.position / TILE
	var last := (area.end - Vector2i.ONE) / TILE
	var image: Image
	for row in range(first.y, last.y + 1):
		for column in range(first.x, last.x + 1):
			var tile := _picture(pattern % _suffix(column, row))
			if image == null:
				image = Image.create(area.size.x, area.size.y, false, tile.get_format())
			image.blit_rect(tile, Rect2i(Vector2i.ZERO, TILE), Vector2i(column, row) * TILE - area.position)
	return image


# Each id of the control map is a surface, and surfaces share materials.
func _add_textures(terrain: Node) -> void:
	var packed := {}
	for id in TEXTURES.size():
		var material: String = TEXTURES[id].material
		if not packed.has(material):
			packed[material] = [_pack(terrain, material, "color", "height"), _pack(terrain, material, "normal", "roughness")]
		var asset: Object = ClassDB.instantiate("Terrain3DTextureAsset")
		asset.id = id
		asset.name = TEXTURES[id].surface
		asset.albedo_texture = packed[material][0]
		asset.normal_texture = packed[material][1]
		asset.albedo_color = _inverse_mean(material)  # the colour map has the colour already
		asset.uv_scale = 1.0 / TEXTURES[id].tile
		asset.detiling_shift = 0.5
		terrain.assets.set_texture(id, asset)


# Returns a picture with another in its alpha. It is saved, so that the scene stays small.
func _pack(terrain: Node, material: String, rgb: String, alpha: String) -> Texture2D:
	var image: Image = ClassDB.class_call_static("Terrain3DUtil", "pack_image",
			_picture("materials/%s_%s.png" % [material, rgb]), _picture("materials/%s_%s.png" % [material, alpha]))
	image.generate_mipmaps()
	var texture := ImageTexture.create_from_image(image)
	texture.take_over_path(terrain.data_directory.path_join("material_%s_%s.res" % [material, rgb]))
	ResourceSaver.save(texture, texture.resource_path, ResourceSaver.FLAG_COMPRESS)
	return texture


func _inverse_mean(material: String) -> Color:
	const DARKEST := 0.01
	var image := _picture("materials/%s_color.png" % material)
	image.resize(1, 1, Image.INTERPOLATE_TRILINEAR)
	var mean := image.get_pixel(0, 0).srgb_to_linear()
	return Color(1 / maxf(mean.r, DARKEST), 1 / maxf(mean.g, DARKEST), 1 / maxf(mean.b, DARKEST)).linear_to_srgb()


# An entry with no list, such as grass, gets its meshes for painting by hand.
func _add_scatter(terrain: Node) -> void:
	var id := 0
	for entry: Dictionary in SCATTER:
		var variants := _read_instances(entry)
		for variant in variants.size():
			var asset: Object = ClassDB.instantiate("Terrain3DMeshAsset")
			asset.id = id
			asset.name = "%s_%d" % [entry.name, variant + 1]
			asset.scene_file = load(_folder.path_join("models/%s.glb" % asset.name))
			for level: int in entry.ranges.size():
				asset.set_lod_range(level, entry.ranges[level])
			terrain.assets.set_mesh_asset(id, asset)
			terrain.instancer.add_transforms(id, variants[variant])
			id += 1


# Returns the transforms of each variant.
func _read_instances(entry: Dictionary) -> Array:
	var variants := []
	for variant: int in entry.variants:
		variants.append([] as Array[Transform3D])
	for suffix in _suffixes() if entry.listed else []:
		var rows := _rows("scatter_%s%s.csv" % [entry.name, suffix])
		var poses := _rows("poses_v1_%s%s.csv" % [entry.name, suffix])
		for i in rows.size():
			var row := rows[i].split_floats(",")  # x, y, z, yaw, size
			var pose := poses[i].split_floats(",")  # variant, sink, up
			var tip := Quaternion(Vector3.UP, Vector3(pose[2], pose[3], pose[4]).normalized())
			var turned := Basis(tip * Quaternion(Vector3.UP, deg_to_rad(row[3]))) * row[4]
			variants[int(pose[0]) - 1].append(Transform3D(turned, Vector3(row[0], row[1] - pose[1], row[2])))
	return variants


func _add_water_and_bridges(terrain: Node) -> void:
	for suffix in _suffixes():
		var tile: Node = load(_folder.path_join("terrain%s.glb" % suffix)).instantiate()
		for water in tile.find_children("water", "MeshInstance3D"):
			_adopt(terrain, water.duplicate())
		tile.free()
	var bridges_file := _folder.path_join("models/bridges.glb")
	if not FileAccess.file_exists(bridges_file):
		return
	var bridges: Node = load(bridges_file).instantiate()
	for finest: MeshInstance3D in bridges.find_children("*_LOD0", "MeshInstance3D"):
		var bridge: MeshInstance3D = finest.duplicate()
		bridge.position = finest.get_parent().position + Vector3(CORNER.x, 0, CORNER.y) * SPACING
		_adopt(terrain, bridge)
		bridge.create_trimesh_collision()
	bridges.free()


func _adopt(terrain: Node, child: Node) -> void:
	terrain.add_child(child, true)
	child.owner = terrain.owner if terrain.owner != null else terrain


func _suffix(column: int, row: int) -> String:
	return "_x%d_y%d" % [column, row] if TILED else ""


func _suffixes() -> Array[String]:
	var all: Array[String] = []
	for row in GRID.y:
		for column in GRID.x:
			all.append(_suffix(column, row))
	return all


func _picture(file: String) -> Image:
	return Image.load_from_file(ProjectSettings.globalize_path(_folder.path_join(file)))


func _rows(file: String) -> PackedStringArray:
	return FileAccess.get_file_as_string(_folder.path_join(file)).split("\n", false).slice(1)
