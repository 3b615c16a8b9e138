"""Imports each mesh file into Blender with its default settings, and writes
what arrives to report.json: for each file, the corners of its faces."""

import json
import sys

import bpy
import numpy

numpy.bool = bool  # gone from NumPy 1.24, and still used by Blender 3.4's glTF importer

IMPORTERS = {
    "obj": bpy.ops.wm.obj_import,
    "glb": bpy.ops.import_scene.gltf,
    "ply": bpy.ops.import_mesh.ply,
    "stl": bpy.ops.import_mesh.stl,
}


def base_color_image(material):
    links = material.node_tree.nodes["Principled BSDF"].inputs["Base Color"].links
    return getattr(links[0].from_node, "image", None) if links else None


def color(mesh, face, loop):
    """Returns the sRGB that a corner shows, from 0 to 1, or None."""
    image = mesh.materials and base_color_image(mesh.materials[face.material_index])
    if image:
        u, v = mesh.uv_layers[0].data[loop].uv
        width, height = image.size
        at = 4 * (int(v * height) * width + int(u * width))
        return image.pixels[at : at + 3]
    for layer in mesh.color_attributes:
        index = mesh.loops[loop].vertex_index if layer.domain == "POINT" else loop
        return layer.data[index].color_srgb[:3]
    return None


def corners(thing):
    mesh, matrix = thing.data, thing.matrix_world
    return [
        {
            "position": (matrix @ mesh.vertices[vertex].co)[:],
            "normal": (matrix.to_3x3() @ face.normal)[:],
            "color": color(mesh, face, loop),
        }
        for face in mesh.polygons
        for vertex, loop in zip(face.vertices, face.loop_indices)
    ]


report = {}
for name in sys.argv[sys.argv.index("--") + 1 :]:
    bpy.data.batch_remove(list(bpy.data.objects))
    IMPORTERS[name[-3:]](filepath=name)
    bpy.context.view_layer.update()
    (thing,) = bpy.data.objects
    report[name] = corners(thing)
with open("report.json", "w") as file:
    json.dump(report, file)
