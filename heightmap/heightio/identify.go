package heightio

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A signature identifies one kind of file by its first bytes.
type signature struct {
	prefixes []string
	name     string
	format   Format // empty if it is not a height file that can be read
	advice   string
}

const (
	zipName, gzipName = "a ZIP archive", "compressed with gzip"

	// In advice, IN stands for the file's name.
	translate = "convert it with: gdal_translate IN OUT.tif"
	unpack    = "unpack it first"
	rasterise = "make a grid of its ground points, as with: pdal translate IN OUT.tif " +
		"--writers.gdal.resolution=1 --writers.gdal.output_type=min"
)

var signatures = []signature{
	{[]string{"\x89PNG"}, "a PNG picture", PNG, "rename it to .png"},
	{[]string{"\xff\xd8\xff"}, "a JPEG picture", JPEG, "rename it to .jpg"},
	{[]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, "a TIFF", TIFF, "rename it to .tif"},
	{[]string{exrMagic}, "an OpenEXR picture", EXR, "rename it to .exr"},
	{[]string{"PK\x03\x04", "PK\x05\x06"}, zipName, "", "rename it to .zip, and unpack any archive that it is in"},
	{[]string{"\x1f\x8b\x08"}, gzipName, "", "end its name with .gz, and unpack any archive that it is in"},
	{[]string{"7z\xbc\xaf"}, "a 7-Zip archive", "", unpack + ": 7z x IN"},
	{[]string{"Rar!\x1a"}, "a RAR archive", "", unpack + ": unrar x IN"},
	{[]string{"BZh9", "\xfd7zXZ", "\x28\xb5\x2f\xfd"}, "compressed with bzip2, xz or Zstandard", "", unpack},
	{[]string{"EHFA_HEADER_TAG"}, "ERDAS Imagine", "", translate},
	{[]string{"CDF\x01", "CDF\x02", "CDF\x05"}, "netCDF", "", translate},
	{[]string{"\x89HDF", "\x0e\x03\x13\x01"}, "HDF, netCDF or BAG", "", translate},
	{[]string{"\x00\x00\x00\x0cjP", "\xff\x4f\xff\x51"}, "JPEG 2000", "", translate},
	{[]string{"SQLite format 3"}, "a GeoPackage or MBTiles", "", translate},
	{[]string{"UHL1"}, "DTED", "", translate},
	{[]string{"DSAA", "DSBB", "DSRB"}, "a Surfer grid", "", translate},
	{[]string{"binterr"}, "Binary Terrain", "", translate},
	{[]string{"TERRAGEN"}, "Terragen", "", translate},
	{[]string{"GRID1.2"}, "part of an Arc/Info binary grid", "", translate},
	{[]string{"PDS_VERSION_ID", "Object = IsisCube"}, "PDS or ISIS", "", translate},
	{[]string{"<VRTDataset"}, "a GDAL virtual raster", "", "give the files that it lists, or " + translate},
	{[]string{"RIFF"}, "WebP or another RIFF format", "", "convert it with: gdal_translate IN OUT.png"},
	{[]string{"GIF8"}, "a GIF picture", "", "convert it with: gdal_translate -expand gray IN OUT.png"},
	{[]string{"8BPS"}, "a Photoshop document", "", "save it as a PNG of 16 bits"},
	{[]string{"LASF"}, "a LAS or LAZ point cloud", "", rasterise},
	{[]string{"%PDF"}, "a PDF document", "", "download the elevation data in its place"},
	{[]string{"version https://git-lfs"}, "a Git LFS pointer", "", "run git lfs pull"},
	{[]string{"<!DOCTYPE", "<!doctype", "<html", "<?xml"}, "a web page or XML", "", "its download may have failed"},
}

// foreignExtensions names unreadable formats by extension, for files that match no signature.
var foreignExtensions = map[string]string{
	".img": "ERDAS Imagine or PDS", ".dem": "a USGS DEM", ".adf": "part of an Arc/Info binary grid",
	".nc": "netCDF", ".grd": "a Surfer or GMT grid", ".jp2": "JPEG 2000", ".gpkg": "a GeoPackage",
	".dt0": "DTED", ".dt1": "DTED", ".dt2": "DTED", ".sdat": "a SAGA grid", ".rst": "an Idrisi raster",
	".ers": "ER Mapper", ".bt": "Binary Terrain", ".ter": "Terragen", ".hf2": "HF2", ".bag": "BAG",
	".pgm": "a Netpbm picture", ".tga": "a Targa picture", ".vrt": "a GDAL virtual raster",
	".las": "a LAS point cloud", ".laz": "a LAZ point cloud",
}

// sideExtensions are the extensions of side files, which describe a height file but hold no heights.
var sideExtensions = []string{headerExtension, systemExtension, ".tfw", ".pgw", ".jgw", ".blw", ".wld"}

// headedExtensions are extensions that raw samples often have when a .hdr file describes them.
var headedExtensions = []string{".dat", ".img", ".bin", ".dem", ""}

// headSize is enough bytes for the first lines of a text, and for tar's magic number.
const headSize = 4096

func headOf(r io.ReaderAt) []byte {
	head := make([]byte, headSize)
	n, _ := r.ReadAt(head, 0) // the decoder reports a failure to read
	return head[:n]
}

// identify returns the signature that r begins with, or the zero value.
func identify(r io.ReaderAt) signature {
	head := string(headOf(r))
	for _, s := range signatures {
		if slices.ContainsFunc(s.prefixes, func(p string) bool { return strings.HasPrefix(head, p) }) {
			return s
		}
	}
	const tarMagic = 257
	if len(head) > tarMagic && strings.HasPrefix(head[tarMagic:], "ustar") {
		return signature{name: "a tar archive", advice: unpack + ": tar -xf IN"}
	}
	return signature{}
}

// orElse returns the kind of file and the advice for it, or fallback for the zero signature.
func (s signature) orElse(fallback string) string {
	if s.name == "" {
		return fallback
	}
	return s.name + "; " + s.advice
}

// Recognize reports whether a file whose first bytes are head should go to [Read], rather
// than be parsed as a preset. That is so for a height file, an archive, any binary
// file, and a format that Read cannot decode but names in its error.
func Recognize(name string, head []byte) bool {
	head = head[:min(len(head), headSize)]
	_, known := FormatOf(name)
	switch extension := extensionOf(name); {
	case known || slices.Contains([]string{zipExtension, gzipExtension, ".csv"}, extension) || !isText(head):
		return true
	case extension == ".yaml" || extension == ".yml" || extension == ".json":
		return false
	default:
		return foreignExtensions[extension] != "" || slices.Contains(sideExtensions, extension) ||
			identify(bytes.NewReader(head)).name != "" || textFormat(head) != ""
	}
}

// formatOfFile returns the format given in o, or else the one that the file's name implies, or else its content.
func formatOfFile(file *source, o DecodeOptions) (Format, error) {
	format, known := FormatOf(file.name)
	extension := extensionOf(file.name)
	switch {
	case o.Format != "":
		return o.Format, nil
	case format == ASC || format == XYZ: // publishers use .asc and .xyz for both formats
		return cmp.Or(textFormat(headOf(file)), format), nil
	case extension == ".raw":
		return rawFormat(file, o)
	case known:
		return format, nil
	case slices.Contains(sideExtensions, extension):
		return "", fmt.Errorf("a %s file only describes a height file; give that one, and this is read with it",
			extension)
	}
	head, found := headOf(file), identify(file)
	if format := cmp.Or(found.format, textFormat(head)); format != "" {
		return format, nil
	}
	if found.name == "" && !isText(head) {
		if name, _, err := file.sideText(besideNames(file.name, headerExtension)...); name != "" || err != nil {
			return BIL, err
		}
	}
	if name := foreignExtensions[extension]; found.name == "" && name != "" {
		found = signature{name: name, advice: translate}
	}
	if found.name == "" {
		read, _ := Extensions()
		return "", fmt.Errorf("the file is of no known format; use one of %s, plain or in a .zip or .gz, or %s",
			strings.Join(read, ", "), file.advise(translate))
	}
	return "", fmt.Errorf("the file is %s, which is not read; %s", found.name, file.advise(found.advice))
}

// advise replaces IN and OUT in a suggested command line with names based on the file's.
func (s *source) advise(advice string) string {
	quoted := func(name string) string {
		if strings.ContainsAny(name, " ()&'") {
			return `"` + name + `"`
		}
		return name
	}
	if s.name == "" {
		return advice
	}
	return strings.NewReplacer(
		" IN", " "+quoted(s.name), "OUT.tif", quoted(stem(s.name)+".tif"), "OUT.png", quoted(stem(s.name)+".png"),
	).Replace(advice)
}
