package plugin

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const upload = "upload=0123456789abcdef"

// An exchange is a request, and the status and some of the text that must come back.
type exchange struct {
	role, request, body string
	status              int
	reply               string
}

func (d *DataSource) expect(t *testing.T, exchanges []exchange) {
	t.Helper()
	for _, e := range exchanges {
		method, target, _ := strings.Cut(e.request, " ")
		if status, reply := d.call(t, e.role, method, target, e.body); status != e.status || !strings.Contains(reply, e.reply) {
			t.Errorf("%s as %q: got %d %s, want %d %s", e.request, e.role, status, reply, e.status, e.reply)
		}
	}
}

func TestAFilesLife(t *testing.T) {
	const file = "files/site/pump%20%231%3F%20100%25.csv?"
	open(t, ServerSettings{DataFolder: t.TempDir()}, 1, "{}").expect(t, []exchange{
		{"Editor", "PUT " + file + upload + "&offset=0", "abc", 204, ""},
		{"Editor", "PUT " + file + upload + "&offset=2", "def", 409, "has 3 bytes"},
		{"Editor", "PUT " + file + upload + "&offset=3", "def", 204, ""},
		{"Viewer", "GET files", "", 200, "[]"},
		{"Editor", "POST " + file + upload + "&size=6", "", 204, ""},
		{"Viewer", "GET files", "", 200, `[{"name":"site/pump #1? 100%.csv","size":6,`},
		{"Viewer", "GET " + file + "offset=2&length=100", "", 200, "cdef"},
		{"Viewer", "GET " + file + "offset=-1&length=1", "", 400, "offset"},
		{"Admin", "DELETE " + file, "", 204, ""},
		{"Admin", "DELETE " + file, "", 404, "no file"},
	})
}

func TestOnlyEditorsAndAdminsWrite(t *testing.T) {
	source := open(t, ServerSettings{DataFolder: folderWith(t, "a.csv", "old")}, 1, "{}")
	for _, role := range []string{"Viewer", "None", ""} {
		source.expect(t, []exchange{
			{role, "PUT files/a.csv?offset=0&" + upload, "new", 403, "Only Editors and Admins"},
			{role, "POST files/a.csv?size=0&" + upload, "", 403, ""},
			{role, "DELETE files/a.csv", "", 403, ""},
			{role, "GET files/a.csv?offset=0&length=9", "", 200, "old"},
		})
	}
}

func TestNoNameIsRedirectedOutOfTheFolder(t *testing.T) {
	source := open(t, ServerSettings{DataFolder: t.TempDir()}, 1, "{}")
	for _, name := range []string{"../logout", "..%2flogout", "a//b.csv", "./a.csv"} {
		source.expect(t, []exchange{{"Admin", "DELETE files/" + name, "", 400, "No part of a path"}})
	}
}

func TestAnUploadStopsAtTheLimit(t *testing.T) {
	open(t, ServerSettings{DataFolder: t.TempDir()}, 1, `{"limits": {"fileBytes": 5}}`).expect(t, []exchange{
		{"Editor", "PUT files/a.csv?offset=0&" + upload, "abcde", 204, ""},
		{"Editor", "PUT files/a.csv?offset=5&" + upload, "f", 413, "fileBytes"},
		{"Editor", "POST files/a.csv?size=5&" + upload, "", 409, "has 0 bytes"},
	})
}

func TestOrganisationsDoNotSeeEachOthersFiles(t *testing.T) {
	single := ServerSettings{DataFolder: folderWith(t, "log.csv", ramp(3))}
	open(t, single, 1, "{}").expect(t, []exchange{{"Admin", "GET files", "", 200, "log.csv"}})
	open(t, single, 2, "{}").expect(t, []exchange{{"Admin", "GET files", "", 404, "{org}"}})

	parent := t.TempDir()
	each := ServerSettings{DataFolder: filepath.Join(parent, "{org}")}
	first, second := open(t, each, 1, "{}"), open(t, each, 2, "{}")
	must(t, os.WriteFile(filepath.Join(parent, "1", "log.csv"), []byte(ramp(3)), 0o600))
	must(t, os.Symlink("../1/log.csv", filepath.Join(parent, "2", "link.csv")))
	second.expect(t, []exchange{
		{"Admin", "GET files", "", 200, "[]"},
		{"Admin", "GET files/link.csv?offset=0&length=9", "", 404, ""},
	})
	must(t, checkLast(first.evaluate(t.Context(), "select s from root.log.d"), 3))
	if response := second.evaluate(t.Context(), "select s from root.log.d"); response.Error != nil || len(response.Frames[0].Fields) > 0 {
		t.Fatalf("the second organisation got %+v", response)
	}
}

func TestWithoutFoldersOrAServer(t *testing.T) {
	open(t, ServerSettings{}, 1, "").expect(t, []exchange{
		{"Admin", "GET files", "", 404, "data_folder"},
		{"Admin", "PUT files/a.csv?offset=0&" + upload, "x", 404, "data_folder"},
		{"Admin", "GET functions", "", 200, "[]"},
		{"Admin", "POST iotdb/query", "{}", 404, "no IoTDB server"},
	})
}

func TestNoUploadCanBecomeAFunction(t *testing.T) {
	data := t.TempDir()
	for _, functions := range []string{data, filepath.Join(data, "functions")} {
		open(t, ServerSettings{DataFolder: data, FunctionsFolder: functions}, 1, "{}").expect(t, []exchange{
			{"Admin", "PUT files/functions/a.js?offset=0&" + upload, "x", 404, "functions_folder"},
		})
	}
}

func TestFunctionsAreTheFoldersScripts(t *testing.T) {
	functions := folderWith(t, "a.js", "one")
	must(t, os.WriteFile(filepath.Join(functions, "notes.txt"), nil, 0o600))
	open(t, ServerSettings{FunctionsFolder: functions}, 2, "{}").expect(t, []exchange{
		{"Viewer", "GET functions", "", 200, `[{"name":"a.js","source":"one"}]`},
	})
}
