// Written by terrain, and replaced by each rebuild.
#if UNITY_EDITOR
namespace TerrainLevel_LEVEL_ID
{
    using System.Collections.Generic;
    using System.Linq;
    using UnityEngine;

    /// <summary>Plants listed instances as a Terrain's trees, and the others, such as grass, as its details.</summary>
    sealed class Scatter
    {
        const float TreeReach = 5000, DetailReach = 80; // metres
        const int MostInCell = 16; // of one detail layer

        readonly Folder folder;
        readonly Level.Entry[] listed, carpets;
        readonly List<TreePrototype> trees = new List<TreePrototype>();
        readonly List<float> spreads = new List<float>(); // the radius of each tree, as a share of its height
        readonly List<DetailPrototype> details = new List<DetailPrototype>();

        public Scatter(Level level, Folder folder, Models models)
        {
            this.folder = folder;
            listed = level.scatter.Where(entry => entry.listed).ToArray();
            carpets = level.scatter.Where(entry => !entry.listed).ToArray();
            foreach (var name in listed.SelectMany(ModelNames))
            {
                float spread;
                trees.Add(new TreePrototype { prefab = models.MakeTree(name, out spread) });
                spreads.Add(spread);
            }
            foreach (var entry in carpets)
                foreach (var name in ModelNames(entry))
                    details.Add(new DetailPrototype
                    {
                        prototype = models.MakeDetail(name),
                        // Only instanced meshes keep their own material, and so work in every render pipeline.
                        usePrototypeMesh = true, useInstancing = true, renderMode = DetailRenderMode.VertexLit,
                        minWidth = entry.size[0], maxWidth = entry.size[1], minHeight = entry.size[0], maxHeight = entry.size[1],
                        healthyColor = Color.white, dryColor = Color.white,
                        noiseSeed = details.Count, alignToGround = 1,
                    });
        }

        static IEnumerable<string> ModelNames(Level.Entry entry)
        {
            return Enumerable.Range(1, entry.variants).Select(variant => entry.name + "_" + variant);
        }

        public void Plant(Terrain terrain, Level.Tile tile)
        {
            terrain.treeDistance = TreeReach;
            terrain.detailObjectDistance = DetailReach;
            PlantTrees(terrain.terrainData, terrain.transform.localPosition, tile);
            if (carpets.Length > 0)
                PlantDetails(terrain.terrainData, tile);
        }

        void PlantTrees(TerrainData data, Vector3 corner, Level.Tile tile)
        {
            var instances = new List<TreeInstance>();
            var size = data.size;
            var first = 0; // the index of the entry's first prototype
            foreach (var entry in listed)
            {
                var places = folder.Rows("scatter_" + entry.name + tile.suffix + ".csv");
                var poses = folder.Rows("poses_v1_" + entry.name + tile.suffix + ".csv");
                for (var i = 0; i < places.Length; i++)
                {
                    float x = places[i][0], y = places[i][1], z = places[i][2], yaw = places[i][3], height = places[i][4];
                    float sink = poses[i][1], upX = poses[i][2], upZ = poses[i][4];
                    var prototype = first + (int)poses[i][0] - 1;
                    // A Terrain's trees cannot lean, so a rock on a slope sinks until its downhill side is grounded.
                    const float BaseShare = 0.6f; // of its radius, that rests on the ground
                    sink += BaseShare * spreads[prototype] * height * Mathf.Sqrt(upX * upX + upZ * upZ);
                    instances.Add(new TreeInstance
                    {
                        position = new Vector3((x - corner.x) / size.x, (y - sink - corner.y) / size.y, (z - corner.z) / size.z),
                        rotation = yaw * Mathf.Deg2Rad, widthScale = height, heightScale = height,
                        prototypeIndex = prototype, color = Color.white, lightmapColor = Color.white,
                    });
                }
                first += entry.variants;
            }
            data.treePrototypes = trees.ToArray();
            data.SetTreeInstances(instances.ToArray(), false);
        }

        void PlantDetails(TerrainData data, Level.Tile tile)
        {
            const int PatchCells = 32, MostCells = 2048, SpacingsInCell = 4;
            var wanted = Mathf.Max(data.size.x, data.size.z) / (SpacingsInCell * carpets.Min(entry => entry.spacing));
            var cells = Mathf.Max(Mathf.NextPowerOfTwo((int)Mathf.Min(wanted, MostCells)), PatchCells);
            data.SetDetailResolution(cells, PatchCells);
            data.SetDetailScatterMode(DetailScatterMode.InstanceCountMode);
            data.detailPrototypes = details.ToArray();

            var layer = 0;
            var counts = new int[cells, cells];
            foreach (var entry in carpets)
            {
                var density = folder.Picture("density_" + entry.name + tile.suffix + ".png");
                var fullCount = data.size.x / cells * data.size.z / cells / (entry.spacing * entry.spacing) / entry.variants;
                for (var variant = 0; variant < entry.variants; variant++, layer++)
                {
                    var rng = new System.Random(layer); // rounds at random, so that thin cover does not vanish
                    for (var z = 0; z < cells; z++)
                        for (var x = 0; x < cells; x++)
                        {
                            var count = fullCount * density.At((x + 0.5f) / cells, (z + 0.5f) / cells);
                            counts[z, x] = Mathf.Min((int)(count + rng.NextDouble()), MostInCell);
                        }
                    data.SetDetailLayer(0, 0, layer, counts);
                }
            }
        }
    }
}
#endif
