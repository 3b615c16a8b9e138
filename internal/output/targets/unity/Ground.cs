// Written by terrain, and replaced by each rebuild.
#if UNITY_EDITOR
namespace TerrainLevel_LEVEL_ID
{
    using System;
    using System.IO;
    using UnityEngine;

    /// <summary>Makes a Terrain of each tile, with its heights and layers.</summary>
    sealed class Ground
    {
        const float PixelError = 2; // Unity's default of 5 lets road beds and shores shift visibly
        const float LayersReach = 2000; // metres, beyond which a baked picture stands in for the layers

        readonly Level level;
        readonly Folder folder;
        readonly Materials materials;
        readonly TerrainLayer[] layers;

        public Ground(Level level, Folder folder, Materials materials)
        {
            this.level = level;
            this.folder = folder;
            this.materials = materials;
            layers = Array.ConvertAll(level.materials, MakeLayer);
        }

        TerrainLayer MakeLayer(Level.Layer material)
        {
            var stem = "materials/" + material.name;
            Picture color = folder.Picture(stem + "_color.png"), mask = folder.Picture(stem + "_height.png");
            var roughness = folder.Picture(stem + "_roughness.png").Pixels;
            for (var i = 0; i < roughness.Length; i++)
            {
                // The built-in pipeline reads smoothness from the colour's alpha. URP and HDRP read a mask
                // of metal, occlusion, height and smoothness.
                var smoothness = (byte)(255 - roughness[i].r);
                color.Pixels[i].a = smoothness;
                mask.Pixels[i] = new Color32(0, 255, mask.Pixels[i].r, smoothness);
            }
            return folder.Keep(material.name, new TerrainLayer
            {
                diffuseTexture = folder.Keep(material.name + "_color", color.AsColor(0)),
                normalMapTexture = folder.Keep(material.name + "_normal", folder.Picture(stem + "_normal.png").AsData()),
                maskMapTexture = folder.Keep(material.name + "_mask", mask.AsData()),
                tileSize = new Vector2(material.repeat, material.repeat),
            });
        }

        public Terrain Add(GameObject parent, Level.Tile tile)
        {
            var name = "Terrain" + tile.suffix;
            var size = new Vector3(level.width / level.columns, level.relief, level.depth / level.rows);
            var heights = ReadHeights("height" + tile.suffix + ".raw");
            var data = folder.Keep(name, new TerrainData());
            data.heightmapResolution = heights.GetLength(0);
            data.size = size; // after the resolution, which rescales it
            data.SetHeights(0, 0, heights);
            Paint(data, tile);

            var made = Terrain.CreateTerrainGameObject(data);
            made.name = name;
            made.transform.SetParent(parent.transform, false);
            made.transform.localPosition = new Vector3(tile.column * size.x, level.bottom, (level.rows - 1 - tile.row) * size.z);
            var terrain = made.GetComponent<Terrain>();
            terrain.materialTemplate = materials.ForTerrain();
            terrain.allowAutoConnect = true;
            terrain.drawInstanced = true;
            terrain.heightmapPixelError = PixelError;
            terrain.basemapDistance = LayersReach;
            return terrain;
        }

        float[,] ReadHeights(string name)
        {
            var raw = folder.Bytes(name);
            var side = (int)Math.Round(Math.Sqrt(raw.Length / 2));
            if (raw.Length != 2 * side * side || side < 2 || !Mathf.IsPowerOfTwo(side - 1))
                throw new IOException(name + " is damaged.");
            var heights = new float[side, side];
            for (var i = 0; i < side * side; i++)
                heights[i / side, i % side] = (raw[2 * i] | raw[2 * i + 1] << 8) / (float)ushort.MaxValue;
            return heights;
        }

        void Paint(TerrainData data, Level.Tile tile)
        {
            const int LeastSide = 16, MostSide = 4096;
            var maps = Array.ConvertAll(level.materials, m => folder.Picture("material_" + m.name + tile.suffix + ".png"));
            var wanted = Mathf.NextPowerOfTwo(Mathf.Max(maps[0].Width, maps[0].Height) - 1);
            data.alphamapResolution = Mathf.Clamp(wanted, LeastSide, MostSide);
            data.terrainLayers = layers;

            // One row at a time would be slow, and all at once would take up to 500 MB.
            const int BandRows = 256;
            var side = data.alphamapResolution;
            var band = new float[Mathf.Min(side, BandRows), side, layers.Length];
            for (var first = 0; first < side; first += BandRows)
            {
                for (var z = 0; z < band.GetLength(0); z++)
                    for (var x = 0; x < side; x++)
                        for (var layer = 0; layer < layers.Length; layer++)
                            band[z, x, layer] = maps[layer].At(x / (side - 1f), (first + z) / (side - 1f));
                data.SetAlphamaps(0, first, band);
            }
            foreach (var texture in data.alphamapTextures)
                folder.Keep(data.name + " weights", texture);
        }
    }
}
#endif
