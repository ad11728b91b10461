package cache

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
)

// caches outlive the data sources, so that what is held in memory for want of a disk outlives a save too.
var caches sync.Map

// For gives the cache of a data folder. It lies under root or, if that is empty, in the user's cache folder.
func For(dataFolder, root string, maxMemory int64) *Cache {
	data, _ := filepath.Abs(dataFolder)
	name := fmt.Sprintf("%x", sha256.Sum256([]byte(data)))[:16]
	if root == "" {
		root = defaultRoot()
	}
	path := ""
	if root != "" {
		path = filepath.Join(root, name)
	}
	shared, _ := caches.LoadOrStore(path+name, At(path, maxMemory))
	return shared.(*Cache)
}

// defaultRoot falls back on the temporary folder, since Grafana may start a plugin without a home. It gives nothing if
// other users could write there.
func defaultRoot() string {
	if home, err := os.UserCacheDir(); err == nil && os.MkdirAll(filepath.Join(home, "rootline"), 0o700) == nil {
		return filepath.Join(home, "rootline", "backend")
	}
	path := filepath.Join(os.TempDir(), fmt.Sprintf("rootline-cache-%d", os.Getuid()))
	_ = os.Mkdir(path, 0o700)
	if info, err := os.Lstat(path); err != nil || !info.IsDir() || runtime.GOOS != "windows" && info.Mode().Perm() != 0o700 {
		return ""
	}
	return path
}
