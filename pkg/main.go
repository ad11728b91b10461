// Rootline's backend: Grafana's SDK in front of the TypeScript engine, which runs in goja.
package main

import (
	"os"
	"runtime"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/datasource"

	"rootline/pkg/plugin"
)

const pluginID = "rootline-series-datasource"

// goja boxes nearly every number, so a small heap is collected many times in one query. This memory is never touched,
// and spaces the collections out; a higher GOGC would too, but would also multiply a heap that holds large files.
const ballastBytes = 64 << 20

func main() {
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	server := plugin.ServerSettings{
		DataFolder:      os.Getenv("GF_PLUGIN_DATA_FOLDER"),
		FunctionsFolder: os.Getenv("GF_PLUGIN_FUNCTIONS_FOLDER"),
	}
	if err := datasource.Manage(pluginID, server.NewInstance, datasource.ManageOpts{}); err != nil {
		backend.Logger.Error("The backend stopped", "error", err)
		os.Exit(1)
	}
}
