// A stand-in for the part of UnityEngine that the importer calls. The signatures and the checks follow
// UnityCsReference. Where Unity would clamp a value or log a complaint, this throws.
using System;
using System.Collections.Generic;
using System.Linq;

namespace UnityEngine
{
    public class Object
    {
        public static readonly HashSet<Object> Alive = new HashSet<Object>();
        public string name { get; set; }
        protected Object() { Alive.Add(this); }
        public static void DestroyImmediate(Object obj) { Alive.Remove(obj); }
        public static void Check(bool holds, string complaint) { if (!holds) throw new ArgumentException(complaint); }
    }

    public struct Vector2
    {
        public float x, y;
        public Vector2(float x, float y) { this.x = x; this.y = y; }
    }

    public struct Vector3
    {
        public float x, y, z;
        public Vector3(float x, float y, float z) { this.x = x; this.y = y; this.z = z; }
        public static Vector3 operator *(Vector3 a, float d) => new Vector3(a.x * d, a.y * d, a.z * d);
        public static Vector3 operator +(Vector3 a, Vector3 b) => new Vector3(a.x + b.x, a.y + b.y, a.z + b.z);
        public static Vector3 operator -(Vector3 a, Vector3 b) => a + b * -1;
        public static Vector3 Scale(Vector3 a, Vector3 b) => new Vector3(a.x * b.x, a.y * b.y, a.z * b.z);
        public static float Dot(Vector3 a, Vector3 b) => a.x * b.x + a.y * b.y + a.z * b.z;
        public static Vector3 Cross(Vector3 a, Vector3 b) => new Vector3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
    }

    public struct Color
    {
        public float r, g, b, a;
        public Color(float r, float g, float b, float a) { this.r = r; this.g = g; this.b = b; this.a = a; }
        public static Color white => new Color(1, 1, 1, 1);
        static float Encode(float v) => (float)Math.Pow(v, 1 / 2.2);
        public Color gamma => new Color(Encode(r), Encode(g), Encode(b), a);
    }

    public struct Color32
    {
        public byte r, g, b, a;
        public Color32(byte r, byte g, byte b, byte a) { this.r = r; this.g = g; this.b = b; this.a = a; }
        public static implicit operator Color32(Color c) => new Color32((byte)(255 * c.r), (byte)(255 * c.g), (byte)(255 * c.b), (byte)(255 * c.a));
    }

    public struct Mathf
    {
        public const float Deg2Rad = (float)Math.PI / 180;
        public static int Min(int a, int b) => Math.Min(a, b);
        public static int Max(int a, int b) => Math.Max(a, b);
        public static float Min(float a, float b) => Math.Min(a, b);
        public static float Max(float a, float b) => Math.Max(a, b);
        public static int Clamp(int value, int min, int max) => Min(Max(value, min), max);
        public static float Lerp(float a, float b, float t) => a + (b - a) * Min(Max(t, 0), 1);
        public static float Sqrt(float f) => (float)Math.Sqrt(f);
        public static float Round(float f) => (float)Math.Round(f);
        public static bool IsPowerOfTwo(int value) => (value & (value - 1)) == 0;
        public static int NextPowerOfTwo(int value) => IsPowerOfTwo(value) ? value : NextPowerOfTwo((value | (value - 1)) + 1);
    }

    public sealed class GameObject : Object
    {
        public readonly List<Component> Components = new List<Component>();
        public GameObject(string name) { this.name = name; AddComponent<Transform>(); }
        public Transform transform => GetComponent<Transform>();
        public T GetComponent<T>() => Components.OfType<T>().FirstOrDefault();
        public T AddComponent<T>() where T : Component
        {
            var made = Activator.CreateInstance<T>();
            made.Owner = this;
            Components.Add(made);
            return made;
        }
    }

    public class Component : Object
    {
        public GameObject Owner;
        public Transform transform => Owner.transform;
        public T GetComponent<T>() => Owner.GetComponent<T>();
    }

    public class Transform : Component
    {
        public Transform Parent;
        public Vector3 localPosition { get; set; }
        public Vector3 localScale { get; set; } = new Vector3(1, 1, 1);
        public void SetParent(Transform parent, bool worldPositionStays) { Parent = parent; }
        public Vector3 TransformPoint(Vector3 position)
        {
            var inParent = localPosition + Vector3.Scale(position, localScale);
            return Parent == null ? inParent : Parent.TransformPoint(inParent);
        }
    }

    public class Renderer : Component
    {
        public Material[] sharedMaterials { get; set; }
        public Material sharedMaterial { set { sharedMaterials = new[] { value }; } }
        public Rendering.ShadowCastingMode shadowCastingMode { get; set; }
    }

    public class MeshRenderer : Renderer { }
    public sealed class MeshFilter : Component { public Mesh sharedMesh { get; set; } }
    public class MeshCollider : Component { public Mesh sharedMesh { get; set; } }

    public class CapsuleCollider : Component
    {
        public float radius { get; set; }
        public float height { get; set; }
        public Vector3 center { get; set; }
    }

    public struct LOD
    {
        public float screenRelativeTransitionHeight;
        public Renderer[] renderers;
        public LOD(float screenRelativeTransitionHeight, Renderer[] renderers)
        {
            this.screenRelativeTransitionHeight = screenRelativeTransitionHeight;
            this.renderers = renderers;
        }
    }

    public class LODGroup : Component
    {
        LOD[] lods;
        public LOD[] GetLODs() => lods;
        public void RecalculateBounds() { }
        public void SetLODs(LOD[] lods)
        {
            for (var i = 1; i < lods.Length; i++)
                Check(lods[i].screenRelativeTransitionHeight < lods[i - 1].screenRelativeTransitionHeight, "levels of detail out of order");
            this.lods = lods;
        }
    }

    public sealed class Mesh : Object
    {
        public List<Vector3> Vertices, Normals;
        public List<int>[] Submeshes = new List<int>[1];
        public Rendering.IndexFormat indexFormat { get; set; }
        public int subMeshCount { get { return Submeshes.Length; } set { Array.Resize(ref Submeshes, value); } }
        public void SetVertices(List<Vector3> inVertices) { Vertices = inVertices; }
        public void SetNormals(List<Vector3> inNormals) { Check(inNormals.Count == Vertices.Count, "wrong number of normals"); Normals = inNormals; }
        public void SetUVs(int channel, List<Vector2> uvs) { Check(uvs.Count == Vertices.Count, "wrong number of UVs"); }
        public void RecalculateTangents() { }
        public void SetTriangles(List<int> triangles, int submesh)
        {
            var limit = indexFormat == Rendering.IndexFormat.UInt16 ? Math.Min(Vertices.Count, ushort.MaxValue) : Vertices.Count;
            Check(triangles.Count % 3 == 0 && triangles.All(i => 0 <= i && i < limit), "bad triangles");
            Submeshes[submesh] = triangles;
        }
    }

    public enum TextureFormat { RGBA32 = 4 }
    public enum FilterMode { Point, Bilinear, Trilinear }

    public class Texture : Object
    {
        public int width { get; set; }
        public int height { get; set; }
        public int anisoLevel { get; set; }
        public FilterMode filterMode { get; set; }
    }

    public sealed class Texture2D : Texture
    {
        public readonly bool Linear;
        public readonly Color32[][] Mips;
        bool compressed;

        public Texture2D(int width, int height, TextureFormat textureFormat, bool mipChain, bool linear)
        {
            this.width = width;
            this.height = height;
            Linear = linear;
            Mips = new Color32[mipChain ? 1 + (int)(Math.Log(Math.Max(width, height), 2) + 1e-6) : 1][];
        }

        public int mipmapCount => Mips.Length;
        int Side(int side, int mip) => Math.Max(side >> mip, 1);
        public Color32[] GetPixels32() => GetPixels32(0);
        public Color32[] GetPixels32(int miplevel) => (Color32[])Mips[miplevel].Clone();
        public void Compress(bool highQuality) { Check(width % 4 == 0 && height % 4 == 0, "only whole blocks compress"); compressed = true; }

        public void SetPixels32(Color32[] colors, int miplevel)
        {
            Check(!compressed && colors.Length == Side(width, miplevel) * Side(height, miplevel), "SetPixels32 is refused");
            Mips[miplevel] = (Color32[])colors.Clone();
        }

        // Only alpha is averaged, since only its coverage is surveyed.
        public void Apply(bool updateMipmaps)
        {
            for (var mip = 1; updateMipmaps && mip < Mips.Length; mip++)
            {
                int w = Side(width, mip), above = Side(width, mip - 1);
                var finer = Mips[mip - 1];
                Mips[mip] = new Color32[w * Side(height, mip)];
                for (var i = 0; i < Mips[mip].Length; i++)
                {
                    var first = i / w * 2 * above + i % w * 2;
                    Mips[mip][i].a = (byte)new[] { 0, 1, above, above + 1 }.Average(k => finer[Math.Min(first + k, finer.Length - 1)].a);
                }
            }
        }
    }

    public sealed class Shader : Object
    {
        public string[] Properties;
        public static Shader Standard;
        public static Shader Find(string name) => name == "Standard" ? Standard : null;
    }

    public class Material : Object
    {
        public readonly Shader shader;
        public readonly Dictionary<string, object> Values = new Dictionary<string, object>();
        public readonly HashSet<string> Keywords = new HashSet<string>();
        public Material(Shader shader) { Check(shader != null, "no shader"); this.shader = shader; }
        public bool enableInstancing { get; set; }
        public int renderQueue { get; set; }
        public bool HasProperty(string name) => shader.Properties.Contains(name);
        void Set(string name, object value) { Check(HasProperty(name), "no property " + name); Values[name] = value; }
        public void SetFloat(string name, float value) => Set(name, value);
        public void SetColor(string name, Color value) => Set(name, value);
        public void SetTexture(string name, Texture value) => Set(name, value);
        public void EnableKeyword(string keyword) => Keywords.Add(keyword);
        public void SetOverrideTag(string tag, string val) { }
    }
}

namespace UnityEngine.Rendering
{
    public enum ShadowCastingMode { Off, On }
    public enum IndexFormat { UInt16, UInt32 }
    public enum BlendMode { One = 1, OneMinusSrcAlpha = 10 }
    public enum RenderQueue { AlphaTest = 2450, Transparent = 3000 }
    public sealed class GraphicsSettings { public static RenderPipelineAsset currentRenderPipeline { get; set; } }

    public class RenderPipelineAsset : Object
    {
        public Shader defaultShader { get; set; }
        public Material defaultTerrainMaterial { get; set; }
    }
}

namespace UnityEngine.Rendering.HighDefinition
{
    public static class HDMaterial
    {
        public static bool ValidateMaterial(Material material) => material.Keywords.Add("validated");
    }
}

namespace UnityEditor
{
    public sealed class AssetDatabase
    {
        public static UnityEngine.Material DefaultTerrain;
        public static T GetBuiltinExtraResource<T>(string path) where T : UnityEngine.Object => path == "Default-Terrain-Standard.mat" ? DefaultTerrain as T : null;
    }
}

namespace UnityEditor.AssetImporters
{
    using Object = UnityEngine.Object;

    public abstract class ScriptedImporter { public abstract void OnImportAsset(AssetImportContext ctx); }

    [AttributeUsage(AttributeTargets.Class, Inherited = false)]
    public class ScriptedImporterAttribute : Attribute
    {
        public readonly string Extension;
        public ScriptedImporterAttribute(int version, string ext, int importQueueOffset) { Extension = ext; }
    }

    public class AssetImportContext
    {
        public readonly Dictionary<string, Object> Objects = new Dictionary<string, Object>();
        public readonly HashSet<string> Dependencies = new HashSet<string>();
        public string Error;
        public string assetPath { get; set; }
        public Object mainObject { get; private set; }
        public void AddObjectToAsset(string identifier, Object obj) => Objects.Add(identifier, obj);
        public void SetMainObject(Object obj) { Object.Check(Objects.ContainsValue(obj), "the main object was not added"); mainObject = obj; }
        public void DependsOnSourceAsset(string path) => Dependencies.Add(path);
        public void DependsOnCustomDependency(string dependency) { }
        public void LogImportError(string msg, Object obj = null) { Error = msg; }
    }
}
