package script

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"
)

var services = map[string]Service{
	"echo":   func(_ context.Context, request Message) (Message, error) { return request, nil },
	"refuse": func(context.Context, Message) (Message, error) { return Message{}, errors.New("No.") },
	"panic":  func(context.Context, Message) (Message, error) { panic("on purpose") },
	"wait": func(ctx context.Context, _ Message) (Message, error) {
		<-ctx.Done()
		return Message{}, ctx.Err()
	},
}

// start makes a runtime whose every call runs body, as an async function that may use bridge, ask, state and buffers.
func start(t *testing.T, body string) *Runtime {
	t.Helper()
	program, err := Compile("test.js", `(bridge) => {
		const ask = (service, buffers = []) => bridge.request(service, ['null', buffers]);
		const state = {};
		const run = async (buffers) => {`+body+`};
		return async (_, [, buffers]) => [JSON.stringify((await run(buffers)) ?? null), []];
	}`)
	if err != nil {
		t.Fatal(err)
	}
	runtime, err := New(program, services)
	if err != nil {
		t.Fatal(err)
	}
	return runtime
}

func expect(t *testing.T, ctx context.Context, runtime *Runtime, want string, buffers ...[]byte) {
	t.Helper()
	result, err := runtime.Call(ctx, "run", Message{Buffers: buffers})
	if err != nil || string(result.JSON) != want {
		t.Fatalf("got %s and error %v, want %s", result.JSON, err, want)
	}
}

func soon(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	t.Cleanup(cancel)
	return ctx
}

func TestResults(t *testing.T) {
	for name, test := range map[string]struct{ body, want string }{
		"a service's error":  {`return ask('refuse').catch((reason) => reason)`, `"No."`},
		"summer time":        {`return bridge.zoneOffset('Europe/Berlin', Date.UTC(2024, 6, 1))`, `7200000`},
		"unknown zones":      {`return ['Mars/Base', 'Local', '', '../x'].map((z) => bridge.zoneOffset(z, 0))`, `[null,null,null,null]`},
		"a kept BOM":         {`return bridge.decodeText(Uint8Array.of(255, 254, 65, 0), 'utf-16le') === '\ufeffA'`, `true`},
		"malformed UTF-8":    {`return bridge.decodeText(Uint8Array.of(65, 255), 'utf-8') === 'A\ufffd'`, `true`},
		"part of a buffer":   {`return bridge.decodeText(Uint8Array.of(65, 0xb0, 67, 68).subarray(1, 3), 'windows-1252')`, `"°C"`},
		"GBK":                {`return bridge.decodeText(Uint8Array.of(0xce, 0xc2), 'gbk')`, `"温"`},
		"deep JSON":          {`try { JSON.parse('['.repeat(1e7)) } catch (error) { return error.name }`, `"SyntaxError"`},
		"long JSON":          {`return JSON.parse(JSON.stringify(Array(9999).fill(7))).length`, `9999`},
		"a broken script":    {`try { bridge.runScript('bad.js', '(') } catch (error) { return 'caught' }`, `"caught"`},
		"no global bridge":   {`return bridge.runScript('peek.js', 'typeof bridge')`, `"undefined"`},
		"a slow regex fails": {`try { /^(\w+\s?)*$/.test('a'.repeat(60) + '!') } catch (error) { return error.name }`, `"RangeError"`},
	} {
		t.Run(name, func(t *testing.T) { expect(t, t.Context(), start(t, test.body), test.want) })
	}
}

func TestBuffersAreSharedNotCopied(t *testing.T) {
	buffer := []byte{1, 2, 3}
	runtime := start(t, `
		const [, [echoed]] = await ask('echo', [new Uint8Array(buffers[0], 1)]);
		new Uint8Array(echoed)[0] = 9;
		return echoed.byteLength`)
	expect(t, t.Context(), runtime, "2", buffer)
	if buffer[1] != 9 {
		t.Fatalf("the buffer is %v", buffer)
	}
}

func TestFailures(t *testing.T) {
	for name, test := range map[string]struct{ body, want string }{
		"endless recursion":            {`const f = () => f() + 1; try { f() } catch {}`, "too much recursion"},
		"recursion after an await":     {`await ask('echo'); const f = () => f() + 1; f()`, "too much recursion"},
		"a loop past its time":         {`bridge.stopAfter(1, 'Too long.'); for (;;) {}`, "Too long."},
		"a wait past its time":         {`bridge.stopAfter(1, 'Too long.'); await ask('wait').catch(() => {})`, "Too long."},
		"a panic in a service":         {`await ask('panic').catch(() => {})`, "panic: on purpose"},
		"a panic in the bridge":        {`try { bridge.decodeText(Uint8Array.of(1), 'none') } catch {}`, "panic: "},
		"a promise that cannot settle": {`await new Promise(() => {})`, "cannot happen"},
		"a throw":                      {`throw new TypeError('Oh.')`, "TypeError: Oh."},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := start(t, test.body).Call(t.Context(), "run", Message{})
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Fatalf("got %v, want %q", err, test.want)
			}
		})
	}
}

func TestAScriptThatIgnoresCancellationIsStoppedAndNamed(t *testing.T) {
	runtime := start(t, `await ask('echo'); bridge.announce('spin'); for (;;) {}`)
	_, err := runtime.Call(soon(t), "run", Message{})
	if !errors.Is(err, context.DeadlineExceeded) || runtime.Running() != "spin" {
		t.Fatalf("got %v in %q", err, runtime.Running())
	}
}

func TestAScriptThatHeedsCancellationKeepsItsRuntime(t *testing.T) {
	runtime := start(t, `
		if (state.stopped) return 'again';
		while (!bridge.cancelled()) {}
		return state.stopped = true`)
	expect(t, soon(t), runtime, "true")
	expect(t, t.Context(), runtime, `"again"`)
}

func TestARequestLeftBehindIsSettledBeforeTheNextCall(t *testing.T) {
	runtime := start(t, `
		if (state.kept) return state.kept;
		state.kept = ask('wait').catch(() => 'ended')`)
	expect(t, t.Context(), runtime, "null")
	expect(t, t.Context(), runtime, `"ended"`)
}
