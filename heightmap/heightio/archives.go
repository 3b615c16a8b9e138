package heightio

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/terrain/terrain/heightmap/heightio/internal/archive"
)

const zipExtension, gzipExtension = ".zip", ".gz"

var intoZip = regexp.MustCompile(`(?i)^(.*\.zip)[/\\](.+)$`)

// splitArchive splits a name such as a.zip/b.tif into the archive and its member. Other names have no member.
func splitArchive(name string) (outer, member string) {
	if parts := intoZip.FindStringSubmatch(name); parts != nil {
		return parts[1], strings.ReplaceAll(parts[2], `\`, "/")
	}
	return name, ""
}

// sheets opens s if it is a height file, or the height files in it if it is an archive.
// If member is not empty, only that member of a ZIP archive is opened.
func (s *source) sheets(o DecodeOptions, member string) ([]*sheet, error) {
	var err error
	files := []*source{s}
	switch extensionOf(s.name) {
	case zipExtension:
		files, err = s.unzip(member)
	case gzipExtension:
		files[0], err = s.gunzip()
	}
	if err != nil {
		return nil, err
	}
	sheets := make([]*sheet, len(files))
	for i, file := range files {
		sheets[i], err = openSheet(file, o)
		if err != nil && file != s && member == "" {
			err = fmt.Errorf("%s: %w", path.Base(file.name), err)
		}
		if err != nil {
			return nil, err
		}
		if len(files) > 1 {
			file.release()
		}
	}
	return sheets, checkDistinct(s.name, sheets)
}

// unpacked returns an archive's member as a source. data is its content if that is already
// unpacked. If data is nil, the member is unpacked when it is first read.
func (s *source) unpacked(m archive.Member, data []byte, beside func(string) (*source, error)) *source {
	content := &lazyReader{open: func() (io.ReaderAt, error) {
		data, err := m.Unpack()
		return bytes.NewReader(data), err
	}}
	if data != nil {
		content.current = bytes.NewReader(data)
	}
	return &source{
		name: m.Name, SectionReader: io.NewSectionReader(content, 0, m.Size), beside: beside,
		release: func() { content.release(); s.release() },
	}
}

func (s *source) gunzip() (*source, error) {
	if found := identify(s); found.name != gzipName {
		return nil, fmt.Errorf("the file is not gzip but %s", found.orElse("something else; download it again"))
	}
	m, data, err := archive.Gzip(s.fromStart(), s.name[:len(s.name)-len(gzipExtension)])
	return s.unpacked(m, data, s.beside), err
}

func (s *source) unzip(wanted string) ([]*source, error) {
	members, err := archive.Zip(s.fromStart())
	if found := identify(s); err != nil && found.name != zipName && found.name != "" {
		return nil, fmt.Errorf("the file is not a ZIP archive but %s", found.orElse(""))
	} else if err != nil {
		return nil, err
	}
	byName := map[string]archive.Member{}
	for _, m := range members {
		byName[strings.ToLower(m.Name)] = m
	}
	var beside func(string) (*source, error)
	beside = func(name string) (*source, error) {
		if m, ok := byName[strings.ToLower(name)]; ok {
			return s.unpacked(m, nil, beside), nil
		}
		return nil, fs.ErrNotExist
	}
	chosen := heightFiles(members, byName)
	if m, ok := byName[strings.ToLower(wanted)]; ok && wanted != "" {
		chosen = []archive.Member{m}
	} else if wanted != "" {
		return nil, fmt.Errorf("the archive has no such file; it holds %s", listed(members))
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("the archive has no height file; it holds %s", listed(members))
	}
	files := make([]*source, len(chosen))
	for i, m := range chosen {
		files[i] = s.unpacked(m, nil, beside)
	}
	return files, archive.Check(chosen...)
}

// companion matches the files that come with the heights of ASTER, ALOS and
// Copernicus, and hold their quality, masks and previews.
var companion = regexp.MustCompile(`(?i)_(num|msk|stk|edm|flm|hem|wbm|acm|ql|thumb)\.\w+$`)

// heightFiles returns the members that are most likely to be the heights.
func heightFiles(members []archive.Member, byName map[string]archive.Member) (best []archive.Member) {
	const (
		none = iota
		text
		picture
		unread // a format that cannot be read; it outranks a preview picture, so that the error names it
		survey
	)
	bestRank := text
	for _, m := range members {
		name := strings.ToLower(m.Name)
		format, known := FormatOf(name)
		_, hasHeader := byName[stem(name)+headerExtension]
		rank := none
		switch extension := extensionOf(name); {
		case companion.MatchString(name):
		case format == PNG || format == JPEG || format == BMP:
			rank = picture
		case known, hasHeader && slices.Contains(headedExtensions, extension):
			rank = survey
		case foreignExtensions[extension] != "":
			rank = unread
		case (extension == ".txt" || extension == ".csv") && !strings.Contains(name, "readme"):
			rank = text
		}
		if rank > bestRank {
			best, bestRank = nil, rank
		}
		if rank == bestRank {
			best = append(best, m)
		}
	}
	return best
}

func listed(members []archive.Member) string {
	const most = 6
	var names []string
	for _, m := range members[:min(len(members), most)] {
		names = append(names, fmt.Sprintf("%.80q", m.Name))
	}
	switch {
	case len(members) == 0:
		return "nothing"
	case len(members) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(members)-most)
	}
	return strings.Join(names, ", ")
}

// checkDistinct refuses several height files in one archive unless each is georeferenced to a different place.
func checkDistinct(archiveName string, sheets []*sheet) error {
	if len(sheets) == 1 {
		return nil
	}
	seen := map[[2][2]float64]*sheet{}
	for i, s := range sheets {
		other := sheets[(i+1)%len(sheets)]
		if s.lattice != nil {
			corners := s.place().corners()
			other, seen[corners] = seen[corners], s
		}
		if other != nil {
			return fmt.Errorf("it holds %.80q and %.80q, which are not neighbours; name one, as in %[3]s/%[1]s",
				other.file.name, s.file.name, archiveName)
		}
	}
	return nil
}
