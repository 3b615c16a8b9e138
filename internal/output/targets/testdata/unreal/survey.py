"""Runs a level's import_level.py twice against the stand-in, checks the result, and prints a line for each thing in it."""

import json
import runpy
import sys
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np

import unreal


def show(kind: str, places: np.ndarray, more: Any = None) -> None:
    for i, place in enumerate(places):
        print(kind, *place, "" if more is None else more[i])


def nearest_pixel(texture: Any, uvs: np.ndarray, wraps: bool) -> np.ndarray:
    size = np.array(texture.pixels.shape[1::-1])
    pixels = np.floor(uvs * size).astype(int)
    x, y = (pixels % size if wraps else pixels.clip(0, size - 1)).T
    return texture.pixels[y, x]


def weight_of(name: str, landscape: Any, places: np.ndarray) -> np.ndarray:
    """A material's weight is the landscape's roughness when it alone is rough."""
    def sample(texture: Any, uvs: np.ndarray, wraps: bool) -> np.ndarray:
        if texture.source.endswith("_roughness"):
            return np.full((len(uvs), 4), float(texture.source == name + "_roughness"))
        return nearest_pixel(texture, uvs, wraps)
    return unreal.evaluate(landscape.outputs["MP_ROUGHNESS"], places, sample)[:, 0]


def census() -> tuple[int, ...]:
    nodes = sum(len(getattr(asset, "nodes", ())) for asset in unreal.assets.values())
    return len(unreal.assets), len(unreal.actors), sum(map(len, unreal.foliage.values())), nodes


def drawable(mesh: Any) -> np.ndarray:
    assert not mesh.nanite and all("material_interface" in slot.values for slot in mesh.values["static_materials"])
    return mesh.vertices


folder = Path(sys.argv[1])
own_light = unreal.SkyLight()
unreal.actors.append(own_light)
runpy.run_path(str(folder / "import_level.py"), run_name="__main__")
first = census()
runpy.run_path(str(folder / "import_level.py"), run_name="__main__")
assert census() == first, "a second run piles up"
assert [actor for actor in unreal.actors if isinstance(actor, unreal.SkyLight)] == [own_light], "the user's light is not left alone"
assert not unreal.unsaved

fields = dict(line.split(": ", 1) for line in unreal.dialogs[-1].splitlines()[2:])
assert Path(fields["Heightmap File"]).is_file()
for name, value in fields.items():
    print("field 0 0 0", quote(f"{name}={value}"))

level = json.loads((folder / "level_unreal.json").read_text(encoding="utf-8"))
(landscape,) = [asset for asset in unreal.assets.values() if asset.get_name() == fields["Material"]]
grid = np.array([[x, y, 0] for x in np.linspace(0, level["width"], 90) for y in np.linspace(0, level["depth"], 90)])
names = [material["name"] for material in level["materials"]]
weights = np.array([weight_of(name, landscape, grid) for name in names])
assert np.allclose(weights.sum(axis=0), 1), "the weights do not add up"
show("material", grid, [names[i] for i in weights.argmax(axis=0)])
for pin in (pin for node in landscape.nodes if node.kind == "LandscapeGrassOutput" for pin in node.inputs.values()):
    show("grass", grid[unreal.evaluate(pin, grid, nearest_pixel)[:, 0] > 0])

for kind, transforms in unreal.foliage.items():
    mesh = kind.values["mesh"]
    assert mesh.levels == 3 and mesh.values["body_setup"].values["agg_geom"].values["sphyl_elems"]
    tip = drawable(mesh)[mesh.vertices[:, 0].argmax()]
    show("tip", [t.values["location"].array() + tip * t.values["scale"].array() @ unreal.axes_of(t.values["rotation"]) for t in transforms])
for actor in unreal.actors:
    if isinstance(actor, unreal.StaticMeshActor):
        assert (actor.component.profile == "BlockAll") == actor.label.startswith("bridge")
        show(actor.label.split("_")[0], actor.location + drawable(actor.component.mesh))
    elif isinstance(actor, unreal.TargetPoint):
        show("pad", [actor.location], [quote(actor.label)])
    elif isinstance(actor, unreal.DirectionalLight):
        show("sun", [-unreal.axes_of(actor.rotation)[0]])
