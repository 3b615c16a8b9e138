// Written by terrain, and replaced by each rebuild.
#if UNITY_EDITOR
#pragma warning disable 649 // JsonUtility sets the fields

namespace TerrainLevel_LEVEL_ID
{
    using System;
    using System.IO;
    using System.Text;
    using UnityEngine;

    /// <summary>Reads the GLB files that terrain writes, whose arrays are tightly packed. Unity has no reader of its own.</summary>
    [Serializable]
    sealed class Glb
    {
        public const int None = -1;

        public Node[] nodes;
        public Shape[] meshes;
        public Skin[] materials;
        public Texture[] textures;
        public Image[] images;
        public Accessor[] accessors;
        public View[] bufferViews;

        [Serializable] public sealed class Node { public string name; public int mesh = None; public int[] children; public float[] translation; public Extras extras; }
        [Serializable] public sealed class Shape { public Primitive[] primitives; }
        [Serializable] public sealed class Primitive { public Attributes attributes; public int indices, material; }
        [Serializable] public sealed class Attributes { public int POSITION, NORMAL, TEXCOORD_0 = None, COLOR_0 = None; }
        [Serializable] public sealed class Skin { public string name; public Pbr pbrMetallicRoughness; public Use normalTexture = new Use(); public float alphaCutoff; public bool doubleSided; public Extras extras = new Extras(); }
        [Serializable] public sealed class Pbr { public float[] baseColorFactor = { 1, 1, 1, 1 }; public Use baseColorTexture = new Use(); public float roughnessFactor = 1; }
        [Serializable] public sealed class Use { public int index = None; }
        [Serializable] public sealed class Texture { public int source; }
        [Serializable] public sealed class Image { public string name; public int bufferView; }
        [Serializable] public sealed class Accessor { public int bufferView, componentType, count; }
        [Serializable] public sealed class View { public int byteOffset, byteLength; }
        [Serializable] public sealed class Extras { public float spread, trunk_radius; public bool translucent; }

        byte[] file;
        int binaryStart;

        public static Glb Read(Folder folder, string name)
        {
            const int LengthAt = 8, TextLengthAt = 12, TextStart = 20, ChunkHeader = 8;
            var file = folder.Bytes(name);
            if (file.Length < TextStart || BitConverter.ToInt32(file, LengthAt) != file.Length)
                throw new IOException(name + " is damaged.");
            var textLength = BitConverter.ToInt32(file, TextLengthAt);
            var glb = JsonUtility.FromJson<Glb>(Encoding.UTF8.GetString(file, TextStart, textLength));
            glb.file = file;
            glb.binaryStart = TextStart + textLength + ChunkHeader;
            return glb;
        }

        public float[] Floats(int accessor)
        {
            return Copy<float>(accessors[accessor].bufferView, sizeof(float));
        }

        public int[] Indices(int accessor)
        {
            const int UnsignedShort = 5123;
            var view = accessors[accessor].bufferView;
            if (accessors[accessor].componentType == UnsignedShort)
                return Array.ConvertAll(Copy<ushort>(view, sizeof(ushort)), index => (int)index);
            return Copy<int>(view, sizeof(int));
        }

        public byte[] Png(Use use)
        {
            return Copy<byte>(images[textures[use.index].source].bufferView, sizeof(byte));
        }

        T[] Copy<T>(int view, int itemSize)
        {
            var items = new T[bufferViews[view].byteLength / itemSize];
            Buffer.BlockCopy(file, binaryStart + bufferViews[view].byteOffset, items, 0, items.Length * itemSize);
            return items;
        }
    }
}
#endif
