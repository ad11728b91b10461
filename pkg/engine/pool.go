package engine

import (
	"context"
	"sync"

	"rootline/pkg/script"
)

// A pool lends out at most a fixed number of runtimes, and starts them only as they are needed.
type pool struct {
	start func() (*script.Runtime, error)
	slots chan struct{}

	mu sync.Mutex
	// The last one back is the first one out, so that a quiet server keeps to one runtime and its warm caches.
	idle []*script.Runtime
}

func newPool(size int, start func() (*script.Runtime, error)) *pool {
	return &pool{start: start, slots: make(chan struct{}, size)}
}

// call waits for a runtime and runs one method on it. A runtime that fails is dropped, since its state is unknown.
func (p *pool) call(ctx context.Context, method string, argument script.Message) (script.Message, error) {
	select {
	case p.slots <- struct{}{}:
		defer func() { <-p.slots }()
	case <-ctx.Done():
		return script.Message{}, explain(ctx.Err(), "")
	}
	runtime, err := p.take()
	if err != nil {
		return script.Message{}, explain(err, "")
	}
	result, err := runtime.Call(ctx, method, argument)
	if err != nil {
		return script.Message{}, explain(err, runtime.Running())
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, runtime)
	return result, nil
}

func (p *pool) take() (*script.Runtime, error) {
	p.mu.Lock()
	if last := len(p.idle) - 1; last >= 0 {
		defer p.mu.Unlock()
		runtime := p.idle[last]
		p.idle[last], p.idle = nil, p.idle[:last]
		return runtime, nil
	}
	p.mu.Unlock()
	return p.start()
}
