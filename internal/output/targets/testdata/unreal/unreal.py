"""A stand-in for the part of Unreal's Python API that import_level.py calls.

As in Unreal, a property must exist and get a value of its type, and libraries report failure by their result.
"""

from __future__ import annotations

import enum
import json
import re
import struct
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

assets: dict[str, Any] = {}
actors: list[Any] = []
foliage: dict[Any, list[Transform]] = {}
dialogs: list[str] = []
unsaved: set[str] = set()
WORLD = object()

for _name, _members in {
    "AppMsgType": "OK",
    "BlendMode": "BLEND_OPAQUE BLEND_MASKED BLEND_TRANSLUCENT",
    "CollisionEnabled": "NO_COLLISION QUERY_AND_PHYSICS",
    "CollisionTraceFlag": "CTF_USE_DEFAULT CTF_USE_COMPLEX_AS_SIMPLE",
    "ComponentMobility": "STATIC STATIONARY MOVABLE",
    "MaterialProperty": "MP_BASE_COLOR MP_ROUGHNESS MP_NORMAL MP_OPACITY MP_OPACITY_MASK MP_SUBSURFACE_COLOR",
    "MaterialSamplerType": "SAMPLERTYPE_COLOR SAMPLERTYPE_NORMAL SAMPLERTYPE_LINEAR_GRAYSCALE",
    "MaterialShadingModel": "MSM_DEFAULT_LIT MSM_TWO_SIDED_FOLIAGE",
    "SamplerSourceMode": "SSM_FROM_TEXTURE_ASSET SSM_WRAP_WORLD_GROUP_SETTINGS SSM_CLAMP_WORLD_GROUP_SETTINGS",
    "TextureCompressionSettings": "TC_DEFAULT TC_NORMALMAP TC_GRAYSCALE",
    "TranslucencyLightingMode": "TLM_VOLUMETRIC_NON_DIRECTIONAL TLM_SURFACE_PER_PIXEL_LIGHTING",
}.items():
    globals()[_name] = enum.Enum(_name, _members)


class Object:
    """PROPERTIES gives the name of each property's type. A structure takes its properties, in order, as arguments."""

    PROPERTIES: dict[str, str] = {}

    def __init__(self, *ordered: Any, **named: Any) -> None:
        self.values: dict[str, Any] = {}
        for name, value in [*zip(self.PROPERTIES, ordered, strict=bool(ordered)), *named.items()]:
            self.set_editor_property(name, value)

    def set_editor_property(self, name: str, value: Any) -> None:
        kind, is_array = self.PROPERTIES[name].removesuffix("[]"), self.PROPERTIES[name].endswith("[]")
        allowed = {"float": (float, int), "int": int, "bool": bool, "str": str}.get(kind) or globals()[kind]
        assert all(isinstance(item, allowed) for item in (value if is_array else [value])), f"{name} takes {kind}, not {value!r}"
        self.values[name] = value

    def get_editor_property(self, name: str) -> Any:
        return self.values[name] if name in self.values else self.values.setdefault(name, globals()[self.PROPERTIES[name]]())

    def get_name(self) -> str:
        return self.path.rsplit("/", 1)[1]


class Bare(Object):
    """A structure that takes no arguments in Unreal 5.3."""

    def __init__(self) -> None:
        super().__init__()


def declare(name: str, properties: str = "", base: type = Object, **members: Any) -> None:
    own = dict(pair.split(":") for pair in properties.split())
    globals()[name] = type(name, (base,), {"PROPERTIES": {**base.PROPERTIES, **own}, **members})


declare("Vector", "x:float y:float z:float", array=lambda self: np.array([self.values[axis] for axis in "xyz"]))
declare("Vector4", "x:float y:float z:float w:float")
declare("LinearColor", "r:float g:float b:float a:float")
declare("Rotator", "roll:float pitch:float yaw:float")
declare("Transform", "location:Vector rotation:Rotator scale:Vector")
declare("FloatInterval", "min:float max:float")
declare("Int32Interval", "min:int max:int")
declare("PerPlatformFloat", "default:float", Bare)
declare("PerQualityLevelFloat", "default:float", Bare)
declare("PerPlatformInt", "default:int", Bare)
declare("KSphylElem", "center:Vector radius:float length:float")
declare("KAggregateGeom", "sphyl_elems:KSphylElem[]")
declare("BodySetup", "agg_geom:KAggregateGeom collision_trace_flag:CollisionTraceFlag")
declare("BodyInstance", "collision_enabled:CollisionEnabled collision_profile_name:str")
declare("MeshNaniteSettings", "enabled:bool")
declare("StaticMaterial", "material_slot_name:str material_interface:Material")
declare("GrassVariety", "grass_mesh:StaticMesh cast_dynamic_shadow:bool grass_density:PerPlatformFloat scale_x:FloatInterval "
        "grass_density_quality:PerQualityLevelFloat start_cull_distance:PerPlatformInt end_cull_distance:PerPlatformInt")
declare("GrassInput", "name:str grass_type:LandscapeGrassType")
declare("LandscapeGrassType", "grass_varieties:GrassVariety[]")
declare("FoliageType_InstancedStaticMesh", "mesh:StaticMesh body_instance:BodyInstance cull_distance:Int32Interval")
declare("Texture2D", "srgb:bool compression_settings:TextureCompressionSettings flip_green_channel:bool "
        "virtual_texture_streaming:bool do_scale_mips_for_alpha_coverage:bool alpha_coverage_thresholds:Vector4")
declare("Material", "two_sided:bool used_with_instanced_static_meshes:bool blend_mode:BlendMode opacity_mask_clip_value:float "
        "shading_model:MaterialShadingModel translucency_lighting_mode:TranslucencyLightingMode", nodes=(), outputs={})
declare("StaticMesh", "static_materials:StaticMaterial[] body_setup:BodySetup",
        set_material=lambda self, index, material: self.values["static_materials"][index].set_editor_property("material_interface", material))
declare("AssetImportTask", "filename:str destination_path:str automated:bool replace_existing:bool save:bool",
        get_objects=lambda self: self.made)
declare("MaterialFactoryNew", makes="Material")
declare("LandscapeGrassTypeFactory", makes="LandscapeGrassType")
declare("FoliageType_InstancedStaticMeshFactory", makes="FoliageType_InstancedStaticMesh")


def axes_of(rotator: Rotator) -> np.ndarray:
    """Returns the rows of FRotationMatrix: where x, y and z point."""
    angles = np.radians([rotator.values.get(name, 0) for name in ("roll", "pitch", "yaw")])
    (sr, sp, sy), (cr, cp, cy) = np.sin(angles), np.cos(angles)
    return np.array([[cp * cy, cp * sy, sp], [sr * sp * cy - cr * sy, sr * sp * sy + cr * cy, -sr * cp],
                     [-cr * sp * cy - sr * sy, cy * sr - cr * sp * sy, cr * cp]])


class MathLibrary:
    @staticmethod
    def make_rot_from_zx(z: Vector, x: Vector) -> Rotator:
        up = z.array() / np.linalg.norm(z.array())
        right = np.cross(up, x.array())
        right /= np.linalg.norm(right)
        ahead = np.cross(right, up)
        return Rotator(*np.degrees([np.arctan2(-right[2], up[2]), np.arcsin(ahead[2]), np.arctan2(ahead[1], ahead[0])]))


# Assets


def store(folder: str, name: str, kind: type) -> Any:
    path = f"{folder}/{name}"
    assert re.fullmatch(r"/Game(/\w+)+", path, re.ASCII), f"{path!r} is no name for a package"
    made = assets.setdefault(path.lower(), kind())
    made.path = path
    unsaved.add(path)
    return made


class EditorAssetLibrary:
    does_asset_exist = staticmethod(lambda asset_path: asset_path.lower() in assets)
    does_directory_exist = staticmethod(lambda directory_path: any(path.startswith(directory_path.lower() + "/") for path in assets))
    load_asset = staticmethod(lambda asset_path: assets.get(asset_path.lower()))
    list_assets = staticmethod(lambda directory_path, recursive=True: [path for path in assets if path.startswith(directory_path.lower() + "/")])

    @staticmethod
    def save_directory(directory_path: str, only_if_is_dirty: bool = True, recursive: bool = True) -> bool:
        unsaved.difference_update([path for path in unsaved if path.startswith(directory_path)])
        return True


def import_mesh(mesh: StaticMesh, data: bytes) -> None:
    """Interchange swaps y and z, scales metres to centimetres, and by default turns Nanite on."""
    length, text_length = struct.unpack_from("<II", data, 8)
    assert length == len(data) and text_length % 4 == 0
    file = json.loads(data[20:20 + text_length])
    (only,) = file["meshes"]
    parts = []
    for primitive in only["primitives"]:
        accessor = file["accessors"][primitive["attributes"]["POSITION"]]
        start = 28 + text_length + file["bufferViews"][accessor["bufferView"]]["byteOffset"]
        parts.append(np.frombuffer(data, "<f4", 3 * accessor["count"], start).reshape(-1, 3))
    mesh.vertices, mesh.levels, mesh.nanite = 100 * np.concatenate(parts).astype(float)[:, [0, 2, 1]], 1, True
    mesh.values["static_materials"] = [StaticMaterial(material_slot_name=file["materials"][p["material"]]["name"]) for p in only["primitives"]]


class AssetTools:
    def create_asset(self, asset_name: str, package_path: str, asset_class: type, factory: Any) -> Any:
        if EditorAssetLibrary.does_asset_exist(f"{package_path}/{asset_name}") or factory.makes != asset_class.__name__:
            return None
        return store(package_path, asset_name, asset_class)

    def import_asset_tasks(self, import_tasks: list[AssetImportTask]) -> None:
        for task in import_tasks:
            assert task.values["automated"] and task.values["replace_existing"], "a dialog would open"
            file = Path(task.values["filename"])
            made = store(task.values["destination_path"], file.stem, StaticMesh if file.suffix == ".glb" else Texture2D)
            if file.suffix == ".glb":
                import_mesh(made, file.read_bytes())
            else:
                made.pixels, made.source = np.asarray(Image.open(file).convert("RGBA")) / 255, file.stem
            task.made = [made]


class AssetToolsHelpers:
    get_asset_tools = AssetTools


class StaticMeshEditorSubsystem:
    def get_nanite_settings(self, static_mesh: StaticMesh) -> MeshNaniteSettings:
        return MeshNaniteSettings(static_mesh.nanite)

    def set_nanite_settings(self, static_mesh: StaticMesh, nanite_settings: MeshNaniteSettings, apply_changes: bool = True) -> None:
        static_mesh.nanite = nanite_settings.values["enabled"]

    def remove_collisions(self, static_mesh: StaticMesh) -> bool:
        static_mesh.values.pop("body_setup", None)
        return True

    def set_lod_from_static_mesh(self, destination_static_mesh: StaticMesh, destination_lod_index: int, source_static_mesh: StaticMesh,
                                 source_lod_index: int, reuse_existing_material_slots: bool) -> int:
        if source_lod_index >= source_static_mesh.levels:
            return -1
        index = min(destination_lod_index, destination_static_mesh.levels)
        destination_static_mesh.levels = max(destination_static_mesh.levels, index + 1)
        return index

    def set_lod_screen_sizes(self, static_mesh: StaticMesh, screen_sizes: list[float]) -> bool:
        return len(screen_sizes) == static_mesh.levels


# Materials

for _name, (_inputs, _properties) in {
    "Abs": ("Input", ""), "Saturate": ("Input", ""), "Add": ("A B", ""), "Subtract": ("A B", ""), "Multiply": ("A B", ""),
    "LinearInterpolate": ("A B Alpha", ""), "ComponentMask": ("Input", "r:bool g:bool b:bool a:bool"),
    "Constant": ("", "r:float"), "Constant2Vector": ("", "r:float g:float"), "Constant3Vector": ("", "constant:LinearColor"),
    "WorldPosition": ("", ""), "VertexNormalWS": ("", ""), "VertexColor": ("", ""), "TwoSidedSign": ("", ""),
    "Panner": ("Coordinate Time Speed", "speed_x:float speed_y:float"),
    "DepthFade": ("Opacity FadeDistance", "opacity_default:float fade_distance_default:float"),
    "TextureSample": ("UVs Tex", "texture:Texture2D sampler_type:MaterialSamplerType sampler_source:SamplerSourceMode"),
    "LandscapeLayerSample": ("", "parameter_name:str"), "LandscapeGrassOutput": ("", "grass_types:GrassInput[]"),
}.items():
    declare("MaterialExpression" + _name, _properties, kind=_name, pins=_inputs.split())

SAMPLERS = {("TC_DEFAULT", True): "SAMPLERTYPE_COLOR", ("TC_NORMALMAP", False): "SAMPLERTYPE_NORMAL",
            ("TC_GRAYSCALE", False): "SAMPLERTYPE_LINEAR_GRAYSCALE"}


def has_output(node: Any, name: str) -> bool:
    return name == "" or node.kind == "TextureSample" and name in ("RGB", "R", "G", "B", "A", "RGBA")


def evaluate(pin: tuple[Any, str], places: np.ndarray, sample: Any) -> np.ndarray:
    """Returns a row for each place, on level ground. sample(texture, uvs, wraps) gives RGBA."""
    node, output = pin
    given, values = {name: evaluate(source, places, sample) for name, source in node.inputs.items()}, node.values
    constant = lambda *numbers: np.tile(np.array(numbers, float), (len(places), 1))
    if node.kind == "TextureSample":
        wraps = values["sampler_source"] != SamplerSourceMode.SSM_CLAMP_WORLD_GROUP_SETTINGS
        uvs = given.get("UVs", constant(0, 0))
        assert uvs.shape[1] == 2
        return sample(values["texture"], uvs, wraps)[:, ["RGBA".index(channel) for channel in output or "RGB"]]
    return {  # NumPy refuses to mix vectors of different lengths, as the compiler does
        "Abs": lambda: abs(given["Input"]), "Saturate": lambda: given["Input"].clip(0, 1),
        "Add": lambda: given["A"] + given["B"], "Subtract": lambda: given["A"] - given["B"], "Multiply": lambda: given["A"] * given["B"],
        "LinearInterpolate": lambda: given["A"] + (given["B"] - given["A"]) * given["Alpha"],
        "ComponentMask": lambda: given["Input"][:, [i for i, channel in enumerate("rgba") if values[channel]]],
        "Constant": lambda: constant(values["r"]), "Constant2Vector": lambda: constant(values["r"], values["g"]),
        "Constant3Vector": lambda: constant(*(values["constant"].values[channel] for channel in "rgb")),
        "WorldPosition": lambda: places, "VertexNormalWS": lambda: constant(0, 0, 1), "VertexColor": lambda: constant(1, 1, 1),
        "TwoSidedSign": lambda: constant(1), "Panner": lambda: constant(0, 0), "LandscapeLayerSample": lambda: constant(0),
        "DepthFade": lambda: constant(values["opacity_default"]),
    }[node.kind]()


class MaterialEditingLibrary:
    get_num_material_expressions = staticmethod(lambda material: len(material.nodes))
    layout_material_expressions = staticmethod(lambda material: None)

    @staticmethod
    def delete_all_material_expressions(material: Material) -> None:
        material.nodes, material.outputs = material.nodes[1::2], {}  # the editor's loop skips every other one

    @staticmethod
    def create_material_expression(material: Material, expression_class: type, node_pos_x: int = 0, node_pos_y: int = 0) -> Any:
        node = expression_class()
        node.inputs, material.nodes = {}, (*material.nodes, node)
        return node

    @staticmethod
    def connect_material_expressions(from_expression: Any, from_output_name: str, to_expression: Any, to_input_name: str) -> bool:
        pins = to_expression.pins + [grass.values["name"] for grass in to_expression.values.get("grass_types", [])]
        name = to_input_name or pins[0]
        to_expression.inputs[name] = from_expression, from_output_name
        return name in pins and has_output(from_expression, from_output_name)

    @staticmethod
    def connect_material_property(from_expression: Any, from_output_name: str, property_: MaterialProperty) -> bool:
        owner = next(m for m in assets.values() if from_expression in getattr(m, "nodes", ()))
        owner.outputs = {**owner.outputs, property_.name: (from_expression, from_output_name)}
        return has_output(from_expression, from_output_name)

    @staticmethod
    def recompile_material(material: Material) -> None:
        samples = [node.values for node in material.nodes if node.kind == "TextureSample"]
        for sample in samples:
            texture = sample["texture"].values
            assert SAMPLERS[texture["compression_settings"].name, texture["srgb"]] == sample["sampler_type"].name, "wrong sampler type"
        assert len({s["texture"] for s in samples if s["sampler_source"] == SamplerSourceMode.SSM_FROM_TEXTURE_ASSET}) <= 16
        assert sum(node.kind == "LandscapeGrassOutput" for node in material.nodes) <= 1, "only one grass output is allowed"
        for pin in material.outputs.values():
            evaluate(pin, np.zeros((1, 3)), lambda *_: np.ones((1, 4)))


# The level


class InstancedFoliageActor:
    @staticmethod
    def add_instances(world_context_object: Any, foliage_type: FoliageType_InstancedStaticMesh, transforms: list[Transform]) -> None:
        assert world_context_object is WORLD
        foliage.setdefault(foliage_type, []).extend(transforms)

    @staticmethod
    def remove_all_instances(world_context_object: Any, foliage_type: FoliageType_InstancedStaticMesh) -> None:
        foliage.pop(foliage_type, None)


def setter(name: str) -> Any:
    return lambda self, value: setattr(self, name, value)


class Actor(Object):
    PROPERTIES = {"tags": "str[]", "is_spatially_loaded": "bool"}
    set_actor_label, set_folder_path = setter("label"), setter("folder")

    def actor_has_tag(self, tag: str) -> bool:
        return tag in self.values.get("tags", [])

    def set_actor_rotation(self, new_rotation: Rotator, teleport_physics: bool) -> None:
        self.rotation = new_rotation

    def get_component_by_class(self, component_class: type) -> Any:
        assert component_class.__name__ == type(self).__name__.removesuffix("Actor") + "Component"
        return self.__dict__.setdefault("component", component_class())


for _name in "StaticMeshActor DirectionalLight SkyAtmosphere SkyLight ExponentialHeightFog TargetPoint PlayerStart".split():
    declare(_name, base=Actor)
declare("StaticMeshComponent", set_static_mesh=setter("mesh"), set_collision_profile_name=setter("profile"), set_cast_shadow=setter("shadow"))
declare("DirectionalLightComponent", "mobility:ComponentMobility atmosphere_sun_light:bool")
declare("SkyLightComponent", "mobility:ComponentMobility real_time_capture:bool")
declare("ExponentialHeightFogComponent", "fog_density:float fog_height_falloff:float")


class EditorActorSubsystem:
    get_all_level_actors, destroy_actor = actors.copy, actors.remove

    def spawn_actor_from_class(self, actor_class: type, location: Vector) -> Actor:
        actors.append(actor_class())
        actors[-1].location = location.array()
        return actors[-1]


class UnrealEditorSubsystem:
    def get_editor_world(self) -> Any:
        return WORLD


def get_editor_subsystem(subsystem: type) -> Any:
    return subsystem()


class ScopedSlowTask:
    def __init__(self, work: float, desc: str = "") -> None:
        self.left = work

    def __enter__(self) -> ScopedSlowTask:
        return self

    def __exit__(self, *_: Any) -> None: ...

    def make_dialog(self, can_cancel: bool = False) -> None: ...

    def enter_progress_frame(self, work: float = 1.0, desc: str = "") -> None:
        self.left -= work
        assert self.left >= 0, "work overflow"


class EditorDialog:
    show_message = staticmethod(lambda title, message, message_type: dialogs.append(message))


def log(arg: Any) -> None: ...
