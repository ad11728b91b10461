package script

import (
	"context"
	"errors"
	"time"

	"github.com/dop251/goja"

	"rootline/pkg/compression"
	"rootline/pkg/kernels"
)

// bridge is the object that the script starts with. It is no global, so code that the script loads cannot reach it.
func (r *Runtime) bridge() map[string]any {
	return map[string]any{
		"request":    r.request,
		"cancelled":  func() bool { return r.call.ctx.Err() != nil },
		"stopAfter":  r.stopAfter,
		"announce":   func(name string) { r.running = name },
		"runScript":  r.vm.RunScript,
		"runWithin":  r.runWithin,
		"kernels":    kernels.Instantiate(r.vm),
		"zoneOffset": zoneOffset,
		"decodeText": decodeText,
		"encodeText": func(text string) goja.ArrayBuffer { return r.vm.NewArrayBuffer([]byte(text)) },
		"openGzip":   r.openGzip,
		"decompress": r.decompress,
	}
}

func (r *Runtime) request(name string, argument goja.Value) (*goja.Promise, error) {
	request, err := messageFromScript(argument)
	if err != nil {
		return nil, err
	}
	promise, resolve, reject := r.vm.NewPromise()
	c := r.call
	c.pending++
	go func() {
		reply, err := serve(c.ctx, r.services[name], request)
		settle := func() error {
			if _, panicked := err.(*PanicError); panicked {
				return err
			}
			if err != nil {
				return reject(err.Error())
			}
			return resolve(reply.toScript(r.vm))
		}
		select {
		case c.replies <- settle:
		case <-c.finished:
		}
	}()
	return promise, nil
}

// serve keeps a panic from ending the process, as it would on any goroutine but a handler's.
func serve(ctx context.Context, service Service, request Message) (reply Message, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError(cause)
		}
	}()
	return service(ctx, request)
}

func (r *Runtime) stopAfter(milliseconds float64, message string) {
	const forever = 365 * 24 * time.Hour
	c := r.call
	if c.alarm != nil {
		c.alarm.Stop()
	}
	wait := time.Duration(min(milliseconds*float64(time.Millisecond), float64(forever)))
	c.alarm = time.AfterFunc(wait, func() { c.cancel(&OverrunError{Message: message}) })
}

// runWithin gives whether the work finished in time and, if so, its result.
func (r *Runtime) runWithin(milliseconds int64, work goja.Callable) ([]any, error) {
	overdue := errors.New("overdue")
	interrupted := make(chan struct{})
	alarm := time.AfterFunc(time.Duration(milliseconds)*time.Millisecond, func() {
		r.vm.Interrupt(overdue)
		close(interrupted)
	})
	result, err := work(goja.Undefined())
	if !alarm.Stop() && r.call.ctx.Err() == nil {
		<-interrupted
		r.vm.ClearInterrupt()
	}
	if errors.Is(err, overdue) {
		return []any{false}, nil
	}
	return []any{true, result}, err
}

func (r *Runtime) openGzip(packed []byte) func() (goja.ArrayBuffer, int, error) {
	stream := compression.NewGzipStream(packed)
	return func() (goja.ArrayBuffer, int, error) {
		piece, err := stream.Next()
		return r.vm.NewArrayBuffer(piece), stream.Consumed(), err
	}
}

func (r *Runtime) decompress(codec string, packed []byte, size int) (goja.ArrayBuffer, error) {
	plain, err := compression.Decompress(codec, packed, size)
	return r.vm.NewArrayBuffer(plain), err
}
