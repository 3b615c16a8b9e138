extends CharacterBody3D
## A first-person walker for trying the level. It reads keys directly, so it needs no input map.
## W, A, S and D walk, Shift runs, Space jumps, F flies, and Esc frees the mouse.

const WALK := 4.0 # metres a second
const RUN := 3.0 # times as fast
const FLY := 10.0 # times as fast
const JUMP := 5.0
const GRAVITY := 14.0
const TURN := 0.0025 # radians for a pixel
## It steps onto anything lower than this, in metres, such as the end of a bridge.
const STEP := 0.35

@export var level: Node3D

var flying := false

@onready var _camera: Camera3D = $Camera


func _ready() -> void:
	var start: Node3D = level.get_node("Start")
	global_transform = start.global_transform
	level.load_around(global_position)
	global_position.y = maxf(global_position.y, level.height_at(global_position))
	_camera.far = maxf(_camera.far, start.get_meta("horizon"))
	_camera.make_current()


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.pressed:
		Input.mouse_mode = Input.MOUSE_MODE_CAPTURED
	elif event is InputEventMouseMotion and Input.mouse_mode == Input.MOUSE_MODE_CAPTURED:
		rotation.y -= TURN * event.screen_relative.x
		_camera.rotation.x = clampf(_camera.rotation.x - TURN * event.screen_relative.y, -PI / 2, PI / 2)
	elif event is InputEventKey and event.pressed and not event.echo:
		if event.physical_keycode == KEY_ESCAPE:
			Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
		elif event.physical_keycode == KEY_F:
			flying = not flying


func _physics_process(delta: float) -> void:
	var keys := Vector3(_held(KEY_D) - _held(KEY_A), 0, _held(KEY_S) - _held(KEY_W)).normalized()
	var speed := WALK * lerpf(1.0, RUN, _held(KEY_SHIFT))
	if flying:
		velocity = (_camera.global_basis * keys + Vector3.UP * _held(KEY_SPACE)) * speed * FLY
		move_and_slide()
		return
	if is_on_floor() and Input.is_physical_key_pressed(KEY_SPACE):
		velocity.y = JUMP
	walk(global_basis * keys * speed, delta)


## Takes one physics step at a level velocity.
func walk(along: Vector3, delta: float) -> void:
	velocity = Vector3(along.x, velocity.y - GRAVITY * delta, along.z)
	var stride := along * delta
	var raised := global_transform.translated(Vector3.UP * STEP)
	var ledge := KinematicCollision3D.new()
	if is_on_wall() and is_on_floor() and not test_move(raised, along.normalized() * STEP):
		if test_move(raised.translated(along.normalized() * STEP), Vector3.DOWN * STEP, ledge) and ledge.get_angle() < floor_max_angle:
			global_position += stride + Vector3.UP * STEP + ledge.get_travel()
	move_and_slide()
	global_position = level.keep_inside(global_position)
	var ground: float = level.height_at(global_position)
	if global_position.y < ground - 1.0: # it has flown off the map, and come back under the ground
		global_position.y = ground


func _held(key: Key) -> float:
	return float(Input.is_physical_key_pressed(key))
