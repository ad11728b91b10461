// Package cache keeps the files of the file cache. It knows nothing of what they hold: the script checks every byte that
// it reads, so a file that is missing, cut or changed costs only an import.
package cache

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
)

// maxRead bounds what one range may allocate.
const maxRead = 256 << 20

var validName = regexp.MustCompile(`^[0-9a-f]{16}\.[0-9a-z.]+$`)

// A Cache is a folder, with memory in its place for whatever cannot be written. It is safe for concurrent use.
type Cache struct {
	path      string
	maxMemory int64

	mu       sync.Mutex
	inMemory map[string][]byte
	held     int64
}

// At takes a folder that need not exist yet. With an empty path, everything stays in memory.
func At(path string, maxMemory int64) *Cache {
	return &Cache{path: path, maxMemory: maxMemory, inMemory: map[string][]byte{}}
}

// A Range is a part of a file. A negative Length reaches to its end.
type Range struct {
	Name           string
	Offset, Length int64
}

// List gives the names of the files, including those that a killed process left half written.
func (c *Cache) List() []string {
	c.mu.Lock()
	names := slices.AppendSeq([]string{}, maps.Keys(c.inMemory))
	c.mu.Unlock()
	entries, _ := os.ReadDir(c.path)
	for _, entry := range entries {
		if validName.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// Read gives the bytes of each range: fewer, or none, where a file is cut, missing or unreadable.
func (c *Cache) Read(ranges []Range) [][]byte {
	parts := make([][]byte, len(ranges))
	for first := 0; first < len(ranges); {
		end := first + 1
		for end < len(ranges) && ranges[end].Name == ranges[first].Name {
			end++
		}
		c.readFile(ranges[first:end], parts[first:end])
		first = end
	}
	return parts
}

func (c *Cache) readFile(ranges []Range, parts [][]byte) {
	name := ranges[0].Name
	c.mu.Lock()
	held, isHeld := c.inMemory[name]
	c.mu.Unlock()
	if isHeld {
		for i, r := range ranges {
			from, to := r.within(int64(len(held)))
			parts[i] = held[from:to]
		}
		return
	}
	if c.path == "" || !validName.MatchString(name) {
		return
	}
	file, err := os.Open(filepath.Join(c.path, name))
	if err != nil {
		return
	}
	defer file.Close()
	size, _ := file.Seek(0, io.SeekEnd)
	for i, r := range ranges {
		from, to := r.within(size)
		parts[i] = make([]byte, min(to-from, maxRead))
		count, _ := file.ReadAt(parts[i], from)
		parts[i] = parts[i][:count]
	}
}

func (r Range) within(size int64) (from, to int64) {
	from = min(max(r.Offset, 0), size)
	if r.Length < 0 {
		return from, size
	}
	return from, from + min(r.Length, size-from)
}

// Write replaces a file in one step. It fails only if neither the disk nor the memory has room.
func (c *Cache) Write(name string, bytes []byte) error {
	if !validName.MatchString(name) {
		return fmt.Errorf("%q cannot be the name of a file in the cache.", name)
	}
	c.forget(name)
	err := c.writeToDisk(name, bytes)
	if err == nil {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.held+int64(len(bytes)) > c.maxMemory {
		return fmt.Errorf("The cache folder cannot be written (%w), and the memory that stands in for it is full. The server's administrator can free some space, or set cache_folder or memory_mb in the plugin's section of grafana.ini.", withoutPaths(err))
	}
	c.inMemory[name] = slices.Clone(bytes)
	c.held += int64(len(bytes))
	return nil
}

func (c *Cache) writeToDisk(name string, bytes []byte) error {
	if c.path == "" {
		return os.ErrNotExist
	}
	if err := os.MkdirAll(c.path, 0o700); err != nil {
		return err
	}
	file, err := os.CreateTemp(c.path, name+".*.tmp")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(bytes)
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		return err
	}
	return os.Rename(file.Name(), filepath.Join(c.path, name))
}

// Remove deletes those of the files that it can.
func (c *Cache) Remove(names []string) {
	for _, name := range names {
		c.forget(name)
		if c.path != "" && validName.MatchString(name) {
			_ = os.Remove(filepath.Join(c.path, name))
		}
	}
}

func (c *Cache) forget(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.held -= int64(len(c.inMemory[name]))
	delete(c.inMemory, name)
}

// withoutPaths keeps the server's paths out of messages that users see.
func withoutPaths(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
