@tool
extends Node3D
## A level that terrain built. Instance level.tscn in a scene of your own: each build replaces this folder.
##
## The ground, water and models are made from the files in data/ when the scene opens, in the editor too.
## They have no owner, so they are never saved into your scene.

const Data := preload("data.gd")
const Look := preload("look.gd")
const Models := preload("models.gd")
const Tile := preload("tile.gd")

## The eye moves this many metres before levels of detail are chosen again.
const STRIDE := 1.5
## Loaded tiles stay until they are this many times the view distance away, so that pacing to and fro loads nothing.
const KEEP := 1.25

## The sun, sky and haze. Clear it to light the level yourself.
@export var sky: PackedScene:
	set(scene):
		sky = scene
		if is_node_ready():
			_add_sky()
## Detail and collision follow this node. By default they follow the camera.
@export var viewer: Node3D
## Tiles within this many metres are loaded. A coarse overview stands in for the others.
@export var view_distance := 1500.0

var _data: Dictionary
var _look: Look
var _models: Models
## The parent of all that is measured from the north-west corner.
var _land: Node3D
var _sky: Node
var _overview: Tile
var _horizon: Tile
## The loaded tiles by column and row. Those in _shown are drawn.
var _tiles := {}
var _shown := Rect2i()
## The tiles that a background thread is reading.
var _requested := {}
var _eye := Vector3.INF


func _ready() -> void:
	_data = Data.read("level")
	if _data.is_empty():
		set_process(false)
		return
	_land = Node3D.new()
	_land.name = "Land"
	_land.position = _data.corner
	add_child(_land, false, INTERNAL_MODE_BACK) # a duplicate of the level makes its own
	_look = Look.new(_data)
	_models = Models.new(Data.read("models"), _look)
	_land.add_child(_models.make_bridges())
	_overview = _add_tile("overview", Data.read("overview"))
	_horizon = _add_tile("horizon", Data.read("horizon"))
	_horizon.sheet.cut_out(_overview.sheet.area)
	_look.set_overview(_overview.sheet)
	_add_sky()
	set_notify_transform(true)
	_look.set_place(_land.global_transform)
	_follow_eye()


func _notification(what: int) -> void:
	if what == NOTIFICATION_TRANSFORM_CHANGED and _look != null:
		_look.set_place(_land.global_transform)


func _process(_delta: float) -> void:
	_follow_eye()
	_look.follow_sun(_land.global_basis)


## Returns the height of the ground under a place. Both are in global coordinates.
## It is exact on loaded tiles, and elsewhere it is the overview's.
func height_at(place: Vector3) -> float:
	var local := _land.to_local(place)
	local.y = _ground_under(local)
	return _land.to_global(local).y


## Returns the nearest global place that is at least margin metres within the level's edges.
func keep_inside(place: Vector3, margin := 0.5) -> Vector3:
	var local := _land.to_local(place)
	var inside := Vector2(local.x, local.z).clamp(Vector2.ONE * margin, _data.extent - Vector2.ONE * margin)
	return _land.to_global(Vector3(inside.x, local.y, inside.y))


## Loads all that belongs around a global place at once, as before a teleport.
func load_around(place: Vector3) -> void:
	_update(_land.to_local(place), true)


## Returns the columns and rows of the tiles that are drawn.
func loaded_tiles() -> Rect2i:
	return _shown


func _add_sky() -> void:
	if _look == null:
		return
	if _sky != null:
		_sky.free()
	_sky = sky.instantiate() if sky != null else null
	if _sky != null:
		add_child(_sky, false, INTERNAL_MODE_BACK)
	_look.set_sky(_sky)


func _follow_eye() -> void:
	var eye := _land.to_local(_find_eye())
	# Waiting for a thread would drop the viewer through the ground.
	var is_lost := not _tiles.has(_tile_under(eye))
	_update(eye, is_lost and not Engine.is_editor_hint())


func _find_eye() -> Vector3:
	var node := viewer
	if Engine.is_editor_hint():
		node = Engine.get_singleton("EditorInterface").get_editor_viewport_3d().get_camera_3d()
	elif not is_instance_valid(node):
		node = get_viewport().get_camera_3d()
	if node == null or not node.is_inside_tree():
		return _land.to_global(_data.start)
	return node.global_position


func _update(eye: Vector3, at_once: bool) -> void:
	var swapped := _load_tiles(eye, at_once)
	if not swapped and eye.distance_to(_eye) < STRIDE:
		return
	_eye = eye
	# Distances count the eye's height above the ground that is under it.
	var lifted := Vector3(eye.x, maxf(eye.y - _ground_under(eye), 0.0), eye.z)
	_look.set_all("eye", lifted)
	_overview.show_around(lifted)
	_horizon.show_around(lifted)
	for at: Vector2i in _tiles:
		if _shown.has_point(at):
			_tiles[at].show_around(lifted)


## Works toward the tiles that the eye needs. It returns true when it swaps them in, which it does all together.
func _load_tiles(eye: Vector3, at_once: bool) -> bool:
	var wanted := _tiles_within(eye, view_distance)
	if wanted == _shown or _shown.encloses(wanted) and _tiles_within(eye, KEEP * view_distance).encloses(_shown):
		return false
	var missing: Array[Vector2i] = []
	for y in range(wanted.position.y, wanted.end.y):
		for x in range(wanted.position.x, wanted.end.x):
			if not _tiles.has(Vector2i(x, y)):
				missing.append(Vector2i(x, y))
	for at in missing:
		if not _requested.has(at):
			_requested[at] = true
			Data.request(_tile_name(at))
	for at in missing:
		if at_once or Data.is_ready(_tile_name(at)):
			_requested.erase(at)
			_tiles[at] = _add_tile(_tile_name(at), Data.collect(_tile_name(at)))
			_tiles[at].hide()
		if not at_once:
			return false # one tile in a frame
	_swap_in(wanted)
	return true


func _swap_in(wanted: Rect2i) -> void:
	for at: Vector2i in _requested:
		Data.collect(_tile_name(at))
	_requested.clear()
	for at: Vector2i in _tiles.keys():
		_tiles[at].visible = wanted.has_point(at)
		if not wanted.has_point(at):
			_tiles[at].queue_free()
			_tiles.erase(at)
	_shown = wanted
	var area := Rect2(Vector2(wanted.position) * _data.tile_extent, Vector2(wanted.size) * _data.tile_extent)
	_overview.sheet.cut_out(area.intersection(Rect2(Vector2.ZERO, _data.extent)))


## Returns the tiles within a distance along each axis, and always the nearest one.
func _tiles_within(eye: Vector3, distance: float) -> Rect2i:
	var reach := Vector3(distance, 0, distance)
	var first := _tile_under(eye - reach)
	return Rect2i(first, _tile_under(eye + reach) - first + Vector2i.ONE)


func _tile_under(place: Vector3) -> Vector2i:
	var at: Vector2 = Vector2(place.x, place.z) / _data.tile_extent
	return Vector2i(at.clamp(Vector2.ZERO, Vector2(_data.grid - Vector2i.ONE)))


func _tile_name(at: Vector2i) -> String:
	return "tile_x%d_y%d" % [at.x, at.y]


func _add_tile(title: String, data: Dictionary) -> Tile:
	var tile := Tile.new(data, _look, _models)
	tile.name = title
	_land.add_child(tile)
	return tile


func _ground_under(place: Vector3) -> float:
	var flat := Vector2(place.x, place.z)
	var tile: Tile = _tiles.get(_tile_under(place), _overview)
	if tile.sheet == null or not tile.sheet.area.grow(STRIDE).has_point(flat):
		tile = _overview
	return tile.sheet.height_at(flat)
