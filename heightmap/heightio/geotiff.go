package heightio

import (
	"cmp"
	"encoding/xml"
	"math"
	"strconv"
	"strings"
)

// readGeoTIFF reads the tags that give a TIFF's georeference, nodata value and vertical scale.
func (s *sheet) readGeoTIFF(d *directory) (err error) {
	s.orientation = validOrientation(d.number(tagOrientation, 1))
	s.setNodata(d.text(tagGDALNodataValue))
	s.keys = readGeoKeys(d)
	s.system, err = s.keys.system()
	if err != nil {
		return err
	}
	s.readLattice(d)
	s.readVertical(d)
	return d.err
}

// setNodata parses the nodata value as GDAL writes it. Empty text changes nothing.
func (s *sheet) setNodata(text string) {
	text = strings.Replace(strings.TrimSpace(text), ",", ".", 1)
	if v, err := strconv.ParseFloat(text, 64); err == nil {
		s.nodata = v
	}
	s.declaresNodata = s.declaresNodata || text != ""
}

func (s *sheet) readLattice(d *directory) {
	scale, tie, m := d.doubles(tagPixelScale), d.doubles(tagTiePoint), d.doubles(tagTransformation)
	const perTie = 6
	switch {
	case len(scale) >= 2 && scale[0] != 0 && scale[1] != 0:
		s.lattice = northUp(0, 0, scale[0], scale[1])
		if len(tie) >= perTie {
			s.lattice.first = [2]float64{tie[3], tie[4]}
			s.lattice.first = s.lattice.at(-tie[0], -tie[1])
		}
		if scale[1] < 0 {
			s.notef("its ScaleY is negative, so its first row was taken as the south, as GeoTIFF says; " +
				"GDAL and QGIS show it the other way up")
		}
	case len(m) == 16:
		s.lattice = &lattice{[2]float64{m[3], m[7]}, [2]float64{m[0], m[4]}, [2]float64{m[1], m[5]}}
	case len(tie) > perTie:
		s.notef("it is tied to the map only by control points, which give no scale; gdalwarp makes a grid of it")
		return
	default:
		return
	}
	if s.keys.number(keyRaster) != rasterIsPoint {
		s.lattice = s.lattice.fromCorner()
	}
}

// readVertical finds the first band's scale, offset and unit.
func (s *sheet) readVertical(d *directory) {
	if s.keys.number(keyVerticalSystem) != 0 {
		// With a vertical system, GDAL stores the scale and offset as the z of the pixel scale and tie point.
		scale, tie := d.doubles(tagPixelScale), d.doubles(tagTiePoint)
		if len(scale) >= 3 && len(tie) >= 6 && scale[2] != 0 {
			s.scale, s.offset = scale[2], tie[5]-float64(tie[2]*scale[2])
		}
	}
	if up, known := s.keys.up(); up != 0 {
		s.system = new(*cmp.Or(s.system, localPlane(0)))
		s.system.Up, s.unit = up, math.Abs(up)
	} else if !known {
		s.notef("its vertical system or unit is not a known one, so the heights were taken as metres")
	}
	var metadata struct {
		Items []struct {
			Role   string `xml:"role,attr"`
			Sample string `xml:"sample,attr"`
			Text   string `xml:",chardata"`
		} `xml:"Item"`
	}
	_ = xml.Unmarshal([]byte(d.text(tagGDALMetadata)), &metadata) // GDAL too ignores what it cannot parse
	for _, item := range metadata.Items {
		number, err := strconv.ParseFloat(strings.TrimSpace(item.Text), 64)
		switch {
		case item.Sample != "0":
		case item.Role == "scale" && err == nil:
			s.scale = number
		case item.Role == "offset" && err == nil:
			s.offset = number
		case item.Role == "unittype":
			s.setUnit(item.Text)
		}
	}
}
