// Written by terrain, and replaced by each rebuild.
#if UNITY_EDITOR
namespace TerrainLevel_LEVEL_ID
{
    using System;
    using System.Collections.Generic;
    using System.Linq;
    using UnityEngine;
    using UnityEngine.Rendering;

    /// <summary>Makes objects of the level's GLB files.</summary>
    sealed class Models
    {
        public const string BridgesFile = "models/bridges.glb";

        // The share of the screen's height below which each level of detail ends.
        static readonly float[] LevelEnds = { 0.35f, 0.1f, 0.003f };

        readonly Folder folder;
        readonly Materials materials;

        public Models(Folder folder, Materials materials)
        {
            this.folder = folder;
            this.materials = materials;
        }

        public static GameObject Child(GameObject parent, string name)
        {
            var child = new GameObject(name);
            child.transform.SetParent(parent.transform, false);
            return child;
        }

        /// <summary>A tree's prototype. A Terrain turns only trees that have an LODGroup.</summary>
        public GameObject MakeTree(string name, out float spread)
        {
            var glb = Glb.Read(folder, "models/" + name + ".glb");
            var node = Roots(glb).Single();
            var tree = folder.Keep(name, new GameObject(name));
            AddLevels(tree, glb, node);
            spread = node.extras.spread;
            if (node.extras.trunk_radius > 0)
            {
                var trunk = tree.AddComponent<CapsuleCollider>(); // the only shape that a Terrain's trees collide with
                trunk.radius = node.extras.trunk_radius;
                trunk.height = 1;
                trunk.center = new Vector3(0, Mathf.Min(0.5f, 1 - trunk.radius), 0);
            }
            return tree;
        }

        /// <summary>A detail's prototype. It can have only one mesh, so it takes the middle level of detail.</summary>
        public GameObject MakeDetail(string name)
        {
            var glb = Glb.Read(folder, "models/" + name + ".glb");
            var detail = folder.Keep(name, new GameObject(name));
            Show(detail, glb, glb.nodes[Roots(glb).Single().children[1]].mesh).shadowCastingMode = ShadowCastingMode.Off;
            return detail;
        }

        public void AddBridges(GameObject parent)
        {
            var glb = Glb.Read(folder, BridgesFile);
            foreach (var node in Roots(glb))
            {
                var bridge = Child(parent, node.name);
                if (node.translation != null && node.translation.Length > 0)
                    bridge.transform.localPosition = FromGltf(node.translation, 0);
                var finest = AddLevels(bridge, glb, node);
                bridge.AddComponent<MeshCollider>().sharedMesh = finest.GetComponent<MeshFilter>().sharedMesh;
            }
        }

        public void AddWater(GameObject parent, string name)
        {
            var glb = Glb.Read(folder, name + ".glb");
            var water = Child(parent, name);
            water.AddComponent<MeshFilter>().sharedMesh = MakeMesh(name, glb, 0);
            var renderer = water.AddComponent<MeshRenderer>();
            renderer.sharedMaterial = materials.ForWater(glb.materials[0]);
            renderer.shadowCastingMode = ShadowCastingMode.Off;
        }

        public void AddSurround(GameObject parent)
        {
            Show(Child(parent, "surround"), Glb.Read(folder, "surround.glb"), 0);
        }

        static IEnumerable<Glb.Node> Roots(Glb glb)
        {
            return glb.nodes.Where(node => node.mesh == Glb.None);
        }

        // Returns the finest level.
        Renderer AddLevels(GameObject parent, Glb glb, Glb.Node root)
        {
            var levels = Array.ConvertAll(root.children, i => Show(Child(parent, glb.nodes[i].name), glb, glb.nodes[i].mesh));
            var group = parent.AddComponent<LODGroup>();
            group.SetLODs(levels.Select((renderer, i) => new LOD(LevelEnds[i], new[] { renderer })).ToArray());
            group.RecalculateBounds();
            return levels[0];
        }

        Renderer Show(GameObject holder, Glb glb, int mesh)
        {
            holder.AddComponent<MeshFilter>().sharedMesh = MakeMesh(holder.name, glb, mesh);
            var renderer = holder.AddComponent<MeshRenderer>();
            renderer.sharedMaterials = Array.ConvertAll(glb.meshes[mesh].primitives, part => materials.ForPart(glb, part));
            return renderer;
        }

        // glTF's z runs south, and Unity's north.
        static Vector3 FromGltf(float[] values, int index)
        {
            return new Vector3(values[3 * index], values[3 * index + 1], -values[3 * index + 2]);
        }

        Mesh MakeMesh(string name, Glb glb, int index)
        {
            List<Vector3> positions = new List<Vector3>(), normals = new List<Vector3>();
            var uvs = new List<Vector2>();
            var submeshes = new List<List<int>>();
            foreach (var part in glb.meshes[index].primitives)
            {
                var skin = glb.materials[part.material];
                float[] places = glb.Floats(part.attributes.POSITION), facings = glb.Floats(part.attributes.NORMAL);
                var count = places.Length / 3;
                var texels = part.attributes.TEXCOORD_0 == Glb.None ? new float[2 * count] : glb.Floats(part.attributes.TEXCOORD_0);
                var corners = glb.Indices(part.indices);
                var triangles = new List<int>();
                // The built-in pipeline's shader cannot draw back faces, so they are triangles of their own.
                foreach (var isBack in skin.doubleSided ? new[] { false, true } : new[] { false })
                {
                    var first = positions.Count;
                    // Front faces run counter-clockwise in glTF, and clockwise in Unity.
                    triangles.AddRange((isBack ? corners : Enumerable.Reverse(corners)).Select(corner => first + corner));
                    var sign = isBack && !skin.extras.translucent ? -1 : 1; // leaves keep the normals of their crown
                    for (var i = 0; i < count; i++)
                    {
                        positions.Add(FromGltf(places, i));
                        normals.Add(FromGltf(facings, i) * sign);
                        uvs.Add(new Vector2(texels[2 * i], 1 - texels[2 * i + 1]));
                    }
                }
                submeshes.Add(triangles);
            }
            var mesh = new Mesh { indexFormat = positions.Count > ushort.MaxValue ? IndexFormat.UInt32 : IndexFormat.UInt16 };
            mesh.SetVertices(positions);
            mesh.SetNormals(normals);
            mesh.SetUVs(0, uvs);
            mesh.subMeshCount = submeshes.Count;
            for (var i = 0; i < submeshes.Count; i++)
                mesh.SetTriangles(submeshes[i], i);
            mesh.RecalculateTangents();
            return folder.Keep(name, mesh);
        }
    }
}
#endif
