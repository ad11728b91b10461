package engine

import (
	"context"

	"rootline/pkg/iotdb"
	"rootline/pkg/script"
)

// services are what src/backend/host.ts asks of Go. It asks for a folder or a server only if Config has one.
func (c Config) services() map[string]script.Service {
	return map[string]script.Service{
		"configuration": func(context.Context, script.Message) (script.Message, error) {
			return script.Encode(map[string]any{
				"settings":  c.Settings,
				"hasFolder": c.Data != nil,
				"hasServer": c.Server != nil,
			})
		},
		"functions": func(context.Context, script.Message) (script.Message, error) {
			return encode(c.Functions.Sources())
		},
		"listFolder": func(context.Context, script.Message) (script.Message, error) {
			return encode(c.Data.List())
		},
		"readFile":    c.readFile,
		"queryServer": c.queryServer,
	}
}

func (c Config) readFile(_ context.Context, message script.Message) (script.Message, error) {
	var request struct {
		Name           string
		Offset, Length int64
	}
	if err := message.Decode(&request); err != nil {
		return script.Message{}, err
	}
	bytes, err := c.Data.Read(request.Name, request.Offset, request.Length)
	return encode(nil, err, bytes)
}

func (c Config) queryServer(ctx context.Context, message script.Message) (script.Message, error) {
	var request iotdb.Request
	if err := message.Decode(&request); err != nil {
		return script.Message{}, err
	}
	reply := c.Server.Query(ctx, request)
	return script.Encode(reply, reply.Body)
}

func encode(value any, err error, buffers ...[]byte) (script.Message, error) {
	if err != nil {
		return script.Message{}, err
	}
	return script.Encode(value, buffers...)
}
