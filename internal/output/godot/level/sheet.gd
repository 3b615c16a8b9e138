@tool
extends "quadtree.gd"
## A grid of heights, drawn as patches of one mesh that ground.gdshader bends and morphs
## (after Strugar, "Continuous distance-dependent level of detail for rendering heightmaps").

const Data := preload("data.gd")
const Look := preload("look.gd")

## The cells along a patch's side.
const PATCH := 32
## Every sample is drawn within this many cells of the eye, every second one within twice that, and so on.
const FULL_DETAIL := 80.0
## Within a hole the sheet sinks at this gradient, to pass under the finer ground there.
const SINK := 1.5

static var _patch: ArrayMesh

var area: Rect2
var cell: Vector2
## The uniforms that describe this sheet to the shaders of ground and water.
var uniforms: Dictionary

var _samples: Vector2i
## In cells, not metres, as HeightMapShape3D takes them.
var _heights: PackedFloat32Array
## For each size of patch, the lowest and highest point of each patch.
var _bounds: Array
var _skirt: float
var _hole := Rect2()
var _ground: ShaderMaterial
var _water: ShaderMaterial


func _init(data: Dictionary, look: Look) -> void:
	name = "Ground"
	origin = data.origin
	cell = data.cell
	leaf = cell * PATCH
	_bounds = data.bounds
	depth = _bounds.size() - 1
	_samples = data.heights.size
	_heights = data.heights.pixels.to_float32_array()
	_skirt = data.skirt
	area = Rect2(origin, cell * Vector2(_samples - Vector2i.ONE))
	uniforms = data.uniforms.merged({
		origin = origin, cell = cell, coarsest = depth, full_detail = FULL_DETAIL * cell.x, skirt = _skirt, sink = SINK,
		heights = Data.texture(data.heights, false),
	})
	for key: String in data.maps:
		uniforms[key] = Data.texture(data.maps[key], data.maps[key].format != Image.FORMAT_RF)
	_ground = look.material(preload("ground.gdshader"), uniforms)
	if data.has("water"):
		_water = look.material(preload("water.gdshader"), uniforms)
		_add_water(data.water)


## Leaves a rectangle to a finer sheet.
func cut_out(hole: Rect2) -> void:
	_hole = hole
	for material: ShaderMaterial in [_ground, _water]:
		if material != null:
			material.set_shader_parameter("hole", Vector4(hole.position.x, hole.position.y, hole.end.x, hole.end.y))


## Returns the height on the triangles that are drawn and collided with. They split each cell from north-east to south-west.
func height_at(place: Vector2) -> float:
	var at := ((place - origin) / cell).clamp(Vector2.ZERO, Vector2(_samples - Vector2i.ONE))
	var corner := Vector2i(at).min(_samples - Vector2i(2, 2))
	var part := at - Vector2(corner)
	var i := corner.y * _samples.x + corner.x
	var north_east := _heights[i + 1]
	var south_west := _heights[i + _samples.x]
	if part.x + part.y <= 1.0:
		return cell.x * (_heights[i] * (1.0 - part.x - part.y) + north_east * part.x + south_west * part.y)
	var south_east := _heights[i + _samples.x + 1]
	return cell.x * (south_east * (part.x + part.y - 1.0) + north_east * (1.0 - part.y) + south_west * (1.0 - part.x))


func make_body() -> StaticBody3D:
	var shape := HeightMapShape3D.new()
	shape.map_width = _samples.x
	shape.map_depth = _samples.y
	shape.map_data = _heights
	var collider := CollisionShape3D.new()
	collider.shape = shape
	collider.position = Vector3(area.get_center().x, 0, area.get_center().y)
	collider.scale = Vector3.ONE * cell.x
	var body := StaticBody3D.new()
	body.name = "GroundBody"
	body.add_child(collider)
	return body


func _add_water(surface: Dictionary) -> void:
	var mesh := ArrayMesh.new()
	Data.add_surface(mesh, surface, _water)
	var water := MeshInstance3D.new()
	water.name = "Water"
	water.mesh = mesh
	water.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	add_child(water)


## Returns 1 for a patch that sinks into the hole, and otherwise 0.
func _detail(patch: Vector3i, _distance: float) -> int:
	var box := area_of(patch)
	var side := PATCH << patch.z
	if patch.x * side >= _samples.x - 1 or patch.y * side >= _samples.y - 1:
		return NOTHING
	var overlap := box.size.x / 8 # a morphing neighbour may shrink away from the hole's edge
	if _hole.has_area() and _hole.encloses(box.grow(overlap)):
		return NOTHING
	return int(_hole.intersects(box))


func _splits(patch: Vector3i, distance: float) -> bool:
	return distance < FULL_DETAIL * cell.x * (1 << (patch.z - 1))


func _make(patch: Vector3i, sinks: int) -> Node3D:
	var box := area_of(patch)
	var step := box.size / PATCH
	var columns := ceili((_samples.x - 1.0) / (PATCH << patch.z))
	var span: Vector2 = _bounds[patch.z][patch.y * columns + patch.x]
	var slack := 4.0 # steps by which morphing may move a vertex
	var low := span.x - _skirt - slack * step.x - sinks * SINK * box.size.x
	var node := MeshInstance3D.new()
	node.mesh = _patch_mesh()
	node.material_override = _ground
	node.transform = Transform3D(Basis.from_scale(Vector3(step.x, 1, step.y)), Vector3(box.position.x, 0, box.position.y))
	node.custom_aabb = AABB(Vector3(-slack, low, -slack), Vector3(PATCH + slack, span.y + slack * step.x - low, PATCH + slack))
	return node


## Returns a flat grid. Its outermost ring has a y of -1, and hangs from the edge as a skirt.
static func _patch_mesh() -> ArrayMesh:
	if _patch != null:
		return _patch
	const ROW := PATCH + 3
	var positions := PackedVector3Array()
	var indices := PackedInt32Array()
	for z in range(-1, PATCH + 2):
		for x in range(-1, PATCH + 2):
			var i := positions.size()
			var inside := Vector2i(x, z).clampi(0, PATCH)
			positions.append(Vector3(inside.x, 0 if inside == Vector2i(x, z) else -1, inside.y))
			if x <= PATCH and z <= PATCH:
				indices.append_array([i, i + 1, i + ROW, i + 1, i + ROW + 1, i + ROW])
	var normals := PackedVector3Array()
	normals.resize(positions.size())
	normals.fill(Vector3.UP)
	_patch = ArrayMesh.new()
	Data.add_surface(_patch, {positions = positions, normals = normals, colors = null, indices = indices}, null)
	return _patch
