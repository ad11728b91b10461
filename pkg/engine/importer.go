package engine

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"rootline/pkg/script"
)

// An importer replies between the steps of an import. This is for a step that cannot be divided, such as a sort.
const importerPatience = 10 * time.Second

// An importer is a runtime that imports a share of the data folder's files. src/backend/importer.ts is its script.
type importer struct {
	lifetime context.Context
	// run starts a runtime with the given further services, and serves requests on it until ctx ends or it fails.
	run func(ctx context.Context, services map[string]script.Service) error

	mu      sync.Mutex
	current *generation
}

// A generation is the life of one runtime.
type generation struct {
	requests chan request
	ended    chan struct{}
	err      error

	mu      sync.Mutex
	lastID  int
	waiting map[int]chan<- script.Message
}

type request struct {
	message script.Message
	reply   chan<- script.Message
}

func (i *importer) ask(ctx context.Context, message script.Message) (script.Message, error) {
	g := i.start()
	replies := make(chan script.Message, 1)
	timeout := time.After(importerPatience)
	for requests := g.requests; ; {
		select {
		case requests <- request{message, replies}:
			requests = nil
		case reply := <-replies:
			return reply, nil
		case <-g.ended:
			return script.Message{}, g.err
		case <-timeout:
			return script.Message{}, errors.New("A large file is still loading. Try again in a moment.")
		case <-ctx.Done():
			return script.Message{}, ctx.Err()
		}
	}
}

// start starts a runtime unless one is running.
func (i *importer) start() *generation {
	i.mu.Lock()
	defer i.mu.Unlock()
	if i.current == nil {
		i.current = &generation{
			requests: make(chan request),
			ended:    make(chan struct{}),
			waiting:  map[int]chan<- script.Message{},
		}
		go i.serve(i.current)
	}
	return i.current
}

func (i *importer) serve(g *generation) {
	err := i.run(i.lifetime, map[string]script.Service{"nextRequest": g.nextRequest, "reply": g.reply, "sleep": sleep})
	if i.lifetime.Err() != nil {
		g.err = errors.New("The data source's settings changed during the query. Run it again.")
	} else {
		backend.Logger.Error("A runtime that imports files failed", "error", err)
		g.err = explain(err, "")
	}
	i.mu.Lock()
	i.current = nil
	i.mu.Unlock()
	close(g.ended)
}

func (g *generation) nextRequest(ctx context.Context, _ script.Message) (script.Message, error) {
	select {
	case r := <-g.requests:
		g.mu.Lock()
		defer g.mu.Unlock()
		g.lastID++
		g.waiting[g.lastID] = r.reply
		return script.Encode(map[string]any{"id": g.lastID, "request": r.message.JSON})
	case <-ctx.Done():
		return script.Message{}, ctx.Err()
	}
}

func (g *generation) reply(_ context.Context, message script.Message) (script.Message, error) {
	var to struct{ ID int }
	if err := message.Decode(&to); err != nil {
		return script.Message{}, err
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.waiting[to.ID] <- message
	delete(g.waiting, to.ID)
	return script.Encode(nil)
}

func sleep(ctx context.Context, message script.Message) (script.Message, error) {
	var milliseconds int64
	if err := message.Decode(&milliseconds); err != nil {
		return script.Message{}, err
	}
	select {
	case <-time.After(time.Duration(milliseconds) * time.Millisecond):
	case <-ctx.Done():
	}
	return script.Encode(nil)
}
