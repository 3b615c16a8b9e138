// A stand-in for Unity's terrain module, after TerrainData.bindings.cs.
using System.Collections.Generic;
using System.Linq;

namespace UnityEngine
{
    public enum DetailRenderMode { GrassBillboard, VertexLit, Grass }
    public enum DetailScatterMode { CoverageMode, InstanceCountMode }
    public sealed class TreePrototype { public GameObject prefab { get; set; } }

    public struct TreeInstance
    {
        public Vector3 position;
        public float widthScale, heightScale, rotation;
        public Color32 color, lightmapColor;
        public int prototypeIndex;
    }

    public sealed class DetailPrototype
    {
        public GameObject prototype;
        public float minWidth, maxWidth, minHeight, maxHeight, alignToGround;
        public int noiseSeed;
        public Color healthyColor, dryColor;
        public DetailRenderMode renderMode = DetailRenderMode.Grass;
        public bool usePrototypeMesh, useInstancing;
    }

    public sealed class TerrainLayer : Object
    {
        public Texture2D diffuseTexture, normalMapTexture, maskMapTexture;
        public Vector2 tileSize;
    }

    public sealed class Terrain : Component
    {
        public TerrainData terrainData;
        public Material materialTemplate;
        public bool allowAutoConnect, drawInstanced;
        public float heightmapPixelError, basemapDistance, treeDistance, detailObjectDistance;

        public static GameObject CreateTerrainGameObject(TerrainData assignTerrain)
        {
            var made = new GameObject("Terrain");
            made.AddComponent<Terrain>().terrainData = assignTerrain;
            return made;
        }
    }

    public sealed class TerrainData : Object
    {
        public float[,] Heights = new float[33, 33];
        public float[,,] Weights;
        public TreeInstance[] Trees;
        public readonly Dictionary<int, int[,]> Details = new Dictionary<int, int[,]>();
        Vector3 spacing = new Vector3(1, 1, 1);
        int weightsSide = 512, detailSide;
        DetailScatterMode scatterMode;

        public TerrainLayer[] terrainLayers { get; set; } = new TerrainLayer[0];
        public TreePrototype[] treePrototypes { get; set; } = new TreePrototype[0];
        public DetailPrototype[] detailPrototypes { get; set; } = new DetailPrototype[0];
        public Texture2D[] alphamapTextures { get; private set; }

        public int heightmapResolution
        {
            get { return Heights.GetLength(0); }
            set { Check(33 <= value && value <= 4097 && Mathf.IsPowerOfTwo(value - 1), "bad heightmap resolution"); Heights = new float[value, value]; }
        }

        // Unity stores the spacing of the samples, so a later change of resolution changes the size.
        public Vector3 size
        {
            get { return Vector3.Scale(spacing, new Vector3(heightmapResolution - 1, 1, heightmapResolution - 1)); }
            set { spacing = new Vector3(value.x / (heightmapResolution - 1), value.y, value.z / (heightmapResolution - 1)); }
        }

        public int alphamapResolution
        {
            get { return weightsSide; }
            set { Check(16 <= value && value <= 4096 && Mathf.IsPowerOfTwo(value), "bad alphamap resolution"); weightsSide = value; Weights = null; }
        }

        public void SetHeights(int xBase, int yBase, float[,] heights)
        {
            for (var y = 0; y < heights.GetLength(0); y++)
                for (var x = 0; x < heights.GetLength(1); x++)
                {
                    Check(0 <= heights[y, x] && heights[y, x] <= 1, "a height is out of range");
                    Heights[yBase + y, xBase + x] = heights[y, x];
                }
        }

        public void SetAlphamaps(int x, int y, float[,,] map)
        {
            Check(map.GetLength(2) == terrainLayers.Length, "Float array size wrong");
            if (Weights == null)
            {
                Weights = new float[weightsSide, weightsSide, terrainLayers.Length];
                alphamapTextures = Enumerable.Range(0, (terrainLayers.Length + 3) / 4).Select(i => new Texture2D(1, 1, TextureFormat.RGBA32, false, true)).ToArray();
            }
            for (var row = 0; row < map.GetLength(0); row++)
                for (var column = 0; column < map.GetLength(1); column++)
                    for (var layer = 0; layer < map.GetLength(2); layer++)
                        Weights[y + row, x + column, layer] = map[row, column, layer];
        }

        public void SetTreeInstances(TreeInstance[] instances, bool snapToHeightmap)
        {
            Check(!snapToHeightmap, "snapping is not modelled");
            foreach (var tree in instances)
            {
                Check(treePrototypes[tree.prototypeIndex].prefab != null, "a tree has no prototype");
                Check(Mathf.Min(tree.position.x, tree.position.z) > -1e-4 && Mathf.Max(tree.position.x, tree.position.z) < 1.0001, "a tree is off its terrain");
            }
            Trees = instances;
        }

        public void SetDetailScatterMode(DetailScatterMode scatterMode) { this.scatterMode = scatterMode; }

        public void SetDetailResolution(int detailResolution, int resolutionPerPatch)
        {
            Check(8 <= resolutionPerPatch && resolutionPerPatch <= 128 && 0 < detailResolution && detailResolution <= 4048, "bad detail resolution");
            detailSide = detailResolution;
        }

        public void SetDetailLayer(int xBase, int yBase, int layer, int[,] details)
        {
            var kind = detailPrototypes[layer];
            Check(kind.useInstancing && kind.usePrototypeMesh && kind.renderMode == DetailRenderMode.VertexLit, "HDRP has no shader for this detail");
            Check(kind.prototype.GetComponent<MeshFilter>() != null && kind.prototype.GetComponent<LODGroup>() == null, "a detail needs one mesh, on its root");
            Check(scatterMode == DetailScatterMode.InstanceCountMode && details.GetLength(0) == detailSide, "the counts do not fit");
            Details[layer] = (int[,])details.Clone();
        }
    }
}
