package cache

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const name = "0123456789abcdef.pack"

func read(cache *Cache, offset, length int64) string {
	return string(cache.Read([]Range{{Name: name, Offset: offset, Length: length}})[0])
}

// unwritable gives a path under a file, where not even an administrator can make a folder.
func unwritable(t *testing.T) string {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(file, "cache")
}

func TestWhatIsWrittenOutlastsTheProcess(t *testing.T) {
	path := t.TempDir()
	if err := At(path, 0).Write(name, []byte("points")); err != nil {
		t.Fatal(err)
	}
	again := At(path, 0)
	if got := read(again, 0, -1) + read(again, 4, 100) + read(again, 100, 1); got != "pointsts" {
		t.Fatal(got)
	}
}

func TestMemoryStandsInForADiskThatTakesNothing(t *testing.T) {
	cache := At(unwritable(t), 10)
	if err := cache.Write(name, []byte("points")); err != nil || read(cache, 0, -1) != "points" {
		t.Fatal(err)
	}
}

func TestAFullDiskAndMemoryNameTheWayOut(t *testing.T) {
	path := unwritable(t)
	cache := At(path, 3)
	err := cache.Write(name, []byte("points"))
	if err == nil || !strings.Contains(err.Error(), "cache_folder") || strings.Contains(err.Error(), path) {
		t.Fatal(err)
	}
	if got := read(cache, 0, -1); got != "" {
		t.Fatal(got)
	}
}

func TestANameIsNoPath(t *testing.T) {
	if At(t.TempDir(), 10).Write("../"+name, nil) == nil {
		t.Fatal("it was written")
	}
}
