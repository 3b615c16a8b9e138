"""Has Blender export two models into the folder after "--": birch.glb again, and a blue monkey."""

import sys
from pathlib import Path

import bpy
import numpy

numpy.bool = bool  # Blender 3.4's importer needs it, and NumPy 1.24 lacks it

folder: Path = Path(sys.argv[-1])

bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=str(folder / "birch.glb"))
bpy.ops.export_scene.gltf(filepath=str(folder / "birch-again.glb"))

bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.mesh.primitive_monkey_add(location=(5, -3, 9), rotation=(0, 0, 1))
monkey = bpy.context.object
monkey.scale = (-2, 2, 3)
monkey.modifiers.new("smooth", "SUBSURF").levels = 2

picture = bpy.data.images.new("blue", 60, 40)
picture.generated_color = (0.1, 0.2, 0.9, 1)
material = bpy.data.materials.new("fur")
material.use_nodes = True
tree = material.node_tree
texture = tree.nodes.new("ShaderNodeTexImage")
texture.image = picture
tree.links.new(texture.outputs["Color"], tree.nodes["Principled BSDF"].inputs["Base Color"])
monkey.data.materials.append(material)
bpy.ops.export_scene.gltf(filepath=str(folder / "monkey.glb"), export_apply=True, export_image_format="JPEG")
