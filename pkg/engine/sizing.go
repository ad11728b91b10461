package engine

import "runtime"

// The memory budget decides how many runtimes there are, and how much each may hold.

const (
	// DefaultMemoryBytes is the budget unless the server's administrator sets another.
	DefaultMemoryBytes = 512 << 20
	// bytesPerRuntime is about what a runtime needs for itself, its kernels and one part of a statement's points.
	bytesPerRuntime = 64 << 20
	// bytesPerPoint counts a point's time and value, and the garbage that reading it leaves.
	bytesPerPoint = 128
)

func (c Config) memoryBytes() int64 {
	if c.MemoryBytes > 0 {
		return c.MemoryBytes
	}
	return DefaultMemoryBytes
}

// poolSize is more than the cores of a small machine, so that a few slow queries do not hold up every other rule.
func (c Config) poolSize() int {
	affordable := int(c.memoryBytes() / bytesPerRuntime / 2)
	return max(2, min(max(runtime.GOMAXPROCS(0), 4), 16, affordable))
}

func (c Config) importerCount() int {
	if c.Data == nil {
		return 0
	}
	affordable := int(c.memoryBytes() / bytesPerRuntime / 4)
	return max(1, min(runtime.GOMAXPROCS(0), 8, affordable))
}

// partPoints is how many points a statement reads at once from a range that is too long to hold whole.
func (c Config) partPoints() int64 {
	return min(c.memoryBytes()/int64(c.poolSize())/bytesPerPoint, 1<<20)
}
