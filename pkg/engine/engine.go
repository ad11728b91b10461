// Package engine runs the TypeScript engine, as bundled from src/backend, for one data source.
package engine

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"maps"
	"sync"

	"github.com/dop251/goja"
	"github.com/grafana/grafana-plugin-sdk-go/data"

	"rootline/pkg/cache"
	"rootline/pkg/folder"
	"rootline/pkg/iotdb"
	"rootline/pkg/script"
)

// bundle.js is written by scripts/build-backend.ts.
//
//go:embed bundle.js
var bundle string

var program = sync.OnceValues(func() (*goja.Program, error) { return script.Compile("rootline.js", bundle) })

// maxRelays bounds the replies to browsers that are in memory at once.
const maxRelays = 16

// Config is what one data source may reach. Each pointer may be nil.
type Config struct {
	// Settings is the data source's jsonData.
	Settings  json.RawMessage
	Data      *folder.Folder
	Functions *folder.Folder
	Server    *iotdb.Client
	// Cache holds what has been imported from Data, and is set whenever that is.
	Cache *cache.Cache
	// MemoryBytes is the budget of the whole process.
	MemoryBytes int64
}

// An Engine is safe for concurrent use. All its errors are a *Failure.
type Engine struct {
	pool   *pool
	stop   context.CancelFunc
	server *iotdb.Client
	relays chan struct{}
}

// New starts nothing until the first call.
func New(config Config) *Engine {
	lifetime, stop := context.WithCancel(context.Background())
	start := func(further map[string]script.Service) (*script.Runtime, error) {
		compiled, err := program()
		if err != nil {
			return nil, err
		}
		services := config.services()
		maps.Copy(services, further)
		return script.New(compiled, services)
	}
	importers := make([]*importer, config.importerCount())
	for index := range importers {
		share, _ := script.Encode(map[string]int{"index": index, "count": len(importers)})
		importers[index] = &importer{lifetime: lifetime, run: func(ctx context.Context, services map[string]script.Service) error {
			r, err := start(services)
			if err == nil {
				_, err = r.Call(ctx, "runImporter", share)
			}
			return err
		}}
	}
	askImporter := func(ctx context.Context, message script.Message) (script.Message, error) {
		var to struct{ Importer int }
		if err := message.Decode(&to); err != nil {
			return script.Message{}, err
		}
		return importers[to.Importer].ask(ctx, message)
	}
	runtimes := newPool(config.poolSize(), func() (*script.Runtime, error) {
		// The first query will ask the importers, which can start in the meantime.
		for _, i := range importers {
			i.start()
		}
		return start(map[string]script.Service{"askImporter": askImporter})
	})
	return &Engine{pool: runtimes, stop: stop, server: config.Server, relays: make(chan struct{}, maxRelays)}
}

// Close ends any import in the background. Calls under way are left to finish.
func (e *Engine) Close() { e.stop() }

// Request is QueryRequest of src/query/request.ts.
type Request struct {
	Query         json.RawMessage `json:"query"`
	From          int64           `json:"from"`
	To            int64           `json:"to"`
	IntervalMs    int64           `json:"intervalMs"`
	MaxDataPoints int64           `json:"maxDataPoints,omitempty"`
	Purpose       string          `json:"purpose"`
}

// Query answers one saved query.
func (e *Engine) Query(ctx context.Context, request Request) (data.Frames, error) {
	var packed []packedFrame
	buffers, err := e.call(ctx, "query", request, &packed)
	if err != nil {
		return nil, err
	}
	return unpackFrames(packed, buffers)
}

// Health says what the data source holds, or what is wrong with it.
func (e *Engine) Health(ctx context.Context) (ok bool, message string, err error) {
	var health struct {
		OK      bool
		Message string
	}
	_, err = e.call(ctx, "health", nil, &health)
	return health.OK, health.Message, err
}

// Relay sends a browser's request on to the IoTDB server, provided that the engine finds that it only reads, and gives
// an IotdbReply. It holds no runtime while it waits, so that panels on a slow server do not hold up the alert rules.
func (e *Engine) Relay(ctx context.Context, body json.RawMessage) (any, error) {
	var request iotdb.Request
	if _, err := e.call(ctx, "requestToRelay", body, &request); err != nil {
		return nil, err
	}
	select {
	case e.relays <- struct{}{}:
		defer func() { <-e.relays }()
	case <-ctx.Done():
		return nil, explain(ctx.Err(), "")
	}
	reply := e.server.Query(ctx, request)
	if reply.Failure != "" {
		return reply, nil
	}
	return map[string]any{"status": reply.Status, "body": string(reply.Body)}, nil
}

// ServeFolder answers a browser's request about the data folder, as src/query/remote/protocol.ts describes it.
func (e *Engine) ServeFolder(ctx context.Context, request json.RawMessage) ([]byte, error) {
	buffers, err := e.call(ctx, "serveFolder", request, nil)
	if err != nil {
		return nil, err
	}
	return buffers[0], nil
}

// CheckFileSize refuses a size over the data source's limit.
func (e *Engine) CheckFileSize(ctx context.Context, name string, size int64) error {
	_, err := e.call(ctx, "checkFileSize", map[string]any{"name": name, "size": size}, nil)
	return err
}

func (e *Engine) call(ctx context.Context, method string, argument, result any) (buffers [][]byte, err error) {
	message, err := script.Encode(argument)
	if err != nil {
		return nil, explain(err, "")
	}
	if message, err = e.pool.call(ctx, method, message); err != nil {
		return nil, err
	}
	outcome := struct {
		Result any
		Error  *Failure
	}{Result: result}
	if err := message.Decode(&outcome); err != nil {
		return nil, explain(err, "")
	}
	if outcome.Error == nil {
		return message.Buffers, nil
	}
	// The script sees only that it was told to stop, not that Grafana's deadline was the reason.
	if errors.Is(ctx.Err(), context.DeadlineExceeded) && outcome.Error.Kind == Cancelled {
		return nil, explain(ctx.Err(), "")
	}
	return nil, outcome.Error
}
