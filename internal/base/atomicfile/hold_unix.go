//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const canRenameOpen = true

// abandonedAfter is the age at which a staging file counts as stale where locks do not
// work, as on some cluster file systems.
const abandonedAfter = 24 * time.Hour

// hold marks a file as in use until the result is closed.
// The kernel drops the lock however the process ends, and unlike a process id
// it means the same on every machine that shares the folder.
func hold(name string) (*os.File, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	// Waiting could hang on a lock that another program has on an earlier file.
	if errors.Is(unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB), unix.EWOULDBLOCK) {
		_ = file.Close()
		return nil, fs.ErrNotExist // RemoveStale has locked it, and is about to remove it
	}
	return file, nil
}

func removeUnlessHeld(name string) error {
	// NFS grants an exclusive lock only on a file that is open for writing.
	file, err := os.OpenFile(name, os.O_RDWR, 0)
	if errors.Is(err, fs.ErrPermission) {
		file, err = os.Open(name)
	}
	if err == nil {
		defer file.Close() //nolint:errcheck // nothing was written
		err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	}
	if errors.Is(err, unix.EWOULDBLOCK) {
		return nil
	}
	if err != nil {
		if info, err := os.Stat(name); err != nil || time.Since(info.ModTime()) < abandonedAfter {
			return err
		}
	}
	return os.Remove(name)
}
