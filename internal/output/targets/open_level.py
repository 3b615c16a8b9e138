"""Opens the level beside this script: ground, materials, water, plants, rocks, bridges, sky and cameras.

Run `blender --python open_level.py`, or open it in the Text Editor and choose Run Script.
Grass and other plants that have only a density map are planted around the camera "eye".
"""

import csv
import json
import math
import os
import random
import re

import bpy
import numpy
from mathutils import Quaternion, Vector

# FACTS

UP = Vector((0, 0, 1))
TILE_SUFFIX = r"(_x\d+_y\d+)?"


def folder():
    """Returns this script's folder. In the Text Editor, __file__ is not the file's path."""
    text = bpy.data.texts.get(os.path.basename(__file__))
    path = __file__ if os.path.isfile(__file__) or not text else bpy.path.abspath(text.filepath)
    return os.path.dirname(os.path.abspath(path))


def read_json(name):
    with open(os.path.join(folder(), name), encoding="utf-8") as file:
        return json.load(file)


def read_rows(name):
    with open(os.path.join(folder(), name), newline="", encoding="utf-8") as file:
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]


def read_image(name, is_data):
    image = bpy.data.images.load(os.path.join(folder(), name), check_existing=True)
    if is_data:
        image.colorspace_settings.name = "Non-Color"
    return image


def read_gray(name):
    """Returns a map's values from 0 to 1, with row 0 in the south."""
    image = read_image(name, is_data=True)
    pixels = numpy.empty(len(image.pixels), numpy.float32)
    image.pixels.foreach_get(pixels)
    values = pixels.reshape(image.size[1], image.size[0], -1)[:, :, 0].copy()
    bpy.data.images.remove(image)
    return values


def import_glb(name):
    """Returns the objects that a file adds."""
    if "bool" not in vars(numpy):  # Blender 3.4's importer needs it, and Debian's numpy lacks it
        numpy.bool = bool
    before = set(bpy.data.objects)
    bpy.ops.import_scene.gltf(filepath=os.path.join(folder(), name))
    added = [thing for thing in bpy.data.objects if thing not in before]
    for thing in added:
        thing.select_set(False)
    return added


def add(name, data):
    thing = bpy.data.objects.new(name, data)
    bpy.context.scene.collection.objects.link(thing)
    return thing


class Graph:
    """Adds shader nodes to a material or a world."""

    def __init__(self, owner):
        if owner.node_tree is None:  # Blender 5 always has nodes, and deprecates this switch
            owner.use_nodes = True
        self.tree = owner.node_tree

    def find(self, kind):
        return next((node for node in self.tree.nodes if node.type == kind), None)

    def feed(self, socket, value):
        if isinstance(value, bpy.types.NodeSocket):
            self.tree.links.new(value, socket)
        elif socket.type == "RGBA":
            socket.default_value = (*value[:3], 1)
        else:
            socket.default_value = value

    def node(self, kind, inputs=None, **settings):
        """Returns the outputs of a new node. Its inputs are values or sockets, by name or by index."""
        node = self.tree.nodes.new("ShaderNode" + kind)
        for name, value in settings.items():
            setattr(node, name, value)
        for key, value in (inputs or {}).items():
            self.feed(node.inputs[key], value)
        return node.outputs

    def math(self, operation, *values):
        return self.node("Math", dict(enumerate(values)), operation=operation)[0]

    def times(self, a, b):
        return self.node("VectorMath", {0: a, 1: b}, operation="MULTIPLY")[0]

    def mix(self, share, a, b, blend="MIX"):
        return self.node("MixRGB", {0: share, 1: a, 2: b}, blend_type=blend)[0]

    def mix_shaders(self, share, a, b):
        return self.node("MixShader", {0: share, 1: a, 2: b})[0]

    def step(self, value, low, high):
        return self.node("MapRange", {0: value, 1: low, 2: high}, interpolation_type="SMOOTHSTEP")[0]

    def noise(self, place, wavelength, detail=2):
        return self.node("TexNoise", {"Vector": place, "Scale": 1 / wavelength, "Detail": detail})[0]

    def source(self, socket):
        """Returns the socket that feeds an input, or else the input's own value."""
        return socket.links[0].from_socket if socket.links else socket.default_value


def set_input(shader, value, *names):
    """Sets the input that has any of the names, since Blender 4 renamed some."""
    for name in names:
        if name in shader.inputs:
            shader.inputs[name].default_value = value


def finish(material, surface=None):
    """Shows a shader, or the material's own, through the haze."""
    graph = Graph(material)
    output = graph.find("OUTPUT_MATERIAL").inputs["Surface"]
    surface = surface or graph.source(output)
    if HAZE > 0:
        path = graph.node("LightPath")
        depth = graph.math("MULTIPLY", graph.node("CameraData")["View Distance"], -HAZE / METRE)
        share = graph.math("MULTIPLY", graph.math("SUBTRACT", 1, graph.math("EXPONENT", depth)), path["Is Camera Ray"])
        alpha = graph.source(graph.find("BSDF_PRINCIPLED").inputs["Alpha"])  # the holes between leaves get none
        surface = graph.mix_shaders(
            graph.math("MULTIPLY", share, alpha), surface, graph.node("Emission", {"Color": SKY["horizon"]})[0])
        # Haze must not make a lamp of every leaf. Blender 3.5 renamed the setting.
        for name, value in (("sample_as_light", False), ("emission_sampling", "NONE")):
            if hasattr(getattr(material, "cycles", None), name):
                setattr(material.cycles, name, value)
    graph.feed(output, surface)


def box_of(thing):
    """Returns the south-west corner of a piece of ground, and its width and depth."""
    corners = numpy.array([thing.matrix_world @ Vector(corner) for corner in thing.bound_box])[:, :2]
    return corners.min(0), corners.max(0) - corners.min(0)


def weight_sockets(graph, ground, suffix):
    """Returns each material's weight. Three share an image, since EEVEE has room for few."""
    maps, sockets = [read_gray(f"material_{m['name']}{suffix}.png") for m in MATERIALS], []
    size = numpy.array(maps[0].shape[::-1])
    corner, extent = box_of(ground)
    scale = (size - 1) / size / extent  # the outermost pixels have their centres on the edges
    place = graph.node("Mapping", {
        0: graph.node("NewGeometry")["Position"], "Scale": (*scale, 0), "Location": (*(0.5 / size - corner * scale), 0)})[0]
    for first in range(0, len(maps), 3):
        pixels = numpy.ones((*maps[0].shape, 4), numpy.float32)
        for channel, values in enumerate(maps[first:first + 3]):
            pixels[:, :, channel] = values
        image = bpy.data.images.new("weights" + suffix, *map(int, size), is_data=True)
        image.pixels.foreach_set(pixels.ravel())
        image.pack()
        sockets += graph.node("SeparateXYZ", {0: graph.node("TexImage", {0: place}, image=image, extension="EXTEND")[0]})
    return [socket if values.any() else None for socket, values in zip(sockets, maps)]


def material_layer(graph, facts, palette_color, normal):
    """Returns a material's shader and its height. It is projected from three sides, so cliffs do not stretch it."""
    near_metres, far_metres, own_color_nearby = 25, 160, 0.55
    position, tile = graph.node("NewGeometry")["Position"], facts["tile"] * METRE
    # Each patch of ground shifts the pictures by an offset of its own, which hides their repeat.
    wobble = graph.node("TexNoise", {"Vector": position, "Scale": 4 / tile, "Detail": 3})["Color"]
    wobbled = graph.node("VectorMath", {0: wobble, 1: (tile,) * 3, 2: position}, operation="MULTIPLY_ADD")[0]
    patch = graph.node("TexVoronoi", {"Vector": wobbled, "Scale": 0.8 / tile})["Color"]
    offset = graph.times(patch, (1, 1, 0 if facts["bedded"] else 1))
    place = graph.node("VectorMath", {0: position, 1: (1 / tile,) * 3, 2: offset}, operation="MULTIPLY_ADD")[0]

    def picture(kind, at=place):
        image = read_image(f"materials/{facts['name']}_{kind}.png", is_data=kind != "color")
        return graph.node("TexImage", {0: at}, image=image, projection="BOX", projection_blend=0.25)[0]

    per_mean = tuple(1 / max(part, 1e-4) for part in facts["color"])
    pattern = graph.times(picture("color"), per_mean)
    if facts["rock"]:  # rock looks alike at every scale, so a larger copy gives cliffs their ledges
        large = graph.times(picture("color", graph.times(position, (0.11 / tile,) * 3)), per_mean)
        pattern = graph.mix(0.7, pattern, large, "MULTIPLY")
    # From afar the ground has the colour map's colour. Nearby it leans to the material's own, which keeps edges crisp.
    far = graph.step(graph.node("CameraData")["View Distance"], near_metres * METRE, far_metres * METRE)
    tint = graph.mix(far, graph.mix(own_color_nearby, palette_color, facts["color"]), palette_color)
    height = picture("height")
    bump = graph.node("Bump", {"Height": height, "Distance": facts["relief"] * METRE, "Strength": 0.7, "Normal": normal})[0]
    return graph.node("BsdfDiffuse", {"Color": graph.times(tint, pattern), "Normal": bump})[0], height


def dress_ground(ground, suffix):
    """Lays the materials over the colour map. Where two meet, the higher stones and blades lie on top."""
    material = ground.data.materials[0]
    graph = Graph(material)
    plain, color_map = graph.find("BSDF_PRINCIPLED"), graph.find("TEX_IMAGE")
    set_input(plain, 0, "Specular", "Specular IOR Level")
    color = graph.source(plain.inputs["Base Color"])
    normal = graph.source(plain.inputs["Normal"]) if plain.inputs["Normal"].links else graph.node("NewGeometry")["Normal"]
    surface, total = None, 0
    for facts, weight in zip(MATERIALS, weight_sockets(graph, ground, suffix) if MATERIALS else ()):
        if weight is None:
            continue
        layer, height = material_layer(graph, facts, color, normal)
        total = graph.math("ADD", total, weight)
        share = graph.math("MULTIPLY_ADD", graph.math("SUBTRACT", height, 0.5), 0.6, graph.math("DIVIDE", weight, total))
        surface = graph.mix_shaders(graph.step(share, 0.36, 0.64), surface, layer) if surface else layer
    if color_map:  # Solid view shows the active picture
        graph.tree.nodes.active = color.node if color.node.type == "TEX_IMAGE" else color_map
    finish(material, surface)


def make_water(thing):
    """Water mirrors at a glancing angle, and shows its bed from above."""
    material = thing.data.materials[0]
    graph = Graph(material)
    plain, position = graph.find("BSDF_PRINCIPLED"), graph.node("NewGeometry")["Position"]
    color, opacity = plain.inputs["Base Color"].default_value, plain.inputs["Alpha"].default_value
    # Solid view has no sky to mirror, so some of the sky's colour is mixed in.
    material.diffuse_color = Vector(color).lerp(Vector((*SKY["zenith"], 1)), 0.35)
    waves = 0
    for ripple in WATER["ripples"]:
        length = ripple["length"] * METRE
        waves = graph.math("MULTIPLY_ADD", graph.noise(position, length, 0), 2 * length * ripple["slope"], waves)
    normal = graph.node("Bump", {"Height": waves, "Distance": 1})[0]
    murk = graph.node("BsdfDiffuse", {"Color": [part * WATER["brightness"] for part in color[:3]]})[0]
    body = graph.mix_shaders(opacity * 0.8, graph.node("BsdfTransparent")[0], murk)
    set_input(plain, 1, "Alpha")
    set_input(plain, 1, "Metallic")
    set_input(plain, WATER["roughness"], "Roughness")
    graph.feed(plain.inputs["Base Color"], (1, 1, 1))
    graph.feed(plain.inputs["Normal"], normal)
    mirrored = graph.node("Fresnel", {"IOR": WATER["ior"], "Normal": normal})[0]
    finish(material, graph.mix_shaders(mirrored, body, plain.outputs[0]))
    thing.visible_shadow = False


def open_ground(names):
    """Returns each piece of ground by the suffix of its files, and the meshes of water."""
    pieces, waters = {}, []
    for match in filter(None, (re.fullmatch(f"terrain{TILE_SUFFIX}\\.glb", name) for name in names)):
        for thing in (thing for thing in import_glb(match[0]) if thing.type == "MESH"):
            bpy.context.view_layer.update()
            if re.fullmatch(r"water(\.\d+)?", thing.name):
                make_water(thing)
                waters.append(thing)
            elif re.fullmatch(r"surround(\.\d+)?", thing.name):
                finish(thing.data.materials[0])
            else:
                pieces[match[1] or ""] = thing
                if thing.data.materials:
                    dress_ground(thing, match[1] or "")
    return pieces, waters


def dress_model(material):
    """Varies the shade from one instance to the next, and lets light through leaves."""
    graph = Graph(material)
    shader = graph.find("BSDF_PRINCIPLED")
    set_input(shader, 0.05, "Specular", "Specular IOR Level")
    if not material.get("translucent"):
        return finish(material)
    shade = graph.mix(graph.node("ObjectInfo")["Random"], (0.85, 1, 1.05), (1.2, 1.25, 1.1))
    color = graph.mix(1, graph.source(shader.inputs["Base Color"]), shade, "MULTIPLY")
    graph.feed(shader.inputs["Base Color"], color)
    glow = graph.node("BsdfTranslucent", {"Color": graph.times(color, (0.7, 0.75, 0.45))})[0]
    leaf = graph.node("AddShader", {0: graph.node("BsdfDiffuse", {"Color": color})[0], 1: glow})[0]
    alpha = graph.source(shader.inputs["Alpha"])
    return finish(material, graph.mix_shaders(alpha, graph.node("BsdfTransparent")[0], leaf))


def open_models(name):
    """Returns the objects of a file that are in each level of detail, and those that hold them."""
    things, levels = import_glb(name), ([], [], [])
    for thing in (thing for thing in things if thing.type == "MESH"):
        levels[int(re.search(r"_LOD(\d)(\.\d+)?$", thing.name)[1])].append(thing)
    for material in {material for level in levels for thing in level for material in thing.data.materials}:
        dress_model(material)
    return levels, [thing for thing in things if thing.parent is None]


def square_under(foot, yaw, size, up):
    """Returns the corners of a square that gives an instance its place, its yaw, its lean and its size."""
    lean, reach = UP.rotation_difference(up), size / math.sqrt(2)
    turns = (math.radians(yaw - 135 + 90 * corner) for corner in range(4))
    return [foot + lean @ Vector((reach * math.cos(turn), reach * math.sin(turn), 0)) for turn in turns]


def plant(stem, variant, corners):
    """Stands a model on each square. Renders show its finest level, and the viewport a coarser one."""
    few = 5000  # instances that the viewport can draw at the middle level
    count = len(corners) // 4
    mesh = bpy.data.meshes.new(f"{stem}_{variant}")
    mesh.from_pydata(corners, [], [range(4 * i, 4 * i + 4) for i in range(count)])
    levels, holders = open_models(f"models/{stem}_{variant}.glb")
    places = add(mesh.name + " places", mesh)
    places.instance_type, places.use_instance_faces_scale = "FACES", True
    places.show_instancer_for_render = places.show_instancer_for_viewport = False
    for level, things in enumerate(levels):
        for thing in things:
            thing.parent = places
            thing.hide_render, thing.hide_viewport = level != 0, level != (1 if count < few else 2)
    for holder in holders:
        bpy.data.objects.remove(holder)


def listed(stem, suffixes):
    """Yields the variant and the square of each instance in an entry's files."""
    for suffix in suffixes:
        for row, pose in zip(read_rows(f"scatter_{stem}{suffix}.csv"), read_rows(f"{POSES}{stem}{suffix}.csv")):
            foot, up = Vector((row["x"], row["y"], row["z"] - pose["sink"])), Vector((pose["up_x"], pose["up_y"], pose["up_z"]))
            yield int(pose["variant"]), square_under(foot, row["yaw"], row["size"], up)


def around(eye, stem, entry, pieces):
    """Yields the variant and the square of instances near the eye, as thickly as the entry's density map says."""
    sight, most_spacings, sink = 130, 110, 0.03  # in heights of the tallest, in spacings, and in heights
    spacing, rng = entry["spacing"] * METRE, random.Random(stem)
    reach = min(sight * entry["size"][1] * METRE, most_spacings * spacing)
    steps = range(-int(reach / spacing), int(reach / spacing) + 1)
    for suffix, ground in pieces.items():
        corner, extent = box_of(ground)
        if (abs(corner + extent / 2 - eye[:2]) > extent / 2 + reach).any():
            continue
        density = read_gray(f"density_{stem}{suffix}.png")
        per_unit = (numpy.array(density.shape[::-1]) - 1) / extent
        for x, y in ((eye.x + (i + rng.random()) * spacing, eye.y + (j + rng.random()) * spacing) for i in steps for j in steps):
            column, row = round((x - corner[0]) * per_unit[0]), round((y - corner[1]) * per_unit[1])
            thinning = min(3 * (1 - math.hypot(x - eye.x, y - eye.y) / reach), 1)  # so that the patch has no rim
            is_on_map = 0 <= row < density.shape[0] and 0 <= column < density.shape[1]
            if not is_on_map or rng.random() >= density[row, column] * thinning:
                continue
            hit, foot, normal, _ = ground.ray_cast(Vector((x, y, TOP + METRE)), -UP)
            low, high = entry["size"]
            size = METRE * (low + (high - low) * rng.random() ** (3 if entry["rock"] else 1))
            if hit and (foot - eye).xy.length > 2 * size:  # or it would fill the picture
                up = Quaternion().slerp(UP.rotation_difference(normal), entry["tilt"]) @ UP
                yield rng.randint(1, entry["variants"]), square_under(foot - UP * sink * size, rng.uniform(0, 360), size, up)


def plant_all(pieces, eye):
    for stem, entry in SCATTER.items():
        corners = {}
        for variant, square in listed(stem, pieces) if entry["listed"] else around(eye, stem, entry, pieces):
            corners.setdefault(variant, []).extend(square)
        for variant, squares in sorted(corners.items()):
            plant(stem, variant, squares)


def add_bridges(name):
    levels, holders = open_models(name)
    for thing in levels[1] + levels[2]:
        bpy.data.objects.remove(thing)
    bridges = add("bridges", None)
    bridges.location, bridges.scale = (0, DEPTH, ZERO), (METRE,) * 3  # the file is in metres from the north-west corner
    for holder in holders:
        holder.parent = bridges


def place_of(point):
    return Vector((point["x"], point["y"], point["z"]))


def toward(azimuth, altitude):
    azimuth, altitude = math.radians(azimuth), math.radians(altitude)
    return Vector((math.sin(azimuth) * math.cos(altitude), math.cos(azimuth) * math.cos(altitude), math.sin(altitude)))


def visible_sky(graph):
    """Returns the colour of the sky and its clouds."""
    direction = graph.node("TexCoord")["Generated"]
    rise = graph.math("MAXIMUM", graph.node("SeparateXYZ", {0: direction})["Z"], 0)
    to_sun = graph.node("VectorMath", {0: direction, 1: SKY["to_sun"]}, operation="DOT_PRODUCT")["Value"]
    glow = graph.math("POWER", graph.math("MULTIPLY_ADD", to_sun, 0.5, 0.5), 8)
    horizon = graph.mix(glow, SKY["horizon"], SKY["glow"], "ADD")
    clear = graph.mix(graph.math("EXPONENT", graph.math("MULTIPLY", rise, -SKY["falloff"])), SKY["zenith"], horizon)
    # Clouds lie on a nearly level sheet, so they crowd toward the horizon.
    sheet = graph.node("VectorMath", {0: direction, "Scale": graph.math("DIVIDE", 1, graph.math("ADD", rise, 0.12))}, operation="SCALE")[0]
    puffs, edge = graph.noise(sheet, 1.1, detail=7), 0.62 - 0.13 * SKY["cumulus"]
    cloud = graph.mix(graph.step(puffs, edge + 0.05, edge + 0.25), [0.8 * part + 0.3 for part in SKY["sun"]], horizon)
    return graph.mix(graph.math("MULTIPLY", graph.step(puffs, edge, edge + 0.1), graph.step(rise, 0.01, 0.12)), clear, cloud)


def add_light():
    sun, strength = add("sun", bpy.data.lights.new("sun", "SUN")), max(SKY["sun"])
    sun.data.color, sun.data.energy = [part / strength for part in SKY["sun"]], math.pi * strength
    sun.data.angle = math.radians(0.8)
    sun.rotation_euler = Vector(SKY["to_sun"]).to_track_quat("Z", "Y").to_euler()
    world = bpy.context.scene.world = bpy.data.worlds.new("sky")
    world.color, graph = SKY["horizon"], Graph(world)
    # The ground is lit by the sky's ambient colour, as in previews, and not by the deeper blue that the eye sees.
    path = graph.node("LightPath")
    is_seen = graph.math("MAXIMUM", path["Is Camera Ray"], path["Is Glossy Ray"])
    seen = (0, 0, 0) if SKY["airless"] else visible_sky(graph)
    graph.feed(graph.find("BACKGROUND").inputs["Color"], graph.mix(is_seen, [1.3 * part for part in SKY["ambient"]], seen))


def set_film():
    """Gives renders the previews' soft highlights, and lets rays pass through many leaves."""
    scene, brightest, speed = bpy.context.scene, 4, 1.25
    view = scene.view_settings
    view.view_transform, view.use_curve_mapping = "Standard", True
    view.curve_mapping.white_level = (brightest,) * 3
    points = view.curve_mapping.curves[3].points
    for light in (0.1, 0.3, 0.6, 1, 1.6, 2.5) if len(points) == 2 else ():
        points.new(light / brightest, 1 - math.exp(-speed * light))
    view.curve_mapping.update()
    if hasattr(scene, "cycles"):
        scene.cycles.transparent_max_bounces = 64


def add_camera(name, at, target):
    camera = add(name, bpy.data.cameras.new(name))
    camera.location, camera.rotation_euler = at, (at - target).to_track_quat("Z", "Y").to_euler()
    camera.data.lens = 30
    camera.data.clip_start, camera.data.clip_end = CLIP
    return camera


def add_cameras(ground, features):
    """Returns the cameras "air" and "eye". The second looks across a lake unless the preset places it."""
    def on_ground(x, y):
        hits = (thing.ray_cast(Vector((x, y, TOP + METRE)), Vector((0, 0, -1))) for thing in ground)
        return Vector((x, y, max((at.z for hit, at, _, _ in hits if hit), default=TOP)))

    at, target = (WIDTH / 2, DEPTH / 4), (WIDTH / 2, DEPTH / 2)
    for area in sorted(features["lakes"], key=lambda lake: (not lake["name"], -len(lake["points"])))[:1]:
        shore = [place_of(point) for point in area["points"]]
        side = toward(SUN_AZIMUTH - 60, 0)  # so that the light comes from behind and to one side
        at, target = max(shore, key=side.dot)[:2], min(shore, key=side.dot)[:2]
    eye = Vector((0, 0, EYE * METRE))
    player = add_camera("eye", on_ground(*(POSITION or at)) + eye, on_ground(*(FOCUS or target)) + eye)
    middle = Vector((WIDTH / 2, DEPTH / 2, (3 * BOTTOM + TOP) / 4))
    return add_camera("air", middle + toward(AZIMUTH, 30) * 1.35 * max(WIDTH, DEPTH, TOP - BOTTOM), middle), player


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
    names = [file["name"] for part in [manifest, *manifest.get("tiles", [])] for file in part.get("files", [])]
    pieces, waters = open_ground(names)
    air, eye = add_cameras([*pieces.values(), *waters], features)
    plant_all(pieces, eye.location)
    if BRIDGES in names:
        add_bridges(BRIDGES)
    add_light()
    set_film()
    bpy.context.view_layer.update()
    bpy.context.scene.camera = air
    set_views(air)


main()
