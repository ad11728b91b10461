package plugin

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/log"
)

// cacheFolder keeps the tests out of the user's own cache.
var cacheFolder string

func TestMain(m *testing.M) {
	log.DefaultLogger = log.NewWithLevel(log.Warn)
	var err error
	if cacheFolder, err = os.MkdirTemp("", "rootline-cache-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(cacheFolder)
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, server ServerSettings, org int64, jsonData string) *DataSource {
	server.CacheFolder = cacheFolder
	ctx := backend.WithPluginContext(t.Context(), backend.PluginContext{OrgID: org})
	instance, err := server.NewInstance(ctx, backend.DataSourceInstanceSettings{JSONData: json.RawMessage(jsonData)})
	must(t, err)
	t.Cleanup(instance.(*DataSource).Dispose)
	return instance.(*DataSource)
}

// folderWith makes a temporary folder that holds one file.
func folderWith(t *testing.T, name, text string) string {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	return folder
}

// ramp is a file whose series root.log.d.s has the value i at the time i, for i from 1.
func ramp(rows int) string {
	var text strings.Builder
	text.WriteString("Time,root.log.d.s(DOUBLE)\n")
	for i := 1; i <= rows; i++ {
		fmt.Fprintf(&text, "%d,%d\n", i, i)
	}
	return text.String()
}

// evaluate asks as an alert rule does, over the first hour of 1970.
func (d *DataSource) evaluate(ctx context.Context, sql string) backend.DataResponse {
	model, _ := json.Marshal(map[string]string{"sql": sql})
	response, err := d.QueryData(ctx, &backend.QueryDataRequest{
		Headers: map[string]string{"FromAlert": "true"},
		Queries: []backend.DataQuery{{
			RefID:     "A",
			JSON:      model,
			Interval:  time.Second,
			TimeRange: backend.TimeRange{From: time.Unix(0, 0), To: time.Unix(3600, 0)},
		}},
	})
	if err != nil {
		return backend.DataResponse{Error: err}
	}
	return response.Responses["A"]
}

// checkLast compares the last value of a response's only frame.
func checkLast(response backend.DataResponse, want float64) error {
	if response.Error != nil {
		return response.Error
	}
	if len(response.Frames) != 1 || response.Frames[0].Rows() == 0 {
		return fmt.Errorf("got %d frames, or no rows", len(response.Frames))
	}
	fields := response.Frames[0].Fields
	values := fields[len(fields)-1]
	if got, err := values.FloatAt(values.Len() - 1); err != nil || got != want {
		return fmt.Errorf("got %v, want %v", got, want)
	}
	return nil
}

func checkFailure(response backend.DataResponse, status backend.Status, text string) error {
	if response.Status != status || response.ErrorSource != backend.ErrorSourceDownstream ||
		!strings.Contains(fmt.Sprint(response.Error), text) {
		return fmt.Errorf("got %d from %q: %v; want %d with %q", response.Status, response.ErrorSource, response.Error, status, text)
	}
	return nil
}

// call requests a resource as a user with the given role, or as none.
func (d *DataSource) call(t *testing.T, role, method, target, body string) (status int, reply string) {
	parsed, err := url.Parse(target)
	must(t, err)
	request := &backend.CallResourceRequest{Method: method, Path: parsed.Path, URL: target, Body: []byte(body)}
	if role != "" {
		request.PluginContext.User = &backend.User{Role: role}
	}
	must(t, d.CallResource(t.Context(), request, backend.CallResourceResponseSenderFunc(func(r *backend.CallResourceResponse) error {
		status, reply = r.Status, string(r.Body)
		return nil
	})))
	return status, reply
}
