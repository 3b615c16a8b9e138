// Written by terrain, and replaced by each rebuild.
#if UNITY_EDITOR
#pragma warning disable 649 // JsonUtility sets the fields

namespace TerrainLevel_LEVEL_ID
{
    using System;

    /// <summary>The level's description. Lengths are metres, with x east, y up and z north.</summary>
    [Serializable]
    sealed class Level
    {
        public const int Version = 1;

        public int version, columns, rows;
        public float width, depth, bottom, relief;
        public float[] stretch;
        public Tile[] tiles;
        public Layer[] materials;
        public Entry[] scatter;
        public Marker start;
        public Marker[] pads;

        [Serializable]
        public sealed class Tile
        {
            public string suffix;
            public int column, row; // from the north-west
        }

        [Serializable]
        public sealed class Layer
        {
            public string name;
            public float repeat;
        }

        [Serializable]
        public sealed class Entry
        {
            public string name;
            public int variants;
            public bool listed;
            public float spacing;
            public float[] size;
        }

        [Serializable]
        public sealed class Marker
        {
            public string name;
            public float[] at;
        }
    }
}
#endif
