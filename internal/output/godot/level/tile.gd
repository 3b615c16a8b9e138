@tool
extends Node3D
## One rectangle of the level: its ground and water, what stands on it, and their collision.

const Look := preload("look.gd")
const Models := preload("models.gd")
const Sheet := preload("sheet.gd")
const Listed := preload("listed.gd")
const Sown := preload("sown.gd")

## It is null if the tile's file could not be read.
var sheet: Sheet

var _quadtrees: Array[Node3D] = []


func _init(data: Dictionary, look: Look, models: Models) -> void:
	if data.is_empty():
		return
	sheet = Sheet.new(data, look)
	_quadtrees.append(sheet)
	var is_solid: bool = data.solid and not Engine.is_editor_hint()
	if is_solid:
		add_child(sheet.make_body())
	for entry: Dictionary in data.scatter:
		var kind: Models.Kind = models.kinds[entry.kind]
		if entry.has("density"):
			_quadtrees.append(Sown.new(entry, kind, is_solid, sheet, data))
		else:
			_quadtrees.append(Listed.new(entry, kind, is_solid, sheet))
	for quadtree in _quadtrees:
		add_child(quadtree, true)


func show_around(eye: Vector3) -> void:
	for quadtree in _quadtrees:
		quadtree.show_around(eye)
