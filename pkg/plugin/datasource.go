// Package plugin answers Grafana's calls to a data source: queries, health checks and resources.
package plugin

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/instancemgmt"
	"github.com/grafana/grafana-plugin-sdk-go/experimental/concurrent"

	"rootline/pkg/engine"
	"rootline/pkg/iotdb"
)

// A DataSource lasts until its settings change.
type DataSource struct {
	config engine.Config
	engine *engine.Engine
	// noFolder says why config has no folder for data.
	noFolder  error
	resources backend.CallResourceHandler
}

var (
	_ backend.QueryDataHandler      = (*DataSource)(nil)
	_ backend.CheckHealthHandler    = (*DataSource)(nil)
	_ backend.CallResourceHandler   = (*DataSource)(nil)
	_ instancemgmt.InstanceDisposer = (*DataSource)(nil)
)

// NewInstance is the factory that the SDK calls for each data source.
func (s ServerSettings) NewInstance(ctx context.Context, settings backend.DataSourceInstanceSettings) (instancemgmt.Instance, error) {
	d := &DataSource{config: engine.Config{Functions: s.functionsFolder(), MemoryBytes: s.MemoryBytes}}
	if len(settings.JSONData) > 0 {
		d.config.Settings = settings.JSONData
	}
	// The SDK prefers Namespace, which Grafana 11 does not send.
	org := backend.PluginConfigFromContext(ctx).OrgID
	if d.config.Data, d.noFolder = s.dataFolder(org); d.noFolder == nil {
		d.config.Cache = s.cacheFor(org)
	}
	if strings.TrimSpace(settings.URL) != "" {
		d.config.Server = iotdb.New(ctx, settings)
	}
	d.engine = engine.New(d.config)
	d.resources = d.routes()
	return d, nil
}

// Dispose is called a few seconds after the data source was replaced.
func (d *DataSource) Dispose() {
	d.engine.Close()
	if d.config.Server != nil {
		d.config.Server.Close()
	}
}

// QueryData answers each query by itself, so that one that fails or panics leaves the others alone.
func (d *DataSource) QueryData(ctx context.Context, request *backend.QueryDataRequest) (*backend.QueryDataResponse, error) {
	const atOnce = 10
	purpose := purposeOf(request)
	return concurrent.QueryData(ctx, request, func(ctx context.Context, query concurrent.Query) backend.DataResponse {
		return d.query(ctx, query.DataQuery, purpose)
	}, atOnce)
}

// purposeOf gives a Purpose of src/query/request.ts. A shared dashboard sends neither header, even with expressions.
func purposeOf(request *backend.QueryDataRequest) string {
	switch {
	case request.Headers["FromAlert"] == "true":
		return "alert"
	case request.GetHTTPHeader("X-Grafana-From-Expr") == "true":
		return "expression"
	default:
		return "unknown"
	}
}

func (d *DataSource) query(ctx context.Context, query backend.DataQuery, purpose string) backend.DataResponse {
	// Grafana makes up a MaxDataPoints for a caller that gave none, and such a caller wants every point.
	var asked struct{ MaxDataPoints float64 }
	_ = json.Unmarshal(query.JSON, &asked)
	frames, err := d.engine.Query(ctx, engine.Request{
		Query:         query.JSON,
		From:          query.TimeRange.From.UnixMilli(),
		To:            query.TimeRange.To.UnixMilli(),
		IntervalMs:    query.Interval.Milliseconds(),
		MaxDataPoints: int64(asked.MaxDataPoints),
		Purpose:       purpose,
	})
	if err != nil {
		status, source := classify(err)
		if source == backend.ErrorSourcePlugin {
			backend.Logger.FromContext(ctx).Error("A query failed", "refId", query.RefID, "error", err)
		}
		return backend.ErrDataResponseWithSource(backend.Status(status), source, err.Error())
	}
	return backend.DataResponse{Frames: frames}
}

// classify gives an engine's failure its status, and says whether the plugin itself is at fault.
func classify(err error) (int, backend.ErrorSource) {
	const clientClosedRequest = 499
	failure, ok := errors.AsType[*engine.Failure](err)
	if !ok {
		return http.StatusInternalServerError, backend.ErrorSourcePlugin
	}
	switch failure.Kind {
	case engine.Internal:
		return http.StatusInternalServerError, backend.ErrorSourcePlugin
	case engine.Source:
		return http.StatusBadGateway, backend.ErrorSourceDownstream
	case engine.Timeout:
		return http.StatusGatewayTimeout, backend.ErrorSourceDownstream
	case engine.Cancelled:
		return clientClosedRequest, backend.ErrorSourceDownstream
	default:
		return http.StatusBadRequest, backend.ErrorSourceDownstream
	}
}

// CheckHealth serves "Save & test".
func (d *DataSource) CheckHealth(ctx context.Context, _ *backend.CheckHealthRequest) (*backend.CheckHealthResult, error) {
	ok, message, err := d.engine.Health(ctx)
	if err != nil {
		message = err.Error()
	}
	if !ok {
		return &backend.CheckHealthResult{Status: backend.HealthStatusError, Message: message}, nil
	}
	return &backend.CheckHealthResult{Status: backend.HealthStatusOk, Message: message}, nil
}
