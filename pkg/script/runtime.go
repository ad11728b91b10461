// Package script runs a JavaScript bundle in goja, and supplies what goja lacks: an event loop, time zones, text
// decoding, and a way to stop. src/backend/bridge.ts describes the script's side.
package script

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/dlclark/regexp2/v2"
	"github.com/dop251/goja"
)

const (
	// About twice what V8 allows, so that what runs in a browser runs here.
	maxCallDepth = 20_000
	// How long a cancelled script has to stop by itself, which spares its runtime.
	cancelGrace = 250 * time.Millisecond
)

func init() {
	// A regular expression cannot be interrupted, so it needs a limit of its own.
	regexp2.DefaultMatchTimeout = 2 * time.Second
}

// ErrTooDeep ends a call whose script recursed too far. The script cannot catch that.
var ErrTooDeep = errors.New("too much recursion")

// An OverrunError ends a call that outlasted the time that the script set itself with stopAfter.
type OverrunError struct{ Message string }

func (e *OverrunError) Error() string { return e.Message }

// A Service answers a script's request. It runs on a goroutine of its own, and must return soon after ctx ends.
type Service func(ctx context.Context, request Message) (Message, error)

// A Runtime is one instance of a script. It serves one call at a time, and none after a call has failed.
type Runtime struct {
	vm       *goja.Runtime
	handle   goja.Callable
	services map[string]Service
	call     *call
	running  string
}

// call is the state of the event loop while one call lasts.
type call struct {
	ctx      context.Context
	cancel   context.CancelCauseFunc
	pending  int
	replies  chan func() error
	finished chan struct{}
	alarm    *time.Timer
}

// Compile takes a script whose value is a function from the bridge to a handler of calls.
func Compile(name, source string) (*goja.Program, error) {
	return goja.Compile(name, source, true)
}

// New starts a compiled script.
func New(program *goja.Program, services map[string]Service) (*Runtime, error) {
	r := &Runtime{vm: goja.New(), services: services}
	r.vm.SetMaxCallStackSize(maxCallDepth)
	if err := limitJSONNesting(r.vm); err != nil {
		return nil, err
	}
	value, err := r.vm.RunProgram(program)
	if err != nil {
		return nil, err
	}
	var start func(bridge map[string]any) (goja.Value, error)
	if err := r.vm.ExportTo(value, &start); err != nil {
		return nil, err
	}
	handler, err := start(r.bridge())
	if err != nil {
		return nil, err
	}
	return r, r.vm.ExportTo(handler, &r.handle)
}

// Running is the name that the script last announced. After a failed call, it tells whose code was at fault.
func (r *Runtime) Running() string { return r.running }

// Call runs the script's handler until its promise settles and all its requests are answered. When ctx ends, the
// script is asked to stop, and then made to.
func (r *Runtime) Call(ctx context.Context, method string, argument Message) (result Message, err error) {
	c := &call{replies: make(chan func() error), finished: make(chan struct{})}
	c.ctx, c.cancel = context.WithCancelCause(ctx)
	r.call = c
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		r.interruptWhenOverdue(c)
	}()
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError(cause)
		}
		close(c.finished)
		c.cancel(nil)
		if c.alarm != nil {
			c.alarm.Stop()
		}
		<-watched
		r.vm.ClearInterrupt()
	}()

	result, err = r.loop(c, method, argument)
	if _, ok := errors.AsType[*goja.StackOverflowError](err); ok {
		return Message{}, ErrTooDeep
	}
	_, interrupted := errors.AsType[*goja.InterruptedError](err)
	if _, overran := context.Cause(c.ctx).(*OverrunError); interrupted || overran {
		return Message{}, context.Cause(c.ctx)
	}
	return result, err
}

func (r *Runtime) loop(c *call, method string, argument Message) (Message, error) {
	value, err := r.handle(goja.Undefined(), r.vm.ToValue(method), argument.toScript(r.vm))
	if err != nil {
		return Message{}, err
	}
	promise := value.Export().(*goja.Promise)
	for ; c.pending > 0; c.pending-- {
		if promise.State() != goja.PromiseStatePending {
			// Requests that nobody waits for are still answered, in case the script has kept their promises.
			c.cancel(nil)
		}
		if err := (<-c.replies)(); err != nil {
			return Message{}, err
		}
	}
	switch promise.State() {
	case goja.PromiseStateFulfilled:
		return messageFromScript(promise.Result())
	case goja.PromiseStateRejected:
		return Message{}, errors.New(promise.Result().String())
	default:
		return Message{}, errors.New("the script waits for something that cannot happen")
	}
}

func (r *Runtime) interruptWhenOverdue(c *call) {
	<-c.ctx.Done()
	select {
	case <-c.finished:
	case <-time.After(cancelGrace):
		r.vm.Interrupt(nil)
	}
}

func panicError(cause any) error {
	return &PanicError{Cause: cause, Stack: debug.Stack()}
}

// A PanicError ends a call in which Go code panicked, be it goja's or a service's.
type PanicError struct {
	Cause any
	Stack []byte
}

func (e *PanicError) Error() string { return fmt.Sprintf("panic: %v", e.Cause) }
