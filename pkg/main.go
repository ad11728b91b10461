// Rootline's backend: Grafana's SDK in front of the TypeScript engine, which runs in goja.
package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"strconv"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/datasource"

	"rootline/pkg/engine"
	"rootline/pkg/plugin"
)

const pluginID = "rootline-series-datasource"

// goja boxes nearly every number, so a small heap is collected many times in one query. This memory is never touched,
// and spaces the collections out; a higher GOGC would too, but would also multiply a heap that holds large files.
const ballastBytes = 64 << 20

const minMemoryMegabytes = 256

func main() {
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	server := plugin.ServerSettings{
		DataFolder:      os.Getenv("GF_PLUGIN_DATA_FOLDER"),
		FunctionsFolder: os.Getenv("GF_PLUGIN_FUNCTIONS_FOLDER"),
		CacheFolder:     os.Getenv("GF_PLUGIN_CACHE_FOLDER"),
		MemoryBytes:     memoryBudget(os.Getenv("GF_PLUGIN_MEMORY_MB")),
	}
	// The rest of the budget is for the program itself, and for what the collector has not given back yet.
	debug.SetMemoryLimit(server.MemoryBytes * 7 / 8)
	if err := datasource.Manage(pluginID, server.NewInstance, datasource.ManageOpts{}); err != nil {
		backend.Logger.Error("The backend stopped", "error", err)
		os.Exit(1)
	}
}

func memoryBudget(setting string) int64 {
	megabytes, err := strconv.ParseInt(setting, 10, 32)
	if err == nil && megabytes >= minMemoryMegabytes {
		return megabytes << 20
	}
	if setting != "" {
		backend.Logger.Warn("memory_mb is ignored: it must be a whole number of megabytes", "given", setting, "minimum", minMemoryMegabytes)
	}
	return engine.DefaultMemoryBytes
}
