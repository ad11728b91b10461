// Package folder reads and writes the files under a folder that the server's administrator named, and nothing else.
package folder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"unicode"
)

const (
	maxEntries = 100_000
	maxRead    = 8 << 20
)

// The failures that a caller can put right. No error of this package gives away the folder's own path.
var (
	ErrBadRequest = errors.New("bad request")
	ErrNotFound   = errors.New("not found")
	ErrConflict   = errors.New("conflict")
)

// A refusal is a sentence for the user, and one of the failures above for errors.Is.
type refusal struct {
	kind    error
	message string
}

func (r refusal) Error() string { return r.message }
func (r refusal) Unwrap() error { return r.kind }

func refuse(kind error, format string, args ...any) error {
	return refusal{kind: kind, message: fmt.Sprintf(format, args...)}
}

// A Folder is opened anew for each operation, through os.Root, so that no name or link leads out of it.
type Folder struct {
	path string
	// only, unless it is nil, holds the only names that may be listed, read or written.
	only []string
}

// At takes a folder that need not exist yet. Given a file, it takes a folder that shows nothing but that file, its
// import settings and, for a TsFile, its deletions.
func At(path string) *Folder {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return &Folder{path: path}
	}
	file := resolve(path)
	name := filepath.Base(file)
	return &Folder{path: filepath.Dir(file), only: []string{"import.json", name, name + ".import.json", name + ".mods", name + ".mods2"}}
}

// Create makes the folder if it is missing.
func (f *Folder) Create() error { return os.MkdirAll(f.path, 0o750) }

// An Entry is a regular file.
type Entry struct {
	// Name is relative to the folder, with "/" between its parts.
	Name string `json:"name"`
	Size int64  `json:"size"`
	// Modified is in epoch milliseconds.
	Modified int64 `json:"modified"`
	// Identity changes when another file is moved over this one. Windows has none.
	Identity string `json:"identity,omitempty"`
}

// List gives the files at any depth, by name. It leaves out hidden ones, and those that cannot be reached.
func (f *Folder) List() ([]Entry, error) {
	root, err := f.open()
	if err != nil {
		return nil, err
	}
	defer root.Close()
	entries := []Entry{}
	err = fs.WalkDir(root.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "." {
			return describe(err, "The folder")
		}
		if err != nil || f.checkName(name) != nil {
			if entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		if info, err := root.Stat(name); err == nil && info.Mode().IsRegular() {
			entries = append(entries, Entry{Name: name, Size: info.Size(), Modified: info.ModTime().UnixMilli(), Identity: inode(info)})
		}
		if len(entries) > maxEntries {
			return fmt.Errorf("The folder holds more than %d files. Move the old ones out of it.", maxEntries)
		}
		return nil
	})
	return entries, err
}

// inode looks for the field by name, since its type is in syscall, which Grafana's catalog forbids.
func inode(info fs.FileInfo) string {
	if field := reflect.Indirect(reflect.ValueOf(info.Sys())).FieldByName("Ino"); field.IsValid() {
		return fmt.Sprint(field)
	}
	return ""
}

// Read gives up to length bytes from offset: fewer only at the end of the file.
func (f *Folder) Read(name string, offset, length int64) ([]byte, error) {
	if offset < 0 || length < 0 {
		return nil, refuse(ErrBadRequest, "An offset or a length cannot be negative.")
	}
	root, info, err := f.find(name)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	length = min(length, max(info.Size()-offset, 0))
	if length > maxRead {
		return nil, refuse(ErrBadRequest, "%q is too large to read at once. The most is %d bytes.", name, maxRead)
	}
	file, err := root.Open(name)
	if err != nil {
		return nil, describe(err, name)
	}
	defer file.Close()
	bytes := make([]byte, length)
	count, err := file.ReadAt(bytes, offset)
	if err != nil && err != io.EOF {
		return nil, describe(err, name)
	}
	return bytes[:count], nil
}

// Remove deletes a file. Of a link, it deletes the link.
func (f *Folder) Remove(name string) error {
	root, _, err := f.find(name)
	if err != nil {
		return err
	}
	defer root.Close()
	return describe(root.Remove(name), name)
}

// Contains tells whether another folder is this one or lies under it, once links are followed.
func (f *Folder) Contains(other *Folder) bool {
	relative, err := filepath.Rel(resolve(f.path), resolve(other.path))
	return f.only == nil && err == nil && filepath.IsLocal(relative)
}

// resolve follows the links in as much of a path as exists.
func resolve(path string) string {
	path, _ = filepath.Abs(path)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolve(parent), filepath.Base(path))
	}
	return path
}

func (f *Folder) open() (*os.Root, error) {
	root, err := os.OpenRoot(f.path)
	if err != nil {
		return nil, fmt.Errorf("The folder that Grafana's configuration names cannot be opened: %w.", cause(err))
	}
	return root, nil
}

// find admits only regular files, since opening a pipe or a device could block for ever. The caller closes the root.
func (f *Folder) find(name string) (*os.Root, fs.FileInfo, error) {
	if err := f.checkName(name); err != nil {
		return nil, nil, err
	}
	root, err := f.open()
	if err != nil {
		return nil, nil, err
	}
	info, err := root.Stat(name)
	if err != nil || !info.Mode().IsRegular() {
		root.Close()
		return nil, nil, refuse(ErrNotFound, "The folder has no file %q.", name)
	}
	return root, info, nil
}

func (f *Folder) checkName(name string) error {
	if f.only != nil && !slices.Contains(f.only, name) {
		return refuse(ErrBadRequest, "%q is out of reach, since this server was given a single file. Give it a folder to add others.", name)
	}
	hidden := strings.HasPrefix(name, ".") || strings.Contains(name, "/.")
	odd := strings.ContainsFunc(name, func(r rune) bool { return r == '\\' || unicode.IsControl(r) })
	if _, err := filepath.Localize(name); err != nil || hidden || odd {
		return refuse(ErrBadRequest, "%q cannot be a file's name. No part of it may be empty, start with a dot, or hold a backslash.", name)
	}
	return nil
}

func describe(err error, subject string) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w.", subject, cause(err))
}

// cause is the system's reason, without the paths that the os package wraps it in.
func cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
