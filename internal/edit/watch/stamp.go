package watch

import (
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"runtime"
)

// maxSummed is how much of a file is read at each poll. It covers any preset of a usual size.
const maxSummed = 64 << 10

// A stamp tells one version of a file from another. It is zero if there is no file.
type stamp struct {
	info fs.FileInfo
	// sum is a checksum of the contents. It tells apart saves of equal size where times have only whole seconds.
	sum uint32
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	// Opening a pipe would hang, and on Windows an open file keeps an editor from replacing it.
	if !info.Mode().IsRegular() || runtime.GOOS == "windows" {
		return stamp{info: info}
	}
	// NFS answers Stat from a cache, but asks the server when a file is opened.
	file, err := os.Open(path)
	if err != nil {
		return stamp{info: info}
	}
	defer file.Close() //nolint:errcheck // only read
	if fresh, err := file.Stat(); err == nil {
		info = fresh
	}
	sum := crc32.NewIEEE()
	_, _ = io.CopyN(sum, file, maxSummed) // a shorter file is summed whole
	return stamp{info, sum.Sum32()}
}

// equal compares contents, size and time. It ignores the inode, which some FUSE and SMB mounts change at will.
func (s stamp) equal(other stamp) bool {
	if s.info == nil || other.info == nil {
		return s.info == other.info
	}
	return s.sum == other.sum && s.info.Size() == other.info.Size() && s.info.ModTime().Equal(other.info.ModTime())
}
