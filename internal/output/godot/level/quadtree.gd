@tool
extends Node3D
## Shows a square of land as cells that are larger the farther they are from the eye.
## A cell is a Vector3i: its column, its row, and how many times its side is double a leaf's.

const NOTHING := -1

## The north-west corner and a leaf's size, in metres, and the doublings from a leaf to the root.
var origin: Vector2
var leaf: Vector2
var depth: int

## The nodes that are shown, by cell and detail. An empty cell's is null.
var _nodes := {}


## The eye's y is its height above the ground.
func show_around(eye: Vector3) -> void:
	var before := _nodes
	_nodes = {}
	_visit(Vector3i(0, 0, depth), eye, before)
	for node: Node in before.values():
		if node != null:
			node.free()


func area_of(cell: Vector3i) -> Rect2:
	var size := leaf * (1 << cell.z)
	return Rect2(origin + Vector2(cell.x, cell.y) * size, size)


func _visit(cell: Vector3i, eye: Vector3, before: Dictionary) -> void:
	var box := area_of(cell)
	var flat := Vector2(eye.x, eye.z)
	var distance := Vector2(flat.distance_to(flat.clamp(box.position, box.end)), eye.y).length()
	var detail := _detail(cell, distance)
	if detail == NOTHING:
		return
	if cell.z > 0 and _splits(cell, distance):
		for i in 4:
			_visit(Vector3i(2 * cell.x + (i & 1), 2 * cell.y + (i >> 1), cell.z - 1), eye, before)
		return
	var key := Vector4i(cell.x, cell.y, cell.z, detail)
	if before.has(key):
		_nodes[key] = before[key]
		before.erase(key)
		return
	var node := _make(cell, detail)
	_nodes[key] = node
	if node != null:
		add_child(node)


## Returns a number that says how to draw a cell, or NOTHING to leave it out.
func _detail(_cell: Vector3i, _distance: float) -> int:
	return NOTHING


func _splits(_cell: Vector3i, _distance: float) -> bool:
	return false


func _make(_cell: Vector3i, _detail_number: int) -> Node3D:
	return null
