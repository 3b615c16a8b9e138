// Imports a level as Unity would, checks the prefab, and prints what it holds, a line for each thing.
// Usage: mono survey.exe PIPELINE LEVEL_FILE
using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using UnityEditor.AssetImporters;
using UnityEngine;
using UnityEngine.Rendering;
using Object = UnityEngine.Object;

static class Survey
{
    // The properties of each pipeline's standard shader. The first three are its picture, its normal map and its cutoff.
    static readonly Dictionary<string, string> Shaders = new Dictionary<string, string>
    {
        ["built-in"] = "_MainTex _BumpMap _Cutoff _Color _Glossiness _Mode _SrcBlend _DstBlend _ZWrite",
        ["urp"] = "_BaseMap _BumpMap _Cutoff _BaseColor _Smoothness _AlphaClip _Surface _SrcBlend _DstBlend _ZWrite",
        ["hdrp"] = "_BaseColorMap _NormalMap _AlphaCutoff _BaseColor _Smoothness _AlphaCutoffEnable _SurfaceType _ZWrite",
    };

    static readonly TextWriter Out = new StreamWriter(Console.OpenStandardOutput());

    static void Print(string kind, Vector3 at, object more = null) => Out.WriteLine(FormattableString.Invariant($"{kind} {at.x:R} {at.y:R} {at.z:R} {more}"));

    static void Main(string[] args)
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone(); // as on many users' machines
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NumberGroupSeparator = ".";
        CultureInfo.CurrentCulture = commas;
        var shader = new Shader { Properties = Shaders[args[0]].Split() };
        var ground = new Material(shader);
        if (args[0] == "built-in")
        {
            Shader.Standard = shader;
            UnityEditor.AssetDatabase.DefaultTerrain = ground;
        }
        else
            GraphicsSettings.currentRenderPipeline = new RenderPipelineAsset { defaultShader = shader, defaultTerrainMaterial = ground };
        Object.Alive.Clear();

        // Unity rejects all importers of an extension that has more than one.
        var importer = Assembly.GetExecutingAssembly().GetTypes()
            .Single(type => "." + type.GetCustomAttribute<ScriptedImporterAttribute>()?.Extension == Path.GetExtension(args[1]));
        var context = new AssetImportContext { assetPath = args[1] };
        ((ScriptedImporter)Activator.CreateInstance(importer)).OnImportAsset(context);
        Object.Check(context.Error == null, context.Error);
        Object.Check(context.Dependencies.Any(path => path.EndsWith(".raw")), "new heights would go unnoticed");

        foreach (var made in Object.Alive.Where(made => !(made is Component) && (made as GameObject)?.transform.Parent == null))
            Object.Check(context.Objects.ContainsValue(made), $"the {made.GetType().Name} {made.name} would not be saved");
        foreach (var material in Object.Alive.OfType<Material>())
            CheckMaterial(material, args[0] == "hdrp");
        foreach (var mesh in Object.Alive.OfType<Mesh>().Where(mesh => mesh.name.StartsWith("water") || mesh.name.StartsWith("bridge")))
            CheckFacing(mesh);
        foreach (var terrain in Object.Alive.OfType<Terrain>())
        {
            Object.Check(terrain.materialTemplate == ground && terrain.terrainData.terrainLayers.Length <= 8, "the terrain would not draw");
            PrintTerrain(terrain);
        }
        foreach (var thing in Object.Alive.OfType<GameObject>())
        {
            var parent = thing.transform.Parent?.Owner.name;
            var mesh = thing.GetComponent<MeshCollider>()?.sharedMesh ?? thing.GetComponent<MeshFilter>()?.sharedMesh;
            if (parent == "Pads")
                Print("pad", thing.transform.TransformPoint(new Vector3()), Uri.EscapeDataString(thing.name));
            if (parent == "Scenery")
                mesh.Vertices.ForEach(vertex => Print(thing.name.Split('_')[0], thing.transform.TransformPoint(vertex)));
        }
        Out.Flush();
    }

    static void CheckMaterial(Material material, bool isHdrp)
    {
        var names = material.shader.Properties;
        Texture2D color = (Texture2D)material.Values[names[0]], normals = (Texture2D)material.Values[names[1]];
        Object.Check(color?.Linear != true && normals?.Linear != false, material.name + " has the wrong colour space");
        Object.Check(isHdrp == material.Keywords.Contains("validated"), material.name + " lacks HDRP's passes");
        if (!material.Keywords.Contains("_ALPHATEST_ON"))
            return;
        Func<int, double> coverage = mip => color.Mips[mip].Average(pixel => pixel.a >= 255 * (float)material.Values[names[2]] ? 1.0 : 0);
        Object.Check(Math.Abs(coverage(4) / coverage(0) - 1) < 0.1, material.name + " thins out with distance");
    }

    // Unity draws the side from which a triangle's corners run clockwise.
    static void CheckFacing(Mesh mesh)
    {
        var corners = mesh.Submeshes.SelectMany(submesh => submesh).ToArray();
        var agreement = Enumerable.Range(0, corners.Length / 3).Sum(i =>
        {
            var first = mesh.Vertices[corners[3 * i]];
            return Vector3.Dot(mesh.Normals[corners[3 * i]], Vector3.Cross(mesh.Vertices[corners[3 * i + 1]] - first, mesh.Vertices[corners[3 * i + 2]] - first));
        });
        Object.Check(agreement > 0, mesh.name + " is inside out");
    }

    static void PrintTerrain(Terrain terrain)
    {
        var data = terrain.terrainData;
        Func<float, float, float, Vector3> place = (x, y, z) => terrain.transform.TransformPoint(Vector3.Scale(new Vector3(x, y, z), data.size));
        Action<int, Action<int, int, float, float>> visit = (side, each) =>
        {
            for (var i = 0; i < side * side; i++)
                each(i % side, i / side, i % side / (side - 1f), i / side / (side - 1f));
        };
        visit(data.heightmapResolution, (x, z, east, north) => Print("ground", place(east, data.Heights[z, x], north)));
        visit(data.alphamapResolution, (x, z, east, north) =>
        {
            var weights = data.terrainLayers.Select((layer, i) => data.Weights[z, x, i]).ToList();
            Object.Check(Math.Abs(weights.Sum() - 1) < 0.01, "the weights do not add up");
            Print("material", place(east, 0, north), data.terrainLayers[weights.IndexOf(weights.Max())].name);
        });
        foreach (var counts in data.Details.Values)
            visit(counts.GetLength(0), (x, z, east, north) => { if (counts[z, x] > 0) Print("grass", place(east, 0, north)); });
        foreach (var tree in data.Trees)
        {
            var prefab = data.treePrototypes[tree.prototypeIndex].prefab;
            Object.Check(prefab.GetComponent<CapsuleCollider>() != null, "a player would walk through " + prefab.name);
            // Without an LODGroup on its root, a tree would not turn.
            var vertices = prefab.GetComponent<LODGroup>().GetLODs()[0].renderers[0].GetComponent<MeshFilter>().sharedMesh.Vertices;
            var tip = vertices.Aggregate((best, v) => v.x > best.x ? v : best);
            float sin = (float)Math.Sin(tree.rotation), cos = (float)Math.Cos(tree.rotation);
            var turned = new Vector3(tip.x * cos + tip.z * sin, tip.y, tip.z * cos - tip.x * sin);
            Print("tip", place(tree.position.x, tree.position.y, tree.position.z) + Vector3.Scale(turned, new Vector3(tree.widthScale, tree.heightScale, tree.widthScale)));
        }
    }
}
