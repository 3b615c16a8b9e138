@tool
extends "quadtree.gd"
## Draws one entry of the scatter on one tile, with a MultiMesh for each variant in each cell.

const Models := preload("models.gd")
const Sheet := preload("sheet.gd")

## A cell's detail is its level of detail, or this one for the coarsest level without a shadow.
const UNSHADOWED := 3

var _kind: Models.Kind
var _sheet: Sheet
## The metres at which each detail ends.
var _ranges: PackedFloat32Array


func _init(entry: Dictionary, kind: Models.Kind, sheet: Sheet) -> void:
	name = kind.data.name
	_kind = kind
	_sheet = sheet
	_ranges = kind.data.ranges
	origin = sheet.area.position
	leaf = Vector2.ONE * entry.leaf
	depth = entry.depth


func _detail(_cell: Vector3i, distance: float) -> int:
	var detail := _ranges.bsearch(distance, false)
	return detail if detail < _ranges.size() else NOTHING


## Returns the node of a cell, given a buffer for each variant, or null if they are all empty.
func _draw(buffers: Array[PackedFloat32Array], detail: int) -> Node3D:
	var node: Node3D = null
	for variant in buffers.size():
		if buffers[variant].is_empty():
			continue
		if node == null:
			node = Node3D.new()
		var levels: Array = _kind.meshes[variant]
		var last := levels.size() - 1
		node.add_child(_instance(levels[mini(detail, last)], buffers[variant], GeometryInstance3D.SHADOW_CASTING_SETTING_OFF))
		if detail < UNSHADOWED and _kind.data.casts_shadow:
			# A shadow is drawn several times, and hides the lack of detail.
			var coarser: Mesh = levels[mini(detail + 1, last)]
			node.add_child(_instance(coarser, buffers[variant], GeometryInstance3D.SHADOW_CASTING_SETTING_SHADOWS_ONLY))
	return node


func _instance(mesh: Mesh, buffer: PackedFloat32Array, shadow: GeometryInstance3D.ShadowCastingSetting) -> Node3D:
	var multimesh := MultiMesh.new()
	multimesh.transform_format = MultiMesh.TRANSFORM_3D
	multimesh.use_colors = true
	multimesh.mesh = mesh
	@warning_ignore("integer_division")
	multimesh.instance_count = buffer.size() / Models.FLOATS
	multimesh.buffer = buffer
	var node := MultiMeshInstance3D.new()
	node.multimesh = multimesh
	node.cast_shadow = shadow
	return node
