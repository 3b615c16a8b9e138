@tool
extends "scatter.gd"
## An entry whose instances are stored. They are sorted along a Z-order curve, so any cell is one slice.

## Instances share a physics body in groups of this many, which lie close together.
const GROUP := 128
## A cell is split while the eye is within this share of its side.
const SPLIT := 0.8

## For each variant, a MultiMesh's buffer and the Z-order of each instance's leaf.
var _variants: Array


func _init(entry: Dictionary, kind: Models.Kind, is_solid: bool, sheet: Sheet) -> void:
	super(entry, kind, sheet)
	_variants = entry.variants
	for variant in _variants.size() if is_solid else 0:
		var buffer: PackedFloat32Array = _variants[variant].buffer
		for first in range(0, buffer.size(), GROUP * Models.FLOATS):
			var body := kind.make_body(variant, buffer.slice(first, first + GROUP * Models.FLOATS))
			if body != null:
				add_child(body, true)


func _splits(cell: Vector3i, distance: float) -> bool:
	return distance < maxf(SPLIT * leaf.x * (1 << cell.z), _ranges[0])


func _make(cell: Vector3i, detail: int) -> Node3D:
	var order := 0
	for bit in depth - cell.z:
		order |= ((cell.x >> bit & 1) | (cell.y >> bit & 1) << 1) << 2 * bit
	var buffers: Array[PackedFloat32Array] = []
	for variant: Dictionary in _variants:
		var orders: PackedInt32Array = variant.orders
		var first := orders.bsearch(order << 2 * cell.z)
		var end := orders.bsearch((order + 1) << 2 * cell.z)
		buffers.append(variant.buffer.slice(first * Models.FLOATS, end * Models.FLOATS))
	return _draw(buffers, detail)
