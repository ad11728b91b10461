// Package iotdb carries statements to an IoTDB server's REST service. It reads neither them nor the replies.
package iotdb

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/httpclient"
)

const maxReplyBytes = 64 << 20

// Request is IotdbRequest of src/host/iotdb-transport.ts.
type Request struct {
	SQL       string  `json:"sql"`
	Model     string  `json:"model,omitempty"`
	RowLimit  int64   `json:"rowLimit"`
	TimeoutMs float64 `json:"timeoutMs"`
}

// Reply is IotdbReply of the same file: a status and a body, or a failure and its detail.
type Reply struct {
	Status  int    `json:"status,omitempty"`
	Body    []byte `json:"-"`
	Failure string `json:"failure,omitempty"`
	Detail  string `json:"detail"`
}

// A Client holds the data source's credentials, and sends them to its URL alone.
type Client struct {
	http *http.Client
	base *url.URL
	// unusable says what is wrong with the settings. Only statements that need the server fail for it.
	unusable string
}

// New applies Grafana's settings for authentication, TLS and proxies.
func New(ctx context.Context, settings backend.DataSourceInstanceSettings) *Client {
	base, err := url.Parse(strings.TrimSpace(settings.URL))
	if err != nil || base.Host == "" || (base.Scheme != "http" && base.Scheme != "https") {
		return &Client{unusable: "The data source's URL must look like http://host:18080."}
	}
	options, err := settings.HTTPClientOptions(ctx)
	if err != nil {
		return &Client{unusable: "The data source's connection settings cannot be read."}
	}
	options.ConfigureTransport = func(_ httpclient.Options, transport *http.Transport) {
		transport.ResponseHeaderTimeout = 0
	}
	client, err := httpclient.New(options)
	if err != nil {
		return &Client{unusable: "The data source's TLS settings cannot be used: " + err.Error()}
	}
	// Each request has the deadline of its query, which may be longer than the SDK's 30 seconds.
	client.Timeout = 0
	// The SDK's client would give the credentials to whatever host a redirect names.
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Client{http: client, base: base}
}

// Query gives whatever the server answered, or why it did not.
func (c *Client) Query(ctx context.Context, request Request) Reply {
	if c.unusable != "" {
		return Reply{Failure: "other", Detail: c.unusable}
	}
	timeout := min(request.TimeoutMs*float64(time.Millisecond), float64(24*time.Hour))
	ctx, cancel := context.WithTimeout(ctx, time.Duration(timeout))
	defer cancel()
	reply, err := c.post(ctx, request)
	if err != nil {
		return failure(err)
	}
	return reply
}

var errTooLarge = errors.New("The reply is larger than the backend accepts. Ask for fewer rows or series.")

func (c *Client) post(ctx context.Context, request Request) (Reply, error) {
	route, fields := "rest/v2/query", map[string]any{"sql": request.SQL, "row_limit": request.RowLimit}
	if request.Model == "table" {
		// The table route demands a database. Statements name their own, so any that exists will do.
		route, fields["database"] = "rest/table/v1/query", "information_schema"
	}
	body, err := json.Marshal(fields)
	if err != nil {
		return Reply{}, err
	}
	post, err := http.NewRequestWithContext(ctx, http.MethodPost, c.base.JoinPath(route).String(), bytes.NewReader(body))
	if err != nil {
		return Reply{}, err
	}
	post.Header.Set("Content-Type", "application/json")
	response, err := c.http.Do(post)
	if err != nil {
		return Reply{}, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(io.LimitReader(response.Body, maxReplyBytes+1))
	if len(answer) > maxReplyBytes || errors.Is(err, httpclient.ErrResponseBodyTooLarge) {
		err = errTooLarge
	}
	return Reply{Status: response.StatusCode, Body: answer}, err
}

func failure(err error) Reply {
	// The outer error quotes the URL, which may hold a user's name.
	if outer, ok := errors.AsType[*url.Error](err); ok {
		err = outer.Err
	}
	return Reply{Failure: classify(err), Detail: err.Error()}
}

func classify(err error) string {
	operation, _ := errors.AsType[*net.OpError](err)
	dialing := operation != nil && operation.Op == "dial"
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	network, _ := errors.AsType[net.Error](err)
	switch {
	case errors.Is(err, errTooLarge):
		return "other"
	// Each system has its own number for this, but all use the word.
	case dialing && strings.Contains(err.Error(), "refused"):
		return "refused"
	case dialing:
		return "unreachable"
	case untrusted, errors.Is(err, http.ErrSchemeMismatch), strings.Contains(err.Error(), "tls: "):
		return "tls"
	case network != nil && network.Timeout():
		return "timeout"
	default:
		return "dropped"
	}
}

// Close drops idle connections.
func (c *Client) Close() {
	if c.http != nil {
		c.http.CloseIdleConnections()
	}
}
