package engine

import (
	"context"

	"rootline/pkg/cache"
	"rootline/pkg/iotdb"
	"rootline/pkg/script"
)

// services are what src/backend/host.ts asks of Go. It asks for a folder or a server only if Config has one.
func (c Config) services() map[string]script.Service {
	return map[string]script.Service{
		"configuration": func(context.Context, script.Message) (script.Message, error) {
			return script.Encode(map[string]any{
				"settings":   c.Settings,
				"hasFolder":  c.Data != nil,
				"hasServer":  c.Server != nil,
				"importers":  c.importerCount(),
				"partPoints": c.partPoints(),
			})
		},
		"functions": func(context.Context, script.Message) (script.Message, error) {
			return encode(c.Functions.Sources())
		},
		"listFolder": func(context.Context, script.Message) (script.Message, error) {
			return encode(c.Data.List())
		},
		"listCache": func(context.Context, script.Message) (script.Message, error) {
			return script.Encode(c.Cache.List())
		},
		"readCache":       c.readCache,
		"writeCache":      c.writeCache,
		"removeFromCache": c.removeFromCache,
		"readFile":        c.readFile,
		"queryServer":     c.queryServer,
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

// readCache takes each range as a list of a name and, optionally, an offset and a length.
func (c Config) readCache(_ context.Context, message script.Message) (script.Message, error) {
	var lists [][]any
	if err := message.Decode(&lists); err != nil {
		return script.Message{}, err
	}
	ranges := make([]cache.Range, len(lists))
	for i, list := range lists {
		ranges[i] = cache.Range{Name: list[0].(string), Length: -1}
		if len(list) == 3 {
			ranges[i].Offset, ranges[i].Length = int64(list[1].(float64)), int64(list[2].(float64))
		}
	}
	return script.Encode(nil, c.Cache.Read(ranges)...)
}

func (c Config) writeCache(_ context.Context, message script.Message) (script.Message, error) {
	var name string
	if err := message.Decode(&name); err != nil {
		return script.Message{}, err
	}
	return encode(nil, c.Cache.Write(name, message.Buffers[0]))
}

func (c Config) removeFromCache(_ context.Context, message script.Message) (script.Message, error) {
	var names []string
	err := message.Decode(&names)
	c.Cache.Remove(names)
	return encode(nil, err)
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
