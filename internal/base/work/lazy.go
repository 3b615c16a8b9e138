package work

import "sync"

// A Lazy is a value that is made when it is first needed. The zero Lazy is ready for use.
type Lazy[T any] struct {
	mu   sync.Mutex
	made *T
}

// Get returns the value, calling build unless it has succeeded before. An error is not
// cached, since it may only mean that this caller's context was cancelled.
func (l *Lazy[T]) Get(build func() (T, error)) (T, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.made != nil {
		return *l.made, nil
	}
	v, err := build()
	if err == nil {
		l.made = &v
	}
	return v, err
}
