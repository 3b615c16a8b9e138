@tool
extends EditorScript
# Imports the tiles beside this script into the selected Terrain3D node, which has
# a Data Directory and no regions yet. Open it in the script editor, and choose File > Run.

# FACTS
const MAPS := ["height_x%d_y%d.exr", "control_x%d_y%d.exr", "color_x%d_y%d.png"]


func _run() -> void:
	var selected := EditorInterface.get_selection().get_selected_nodes()
	if selected.size() != 1 or not selected[0] is Terrain3D:
		push_error("Select a Terrain3D node first")
		return
	var terrain: Terrain3D = selected[0]
	terrain.change_region_size(REGION)
	terrain.vertex_spacing = 1.0  # positions are then samples, and cannot round into another region
	var world := GRID * TILE
	for y in range(0, world.y, REGION):
		for x in range(0, world.x, REGION):
			var area := Rect2i(x, y, mini(REGION, world.x - x), mini(REGION, world.y - y))
			var images: Array[Image] = []
			for pattern in MAPS:
				images.append(_gather(pattern, area))
			terrain.data.import_images(images, Vector3(CORNER.x + x, 0, CORNER.y + y), 0.0, 1.0)
	terrain.vertex_spacing = SPACING
	terrain.data.save_directory(terrain.data_directory)


# Returns an area of the world, from the tiles that it touches.
func _gather(pattern: String, area: Rect2i) -> Image:
	var folder: String = ProjectSettings.globalize_path(get_script().resource_path.get_base_dir())
	var first := area.position / TILE
	var last := (area.end - Vector2i.ONE) / TILE
	var image: Image
	for row in range(first.y, last.y + 1):
		for column in range(first.x, last.x + 1):
			var tile := Image.load_from_file(folder.path_join(pattern % [column, row]))
			if image == null:
				image = Image.create(area.size.x, area.size.y, false, tile.get_format())
			image.blit_rect(tile, Rect2i(Vector2i.ZERO, TILE), Vector2i(column, row) * TILE - area.position)
	return image
