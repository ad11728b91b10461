package main

import (
	"os/exec"
	"slices"
	"strings"
	"sync"

	"github.com/grafana/grafana-plugin-sdk-go/backend/grpcplugin"
	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

// A process is the plugin's executable. As in Grafana, it sees none of the host's environment, and is started again
// after it has exited.
type process struct {
	executable  string
	environment []string

	mu     sync.Mutex
	client *plugin.Client
}

func (p *process) connect() (*grpc.ClientConn, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.client == nil || p.client.Exited() {
		command := exec.Command(p.executable)
		command.Env = p.environment
		p.client = plugin.NewClient(&plugin.ClientConfig{
			Cmd:         command,
			SkipHostEnv: true,
			HandshakeConfig: plugin.HandshakeConfig{
				ProtocolVersion:  grpcplugin.ProtocolVersion,
				MagicCookieKey:   grpcplugin.MagicCookieKey,
				MagicCookieValue: grpcplugin.MagicCookieValue,
			},
			VersionedPlugins: map[int]plugin.PluginSet{grpcplugin.ProtocolVersion: {
				"data":        &grpcplugin.DataGRPCPlugin{},
				"diagnostics": &grpcplugin.DiagnosticsGRPCPlugin{},
				"resource":    &grpcplugin.ResourceGRPCPlugin{},
			}},
			AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
			Logger:           hclog.New(&hclog.LoggerOptions{Name: "backend", Level: hclog.Warn, Exclude: isRoutine}),
		})
	}
	protocol, err := p.client.Client()
	if err != nil {
		return nil, err
	}
	return protocol.(*plugin.GRPCClient).Conn, nil
}

func (p *process) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.client.Kill()
}

// isRoutine spares the terminal what the SDK logs for each mistyped statement, and each request that a page abandons.
func isRoutine(_ hclog.Level, message string, fields ...any) bool {
	return slices.Contains(fields, "downstream") || strings.HasPrefix(message, "Failed to send resource response")
}
