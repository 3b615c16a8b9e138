package crs

import (
	"bufio"
	"bytes"
	_ "embed"
	"strconv"
	"sync"

	"github.com/klauspost/compress/gzip"
)

// registry is an extract of the EPSG Dataset v10.076, which IOGP owns and
// publishes at https://epsg.org, in the well-known text that PROJ writes.
//
//go:generate python3 registry.py
//go:embed registry.txt.gz
var registry []byte

// found caches each search, since neighbouring files ask for the same system.
var found sync.Map

// search returns the code and text of the first entry whose line contains part.
func search(part string) (code int, text string) {
	cached, ok := found.Load(part)
	if !ok {
		cached = firstLineWith([]byte(part))
		found.Store(part, cached)
	}
	digits, definition, _ := bytes.Cut(cached.([]byte), []byte("\t"))
	code, _ = strconv.Atoi(string(bytes.TrimSpace(digits))) // 0 if it is not a number
	return code, string(definition)
}

// firstLineWith returns the first line that contains part. Each line is given a leading "\n",
// so that part can match the start of a line.
func firstLineWith(part []byte) []byte {
	unpacked, _ := gzip.NewReader(bytes.NewReader(registry)) // it is built in
	line := []byte("\n")
	for lines := bufio.NewScanner(unpacked); lines.Scan(); {
		line = append(line[:1], lines.Bytes()...)
		if bytes.Contains(line, part) {
			return line
		}
	}
	return nil
}

// Lookup returns the system that has an EPSG code, or nil. For a vertical system, only Up is set.
func Lookup(code int) *System {
	const least, most = 2000, 32766
	if code < least || code > most {
		return nil
	}
	_, text := search("\n" + strconv.Itoa(code) + "\t")
	s, err := parseWKT(text)
	if err != nil {
		return nil
	}
	s.Code = code
	return s
}

// Identify returns the system's EPSG code, or 0. Esri's text has no code, so the system is
// looked up by name, and accepted if the definitions agree.
func (s *System) Identify() int {
	if s.Code != 0 || s.Name == "" {
		return s.Code
	}
	keyword := "PROJCS"
	if s.Geographic {
		keyword = "GEOGCS"
	}
	if s.Geographic && s.Name == "GCS_WGS_1984" && s.Unit == 1 {
		return LongitudeLatitude // several codes have this name
	}
	code, _ := search("\t" + keyword + `["` + s.Name + `",`)
	if known := Lookup(code); known != nil && known.Matches(s) {
		return code
	}
	return 0
}

// LongitudeLatitude is the code of WGS 84 in degrees.
const LongitudeLatitude = 4326
