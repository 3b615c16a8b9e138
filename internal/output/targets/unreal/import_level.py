"""Imports the level in this folder into Unreal 5.3 or later. Run it with Tools > Execute Python Script.

It makes assets under /Game/Terrain/FOLDER, and adds foliage, water, bridges and a sky to the open level.
Running it again replaces what it made. terrain writes this file, and replaces it on each rebuild.
"""

from __future__ import annotations

import csv
import hashlib
import json
import math
import re
import struct
import tempfile
from pathlib import Path
from typing import Any, Iterator, Union

import unreal

VERSION = 1  # of level_unreal.json
METRE = 100.0
HERE = Path(__file__).resolve().parent

Json = dict[str, Any]
# A pin is a node's output, by name, or a constant.
Pin = Union[tuple[Any, str], float, list[float]]

library = unreal.EditorAssetLibrary
editing = unreal.MaterialEditingLibrary


def asset_name(text: str) -> str:
    """Returns a name that Unreal accepts. Texts that differ keep different names."""
    plain = re.sub(r"\W", "_", text, flags=re.ASCII)
    return plain if plain == text else f"{plain}_{hashlib.sha256(text.encode()).hexdigest()[:6]}"


NAME = asset_name(HERE.name)
CONTENT = f"/Game/Terrain/{NAME}"


def configure(thing: Any, **properties: Any) -> Any:
    for name, value in properties.items():
        thing.set_editor_property(name, value)
    return thing


def require(succeeded: Any, what: str) -> None:
    """Unreal's libraries report failure by what they return."""
    if not succeeded:
        raise RuntimeError(f"could not {what}; the Output Log says why")


# Assets


def asset(folder: str, name: str, kind: type, factory: Any) -> Any:
    """Returns the asset of an earlier run if there is one, so that references to it live on."""
    path = f"{CONTENT}/{folder}/{name}"
    if library.does_asset_exist(path):
        return library.load_asset(path)
    made = unreal.AssetToolsHelpers.get_asset_tools().create_asset(name, f"{CONTENT}/{folder}", kind, factory)
    require(made, f"create {path}")
    return made


def assets_in(folder: str, kind: type) -> list[Any]:
    path = f"{CONTENT}/{folder}"
    found = library.list_assets(path, True) if library.does_directory_exist(path) else []
    return [loaded for loaded in map(library.load_asset, found) if isinstance(loaded, kind)]


def import_file(file: Path, folder: str, kind: type) -> Any:
    """The importer names the asset after the file."""
    task = configure(unreal.AssetImportTask(), filename=str(file), destination_path=f"{CONTENT}/{folder}",
                     automated=True, replace_existing=True, save=False)
    unreal.AssetToolsHelpers.get_asset_tools().import_asset_tasks([task])
    found = [made for made in task.get_objects() if isinstance(made, kind)]  # waits for the import
    require(found, f"import {file.name}")
    return found[0]


class Texture:
    """An imported picture, and the type of sampler that its compression demands."""

    KINDS = {  # sRGB, compression, sampler
        "color": (True, "TC_DEFAULT", "SAMPLERTYPE_COLOR"),
        "normal": (False, "TC_NORMALMAP", "SAMPLERTYPE_NORMAL"),
        "gray": (False, "TC_GRAYSCALE", "SAMPLERTYPE_LINEAR_GRAYSCALE"),
    }

    def __init__(self, file: Path, kind: str, folder: str = "Textures", flip_green: bool = False) -> None:
        srgb, compression, sampler = self.KINDS[kind]
        with file.open("rb") as png:
            self.size = struct.unpack(">II", png.read(24)[16:])
        self.sampler = getattr(unreal.MaterialSamplerType, sampler)
        self.asset = configure(
            import_file(file, folder, unreal.Texture2D),
            compression_settings=getattr(unreal.TextureCompressionSettings, compression), srgb=srgb,
            flip_green_channel=flip_green,
            virtual_texture_streaming=False)  # a large picture may be imported as virtual, which needs other samplers


class Graph:
    """Builds a material's nodes afresh."""

    def __init__(self, name: str, **properties: Any) -> None:
        self.material = configure(asset("Materials", name, unreal.Material, unreal.MaterialFactoryNew()), **properties)
        while count := editing.get_num_material_expressions(self.material):  # one call can miss some
            editing.delete_all_material_expressions(self.material)
            require(editing.get_num_material_expressions(self.material) < count, f"clear {name}")

    def node(self, kind: str, inputs: dict[str, Pin] | None = None, **properties: Any) -> tuple[Any, str]:
        """Adds a node, and returns its first output. An input's name of "" stands for the first."""
        made = editing.create_material_expression(self.material, getattr(unreal, "MaterialExpression" + kind))
        configure(made, **properties)
        for name, pin in (inputs or {}).items():
            require(editing.connect_material_expressions(*self.output(pin), made, name), f"connect {kind}.{name}")
        return made, ""

    def output(self, pin: Pin) -> tuple[Any, str]:
        if isinstance(pin, tuple):
            return pin
        if not isinstance(pin, list):
            return self.node("Constant", r=pin)
        if len(pin) == 2:
            return self.node("Constant2Vector", r=pin[0], g=pin[1])
        return self.node("Constant3Vector", constant=unreal.LinearColor(*pin, 1.0))

    def add(self, a: Pin, b: Pin) -> Pin:
        return self.node("Add", {"A": a, "B": b})

    def sum(self, pins: list[Pin]) -> Pin:
        return pins[0] if len(pins) == 1 else self.add(self.sum(pins[:-1]), pins[-1])

    def multiply(self, a: Pin, b: Pin) -> Pin:
        return self.node("Multiply", {"A": a, "B": b})

    def lerp(self, a: Pin, b: Pin, share: Pin) -> Pin:
        return self.node("LinearInterpolate", {"A": a, "B": b, "Alpha": share})

    def ramp(self, pin: Pin, zero: float, one: float) -> Pin:
        return self.node("Saturate", {"": self.multiply(self.add(pin, -zero), 1 / (one - zero))})

    def mask(self, pin: Pin, channels: str) -> Pin:
        return self.node("ComponentMask", {"": pin}, **{channel: channel in channels for channel in "rgba"})

    def sample(self, texture: Texture, uvs: Pin | None = None, channels: str = "RGB", wraps: bool = True) -> Pin:
        """Samplers are shared, since a material may have only 16 of its own."""
        modes = unreal.SamplerSourceMode
        source = modes.SSM_WRAP_WORLD_GROUP_SETTINGS if wraps else modes.SSM_CLAMP_WORLD_GROUP_SETTINGS
        made, _ = self.node("TextureSample", {"UVs": uvs} if uvs else {}, texture=texture.asset,
                            sampler_type=texture.sampler, sampler_source=source)
        return made, channels

    def finish(self, **outputs: Pin) -> Any:
        for name, pin in outputs.items():
            target = getattr(unreal.MaterialProperty, "MP_" + name.upper())
            require(editing.connect_material_property(*self.output(pin), target), f"connect {name}")
        editing.layout_material_expressions(self.material)
        editing.recompile_material(self.material)
        return self.material


# Models


class Glb:
    """A GLB file that terrain wrote."""

    def __init__(self, name: str) -> None:
        data = (HERE / name).read_bytes()
        end = 20 + struct.unpack_from("<I", data, 12)[0]
        self.json, self.binary_chunk = json.loads(data[20:end]), data[end:]
        self.roots = [self.json["nodes"][i] for i in self.json["scenes"][0]["nodes"]]

    def png(self, use: Json) -> bytes:
        image = self.json["images"][self.json["textures"][use["index"]]["source"]]
        view = self.json["bufferViews"][image["bufferView"]]
        start = 8 + view["byteOffset"]
        return self.binary_chunk[start:start + view["byteLength"]]

    def write_bare(self, mesh: int, file: Path) -> None:
        """Writes one mesh with no pictures. What the importer makes of more than that varies by version."""
        primitives = self.json["meshes"][mesh]["primitives"]
        used = sorted({primitive["material"] for primitive in primitives})
        bare = {key: self.json[key] for key in ("asset", "accessors", "bufferViews", "buffers")}
        bare.update(
            scene=0, scenes=[{"nodes": [0]}], nodes=[{"name": file.stem, "mesh": 0}],
            materials=[{"name": f"skin_{index}"} for index in used],
            meshes=[{"name": file.stem, "primitives": [{**p, "material": used.index(p["material"])} for p in primitives]}])
        text = json.dumps(bare).encode()
        text += b" " * (-len(text) % 4)
        header = struct.pack("<4sIII4s", b"glTF", 2, 20 + len(text) + len(self.binary_chunk), len(text), b"JSON")
        file.write_bytes(header + text + self.binary_chunk)


class Models:
    """Makes static meshes of GLB files. The importer turns their metres, with y up, into centimetres with z up."""

    # The share of the screen below which each level of detail begins.
    SCREEN_SIZES = [1.0, 0.4, 0.12]

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.editor = unreal.get_editor_subsystem(unreal.StaticMeshEditorSubsystem)
        # A model's variants repeat its skins, and each is made once.
        self.skins: dict[str, Any] = {}

    def skin(self, glb: Glb, index: int, owner: str) -> Any:
        skin = glb.json["materials"][index]
        pbr, cutoff = skin["pbrMetallicRoughness"], skin.get("alphaCutoff")
        uses = {"color": pbr.get("baseColorTexture"), "normal": skin.get("normalTexture")}
        pictures = {kind: glb.png(use) for kind, use in uses.items() if use}
        factor, roughness = pbr.get("baseColorFactor", [1.0] * 4)[:3], pbr.get("roughnessFactor", 1.0)
        key = repr((owner, skin["name"], factor, roughness, [hashlib.sha256(png).digest() for png in pictures.values()]))
        if key in self.skins:
            return self.skins[key]

        name = asset_name(f"{owner}_{index}")
        name += f"_{len(self.skins)}" if any(m.get_name() == "M_" + name for m in self.skins.values()) else ""
        is_leaf = skin.get("extras", {}).get("translucent", False)
        shading = unreal.MaterialShadingModel
        graph = Graph("M_" + name, two_sided=skin.get("doubleSided", False), used_with_instanced_static_meshes=True,
                      blend_mode=unreal.BlendMode.BLEND_MASKED if cutoff else unreal.BlendMode.BLEND_OPAQUE,
                      opacity_mask_clip_value=cutoff or 0.0,
                      shading_model=shading.MSM_TWO_SIDED_FOLIAGE if is_leaf else shading.MSM_DEFAULT_LIT)
        outputs = {"base_color": graph.multiply(graph.node("VertexColor"), factor), "roughness": roughness}
        normal: Pin = [0.0, 0.0, 1.0]
        for kind, png in pictures.items():
            file = self.scratch / f"{name}_{kind}.png"
            file.write_bytes(png)
            texture = Texture(file, kind, "Textures/Models", flip_green=kind == "normal")  # glTF's green points up
            sampled = graph.sample(texture)
            if kind == "normal":
                normal = sampled
                continue
            outputs["base_color"] = graph.multiply(outputs["base_color"], sampled)
            if cutoff:  # mipmaps would thin out the leaves
                configure(texture.asset, do_scale_mips_for_alpha_coverage=True,
                          alpha_coverage_thresholds=unreal.Vector4(0.0, 0.0, 0.0, cutoff))
                outputs["opacity_mask"] = (sampled[0], "A")
        if is_leaf:  # leaves have the normals of their crown, which Unreal would flip on back faces
            normal = graph.multiply(normal, graph.node("TwoSidedSign"))
            outputs["subsurface_color"] = outputs["base_color"]
        self.skins[key] = graph.finish(normal=normal, **outputs)
        return self.skins[key]

    def mesh(self, glb: Glb, node: Json, name: str, owner: str, material: Any = None) -> Any:
        """Imports one node, with its own skins unless a material is given."""
        file = self.scratch / f"SM_{asset_name(name)}.glb"
        glb.write_bare(node["mesh"], file)
        mesh = import_file(file, f"Meshes/{file.stem}", unreal.StaticMesh)
        # Nanite would ignore the levels of detail, and cannot draw water.
        self.editor.set_nanite_settings(mesh, configure(self.editor.get_nanite_settings(mesh), enabled=False), True)
        self.editor.remove_collisions(mesh)
        matched = False
        for i, slot in enumerate(mesh.get_editor_property("static_materials")):
            named = re.search(r"skin_(\d+)", str(slot.get_editor_property("material_slot_name")))
            if named and int(named[1]) < len(glb.json["materials"]):  # an earlier run may have left others
                mesh.set_material(i, material or self.skin(glb, int(named[1]), owner))
                matched = True
        require(matched, f"find the material slots of {name}")
        return mesh

    def model(self, glb: Glb, root: Json, name: str, owner: str) -> Any:
        """Imports a node whose children are its levels of detail."""
        finest, *coarser = [self.mesh(glb, glb.json["nodes"][child], f"{name}_LOD{level}" if level else name, owner)
                            for level, child in enumerate(root["children"])]
        for level, mesh in enumerate(coarser, 1):
            require(self.editor.set_lod_from_static_mesh(finest, level, mesh, 0, True) == level, f"add a level to {name}")
        self.editor.set_lod_screen_sizes(finest, self.SCREEN_SIZES)
        return finest

    def variants(self, entry: Json) -> Iterator[tuple[str, Any, float]]:
        """Yields the name, the mesh and the trunk's radius of each of a scatter entry's models."""
        for variant in range(1, entry["variants"] + 1):
            name = f"{entry['name']}_{variant}"
            glb = Glb(f"models/{name}.glb")
            mesh = self.model(glb, glb.roots[0], name, entry["name"])
            yield asset_name(name), mesh, METRE * glb.roots[0]["extras"]["trunk_radius"]


# The landscape's material


def grass_type(entry: Json, models: Models) -> Any:
    fade_start, fade_end = 50 * int(METRE), 80 * int(METRE)
    density = (10 * METRE / entry["spacing"]) ** 2 / entry["variants"]  # Unreal counts in squares of 10 m
    varieties = [
        configure(unreal.GrassVariety(), grass_mesh=mesh, cast_dynamic_shadow=False,
                  grass_density=configure(unreal.PerPlatformFloat(), default=density),
                  grass_density_quality=configure(unreal.PerQualityLevelFloat(), default=density),
                  start_cull_distance=configure(unreal.PerPlatformInt(), default=fade_start),
                  end_cull_distance=configure(unreal.PerPlatformInt(), default=fade_end),
                  scale_x=unreal.FloatInterval(min=entry["size"][0] / METRE, max=entry["size"][1] / METRE))
        for _, mesh, _ in models.variants(entry)]
    made = asset("Foliage", "LGT_" + asset_name(entry["name"]), unreal.LandscapeGrassType, unreal.LandscapeGrassTypeFactory())
    return configure(made, grass_varieties=varieties)


def landscape_material(level: Json, models: Models) -> Any:
    """The material reads the weights from pictures, by place, so the import dialog needs no layers."""
    graph = Graph("M_Landscape_" + NAME)
    place = graph.node("WorldPosition")
    from_above = graph.mask(place, "rg")

    def world_map(stem: str, kind: str) -> Pin:
        texture = Texture(HERE / f"{stem}{level['maps']}.png", kind, "Textures/Maps")
        # The centres of the outer pixels lie on the landscape's edges.
        scale = [(pixels - 1) / pixels / side for pixels, side in zip(texture.size, (level["width"], level["depth"]))]
        uvs = graph.add(graph.multiply(from_above, scale), [0.5 / pixels for pixels in texture.size])
        return graph.sample(texture, uvs, "RGB" if kind == "color" else "R", wraps=False)

    # Whatever is painted in the editor, on a layer with a material's name, covers what was built.
    painted = [graph.node("LandscapeLayerSample", parameter_name=m["name"]) for m in level["materials"]]
    unpainted = graph.ramp(graph.sum(painted), 1.0, 0.0)
    tint = world_map("color", "color")
    # Seen from above, a cliff's texture would be stretched, so cliffs take theirs from the side.
    facing = graph.node("Abs", {"": graph.node("VertexNormalWS")})
    is_cliff = graph.ramp(graph.mask(facing, "b"), math.cos(math.radians(40)), math.cos(math.radians(55)))
    faces_east = graph.ramp(graph.node("Subtract", {"A": graph.mask(facing, "r"), "B": graph.mask(facing, "g")}), -0.2, 0.2)
    from_south, from_east = graph.mask(place, "rb"), graph.mask(place, "gb")

    colors, normals, roughnesses = [], [], []
    for material, paint in zip(level["materials"], painted):
        color, normal, roughness = (Texture(HERE / f"materials/{material['name']}_{part}.png", kind) for part, kind in
                                    (("color", "color"), ("normal", "normal"), ("roughness", "gray")))
        repeats = 1 / material["repeat"]
        uvs = graph.multiply(from_above, repeats)
        albedo = graph.sample(color, uvs)
        if material["cliffs"]:
            sides = (graph.sample(color, graph.multiply(side, [repeats, -repeats])) for side in (from_south, from_east))
            albedo = graph.lerp(albedo, graph.lerp(*sides, faces_east), is_cliff)
        built = graph.multiply(world_map("material_" + material["name"], "gray"), unpainted)
        weight = graph.add(built, paint)
        # As in a preview, the colour map gives the mean colour, and the material the detail.
        shade = graph.multiply(tint, [1 / max(mean, 0.001) for mean in material["mean"]])
        colors.append(graph.multiply(albedo, graph.add(graph.multiply(shade, built), paint)))
        normals.append(graph.multiply(graph.sample(normal, uvs), weight))
        roughnesses.append(graph.multiply(graph.sample(roughness, uvs, "R"), weight))

    if carpets := [entry for entry in level["scatter"] if not entry["listed"]]:
        densities = {asset_name(e["name"]): graph.multiply(world_map("density_" + e["name"], "gray"), unpainted) for e in carpets}
        graph.node("LandscapeGrassOutput", densities, grass_types=[
            configure(unreal.GrassInput(), name=asset_name(e["name"]), grass_type=grass_type(e, models)) for e in carpets])
    return graph.finish(base_color=graph.sum(colors), roughness=graph.sum(roughnesses),
                        normal=graph.lerp(graph.sum(normals), [0.0, 0.0, 1.0], is_cliff))


# Foliage


def read_rows(name: str) -> list[list[float]]:
    with (HERE / name).open(newline="") as file:
        return [list(map(float, row)) for row in list(csv.reader(file))[1:]]


def transform_of(place: list[float], pose: list[float]) -> Any:
    """A model is turned by its yaw, tipped the shortest way from upright to its up vector, and lowered."""
    (x, y, z, yaw, size), (_, sink, up_x, up_y, up_z) = place, pose
    turn = math.radians(yaw + 90)  # a yaw of 0 faces east, and a model faces north
    cos, sin = math.cos(turn), math.sin(turn)
    tip = (up_x * cos + up_y * sin) / (1 + up_z)
    x_axis = unreal.Vector(cos - tip * up_x, sin - tip * up_y, -tip * (1 + up_z))
    rotation = unreal.MathLibrary.make_rot_from_zx(unreal.Vector(up_x, up_y, up_z), x_axis)
    return unreal.Transform(unreal.Vector(x, y, z - sink), rotation, unreal.Vector(*[size / METRE] * 3))


def foliage_type(name: str, mesh: Any, trunk_radius: float, tallest: float) -> Any:
    reach = 300  # in multiples of its height, where an instance is a few pixels tall
    if trunk_radius > 0:
        trunk = configure(unreal.KSphylElem(), radius=trunk_radius, length=max(METRE - 2 * trunk_radius, 0.0),
                          center=unreal.Vector(0.0, 0.0, min(METRE / 2, METRE - trunk_radius)))
        body = mesh.get_editor_property("body_setup")
        configure(body, agg_geom=configure(body.get_editor_property("agg_geom"), sphyl_elems=[trunk]))
    made = asset("Foliage", "FT_" + name, unreal.FoliageType_InstancedStaticMesh, unreal.FoliageType_InstancedStaticMeshFactory())
    blocks = unreal.CollisionEnabled.QUERY_AND_PHYSICS if trunk_radius > 0 else unreal.CollisionEnabled.NO_COLLISION
    collision = configure(made.get_editor_property("body_instance"), collision_enabled=blocks,
                          collision_profile_name="BlockAll" if trunk_radius > 0 else "NoCollision")
    return configure(made, mesh=mesh, body_instance=collision, cull_distance=unreal.Int32Interval(min=0, max=int(reach * tallest)))


def plant(level: Json, models: Models, world: Any) -> None:
    for earlier in assets_in("Foliage", unreal.FoliageType_InstancedStaticMesh):
        unreal.InstancedFoliageActor.remove_all_instances(world, earlier)
    for entry in (entry for entry in level["scatter"] if entry["listed"]):
        types = [foliage_type(*variant, entry["size"][1]) for variant in models.variants(entry)]
        for tile in level["tiles"]:
            stem = entry["name"] + tile["suffix"]
            rows = list(zip(read_rows(f"scatter_{stem}.csv"), read_rows(f"poses_v1_{stem}.csv")))
            for variant, kind in enumerate(types, 1):
                if transforms := [transform_of(place, pose) for place, pose in rows if pose[0] == variant]:
                    unreal.InstancedFoliageActor.add_instances(world, kind, transforms)


# Actors


class Stage:
    """The open level. A tag marks the actors that this script made."""

    TAG = "terrain_" + NAME

    def __init__(self) -> None:
        self.editor = unreal.get_editor_subsystem(unreal.EditorActorSubsystem)
        self.others = []
        for actor in self.editor.get_all_level_actors():
            if actor.actor_has_tag(self.TAG):
                self.editor.destroy_actor(actor)
            else:
                self.others.append(actor)

    def spawn(self, kind: type, label: str, at: list[float], **angles: float) -> Any:
        actor = self.editor.spawn_actor_from_class(kind, unreal.Vector(*at))
        require(actor, f"add {label!r} to the level")
        actor.set_actor_rotation(unreal.Rotator(**angles), False)  # spawning would add them to the class's own
        actor.set_actor_label(label)
        actor.set_folder_path(NAME)
        # World Partition would otherwise unload an actor that is far from the player.
        return configure(actor, tags=[self.TAG], is_spatially_loaded=False)

    def spawn_only(self, kind: type, label: str, at: list[float], **angles: float) -> Any:
        """Like spawn, but returns None if the level has an actor of that kind already."""
        if any(isinstance(actor, kind) for actor in self.others):
            unreal.log(f"The level has a {kind.__name__} of its own. Delete it and run this again to get the preset's.")
            return None
        return self.spawn(kind, label, at, **angles)

    def show(self, mesh: Any, label: str, at: list[float], collides: bool) -> Any:
        component = self.spawn(unreal.StaticMeshActor, label, at).get_component_by_class(unreal.StaticMeshComponent)
        component.set_static_mesh(mesh)
        component.set_collision_profile_name("BlockAll" if collides else "NoCollision")
        return component


def water_material(skin: Json) -> Any:
    clear_depth = 1.5 * METRE  # over which the water gains its opacity, so that the shore is soft
    *color, opacity = skin["pbrMetallicRoughness"]["baseColorFactor"]
    graph = Graph("M_Water", blend_mode=unreal.BlendMode.BLEND_TRANSLUCENT,
                  translucency_lighting_mode=unreal.TranslucencyLightingMode.TLM_SURFACE_PER_PIXEL_LIGHTING)
    texture = Texture(HERE / "water_normal.png", "normal")
    # Two sets of ripples drift along u, which runs downstream. A unit of it is 10 m.
    ripples = [graph.sample(texture, graph.node("Panner", speed_x=-speed, speed_y=drift))
               for speed, drift in ((0.03, 0.01), (0.017, -0.013))]
    return graph.finish(
        base_color=color, roughness=skin["pbrMetallicRoughness"]["roughnessFactor"], normal=graph.multiply(graph.sum(ripples), 0.5),
        opacity=graph.node("DepthFade", opacity_default=opacity, fade_distance_default=clear_depth))


def add_scenery(level: Json, models: Models, stage: Stage) -> None:
    """Every GLB is placed from the north-west corner, which is the origin."""
    manifest = json.loads((HERE / "manifest.json").read_text(encoding="utf-8"))
    # The folder may also hold files that are left over from an earlier build.
    built = {file["name"] for part in [manifest, *manifest.get("tiles", [])] for file in part["files"]}
    origin, water = [0.0, 0.0, 0.0], None
    for name in ("water" + tile["suffix"] for tile in level["tiles"]):
        if name + ".glb" in built:
            glb = Glb(name + ".glb")
            water = water or water_material(glb.json["materials"][0])
            stage.show(models.mesh(glb, glb.roots[0], name, name, water), name, origin, False).set_cast_shadow(False)
    if "surround.glb" in built:
        glb = Glb("surround.glb")
        stage.show(models.mesh(glb, glb.roots[0], "surround", "surround"), "surround", origin, False)
    if "models/bridges.glb" in built:
        glb = Glb("models/bridges.glb")
        for root in glb.roots:
            # The prefix keeps these apart from a scatter entry that is called bridge.
            mesh = models.model(glb, root, "Road_" + root["name"], "Road_bridge")
            configure(mesh.get_editor_property("body_setup"), collision_trace_flag=unreal.CollisionTraceFlag.CTF_USE_COMPLEX_AS_SIMPLE)
            east, up, south = root.get("translation", origin)
            stage.show(mesh, root["name"], [METRE * east, METRE * south, METRE * up], True)


def add_sky(level: Json, stage: Stage) -> None:
    sky, at = level["sky"], [level["width"] / 2, level["depth"] / 2, level["bottom"]]
    # A light shines along its x axis, and a yaw of 0 faces east.
    if sun := stage.spawn_only(unreal.DirectionalLight, "Sun", at, yaw=sky["azimuth"] + 90, pitch=-sky["altitude"]):
        configure(sun.get_component_by_class(unreal.DirectionalLightComponent),
                  mobility=unreal.ComponentMobility.MOVABLE, atmosphere_sun_light=True)
    if sky["haze"] == 0:  # a world with no air
        return
    stage.spawn_only(unreal.SkyAtmosphere, "Sky", [0.0, 0.0, 0.0])
    if light := stage.spawn_only(unreal.SkyLight, "Sky light", at):
        configure(light.get_component_by_class(unreal.SkyLightComponent),
                  mobility=unreal.ComponentMobility.MOVABLE, real_time_capture=True)
    if fog := stage.spawn_only(unreal.ExponentialHeightFog, "Haze", at):
        # Unreal's density counts halvings of the light in 10 m, and its falloff halvings of the density.
        halving_height = 1000 * METRE
        configure(fog.get_component_by_class(unreal.ExponentialHeightFogComponent),
                  fog_density=sky["haze"] * 10 * METRE / math.log(2), fog_height_falloff=10 * METRE / halving_height)


def add_markers(level: Json, stage: Stage) -> None:
    for pad in level["pads"]:
        stage.spawn(unreal.TargetPoint, pad["name"], pad["at"])
    x, y, z = level["start"]["at"]
    stage.spawn_only(unreal.PlayerStart, level["start"]["name"], [x, y, z + 2 * METRE])  # its capsule must clear the ground


def main() -> None:
    level = json.loads((HERE / "level_unreal.json").read_text(encoding="utf-8"))
    if level["version"] != VERSION:
        raise RuntimeError("the level and this script come from different releases of terrain; build it again")
    world = unreal.get_editor_subsystem(unreal.UnrealEditorSubsystem).get_editor_world()
    require(world, "find an open level, as happens while the game is playing")
    with tempfile.TemporaryDirectory() as scratch, unreal.ScopedSlowTask(3, "Importing " + NAME) as progress:
        progress.make_dialog()
        models = Models(Path(scratch))
        progress.enter_progress_frame(1, "The landscape's material")
        material = landscape_material(level, models)
        progress.enter_progress_frame(1, "Foliage")
        plant(level, models, world)
        progress.enter_progress_frame(1, "Water, bridges and sky")
        stage = Stage()
        add_scenery(level, models, stage)
        add_sky(level, stage)
        add_markers(level, stage)
    library.save_directory(CONTENT, False, True)

    fields = [("Heightmap File", HERE / f"height{level['tiles'][0]['suffix']}.png"), ("Material", material.get_name())]
    fields += [(setting["name"], setting["value"]) for setting in level["import"]]
    advice = "In Landscape mode, choose New, then Import from File, and enter:\n"
    advice += "".join(f"\n{name}: {value}" for name, value in fields)
    unreal.log(advice)
    unreal.EditorDialog.show_message(NAME, advice, unreal.AppMsgType.OK)


if __name__ == "__main__":
    main()
