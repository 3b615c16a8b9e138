// Stand-ins for Unity's readers of JSON and PNG.
using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.IO.Compression;
using System.Linq;
using System.Text;
using System.Text.RegularExpressions;

namespace UnityEngine
{
    // Like Unity's, it fills only the public fields of serializable classes, skips unknown keys, takes no
    // arrays of arrays, and leaves no object or array null.
    public static class JsonUtility
    {
        public static T FromJson<T>(string json)
        {
            var tokens = Regex.Matches(json, @"""(?:[^""\\]|\\.)*""|[\[\]{}]|[^\s\[\]{},:]+").Cast<Match>().Select(match => match.Value);
            return (T)Read(new Queue<string>(tokens), typeof(T));
        }

        static object Blank(Type type)
        {
            if (type.IsArray)
                return Array.CreateInstance(type.GetElementType(), 0);
            if (type == typeof(string))
                return "";
            Object.Check(type.IsSerializable, type + " is not serializable");
            var made = Activator.CreateInstance(type);
            foreach (var field in type.GetFields().Where(field => field.GetValue(made) == null))
                field.SetValue(made, Blank(field.FieldType));
            return made;
        }

        // A type of null skips the value.
        static object Read(Queue<string> tokens, Type type)
        {
            var token = tokens.Dequeue();
            if (token == "{")
            {
                var made = type == null ? null : Blank(type);
                for (var key = tokens.Dequeue(); key != "}"; key = tokens.Dequeue())
                {
                    var field = type?.GetField(key.Trim('"'));
                    var value = Read(tokens, field?.FieldType);
                    field?.SetValue(made, value);
                }
                return made;
            }
            if (token == "[")
            {
                Object.Check(type == null || !type.GetElementType().IsArray, "an array of arrays");
                var items = new System.Collections.ArrayList();
                while (tokens.Peek() != "]")
                    items.Add(Read(tokens, type?.GetElementType()));
                tokens.Dequeue();
                return type == null ? null : items.ToArray(type.GetElementType());
            }
            if (type == typeof(string))
                return Regex.Unescape(token.Substring(1, token.Length - 2));
            return type == null ? null : Convert.ChangeType(token, type, CultureInfo.InvariantCulture);
        }
    }

    public static class ImageConversion
    {
        // A texture's first row is its bottom one.
        public static bool LoadImage(this Texture2D tex, byte[] data)
        {
            Func<int, int> number = at => data[at] << 24 | data[at + 1] << 16 | data[at + 2] << 8 | data[at + 3];
            var packed = new MemoryStream();
            for (var at = 8; at < data.Length; at += 12 + number(at))
                if (Encoding.ASCII.GetString(data, at + 4, 4) == "IDAT")
                    packed.Write(data, at + 8, number(at));
            packed.Position = 2; // past zlib's header
            var rows = new BinaryReader(new DeflateStream(packed, CompressionMode.Decompress));
            int width = tex.width = number(16), height = tex.height = number(20), depth = data[24] / 8;
            int channels = new[] { 1, 0, 3, 0, 0, 0, 4 }[data[25]], step = channels * depth;
            var pixels = tex.Mips[0] = new Color32[width * height];
            var above = new byte[width * step];
            for (var y = height - 1; y >= 0; y--)
            {
                var filter = rows.ReadByte();
                var row = rows.ReadBytes(above.Length);
                for (var i = 0; i < row.Length; i++)
                    row[i] += (byte)Predict(filter, i < step ? 0 : row[i - step], above[i], i < step ? 0 : above[i - step]);
                for (int x = 0, next = channels > 1 ? depth : 0; x < width; x++)
                    pixels[y * width + x] = new Color32(row[x * step], row[x * step + next], row[x * step + 2 * next], channels == 4 ? row[x * step + 3 * next] : byte.MaxValue);
                above = row;
            }
            return true;
        }

        static int Predict(int filter, int left, int up, int corner)
        {
            if (filter < 4)
                return filter == 0 ? 0 : filter == 1 ? left : filter == 2 ? up : (left + up) / 2;
            int fromLeft = Math.Abs(up - corner), fromUp = Math.Abs(left - corner), fromCorner = Math.Abs(left + up - 2 * corner);
            return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
        }
    }
}
