package plugin

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
)

const unrulyFunctions = `
import { rowFunction } from 'rootline';
const define = (name, compute) =>
  rowFunction({ name, help: 'For tests.', inputs: [{ name: 'x', type: 'number' }], returns: 'DOUBLE', compute });
const dive = (depth) => dive(depth + 1) + 1;
export const all = [
  define('spin', () => { for (;;) {} }),
  define('dive', () => dive(0)),
  define('backtrack', () => Number(/^(\w+\s?)*$/.test('a'.repeat(60) + '!'))),
];`

const total = "select sum(s) from root.log.d"

func unrulyServer(t *testing.T) ServerSettings {
	return ServerSettings{
		DataFolder:      folderWith(t, "log.csv", ramp(100)),
		FunctionsFolder: folderWith(t, "unruly.js", unrulyFunctions),
	}
}

func TestABadQueryFailsAlone(t *testing.T) {
	source := open(t, unrulyServer(t), 1, "{}")
	for _, test := range []struct {
		sql    string
		status backend.Status
		text   string
	}{
		{"select from", 400, "Line 1, column"},
		{"select dive(s) from root.log.d", 400, `"dive"`},
		{"select backtrack(s) from root.log.d", 400, "backtrack"},
	} {
		if err := checkFailure(source.evaluate(t.Context(), test.sql), test.status, test.text); err != nil {
			t.Errorf("%s: %v", test.sql, err)
		}
		must(t, checkLast(source.evaluate(t.Context(), total), 5050))
	}
}

func TestAHungFunctionIsStoppedAndNamed(t *testing.T) {
	const spin = "select spin(s) from root.log.d"
	source := open(t, unrulyServer(t), 1, `{"limits": {"querySeconds": 3}}`)
	must(t, checkFailure(source.evaluate(t.Context(), spin), 504, `The function "spin" did not return. The query ran too long, over the "querySeconds" limit of 3.`))
	must(t, checkLast(source.evaluate(t.Context(), total), 5050))

	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	must(t, checkFailure(source.evaluate(ctx, spin), 504, "longer than Grafana waits"))
}

func TestAChangedFunctionTakesEffect(t *testing.T) {
	server := unrulyServer(t)
	source := open(t, server, 1, "{}")
	must(t, checkFailure(source.evaluate(t.Context(), "select dive(s) from root.log.d"), 400, "dive"))
	must(t, checkLast(source.evaluate(t.Context(), total), 5050))
	mended := strings.Replace(unrulyFunctions, "dive(0)", "7", 1)
	must(t, os.WriteFile(filepath.Join(server.FunctionsFolder, "unruly.js"), []byte(mended), 0o600))
	must(t, checkLast(source.evaluate(t.Context(), "select dive(s) from root.log.d"), 7))
}

func TestAnImportOutlastsTheQueryThatBeganIt(t *testing.T) {
	const rows, count = 2_000_000, "select count(s) from root.log.d"
	folder := folderWith(t, "log.csv", ramp(rows))
	source := open(t, ServerSettings{DataFolder: folder}, 1, "{}")

	first, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	must(t, checkFailure(source.evaluate(first, count), 504, "longer than Grafana waits"))
	must(t, checkLast(source.evaluate(t.Context(), "select count(s1) from root.sg.d1"), 61))
	response := source.evaluate(t.Context(), count)
	for ; checkFailure(response, 502, "still loading") == nil; response = source.evaluate(t.Context(), count) {
		time.Sleep(100 * time.Millisecond)
	}
	must(t, checkLast(response, rows))

	// Every runtime sees the same import.
	var all sync.WaitGroup
	for range 16 {
		all.Go(func() {
			if err := checkLast(source.evaluate(t.Context(), count), rows); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
}

// scripts/test-go.ts also runs this under the race detector.
func TestConcurrentEvaluations(t *testing.T) {
	server := unrulyServer(t)
	source := open(t, server, 1, `{"limits": {"querySeconds": 600}}`)
	log, err := os.OpenFile(filepath.Join(server.DataFolder, "log.csv"), os.O_APPEND|os.O_WRONLY, 0)
	must(t, err)
	defer log.Close()

	evaluations := []func(i int) error{
		func(i int) error {
			sql := fmt.Sprintf("select sum(s * %d) from root.log.d where time <= 100", i)
			return checkLast(source.evaluate(t.Context(), sql), float64(5050*i))
		},
		func(i int) error {
			sql := fmt.Sprintf("select count(s1) from root.sg.d1 where time < %d", i*60_000)
			return checkLast(source.evaluate(t.Context(), sql), float64(i))
		},
		func(i int) error {
			// The file grows under the other readers.
			if _, err := fmt.Fprintf(log, "%d,%d\n", 1000+i, i); err != nil {
				return err
			}
			return checkLast(source.evaluate(t.Context(), "select min_value(s) from root.log.d"), 1)
		},
		func(i int) error {
			name := fmt.Sprintf("missing_%d", i)
			return checkFailure(source.evaluate(t.Context(), "select "+name+"(s) from root.log.d"), 400, name)
		},
		func(i int) error {
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(time.Duration(i*i)*time.Millisecond, cancel)
			return checkFailure(source.evaluate(ctx, "select spin(s) from root.log.d"), 499, "cancelled")
		},
	}
	var all sync.WaitGroup
	for i := range 50 {
		all.Go(func() {
			if err := evaluations[i%len(evaluations)](i); err != nil {
				t.Errorf("evaluation %d: %v", i, err)
			}
		})
	}
	all.Wait()
}

func TestMemoryIsLevel(t *testing.T) {
	source := open(t, unrulyServer(t), 1, "{}")
	// Every statement differs, so that an unbounded cache of any kind would show.
	heapAfter := func(from, to int) (bytes int64, goroutines int) {
		for i := from; i < to; i++ {
			sql := fmt.Sprintf("select s + %d from root.log.d", i)
			if i%10 == 0 {
				must(t, checkFailure(source.evaluate(t.Context(), sql+" where"), 400, ""))
			} else {
				must(t, checkLast(source.evaluate(t.Context(), sql), float64(100+i)))
			}
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc), runtime.NumGoroutine()
	}
	before, goroutinesBefore := heapAfter(0, 100)
	after, goroutinesAfter := heapAfter(100, 2100)
	t.Logf("the heap went from %d to %d bytes", before, after)
	if after-before > 1<<20 || goroutinesAfter > goroutinesBefore+5 {
		t.Fatalf("goroutines went from %d to %d", goroutinesBefore, goroutinesAfter)
	}
}
