// Written by terrain, and replaced by each rebuild.
#if UNITY_EDITOR
namespace TerrainLevel_LEVEL_ID
{
    using System.IO;
    using System.Linq;
    using UnityEngine;

    /// <summary>A decoded PNG, bottom row first. Decoding here makes the level independent of each file's import settings.</summary>
    sealed class Picture
    {
        public readonly int Width, Height;
        public readonly Color32[] Pixels;

        public Picture(string name, byte[] png)
        {
            var texture = new Texture2D(2, 2, TextureFormat.RGBA32, false, true);
            try
            {
                if (!texture.LoadImage(png))
                    throw new IOException(name + " is damaged.");
                Width = texture.width;
                Height = texture.height;
                Pixels = texture.GetPixels32();
            }
            finally
            {
                Object.DestroyImmediate(texture);
            }
        }

        /// <summary>A grey map's value from 0 to 1, at shares of the way east and north.</summary>
        public float At(float east, float north)
        {
            float u = east * (Width - 1), v = north * (Height - 1);
            int x = Mathf.Min((int)u, Width - 2), y = Mathf.Min((int)v, Height - 2), i = y * Width + x;
            var below = Mathf.Lerp(Pixels[i].r, Pixels[i + 1].r, u - x);
            var above = Mathf.Lerp(Pixels[i + Width].r, Pixels[i + Width + 1].r, u - x);
            return Mathf.Lerp(below, above, v - y) / 255;
        }

        /// <summary>A compressed sRGB texture. Alpha below the cutoff is a hole.</summary>
        public Texture2D AsColor(float cutoff)
        {
            var texture = AsTexture(false);
            if (cutoff > 0)
                KeepCoverage(texture, cutoff * 255);
            if (Mathf.IsPowerOfTwo(Width) && Mathf.IsPowerOfTwo(Height) && Mathf.Min(Width, Height) >= 4)
                texture.Compress(true);
            return texture;
        }

        /// <summary>A linear texture. It is not compressed, since that leaves blocks in normals.</summary>
        public Texture2D AsData()
        {
            return AsTexture(true);
        }

        Texture2D AsTexture(bool linear)
        {
            var texture = new Texture2D(Width, Height, TextureFormat.RGBA32, true, linear);
            texture.filterMode = FilterMode.Trilinear;
            texture.anisoLevel = 8;
            texture.SetPixels32(Pixels, 0);
            texture.Apply(true);
            return texture;
        }

        // Averaging thins out leaves with distance, so each mipmap's alpha is scaled to cover as much as the picture does.
        void KeepCoverage(Texture2D texture, float cutoff)
        {
            var covered = Pixels.Count(pixel => pixel.a >= cutoff) / (float)Pixels.Length;
            for (var level = 1; level < texture.mipmapCount; level++)
            {
                var pixels = texture.GetPixels32(level);
                var alphas = pixels.Select(pixel => pixel.a).OrderByDescending(alpha => alpha).ToArray();
                var faintest = Mathf.Max(alphas[(int)(covered * (alphas.Length - 1))], 1);
                for (var i = 0; i < pixels.Length; i++)
                    pixels[i].a = (byte)Mathf.Min(pixels[i].a * (cutoff + 1) / faintest, 255f);
                texture.SetPixels32(pixels, level);
            }
            texture.Apply(false);
        }
    }
}
#endif
