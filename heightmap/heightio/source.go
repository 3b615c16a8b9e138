package heightio

import (
	"fmt"
	"io"
	"io/fs"
	"sync"
)

// A source is a file on a disk or in an archive.
type source struct {
	name string
	*io.SectionReader
	// beside returns another file of the same disk or archive, or fs.ErrNotExist.
	beside func(name string) (*source, error)
	// release closes the file or frees its unpacked data. A later read opens it again.
	release func()
}

func openSource(open func(string) (fs.File, error), name string) (*source, error) {
	var size int64
	content := &lazyReader{open: func() (io.ReaderAt, error) {
		file, err := open(name)
		if err != nil {
			return nil, err
		}
		stat, err := file.Stat()
		reader, ok := file.(io.ReaderAt)
		if err == nil && (!ok || !stat.Mode().IsRegular()) {
			err = fmt.Errorf("%s is not a regular file", name)
		}
		if err != nil {
			_ = file.Close() // only opened
			return nil, err
		}
		size = stat.Size()
		return reader, nil
	}}
	if _, err := content.reader(); err != nil {
		return nil, err
	}
	return &source{
		name: name, SectionReader: io.NewSectionReader(content, 0, size), release: content.release,
		beside: func(other string) (*source, error) { return openSource(open, other) },
	}, nil
}

// fromStart returns a new reader of the whole file, with its own position.
func (s *source) fromStart() *io.SectionReader { return io.NewSectionReader(s, 0, s.Size()) }

// A lazyReader opens its file on the first read, and again after each release.
type lazyReader struct {
	open func() (io.ReaderAt, error)

	mu      sync.Mutex
	current io.ReaderAt
	err     error
}

func (l *lazyReader) reader() (io.ReaderAt, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.current == nil && l.err == nil {
		l.current, l.err = l.open()
	}
	return l.current, l.err
}

func (l *lazyReader) ReadAt(p []byte, offset int64) (int, error) {
	r, err := l.reader()
	if err != nil {
		return 0, err
	}
	return r.ReadAt(p, offset)
}

func (l *lazyReader) release() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if file, ok := l.current.(io.Closer); ok {
		_ = file.Close() // only read
	}
	l.current = nil
}
