extends "views.gd"
## Puts each of the task's levels into play.tscn, and reports what rays and the walker meet there.

const SPEED := 8.0

var _level: Node3D
var _walker: CharacterBody3D


func _before_views(task: Dictionary) -> void:
	var sample: Resource = load("res://resource-v1.res")
	print("sample ", JSON.stringify(var_to_str([sample.get_meta("version"), sample.get_meta("data")]).replace("\n", "")))
	var game := get_tree().current_scene
	_level = game.get_node("Level")
	_walker = game.get_node("Walker")
	for i in 10:
		await get_tree().physics_frame
	print("standing ", JSON.stringify(_walker.is_on_floor()))
	_walker.set_physics_process(false)
	for case: Dictionary in task.levels:
		if case.scene != _level.scene_file_path:
			_level.free()
			_level = load(case.scene).instantiate()
			_level.view_distance = case.view
			_level.position = Vector3(case.moved[0], case.moved[1], case.moved[2])
			game.add_child(_level)
			_walker.level = _level
		var report := {scene = case.scene, titles = [], names = []}
		for group: String in ["Pads", "Roads", "Rivers"]:
			for node in _level.get_node(group).get_children():
				report.titles.append(node.get_meta("title"))
				report.names.append(str(node.name))
		report.rays = await _cast(case.rays)
		report.walk = await _follow(_level.get_node("Roads").get_child(0))
		report.tree = await _push(_level.to_global(Vector3(case.tree[0], case.tree[1], case.tree[2])))
		print("level ", JSON.stringify(report))
	var importer: RefCounted = load("res://terrain3d_under_test.gd").new()
	print("terrain3d ", JSON.stringify(importer.run_on_stand_in()))


func _go_to(place: Vector3) -> void:
	_walker.global_position = place
	_walker.velocity = Vector3.ZERO
	var before: Rect2i = _level.loaded_tiles()
	_level.load_around(place)
	if _level.loaded_tiles() != before:
		await get_tree().physics_frame


## Returns, for each place, the height at which a ray meets the ground, and the height that the level gives.
func _cast(places: Array) -> Array:
	var heights := []
	await get_tree().physics_frame
	for place: Array in places:
		var at := _level.to_global(Vector3(place[0], 0, place[1]))
		await _go_to(at)
		var ray := PhysicsRayQueryParameters3D.create(at + Vector3.UP * 500, at)
		var hit := _walker.get_world_3d().direct_space_state.intersect_ray(ray)
		while not hit.is_empty() and hit.collider.name != "GroundBody":
			ray.exclude += [hit.rid]
			hit = _walker.get_world_3d().direct_space_state.intersect_ray(ray)
		heights.append([_level.to_local(hit.get("position", at)).y, _level.height_at(at) - _level.position.y])
	return heights


## Walks a road. It returns the metres left, the farthest that the feet were from its surface, and the metres on a bridge.
func _follow(road: Path3D) -> Dictionary:
	var curve := road.curve
	var delta := get_physics_process_delta_time()
	var report := {strayed = 0.0, bridged = 0.0, tiles = []}
	var along := 1.0
	await _go_to(road.to_global(curve.sample_baked(along)))
	await get_tree().physics_frame
	for step in int(2 * curve.get_baked_length() / (SPEED * delta)):
		var ahead := road.to_global(curve.sample_baked(along + 1.5)) - _walker.global_position
		_walker.walk(Vector3(ahead.x, 0, ahead.z).normalized() * SPEED, delta)
		var feet := road.to_local(_walker.global_position)
		along = curve.get_closest_offset(feet)
		report.strayed = maxf(report.strayed, feet.distance_to(curve.sample_baked(along)))
		var under := _walker.move_and_collide(Vector3.DOWN * 0.3, true)
		if under != null and under.get_collider().name.begins_with("Bridge"):
			report.bridged += SPEED * delta
		if step % 30 == 0:  # the level loads tiles as it would in a game: by itself, over several frames
			await get_tree().process_frame
			await get_tree().physics_frame
			if not str(_level.loaded_tiles()) in report.tiles:
				report.tiles.append(str(_level.loaded_tiles()))
		if along > curve.get_baked_length() - 1.0:
			break
	report.left = curve.get_baked_length() - along
	return report


## Walks at a tree for twice as long as reaching it takes, and returns the nearest that the walker came to its axis.
func _push(tree: Vector3) -> float:
	const START := 2.5
	var delta := get_physics_process_delta_time()
	var from := tree + Vector3.LEFT * START
	_level.load_around(from)
	await _go_to(Vector3(from.x, _level.height_at(from), from.z))
	await get_tree().physics_frame
	var nearest := START
	for step in int(2 * START / (SPEED * delta)):
		var ahead := (tree - _walker.global_position) * Vector3(1, 0, 1)
		nearest = minf(nearest, ahead.length())
		_walker.walk(ahead.normalized() * SPEED, delta)
	return nearest
