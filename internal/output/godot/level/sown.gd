@tool
extends "scatter.gd"
## An entry that is too dense to store, such as grass. It is sown near the eye, from its density map.

const Data := preload("data.gd")

## The stored leaf is the largest cell that is sown at once. Near the eye it is halved this often, so that few instances
## have the finest detail.
const HALVINGS := 2

var _density: Image
var _colors: Image
var _is_solid: bool


func _init(entry: Dictionary, kind: Models.Kind, is_solid: bool, sheet: Sheet, tile: Dictionary) -> void:
	super(entry, kind, sheet)
	leaf /= 1 << HALVINGS
	depth += HALVINGS
	_density = Data.image(entry.density, false)
	_colors = Data.image(tile.maps.colors, false)
	_is_solid = is_solid


func _detail(cell: Vector3i, distance: float) -> int:
	return super(cell, distance) if _sheet.area.has_point(area_of(cell).position) else NOTHING


func _splits(cell: Vector3i, distance: float) -> bool:
	var side := leaf.x * (1 << cell.z)
	return cell.z > HALVINGS or distance < _ranges[0] or distance < _ranges[1] and side > _ranges[1] / 2


func _make(cell: Vector3i, detail: int) -> Node3D:
	var buffers: Array[PackedFloat32Array] = []
	for variant in _kind.meshes.size():
		buffers.append(PackedFloat32Array())
	var leaves := 1 << cell.z
	for row in leaves:
		for column in leaves:
			_sow(area_of(Vector3i(cell.x * leaves + column, cell.y * leaves + row, 0)), buffers)
	var node := _draw(buffers, detail)
	for variant in buffers.size() if _is_solid and detail <= 1 else 0:
		var body := _kind.make_body(variant, buffers[variant])
		if body != null:
			node.add_child(body, true)
	return node


## Adds a leaf's instances to each variant's buffer. They lie on a jittered grid, and are the same whenever it is sown.
func _sow(box: Rect2, buffers: Array[PackedFloat32Array]) -> void:
	var rng := RandomNumberGenerator.new()
	rng.seed = hash([box.position, _kind.data.name])
	var count := maxi(roundi(box.size.x / _kind.data.spacing), 1)
	var sizes: Vector2 = _kind.data.sizes
	for row in count:
		for column in count:
			var place := box.position + box.size * Vector2(column + rng.randf(), row + rng.randf()) / count
			if not _sheet.area.has_point(place):
				continue
			var sample := Vector2i(((place - origin) / _sheet.cell).round())
			if rng.randf() >= _density.get_pixelv(sample).r:
				continue
			var variant := rng.randi() % buffers.size()
			var pose := _pose(place, rng.randf() * TAU, rng.randf_range(sizes.x, sizes.y))
			var b := pose.basis
			var tint := _tint(place, _kind.data.variants[variant].color)
			buffers[variant].append_array([
				b.x.x, b.y.x, b.z.x, pose.origin.x, b.x.y, b.y.y, b.z.y, pose.origin.y, b.x.z, b.y.z, b.z.z, pose.origin.z,
				tint.x, tint.y, tint.z, 1.0,
			])


func _pose(place: Vector2, yaw: float, size: float) -> Transform3D:
	const SUNK := 0.02 # of its size
	var step := _sheet.cell.x / 2
	var height := _sheet.height_at(place)
	var east := _sheet.height_at(place + Vector2(step, 0)) - height
	var south := _sheet.height_at(place + Vector2(0, step)) - height
	var up := Vector3.UP.lerp(Vector3(-east, step, -south).normalized(), _kind.data.tilt).normalized()
	var turn := Basis(Quaternion(Vector3.UP, up) * Quaternion(Vector3.UP, yaw))
	return Transform3D(turn * size, Vector3(place.x, height - SUNK * size, place.y))


## Returns the factor that gives a model some of the ground's colour, so that it belongs there.
func _tint(place: Vector2, own: Vector3) -> Vector3:
	const DARKEST := 0.002
	var pixel := Vector2i(((place - _sheet.uniforms.map_origin) / _sheet.uniforms.map_cell).round())
	var earth := _colors.get_pixelv(pixel.clamp(Vector2i.ZERO, _colors.get_size() - Vector2i.ONE)).srgb_to_linear()
	return Vector3.ONE.lerp(Vector3(earth.r, earth.g, earth.b) / own.maxf(DARKEST), _kind.data.earthy)
