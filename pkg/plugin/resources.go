package plugin

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"path"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/resource/httpadapter"

	"rootline/pkg/folder"
)

// CallResource serves /api/datasources/uid/<uid>/resources.
func (d *DataSource) CallResource(ctx context.Context, request *backend.CallResourceRequest, sender backend.CallResourceResponseSender) error {
	// Grafana has decoded the path, and the SDK parses it as a URL, which would cut a file's name at "#" or "?".
	escaped := *request
	escaped.Path = (&url.URL{Path: "/" + request.Path}).EscapedPath()
	return d.resources.CallResource(ctx, &escaped, sender)
}

func (d *DataSource) routes() backend.CallResourceHandler {
	mux := http.NewServeMux()
	mux.Handle("GET /files", d.withFolder(d.listFiles))
	mux.Handle("GET /files/{name...}", d.withFolder(d.readFile))
	mux.Handle("PUT /files/{name...}", forEditors(d.withFolder(d.appendPart)))
	mux.Handle("POST /files/{name...}", forEditors(d.withFolder(d.commitUpload)))
	mux.Handle("DELETE /files/{name...}", forEditors(d.withFolder(d.removeFile)))
	mux.Handle("POST /folder", d.withFolder(d.serveFolder))
	mux.Handle("GET /functions", route(func(*http.Request) (any, error) { return d.config.Functions.Sources() }))
	mux.Handle("POST /iotdb/query", route(d.relayQuery))
	return httpadapter.New(onlyCleanPaths(mux))
}

// onlyCleanPaths keeps the mux from redirecting a path with ".." or "//", which would send the caller to another of
// Grafana's routes.
func onlyCleanPaths(next http.Handler) http.Handler {
	refuse := route(func(*http.Request) (any, error) {
		return nil, statusError{http.StatusBadRequest, `No part of a path may be empty, "." or "..".`}
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if path.Clean(r.URL.Path) == r.URL.Path {
			next.ServeHTTP(w, r)
		} else {
			refuse.ServeHTTP(w, r)
		}
	})
}

func (d *DataSource) relayQuery(r *http.Request) (any, error) {
	if d.config.Server == nil {
		return nil, statusError{http.StatusNotFound, "The data source has no IoTDB server. Give its URL in the settings."}
	}
	body, err := readBody(r)
	if err != nil || !json.Valid(body) {
		return nil, statusError{http.StatusBadRequest, "The request must be JSON."}
	}
	return d.engine.Relay(r.Context(), body)
}

// A route answers with bytes, with any other value as JSON, or with nil for no content.
type route func(*http.Request) (any, error)

type statusError struct {
	status  int
	message string
}

func (e statusError) Error() string { return e.message }

func (handle route) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	answer, err := handle(r)
	status := http.StatusOK
	if err != nil {
		answer, status = map[string]string{"message": err.Error()}, statusOf(err)
	}
	// Whatever a file holds, a browser must not take it for a page of Grafana's.
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-store")
	// The adapter buffers the reply, so writing it cannot fail.
	switch answer := answer.(type) {
	case nil:
		w.WriteHeader(http.StatusNoContent)
	case []byte:
		w.Header().Set("Content-Type", "application/octet-stream")
		_, _ = w.Write(answer)
	default:
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(status)
		_ = json.NewEncoder(w).Encode(answer)
	}
}

func statusOf(err error) int {
	if known, ok := errors.AsType[statusError](err); ok {
		return known.status
	}
	switch {
	case errors.Is(err, folder.ErrBadRequest):
		return http.StatusBadRequest
	case errors.Is(err, folder.ErrNotFound):
		return http.StatusNotFound
	case errors.Is(err, folder.ErrConflict):
		return http.StatusConflict
	}
	status, _ := classify(err)
	return status
}

// readBody needs no limit: the body came in one gRPC message, which has its own.
func readBody(r *http.Request) ([]byte, error) {
	if r.Body == nil {
		return nil, nil
	}
	return io.ReadAll(r.Body)
}
