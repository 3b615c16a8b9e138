// Written by terrain, and replaced by each rebuild. Needs Unity 2022.3 or later, and no package.
#if UNITY_EDITOR
// Each level has a namespace and a file extension of its own, so many can share a project.
namespace TerrainLevel_LEVEL_ID
{
    using System.IO;
    using UnityEditor.AssetImporters;
    using UnityEngine;

    /// <summary>Makes a prefab of the level in the folder above this one.</summary>
    [ScriptedImporter(IMPORTER_VERSION, "terrain_LEVEL_ID", AfterShaders)]
    public sealed class LevelImporter : ScriptedImporter
    {
        // An offset in the import queue. The render pipeline's shaders must come first.
        const int AfterShaders = 4000;

        public override void OnImportAsset(AssetImportContext context)
        {
            try
            {
                Import(context);
            }
            catch (IOException error)
            {
                context.LogImportError(error.Message + " Copy in the whole folder, or build it again.");
            }
        }

        static void Import(AssetImportContext context)
        {
            var level = JsonUtility.FromJson<Level>(File.ReadAllText(context.assetPath));
            if (level.version != Level.Version)
                throw new IOException("The level and its scripts come from different releases of terrain.");
            context.DependsOnCustomDependency("srp/default-pipeline");
            var folder = new Folder(context);
            var materials = new Materials(folder);
            var models = new Models(folder, materials);
            var scatter = new Scatter(level, folder, models);
            var ground = new Ground(level, folder, materials);

            var root = new GameObject("Level");
            folder.Keep("Level", root);
            context.SetMainObject(root);

            // Every GLB is in metres from the north-west corner.
            var scenery = Models.Child(root, "Scenery");
            scenery.transform.localPosition = new Vector3(0, 0, level.depth);
            scenery.transform.localScale = new Vector3(level.stretch[0], 1, level.stretch[1]);
            foreach (var tile in level.tiles)
            {
                var terrain = ground.Add(root, tile);
                scatter.Plant(terrain, tile);
                if (folder.Has("water" + tile.suffix + ".glb"))
                    models.AddWater(scenery, "water" + tile.suffix);
            }
            if (folder.Has("surround.glb"))
                models.AddSurround(scenery);
            if (folder.Has(Models.BridgesFile))
                models.AddBridges(scenery);

            Mark(root, level.start);
            var pads = Models.Child(root, "Pads");
            foreach (var pad in level.pads)
                Mark(pads, pad);
        }

        static void Mark(GameObject parent, Level.Marker marker)
        {
            Models.Child(parent, marker.name).transform.localPosition = new Vector3(marker.at[0], marker.at[1], marker.at[2]);
        }
    }
}
#endif
