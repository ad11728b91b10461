package main

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/genproto/pluginv2"
	"google.golang.org/grpc"
)

// A call is one request to the plugin. Its context comes as URL-encoded JSON in the header X-Plugin-Context.
type call struct {
	*http.Request
	context    backend.PluginContext
	connection *grpc.ClientConn
}

func routes(plugin *process) http.Handler {
	handlers := map[string]func(http.ResponseWriter, call) error{
		"/query":    queryData,
		"/health":   checkHealth,
		"/resource": callResource,
	}
	mux := http.NewServeMux()
	for path, handle := range handlers {
		mux.HandleFunc(path, func(w http.ResponseWriter, r *http.Request) {
			c, err := newCall(plugin, r)
			if err == nil {
				err = handle(w, c)
			}
			if err != nil {
				_ = writeJSON(w, http.StatusInternalServerError, map[string]string{"message": err.Error()})
			}
		})
	}
	return mux
}

func newCall(plugin *process, r *http.Request) (call, error) {
	c := call{Request: r}
	text, err := url.PathUnescape(r.Header.Get("X-Plugin-Context"))
	if err != nil {
		return c, err
	}
	if err := json.Unmarshal([]byte(text), &c.context); err != nil {
		return c, err
	}
	c.connection, err = plugin.connect()
	return c, err
}

func queryData(w http.ResponseWriter, c call) error {
	var request backend.QueryDataRequest
	if err := json.NewDecoder(c.Body).Decode(&request); err != nil {
		return err
	}
	request.PluginContext = c.context
	reply, err := pluginv2.NewDataClient(c.connection).QueryData(c.Context(), backend.ToProto().QueryDataRequest(&request))
	if err != nil {
		return err
	}
	response, err := backend.FromProto().QueryDataResponse(reply)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, response)
}

func checkHealth(w http.ResponseWriter, c call) error {
	request := &pluginv2.CheckHealthRequest{PluginContext: backend.ToProto().PluginContext(c.context)}
	reply, err := pluginv2.NewDiagnosticsClient(c.connection).CheckHealth(c.Context(), request)
	if err != nil {
		return err
	}
	status := http.StatusOK
	if reply.Status != pluginv2.CheckHealthResponse_OK {
		status = http.StatusBadRequest
	}
	return writeJSON(w, status, map[string]string{"status": reply.Status.String(), "message": reply.Message})
}

// callResource takes the resource's own path and query in the parameter "url".
func callResource(w http.ResponseWriter, c call) error {
	target, err := url.Parse(c.URL.Query().Get("url"))
	if err != nil {
		return err
	}
	body, err := io.ReadAll(c.Body)
	if err != nil {
		return err
	}
	stream, err := pluginv2.NewResourceClient(c.connection).CallResource(c.Context(), backend.ToProto().CallResourceRequest(
		&backend.CallResourceRequest{PluginContext: c.context, Path: target.Path, URL: target.String(), Method: c.Method, Body: body}))
	if err != nil {
		return err
	}
	for first := true; ; first = false {
		chunk, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if first {
			for name, list := range chunk.Headers {
				w.Header()[name] = list.Values
			}
			w.WriteHeader(int(chunk.Code))
		}
		_, _ = w.Write(chunk.Body)
	}
}

func writeJSON(w http.ResponseWriter, status int, value any) error {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	return json.NewEncoder(w).Encode(value)
}
