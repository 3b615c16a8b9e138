// Written by terrain, and replaced by each rebuild.
#if UNITY_EDITOR
namespace TerrainLevel_LEVEL_ID
{
    using System;
    using System.Collections.Generic;
    using System.Linq;
    using System.Security.Cryptography;
    using UnityEditor;
    using UnityEngine;
    using UnityEngine.Rendering;

    /// <summary>Makes materials with the standard shader of the built-in pipeline, URP or HDRP.</summary>
    sealed class Materials
    {
        readonly Folder folder;
        readonly RenderPipelineAsset pipeline = GraphicsSettings.currentRenderPipeline;
        // A model's variants repeat its pictures and skins, and each is made once.
        readonly Dictionary<string, Texture2D> textures = new Dictionary<string, Texture2D>();
        readonly Dictionary<string, Material> skins = new Dictionary<string, Material>();
        Material water;

        public Materials(Folder folder)
        {
            this.folder = folder;
        }

        public Material ForTerrain()
        {
            return pipeline != null ? pipeline.defaultTerrainMaterial : AssetDatabase.GetBuiltinExtraResource<Material>("Default-Terrain-Standard.mat");
        }

        public Material ForWater(Glb.Skin skin)
        {
            if (water != null)
                return water;
            var pbr = skin.pbrMetallicRoughness;
            var ripples = folder.Keep("water_normal", folder.Picture("water_normal.png").AsData());
            water = Lit(ColorOf(pbr.baseColorFactor), null, ripples, pbr.roughnessFactor);
            MakeTransparent(water);
            return Finish("water", water);
        }

        public Material ForPart(Glb glb, Glb.Primitive part)
        {
            var skin = glb.materials[part.material];
            var pbr = skin.pbrMetallicRoughness;
            var color = Texture(glb, pbr.baseColorTexture, skin.name + "_color", picture => picture.AsColor(skin.alphaCutoff));
            var normals = Texture(glb, skin.normalTexture, skin.name + "_normal", picture => picture.AsData());
            var factor = Shaded(pbr.baseColorFactor, glb, part);
            var key = string.Join(" ", color?.name, normals?.name, string.Join(" ", factor), pbr.roughnessFactor, skin.alphaCutoff);
            if (!skins.ContainsKey(key))
            {
                var material = Lit(ColorOf(factor), color, normals, pbr.roughnessFactor);
                if (skin.alphaCutoff > 0)
                    MakeCutOut(material, skin.alphaCutoff);
                skins[key] = Finish(skin.name, material);
            }
            return skins[key];
        }

        // The standard shaders ignore vertex colours, so their mean goes into the material's colour.
        static float[] Shaded(float[] factor, Glb glb, Glb.Primitive part)
        {
            const int Steps = 32; // rounding lets variants share a material
            if (part.attributes.COLOR_0 == Glb.None)
                return factor;
            var colors = glb.Floats(part.attributes.COLOR_0);
            var shaded = (float[])factor.Clone();
            for (var channel = 0; channel < 3; channel++)
                shaded[channel] *= Mathf.Round(Steps * colors.Where((value, i) => i % 3 == channel).Average()) / Steps;
            return shaded;
        }

        // glTF's colours are linear, and a material takes sRGB.
        static Color ColorOf(float[] factor)
        {
            return new Color(factor[0], factor[1], factor[2], factor[3]).gamma;
        }

        Texture2D Texture(Glb glb, Glb.Use use, string name, Func<Picture, Texture2D> make)
        {
            if (use.index == Glb.None)
                return null;
            var png = glb.Png(use);
            using (var hash = SHA256.Create())
            {
                var key = name + Convert.ToBase64String(hash.ComputeHash(png));
                if (!textures.ContainsKey(key))
                    textures[key] = folder.Keep(name, make(new Picture(name, png)));
                return textures[key];
            }
        }

        // The three shaders have other names for the same things, and each takes those that it has.
        Material Lit(Color tint, Texture2D color, Texture2D normals, float roughness)
        {
            var material = new Material(pipeline != null ? pipeline.defaultShader : Shader.Find("Standard")) { enableInstancing = true };
            foreach (var name in Owned(material, "_Color", "_BaseColor"))
                material.SetColor(name, tint);
            foreach (var name in Owned(material, "_MainTex", "_BaseMap", "_BaseColorMap"))
                material.SetTexture(name, color);
            foreach (var name in Owned(material, "_BumpMap", "_NormalMap"))
                material.SetTexture(name, normals);
            Set(material, 1 - roughness, "_Glossiness", "_Smoothness");
            if (normals != null)
                material.EnableKeyword("_NORMALMAP");
            return material;
        }

        static void MakeCutOut(Material material, float cutoff)
        {
            Set(material, 1, "_Mode", "_AlphaClip", "_AlphaCutoffEnable");
            Set(material, cutoff, "_Cutoff", "_AlphaCutoff");
            material.EnableKeyword("_ALPHATEST_ON");
            material.SetOverrideTag("RenderType", "TransparentCutout");
            material.renderQueue = (int)RenderQueue.AlphaTest;
        }

        // With premultiplied alpha, reflections keep their strength.
        static void MakeTransparent(Material material)
        {
            const int StandardTransparent = 3;
            Set(material, StandardTransparent, "_Mode");
            Set(material, 1, "_Surface", "_SurfaceType");
            Set(material, (float)BlendMode.One, "_SrcBlend");
            Set(material, (float)BlendMode.OneMinusSrcAlpha, "_DstBlend");
            Set(material, 0, "_ZWrite");
            material.EnableKeyword("_ALPHAPREMULTIPLY_ON");
            material.EnableKeyword("_SURFACE_TYPE_TRANSPARENT");
            material.SetOverrideTag("RenderType", "Transparent");
            material.renderQueue = (int)RenderQueue.Transparent;
        }

        static IEnumerable<string> Owned(Material material, params string[] names)
        {
            return names.Where(name => material.HasProperty(name));
        }

        static void Set(Material material, float value, params string[] names)
        {
            foreach (var name in Owned(material, names))
                material.SetFloat(name, value);
        }

        // HDRP derives its passes and keywords from the properties. Reflection lets this compile without HDRP.
        Material Finish(string name, Material material)
        {
            if (material.HasProperty("_BaseColorMap"))
                Type.GetType("UnityEngine.Rendering.HighDefinition.HDMaterial, Unity.RenderPipelines.HighDefinition.Runtime")
                    ?.GetMethod("ValidateMaterial", new[] { typeof(Material) })?.Invoke(null, new object[] { material });
            return folder.Keep(name, material);
        }
    }
}
#endif
