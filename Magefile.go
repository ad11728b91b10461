//go:build mage

package main

import (
	"os"

	// mage:import
	"github.com/grafana/grafana-plugin-sdk-go/build"
)

// The SDK looks for plugin.json in src and writes to dist. Ours is at the root, and a release is built elsewhere.
var _ = build.SetBeforeBuildCallback(func(config build.Config) (build.Config, error) {
	config.PluginJSONPath = "."
	config.OutputBinaryPath = os.Getenv("ROOTLINE_DIST")
	return config, nil
})
