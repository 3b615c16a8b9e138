extends Node
## Draws the task's views, and reports what each costs by Godot's own counters.


func _ready() -> void:
	var task: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://task.json"))
	get_viewport().disable_3d = true
	await get_tree().process_frame
	RenderingServer.render_loop_enabled = false
	await _before_views(task)
	RenderingServer.render_loop_enabled = true
	get_tree().current_scene.free()
	# The viewport draws only when it is told to, since each frame takes seconds in software.
	var screen := SubViewport.new()
	screen.size = Vector2i(task.size[0], task.size[1])
	screen.own_world_3d = true
	screen.msaa_3d = Viewport.MSAA_4X if task.smooth else Viewport.MSAA_DISABLED
	screen.render_target_update_mode = SubViewport.UPDATE_DISABLED
	add_child(screen)
	var camera := Camera3D.new()
	camera.keep_aspect = Camera3D.KEEP_WIDTH
	camera.fov = 66.0  # as in a preview
	camera.near = 0.15
	screen.add_child(camera)
	var level: Node3D
	for view: Dictionary in task.views:
		if level == null or level.scene_file_path != view.scene:
			if level != null:
				level.free()
			level = load(view.scene).instantiate()
			screen.add_child(level)
			camera.far = level.get_node("Start").get_meta("horizon")
		level.load_around(Vector3(view.from[0], 0, view.from[1]))
		camera.look_at_from_position(_over(level, view.from, view.eye, view.floor), _over(level, view.to, 0.0, view.floor))
		await get_tree().process_frame
		await get_tree().process_frame
		screen.render_target_update_mode = SubViewport.UPDATE_ONCE
		await RenderingServer.frame_post_draw
		print("view ", JSON.stringify({
			name = view.name, png = Marshalls.raw_to_base64(screen.get_texture().get_image().save_png_to_buffer()),
			triangles = RenderingServer.get_rendering_info(RenderingServer.RENDERING_INFO_TOTAL_PRIMITIVES_IN_FRAME),
			calls = RenderingServer.get_rendering_info(RenderingServer.RENDERING_INFO_TOTAL_DRAW_CALLS_IN_FRAME),
		}))
	print("done")


func _before_views(_task: Dictionary) -> void:
	await get_tree().process_frame


func _over(level: Node3D, place: Array, height: float, lowest: float) -> Vector3:
	var at := Vector3(place[0], 0, place[1])
	return at + Vector3.UP * (maxf(level.height_at(at), lowest) + height)
