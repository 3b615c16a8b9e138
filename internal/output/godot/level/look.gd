@tool
extends RefCounted
## Makes the level's materials, and keeps the uniforms that they share in step.
## Global uniforms would do that too, but they need entries in the project's settings.

const Data := preload("data.gd")

## The baked shadows of hills are dropped once the sun has turned by more than about 2°.
const SAME_SUN := 0.9994

var _shared := {}
var _materials: Array[WeakRef] = []
var _sun: DirectionalLight3D
var _baked_sun: Vector3


func _init(level: Dictionary) -> void:
	_shared = level.uniforms.duplicate()
	_baked_sun = _shared.to_sun
	var colors: Array[Image] = []
	var normals: Array[Image] = []
	var means := PackedVector3Array()
	for i: int in level.materials:
		var layer := Data.read("material_%d" % i)
		colors.append(Data.image(layer.color))
		normals.append(Data.image(layer.normal))
		means.append(layer.mean)
	_shared.layer_colors = _stack(colors)
	_shared.layer_normals = _stack(normals)
	_shared.layer_means = means


## Returns a material with the shared uniforms, and some of its own.
func material(shader: Shader, own: Dictionary) -> ShaderMaterial:
	var made := ShaderMaterial.new()
	made.shader = shader
	var uniforms := _shared.merged(own, true)
	for key: String in uniforms:
		made.set_shader_parameter(key, uniforms[key])
	_materials = _materials.filter(func(weak: WeakRef) -> bool: return weak.get_ref() != null)
	_materials.append(weakref(made))
	return made


func set_all(key: String, value: Variant) -> void:
	if _shared.get(key) == value:
		return
	_shared[key] = value
	for weak in _materials:
		var live: ShaderMaterial = weak.get_ref()
		if live != null:
			live.set_shader_parameter(key, value)


## Takes the global transform of the level's north-west corner.
func set_place(corner: Transform3D) -> void:
	set_all("from_level", corner)
	set_all("to_level", corner.affine_inverse())


## Gives every shader the coarse land from which it takes far shadows and reflections.
func set_overview(sheet: Node3D) -> void:
	set_all("overview_origin", sheet.area.position)
	set_all("overview_cell", sheet.cell)
	for key: String in ["heights", "colors", "shade"]:
		set_all("overview_" + key, sheet.uniforms[key])


## Takes the instance of sky.tscn, or null if the game lights the level.
func set_sky(sky: Node) -> void:
	_sun = sky.get_node_or_null("Sun") if sky != null else null
	set_all("own_sky", _sun != null)
	set_all("baked_shade", _sun != null)


func follow_sun(land: Basis) -> void:
	if not is_instance_valid(_sun):
		return
	var to_sun := (land.inverse() * _sun.global_basis.z).normalized()
	set_all("to_sun", to_sun)
	set_all("baked_shade", to_sun.dot(_baked_sun) > SAME_SUN)


func _stack(images: Array[Image]) -> Texture2DArray:
	var array := Texture2DArray.new()
	array.create_from_images(images)
	return array
