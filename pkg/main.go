// Rootline's backend: Grafana's SDK in front of the TypeScript engine, which runs in goja.
package main

import (
	"os"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/datasource"

	"rootline/pkg/plugin"
)

const pluginID = "rootline-series-datasource"

func main() {
	server := plugin.ServerSettings{
		DataFolder:      os.Getenv("GF_PLUGIN_DATA_FOLDER"),
		FunctionsFolder: os.Getenv("GF_PLUGIN_FUNCTIONS_FOLDER"),
	}
	if err := datasource.Manage(pluginID, server.NewInstance, datasource.ManageOpts{}); err != nil {
		backend.Logger.Error("The backend stopped", "error", err)
		os.Exit(1)
	}
}
