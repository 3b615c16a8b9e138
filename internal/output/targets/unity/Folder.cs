// Written by terrain, and replaced by each rebuild.
#if UNITY_EDITOR
#pragma warning disable 649 // JsonUtility sets the fields

namespace TerrainLevel_LEVEL_ID
{
    using System;
    using System.Collections.Generic;
    using System.Globalization;
    using System.IO;
    using System.Linq;
    using System.Text;
    using UnityEditor.AssetImporters;
    using UnityEngine;

    /// <summary>Reads the level's files, and keeps what is made of them. A change to any file imports the level again.</summary>
    sealed class Folder
    {
        [Serializable]
        sealed class Manifest
        {
            public Listed[] files;
            public Tile[] tiles;
        }

        [Serializable]
        sealed class Tile
        {
            public Listed[] files;
        }

        [Serializable]
        sealed class Listed
        {
            public string name;
        }

        readonly AssetImportContext context;
        readonly HashSet<string> built, identifiers = new HashSet<string>();

        public Folder(AssetImportContext context)
        {
            this.context = context;
            var manifest = JsonUtility.FromJson<Manifest>(Encoding.UTF8.GetString(Bytes("manifest.json")));
            var ofTiles = (manifest.tiles ?? new Tile[0]).SelectMany(tile => tile.files);
            built = new HashSet<string>(manifest.files.Concat(ofTiles).Select(file => file.name));
        }

        /// <summary>Whether the latest build wrote a file. One left over from an earlier build does not count.</summary>
        public bool Has(string name)
        {
            return built.Contains(name);
        }

        public byte[] Bytes(string name)
        {
            var path = Path.GetDirectoryName(context.assetPath).Replace('\\', '/') + "/" + name;
            context.DependsOnSourceAsset(path);
            return File.ReadAllBytes(path);
        }

        /// <summary>The numbers in a CSV file, below its header.</summary>
        public float[][] Rows(string name)
        {
            var lines = Encoding.UTF8.GetString(Bytes(name)).Split(new[] { '\r', '\n' }, StringSplitOptions.RemoveEmptyEntries);
            return lines.Skip(1)
                .Select(line => Array.ConvertAll(line.Split(','), text => float.Parse(text, CultureInfo.InvariantCulture)))
                .ToArray();
        }

        public Picture Picture(string name)
        {
            return new Picture(name, Bytes(name));
        }

        /// <summary>Stores an object in the prefab. Its name identifies it, so references to it survive a rebuild.</summary>
        public T Keep<T>(string name, T made) where T : UnityEngine.Object
        {
            var kind = typeof(T).Name + " ";
            made.name = name;
            for (var n = 2; !identifiers.Add(kind + made.name); n++)
                made.name = name + " " + n;
            context.AddObjectToAsset(kind + made.name, made);
            return made;
        }
    }
}
#endif
