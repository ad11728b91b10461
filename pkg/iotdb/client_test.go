package iotdb

import (
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
)

func settingsFor(url string) backend.DataSourceInstanceSettings {
	return backend.DataSourceInstanceSettings{
		URL:                     url,
		BasicAuthEnabled:        true,
		BasicAuthUser:           "reader",
		JSONData:                json.RawMessage("{}"),
		DecryptedSecureJSONData: map[string]string{"basicAuthPassword": "hunter2"},
	}
}

func query(t *testing.T, settings backend.DataSourceInstanceSettings, timeoutMs float64) Reply {
	client := New(t.Context(), settings)
	defer client.Close()
	return client.Query(t.Context(), Request{SQL: "show version", RowLimit: 7, TimeoutMs: timeoutMs})
}

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func echo(w http.ResponseWriter, r *http.Request) {
	user, password, _ := r.BasicAuth()
	body, _ := io.ReadAll(r.Body)
	fmt.Fprintf(w, "%s %s %s:%s %s", r.Method, r.URL, user, password, body)
}

func TestPostsWithTheCredentials(t *testing.T) {
	reply := query(t, settingsFor(serve(t, echo)+"/proxied/"), 10_000)
	want := `POST /proxied/rest/v2/query reader:hunter2 {"row_limit":7,"sql":"show version"}`
	if reply.Status != http.StatusOK || string(reply.Body) != want {
		t.Fatalf("%+v, with body %s", reply, reply.Body)
	}
}

func TestPostsTableStatementsToTheirOwnRoute(t *testing.T) {
	client := New(t.Context(), settingsFor(serve(t, echo)))
	defer client.Close()
	reply := client.Query(t.Context(), Request{SQL: "show databases", Model: "table", RowLimit: 7, TimeoutMs: 10_000})
	want := `POST /rest/table/v1/query reader:hunter2 {"database":"information_schema","row_limit":7,"sql":"show databases"}`
	if string(reply.Body) != want {
		t.Fatalf("%+v, with body %s", reply, reply.Body)
	}
}

func TestWaitsLongerThanGrafanasTimeout(t *testing.T) {
	settings := settingsFor(serve(t, func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(1500 * time.Millisecond)
		echo(w, r)
	}))
	settings.JSONData = json.RawMessage(`{"timeout": 1}`)
	if reply := query(t, settings, 60_000); reply.Status != http.StatusOK {
		t.Fatalf("%+v", reply)
	}
}

func TestFollowsNoRedirect(t *testing.T) {
	target := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("the redirect was followed") })
	origin := serve(t, http.RedirectHandler(target, http.StatusTemporaryRedirect).ServeHTTP)
	if reply := query(t, settingsFor(origin), 10_000); reply.Status != http.StatusTemporaryRedirect {
		t.Fatalf("%+v", reply)
	}
}

func TestAppliesTheTLSSettings(t *testing.T) {
	server := httptest.NewUnstartedServer(http.HandlerFunc(echo))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	settings := settingsFor(server.URL)
	if reply := query(t, settings, 10_000); reply.Failure != "tls" {
		t.Errorf("with an unknown authority: %+v", reply)
	}
	settings.JSONData = json.RawMessage(`{"tlsAuthWithCACert": true}`)
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})
	settings.DecryptedSecureJSONData["tlsCACert"] = string(certificate)
	if reply := query(t, settings, 10_000); reply.Status != http.StatusOK {
		t.Errorf("with its authority: %+v", reply)
	}
}

func TestTellsFailuresApartWithoutTheCredentials(t *testing.T) {
	silent := serve(t, func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		<-r.Context().Done()
	})
	cutShort := serve(t, func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "100") })
	huge := serve(t, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, maxReplyBytes+1)) })
	plain := serve(t, echo)
	stopped := httptest.NewServer(nil)
	stopped.Close()

	for _, test := range []struct {
		url       string
		timeoutMs float64
		want      string
	}{
		{stopped.URL, 10_000, "refused"},
		{silent, 500, "timeout"},
		{cutShort, 10_000, "dropped"},
		{huge, 60_000, "other"},
		{strings.Replace(plain, "http", "https", 1), 10_000, "tls"},
		{strings.Replace(plain, "http", "ftp", 1), 10_000, "other"},
	} {
		reply := query(t, settingsFor(strings.Replace(test.url, "//", "//reader:hunter2@", 1)), test.timeoutMs)
		if reply.Failure != test.want || strings.Contains(reply.Detail, "reader") || strings.Contains(reply.Detail, "hunter2") {
			t.Errorf("%s: got %+v, want %s", test.url, reply, test.want)
		}
	}
}
