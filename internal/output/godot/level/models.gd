@tool
extends RefCounted
## The meshes and collision shapes of plants, rocks and bridges.

const Data := preload("data.gd")
const Look := preload("look.gd")

## The floats of an instance in a MultiMesh's buffer: three rows of its transform, then its colour.
const FLOATS := 16
## The metres at which a bridge changes to its second and third level of detail.
const BRIDGE_RANGES: Array[float] = [0.0, 90.0, 400.0, 0.0]


## The variants of one entry of the scatter.
class Kind:
	## A shape serves all instances whose sizes are within this ratio.
	const SIZE_STEP := 1.05

	var data: Dictionary
	## By variant, then by level of detail.
	var meshes := []
	var _shapes := {}

	## Returns a body with the shapes of a variant's instances, or null if one walks through them.
	func make_body(variant: int, buffer: PackedFloat32Array) -> StaticBody3D:
		var model: Dictionary = data.variants[variant]
		if buffer.is_empty() or model.trunk == 0.0 and not model.has("hull"):
			return null
		var body := StaticBody3D.new()
		body.name = data.name
		for i in range(0, buffer.size(), FLOATS):
			var pose := pose_at(buffer, i)
			var size := pose.basis.y.length()
			if not model.has("hull"):
				pose.origin += pose.basis.y * 0.4 # the capsule's round end is under the ground
			var holder := body.create_shape_owner(body)
			body.shape_owner_set_transform(holder, pose.orthonormalized())
			body.shape_owner_add_shape(holder, _shape(variant, roundi(log(size) / log(SIZE_STEP))))
		return body

	static func pose_at(b: PackedFloat32Array, i: int) -> Transform3D:
		return Transform3D(Vector3(b[i], b[i + 4], b[i + 8]), Vector3(b[i + 1], b[i + 5], b[i + 9]),
				Vector3(b[i + 2], b[i + 6], b[i + 10]), Vector3(b[i + 3], b[i + 7], b[i + 11]))

	func _shape(variant: int, steps: int) -> Shape3D:
		var key := Vector2i(variant, steps)
		if _shapes.has(key):
			return _shapes[key]
		var model: Dictionary = data.variants[variant]
		var size := pow(SIZE_STEP, steps)
		if model.has("hull"):
			var hull := ConvexPolygonShape3D.new()
			hull.points = Transform3D(Basis.from_scale(Vector3.ONE * size)) * (model.hull as PackedVector3Array)
			_shapes[key] = hull
		else:
			var trunk := CapsuleShape3D.new()
			trunk.radius = model.trunk * size
			trunk.height = maxf(size, 2 * trunk.radius)
			_shapes[key] = trunk
		return _shapes[key]


var kinds: Array[Kind] = []

var _look: Look
var _bridges: Dictionary


func _init(data: Dictionary, look: Look) -> void:
	_look = look
	_bridges = data.bridges
	for i: int in data.kinds:
		var kind := Kind.new()
		kind.data = Data.read("scatter_%d" % i)
		var skins := _make_skins(kind.data)
		for variant: Dictionary in kind.data.variants:
			kind.meshes.append(_make_levels(variant, skins))
		kinds.append(kind)


func make_bridges() -> Node3D:
	var all := Node3D.new()
	all.name = "Bridges"
	var skins := _make_skins(_bridges)
	for bridge: Dictionary in _bridges.variants:
		var body := StaticBody3D.new()
		body.name = "Bridge"
		body.position = bridge.origin
		var levels := _make_levels(bridge, skins)
		for i in levels.size():
			var node := MeshInstance3D.new()
			node.mesh = levels[i]
			node.custom_aabb = levels[0].get_aabb() # ranges are measured to its middle, so all levels need the same
			node.visibility_range_begin = BRIDGE_RANGES[i]
			node.visibility_range_end = BRIDGE_RANGES[i + 1]
			body.add_child(node)
		var collider := CollisionShape3D.new()
		collider.shape = levels[1].create_trimesh_shape()
		body.add_child(collider)
		all.add_child(body, true)
	return all


func _make_skins(family: Dictionary) -> Array[Material]:
	var materials: Array[Material] = []
	for skin: Dictionary in family.skins:
		var uniforms: Dictionary = skin.uniforms.merged(family.uniforms)
		for key: String in skin.maps:
			uniforms[key] = Data.texture(skin.maps[key])
		materials.append(_look.material(preload("leaves.gdshader") if skin.thin else preload("solid.gdshader"), uniforms))
	return materials


func _make_levels(model: Dictionary, skins: Array[Material]) -> Array[ArrayMesh]:
	var levels: Array[ArrayMesh] = []
	for parts: Array in model.levels:
		var mesh := ArrayMesh.new()
		for part: Dictionary in parts:
			Data.add_surface(mesh, part, skins[part.skin])
		levels.append(mesh)
	return levels
