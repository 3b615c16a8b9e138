// Package archive unpacks ZIP and gzip files in memory. It never opens or writes a
// file by a name in an archive, so those names cannot escape to the disk.
package archive

import (
	"archive/zip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
)

// Limit is the most bytes that one archive may unpack to. It is a variable so that
// tests and fuzzing can lower it.
var Limit int64 = 1 << 30

// trusted is the most bytes that are allocated for a size that an archive claims. A larger
// member is first unpacked and discarded, to check its real size.
const trusted = 64 << 20

// A Member is a file in an archive.
type Member struct {
	// Name has forward slashes.
	Name string
	// Size is the size that the archive claims. Unpack fails if it is wrong.
	Size int64
	open func() (io.ReadCloser, error)
}

// Check returns an error if the members' total size exceeds Limit.
func Check(members ...Member) error {
	var total int64
	for _, m := range members {
		if m.Size < 0 || m.Size > Limit-total {
			return fmt.Errorf("it unpacks to more than %d MiB, the most that is read from an archive; "+
				"unpack it yourself, and give the files in it", Limit>>20)
		}
		total += m.Size
	}
	return nil
}

// Zip lists the files of a ZIP archive, except the hidden ones that macOS adds.
func Zip(r *io.SectionReader) ([]Member, error) {
	index, err := zip.NewReader(r, r.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, damaged(err)
	}
	index.RegisterDecompressor(zip.Deflate, flate.NewReader)
	var members []Member
	for _, f := range index.File {
		name := strings.ReplaceAll(f.Name, `\`, "/")
		if strings.HasSuffix(name, "/") || strings.HasPrefix(path.Base(name), ".") {
			continue
		}
		m := Member{Name: name, Size: int64(f.UncompressedSize64), open: f.Open}
		if encrypted := f.Flags&1 != 0; encrypted {
			m.open = func() (io.ReadCloser, error) { return nil, errEncrypted }
		}
		members = append(members, m)
	}
	return members, nil
}

var errEncrypted = errors.New("the archive has a password; unpack it yourself, and give the files in it")

// Gzip returns the one file of a gzip stream, under the given name. It unpacks the stream
// to learn its size. If the file is small it returns the bytes too; otherwise data is nil.
func Gzip(r *io.SectionReader, name string) (m Member, data []byte, err error) {
	m = Member{Name: name, open: func() (io.ReadCloser, error) {
		return gzip.NewReader(io.NewSectionReader(r, 0, r.Size()))
	}}
	// The trailer's size is only a hint: it is modulo 4 GiB, and covers only the last of concatenated streams.
	var trailer [4]byte
	_, _ = r.ReadAt(trailer[:], r.Size()-4) // a failure shows again in unpacking
	if claimed := int64(binary.LittleEndian.Uint32(trailer[:])); claimed <= min(trusted, Limit) {
		data = make([]byte, claimed)
	}
	m.Size, err = m.read(data, Limit)
	if err != nil {
		return m, nil, err
	}
	if m.Size != int64(len(data)) {
		data = nil
	}
	return m, data, Check(m)
}

// Unpack returns the member's bytes, after verifying their checksum.
func (m Member) Unpack() ([]byte, error) {
	if err := Check(m); err != nil {
		return nil, err
	}
	if m.Size > trusted {
		if err := m.fill(nil); err != nil {
			return nil, err
		}
	}
	data := make([]byte, m.Size)
	return data, m.fill(data)
}

func (m Member) fill(data []byte) error {
	size, err := m.read(data, m.Size)
	if err == nil && size != m.Size {
		return damaged(errors.New("a file is not of the size that is listed"))
	}
	return err
}

// read unpacks the start of m into data, and counts the rest, up to one byte past limit.
func (m Member) read(data []byte, limit int64) (size int64, err error) {
	stream, err := m.open()
	if err != nil {
		return 0, damaged(err)
	}
	defer stream.Close() //nolint:errcheck // only read
	for size < int64(len(data)) && err == nil {
		var n int
		n, err = stream.Read(data[size:])
		size += int64(n)
	}
	if err == nil {
		var rest int64
		rest, err = io.CopyN(io.Discard, stream, limit+1-size)
		size += rest
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, damaged(err)
	}
	return size, nil
}

// damaged reports err as damage to the archive, unless it is an I/O error or an unsupported feature.
func damaged(err error) error {
	_, disk := errors.AsType[*fs.PathError](err)
	switch {
	case disk || errors.Is(err, errEncrypted):
		return err
	case errors.Is(err, zip.ErrAlgorithm):
		return errors.New("the archive is not packed with Deflate; unpack it yourself, and give the files in it")
	}
	return fmt.Errorf("the archive is cut off or damaged (%w); download it again", err)
}
