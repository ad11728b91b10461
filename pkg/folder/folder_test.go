package folder

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

const id = "0123456789abcdef"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// layOut makes a folder that holds log.csv, with secret.csv beside it, and links from inside to both.
func layOut(t *testing.T) (folder *Folder, parent string) {
	parent = t.TempDir()
	inside := filepath.Join(parent, "data")
	must(t, os.MkdirAll(filepath.Join(inside, "site", ".hidden"), 0o750))
	for _, name := range []string{"secret.csv", "data/log.csv", "data/site/b.csv", "data/site/.hidden/c.csv", "data/.d"} {
		must(t, os.WriteFile(filepath.Join(parent, name), []byte("old"), 0o600))
	}
	for link, target := range map[string]string{
		"latest.csv": "log.csv",
		"out.csv":    "../secret.csv",
		"whole.csv":  filepath.Join(parent, "secret.csv"),
		"up":         "..",
	} {
		must(t, os.Symlink(target, filepath.Join(inside, link)))
	}
	return At(inside), parent
}

func names(t *testing.T, folder *Folder) []string {
	entries, err := folder.List()
	must(t, err)
	var listed []string
	for _, entry := range entries {
		listed = append(listed, entry.Name)
	}
	return listed
}

func content(t *testing.T, folder *Folder, name string) string {
	bytes, err := folder.Read(name, 0, 100)
	must(t, err)
	return string(bytes)
}

func begin(t *testing.T, folder *Folder, name, id string) *Upload {
	upload, err := folder.Upload(name, id)
	must(t, err)
	t.Cleanup(func() { upload.Close() })
	return upload
}

func TestListLeavesOutWhatIsHiddenOrOutside(t *testing.T) {
	folder, _ := layOut(t)
	if got := names(t, folder); !slices.Equal(got, []string{"latest.csv", "log.csv", "site/b.csv"}) {
		t.Fatal(got)
	}
}

func TestReadStopsAtTheEnd(t *testing.T) {
	folder, _ := layOut(t)
	for offset, want := range map[int64]string{0: "ol", 2: "d", 3: "", 99: ""} {
		if got, err := folder.Read("log.csv", offset, 2); err != nil || string(got) != want {
			t.Errorf("from %d: got %q and %v", offset, got, err)
		}
	}
}

func TestNoNameOrLinkReachesOutside(t *testing.T) {
	folder, parent := layOut(t)
	secret := filepath.Join(parent, "secret.csv")
	for _, name := range []string{"../secret.csv", "site/../../secret.csv", secret, `..\secret.csv`, "up/secret.csv",
		"out.csv", "whole.csv", "", ".", "site", "site//b.csv", ".d", "site/.hidden/c.csv", "a\x00b"} {
		if _, err := folder.Read(name, 0, 3); err == nil {
			t.Errorf("%q was read", name)
		}
		if folder.Remove(name) == nil {
			t.Errorf("%q was removed", name)
		}
		// An upload may take a link's place, but must not write through it.
		if upload, err := folder.Upload(name, id); err == nil {
			_, _, _ = upload.Append(0, []byte("new")), upload.Commit(3), upload.Abort()
			must(t, upload.Close())
		}
		if bytes, _ := os.ReadFile(secret); string(bytes) != "old" {
			t.Fatalf("%q changed the file outside", name)
		}
	}
}

func TestAnUploadShowsOnlyOnceItIsWhole(t *testing.T) {
	folder, _ := layOut(t)
	before := names(t, folder)
	upload := begin(t, folder, "log.csv", id)
	must(t, upload.Append(0, []byte("new ")))
	for _, err := range []error{upload.Append(0, []byte("x")), upload.Append(9, []byte("x")), upload.Commit(8)} {
		if !errors.Is(err, ErrConflict) {
			t.Errorf("got %v, want a conflict", err)
		}
	}
	if content(t, folder, "log.csv") != "old" || !slices.Equal(names(t, folder), before) {
		t.Fatal("the unfinished upload shows")
	}
	must(t, upload.Append(4, []byte("rows")))
	must(t, upload.Commit(8))
	if got := content(t, folder, "log.csv"); got != "new rows" {
		t.Fatal(got)
	}
}

func TestAbortedAndAbandonedPartsAreRemoved(t *testing.T) {
	folder, parent := layOut(t)
	parts := filepath.Join(parent, "data", uploadsFolder)
	must(t, begin(t, folder, "a.csv", id).Append(0, []byte("x")))
	old := time.Now().Add(-2 * abandonedAfter)
	must(t, os.Chtimes(filepath.Join(parts, id), old, old))

	aborted := begin(t, folder, "b.csv", id+"0")
	must(t, aborted.Append(0, []byte("x")))
	must(t, aborted.Abort())
	if left, _ := os.ReadDir(parts); len(left) > 0 {
		t.Fatal(left)
	}
}

func TestAnUploadsIdIsNoPath(t *testing.T) {
	folder, _ := layOut(t)
	if _, err := folder.Upload("a.csv", "../log.csv"); !errors.Is(err, ErrBadRequest) {
		t.Fatal(err)
	}
}

func TestErrorsDoNotGiveAwayThePath(t *testing.T) {
	parent := t.TempDir()
	if _, err := At(filepath.Join(parent, "missing")).List(); err == nil || strings.Contains(err.Error(), parent) {
		t.Fatal(err)
	}
}

func TestContainsFollowsLinks(t *testing.T) {
	folder, parent := layOut(t)
	must(t, os.Symlink("data/site", filepath.Join(parent, "alias")))
	for path, want := range map[string]bool{"data": true, "data/new": true, "alias/new": true, "data2": false, ".": false} {
		if folder.Contains(At(filepath.Join(parent, path))) != want {
			t.Errorf("%s: want %v", path, want)
		}
	}
}

func TestAFileStandsForAFolderWithNothingElse(t *testing.T) {
	_, parent := layOut(t)
	must(t, os.WriteFile(filepath.Join(parent, "secret.csv.import.json"), []byte("{}"), 0o600))
	single := At(filepath.Join(parent, "secret.csv"))
	if got := names(t, single); !slices.Equal(got, []string{"secret.csv", "secret.csv.import.json"}) {
		t.Fatal(got)
	}
	_, readErr := single.Read("data/log.csv", 0, 3)
	_, uploadErr := single.Upload("new.csv", id)
	if !errors.Is(readErr, ErrBadRequest) || !errors.Is(uploadErr, ErrBadRequest) {
		t.Fatal(readErr, uploadErr)
	}
}
