//go:build !unix

package atomicfile

import "os"

// Windows will neither rename nor remove a file that any process has open.
const canRenameOpen = false

// hold marks a file as in use until the result is closed.
func hold(name string) (*os.File, error) { return os.Open(name) }

func removeUnlessHeld(name string) error {
	_ = os.Remove(name) // fails if the file is held, and then it should stay
	return nil
}
