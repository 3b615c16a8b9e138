"""Opens the level beside this script: ground, water, stand-in trees, bridges, sun and cameras.

Run `blender --python open_level.py`, or open it in the Text Editor and choose Run Script.
To use your own tree, put its mesh, 1 m tall, in the object called "NAME stand-in".
"""

import csv
import json
import math
import os
import random
import re

import bmesh
import bpy
import numpy
from mathutils import Matrix, Vector

# FACTS

SKY_LOW, SKY_HIGH = (0.5, 0.58, 0.66, 1), (0.16, 0.28, 0.52, 1)
BARK, STONE, PLANKS = (0.07, 0.045, 0.03), (0.22, 0.21, 0.19), (0.2, 0.15, 0.1)
LEAVES = {"conifer": (0.045, 0.095, 0.032), "broadleaf": (0.085, 0.16, 0.035), "palm": (0.07, 0.15, 0.03)}
SHRUB = (0.1, 0.15, 0.04)


def folder():
    """Returns this script's folder. In the Text Editor, __file__ is not the file's path."""
    text = bpy.data.texts.get(os.path.basename(__file__))
    path = __file__ if os.path.isfile(__file__) or not text else bpy.path.abspath(text.filepath)
    return os.path.dirname(os.path.abspath(path))


def read_json(name):
    with open(os.path.join(folder(), name), encoding="utf-8") as file:
        return json.load(file)


def add(name, data):
    thing = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(thing)
    return thing


def add_mesh(name, vertices, faces):
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata(vertices, [], faces)
    return add(name, mesh)


def shader_of(material):
    return next(node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")


def set_input(shader, value, *names):
    """Sets the input that has any of the names, since Blender 4 renamed some."""
    for name in names:
        if name in shader.inputs:
            shader.inputs[name].default_value = value


def matte(name, color):
    """Returns a material whose shade differs from one instance to the next."""
    material = bpy.data.materials.new(name)
    material.diffuse_color, material.roughness, material.use_nodes = (*color, 1), 1, True
    tree, shader = material.node_tree, shader_of(material)
    set_input(shader, 1, "Roughness")
    set_input(shader, 0, "Specular", "Specular IOR Level")
    ramp = tree.nodes.new("ShaderNodeValToRGB")
    for stop, gain in zip(ramp.color_ramp.elements, ((0.65, 0.75, 0.85), (1.45, 1.25, 1))):
        stop.color = (*(part * k for part, k in zip(color, gain)), 1)
    tree.links.new(tree.nodes.new("ShaderNodeObjectInfo").outputs["Random"], ramp.inputs[0])
    tree.links.new(ramp.outputs[0], shader.inputs["Base Color"])
    return material


def open_ground(names):
    """Returns the objects of the ground and the water."""
    if "bool" not in vars(numpy):  # Blender 3.4's importer needs it, and Debian's numpy lacks it
        numpy.bool = bool
    before = set(bpy.data.objects)
    for name in names:
        if re.fullmatch(r"terrain(_x\d+_y\d+)?\.glb", name):
            bpy.ops.import_scene.gltf(filepath=os.path.join(folder(), name))
    opened = [thing for thing in bpy.data.objects if thing not in before and thing.type == "MESH"]
    for thing in opened:
        thing.select_set(False)
        for material in thing.data.materials:
            shader = shader_of(material)
            if shader.inputs["Alpha"].default_value < 1:
                make_water(thing, material, shader)
            else:
                set_input(shader, 0, "Specular", "Specular IOR Level")
    return opened


def make_water(thing, material, shader):
    """Water mirrors at a glancing angle, and shows its bed from above."""
    tree, alpha = material.node_tree, shader.inputs["Alpha"]
    # Solid view has no sky to mirror, so some of the sky's colour is mixed in.
    material.diffuse_color = Vector(shader.inputs["Base Color"].default_value).lerp(Vector(SKY_HIGH), 0.35)
    set_input(shader, 0.04, "Roughness")
    set_input(shader, 0.25, "Specular", "Specular IOR Level")
    opacity = tree.nodes.new("ShaderNodeMapRange")
    opacity.inputs["To Min"].default_value = alpha.default_value
    tree.links.new(tree.nodes.new("ShaderNodeLayerWeight").outputs["Fresnel"], opacity.inputs["Value"])
    tree.links.new(opacity.outputs[0], alpha)
    thing.visible_shadow = False


def stand_in(name, form):
    """Returns a plain model of a form, 1 m tall. Its foot reaches into the ground, for slopes."""
    shape, dice = bmesh.new(), random.Random(1)

    def roughen(made, amount, material):
        for vertex in made["verts"]:
            vertex.co += Vector([dice.uniform(-amount, amount) for _ in range(3)])
            for face in vertex.link_faces:
                face.material_index = material

    def cone(foot, top, radius, tip=0.0, material=0):
        at = Matrix.Translation((0, 0, (foot + top) / 2)) @ Matrix.Rotation(dice.random(), 4, "Z")
        made = bmesh.ops.create_cone(
            shape, cap_ends=True, segments=9, radius1=radius, radius2=tip, depth=top - foot, matrix=at)
        roughen(made, radius / 7, material)

    def ball(at, radius, squash=1.0, detail=2):
        matrix = Matrix.Translation(at) @ Matrix.Diagonal((1, 1, squash, 1))
        roughen(bmesh.ops.create_icosphere(shape, subdivisions=detail, radius=radius, matrix=matrix), radius / 7, 0)

    def around(count, radius, height):
        turns = (i * math.tau / count for i in range(count))
        return [Vector((radius * math.cos(turn), radius * math.sin(turn), height)) for turn in turns]

    if form == "conifer":
        cone(-0.1, 0.3, 0.018, 0.014, material=1)
        for tier in range(6):
            cone(0.13 + 0.125 * tier, 0.42 + 0.116 * tier, 0.21 - 0.028 * tier)
    elif form == "broadleaf":
        cone(-0.1, 0.5, 0.035, 0.022, material=1)
        for at in around(5, 0.19, 0.52) + [Vector((0, 0, 0.78))]:
            ball(at, 0.22)
    elif form == "palm":
        cone(-0.1, 0.92, 0.025, 0.015, material=1)
        for tip in around(9, 0.36, 0.8):
            middle, aside = Vector((tip.x / 2, tip.y / 2, 1)), Vector((-tip.y, tip.x, 0)) / 7
            shape.faces.new([shape.verts.new(at) for at in ((0, 0, 0.9), middle - aside, tip, middle + aside)])
    elif form == "rock":
        ball((0, 0, 0.3), 0.85, squash=0.8, detail=1)
    elif form == "grass":
        for foot in around(7, 0.1, 0):
            tip = (3 * foot.x, 3 * foot.y, 1)
            shape.faces.new([shape.verts.new(at) for at in ((0, 0, 0), foot, tip)])
    else:
        for at in around(3, 0.25, 0.42):
            ball(at, 0.55)
    mesh = bpy.data.meshes.new(name)
    shape.to_mesh(mesh)
    shape.free()
    mesh.materials.append(matte(name, STONE if form == "rock" else LEAVES.get(form, SHRUB)))
    mesh.materials.append(matte(name + " bark", BARK))
    return add(name + " stand-in", mesh)


def plant(stem, form, names, is_tiled):
    """Each instance stands on a hidden square, which gives its place, its yaw and its size."""
    pattern = re.compile(re.escape("scatter_" + stem) + (r"_x\d+_y\d+\.csv" if is_tiled else r"\.csv"))
    corners = []
    for name in filter(pattern.fullmatch, names):
        with open(os.path.join(folder(), name), newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                x, y, z, yaw, size = (float(row[key]) for key in ("x", "y", "z", "yaw", "size"))
                for corner in range(4):
                    turn, reach = math.radians(yaw - 135 + 90 * corner), size / math.sqrt(2)
                    corners.append((x + reach * math.cos(turn), y + reach * math.sin(turn), z))
    if not corners:
        return
    places = add_mesh(stem, corners, [range(i, i + 4) for i in range(0, len(corners), 4)])
    places.instance_type, places.use_instance_faces_scale = "FACES", True
    places.show_instancer_for_render = places.show_instancer_for_viewport = False
    stand_in(stem, form).parent = places


def place_of(point):
    return Vector((point["x"], point["y"], point["z"]))


def add_bridge(points):
    edges = []
    for i, point in enumerate(points):
        ahead = place_of(points[min(i + 1, len(points) - 1)]) - place_of(points[max(i - 1, 0)])
        aside = Vector((ahead.y, -ahead.x, 0)).normalized() * point["width"] / 2
        edges += [place_of(point) - aside, place_of(point) + aside]
    deck = add_mesh("bridge", edges, [(i, i + 1, i + 3, i + 2) for i in range(0, len(edges) - 2, 2)])
    deck.data.materials.append(matte("bridge", PLANKS))
    deck.modifiers.new("thickness", "SOLIDIFY").thickness = 0.4 * METRE


def toward(azimuth, altitude):
    azimuth, altitude = math.radians(azimuth), math.radians(altitude)
    return Vector((math.sin(azimuth) * math.cos(altitude), math.cos(azimuth) * math.cos(altitude), math.sin(altitude)))


def add_light():
    sun = add("sun", bpy.data.lights.new("sun", "SUN"))
    sun.data.color, sun.data.angle = (1, 0.9, 0.72), math.radians(0.5)
    # A low sun is made stronger, so that level ground is about equally bright at any altitude.
    sun.data.energy = 3 / max(math.sin(math.radians(SUN_ALTITUDE)), 0.3)
    sun.rotation_euler = toward(SUN_AZIMUTH, SUN_ALTITUDE).to_track_quat("Z", "Y").to_euler()
    world = bpy.context.scene.world = bpy.data.worlds.new("sky")
    world.color, world.use_nodes = SKY_LOW[:3], True
    nodes, links = world.node_tree.nodes, world.node_tree.links
    parts, ramp = nodes.new("ShaderNodeSeparateXYZ"), nodes.new("ShaderNodeValToRGB")
    low, high = ramp.color_ramp.elements
    low.color, high.color, high.position = SKY_LOW, SKY_HIGH, 0.45
    links.new(nodes.new("ShaderNodeTexCoord").outputs["Generated"], parts.inputs[0])
    links.new(parts.outputs["Z"], ramp.inputs[0])
    links.new(ramp.outputs[0], next(node for node in nodes if node.type == "BACKGROUND").inputs["Color"])
    bpy.context.scene.view_settings.view_transform = "Standard"


def add_camera(name, at, target):
    camera = add(name, bpy.data.cameras.new(name))
    camera.location, camera.rotation_euler = at, (at - target).to_track_quat("Z", "Y").to_euler()
    camera.data.lens = 30
    camera.data.clip_start, camera.data.clip_end = CLIP
    return camera


def add_cameras(ground, features):
    """Adds "air", which it returns, and "eye", which looks across a lake unless the preset places it."""
    def on_ground(x, y):
        hits = (thing.ray_cast(Vector((x, y, TOP + METRE)), Vector((0, 0, -1))) for thing in ground)
        return Vector((x, y, max((at.z for hit, at, _, _ in hits if hit), default=TOP)))

    at, target = (WIDTH / 2, DEPTH / 4), (WIDTH / 2, DEPTH / 2)
    for area in sorted(features["lakes"], key=lambda lake: (not lake["name"], -len(lake["points"])))[:1]:
        shore = [place_of(point) for point in area["points"]]
        side = toward(SUN_AZIMUTH - 60, 0)  # so that the light comes from behind and to one side
        at, target = max(shore, key=side.dot)[:2], min(shore, key=side.dot)[:2]
    eye = Vector((0, 0, EYE * METRE))
    add_camera("eye", on_ground(*(POSITION or at)) + eye, on_ground(*(FOCUS or target)) + eye)
    middle = Vector((WIDTH / 2, DEPTH / 2, (3 * BOTTOM + TOP) / 4))
    return add_camera("air", middle + toward(AZIMUTH, 30) * 1.35 * max(WIDTH, DEPTH, TOP - BOTTOM), middle)


def set_solid(shading):
    shading.color_type, shading.show_specular_highlight = "TEXTURE", False
    if (shading.type, shading.light) == ("SOLID", "STUDIO"):
        shading.studio_light = "paint.sl"


def set_views(camera):
    for screen in bpy.data.screens:
        for view in (space for area in screen.areas for space in area.spaces if space.type == "VIEW_3D"):
            view.clip_start, view.clip_end = CLIP
            set_solid(view.shading)
            view.overlay.show_relationship_lines = False
            region = view.region_3d
            region.view_rotation = camera.rotation_euler.to_quaternion()
            region.view_location = WIDTH / 2, DEPTH / 2, BOTTOM
            region.view_distance = 1.5 * max(WIDTH, DEPTH)
    set_solid(bpy.context.scene.display.shading)


def main():
    if not bpy.data.filepath and sorted(bpy.data.objects.keys()) == ["Camera", "Cube", "Light"]:
        for thing in list(bpy.data.objects):  # the default cube, camera and light
            bpy.data.objects.remove(thing)
    manifest, features = read_json("manifest.json"), read_json("features_blender.json")
    names = [file["name"] for part in manifest.get("tiles", [manifest]) for file in part["files"]]
    ground = open_ground(names)
    for stem, form in FORMS.items():
        plant(stem, form, names, "tiles" in manifest)
    for road in features["roads"]:
        for span in road["bridges"]:
            add_bridge(road["points"][span["first"]:span["last"] + 1])
    add_light()
    bpy.context.view_layer.update()
    bpy.context.scene.camera = add_cameras(ground, features)
    set_views(bpy.context.scene.camera)


main()
