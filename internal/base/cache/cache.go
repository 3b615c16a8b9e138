// Package cache keeps the results of stages, within a bound on their memory.
//
// A result is keyed by a digest of all that it depends on, so nothing is ever out
// of date: a change gives another key, and what is no longer asked for is dropped.
package cache

import (
	"container/list"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"sync"
)

// A Key is a hash of everything that a result depends on.
type Key [sha256.Size]byte

// With returns the key of a result that depends on k and on the parts. The parts are
// hashed as JSON, so only a struct's exported fields count.
func (k Key) With(parts ...any) Key {
	text, err := json.Marshal(parts)
	if err != nil { // an infinity, say
		text = fmt.Appendf(nil, "%#v", parts)
	}
	return sha256.Sum256(append(k[:], text...))
}

// A Cache drops the least recently used results first. It is safe for use by many
// goroutines, and a nil Cache keeps nothing.
type Cache struct {
	limit int64

	mu      sync.Mutex
	held    int64
	entries map[Key]*list.Element
	recent  list.List // of *entry, the latest first
}

type entry struct {
	key   Key
	value any
	bytes int64
}

// entryBytes is about what an entry costs besides its value.
const entryBytes = 256

// A result larger than 1/largestShare of the cache is not kept, since it would evict most others.
const largestShare = 4

// New returns a cache that holds at most limit bytes.
func New(limit int64) *Cache { return &Cache{limit: limit, entries: map[Key]*list.Element{}} }

// Takes reports whether the cache would keep a result of that size.
func (c *Cache) Takes(bytes int64) bool { return c != nil && bytes+entryBytes <= c.limit/largestShare }

// Put keeps a value, which must not be changed afterwards.
func (c *Cache) Put(key Key, value any, bytes int64) {
	if !c.Takes(bytes) {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if old, ok := c.entries[key]; ok {
		c.drop(old)
	}
	c.entries[key] = c.recent.PushFront(&entry{key, value, bytes + entryBytes})
	c.held += bytes + entryBytes
	for c.held > c.limit {
		c.drop(c.recent.Back())
	}
}

func (c *Cache) drop(element *list.Element) {
	e := c.recent.Remove(element).(*entry)
	delete(c.entries, e.key)
	c.held -= e.bytes
}

// Get returns the value that was put under a key.
func Get[V any](c *Cache, key Key) (value V, ok bool) {
	if c == nil {
		return value, false
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	element, ok := c.entries[key]
	if !ok {
		return value, false
	}
	c.recent.MoveToFront(element)
	value, ok = element.Value.(*entry).value.(V)
	return value, ok
}

// Memo returns the value under a key, from compute if it is not there.
func Memo[V any](c *Cache, key Key, compute func() (value V, bytes int64, err error)) (V, error) {
	if value, ok := Get[V](c, key); ok {
		return value, nil
	}
	value, bytes, err := compute()
	if err == nil {
		c.Put(key, value, bytes)
	}
	return value, err
}

// KeyOf returns the key of up to four whole numbers. It is much quicker than [Key.With], and
// suits a cache that holds one kind of result.
func KeyOf(numbers ...int) (k Key) {
	for i, n := range numbers {
		binary.LittleEndian.PutUint64(k[8*i:], uint64(n))
	}
	return k
}
