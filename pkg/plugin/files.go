package plugin

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"rootline/pkg/engine"
	"rootline/pkg/folder"
)

func (d *DataSource) withFolder(next route) route {
	return func(r *http.Request) (any, error) {
		if d.noFolder != nil {
			return nil, statusError{http.StatusNotFound, d.noFolder.Error()}
		}
		return next(r)
	}
}

func forEditors(next route) route {
	return func(r *http.Request) (any, error) {
		if user := backend.UserFromContext(r.Context()); user == nil || user.Role != "Editor" && user.Role != "Admin" {
			return nil, statusError{http.StatusForbidden, "Only Editors and Admins may change files."}
		}
		return next(r)
	}
}

func (d *DataSource) listFiles(*http.Request) (any, error) {
	return d.config.Data.List()
}

func (d *DataSource) readFile(r *http.Request) (any, error) {
	offset, err := byteCount(r, "offset")
	if err != nil {
		return nil, err
	}
	length, err := byteCount(r, "length")
	if err != nil {
		return nil, err
	}
	return d.config.Data.Read(r.PathValue("name"), offset, length)
}

func (d *DataSource) serveFolder(r *http.Request) (any, error) {
	body, err := readBody(r)
	if err != nil || !json.Valid(body) {
		return nil, statusError{http.StatusBadRequest, "The request must be JSON."}
	}
	return d.engine.ServeFolder(r.Context(), body)
}

func (d *DataSource) appendPart(r *http.Request) (any, error) {
	offset, err := byteCount(r, "offset")
	if err != nil {
		return nil, err
	}
	part, err := readBody(r)
	if err != nil {
		return nil, err
	}
	return nil, d.withUpload(r, func(upload *folder.Upload) error {
		err := d.engine.CheckFileSize(r.Context(), r.PathValue("name"), offset+int64(len(part)))
		if failure, ok := errors.AsType[*engine.Failure](err); ok && failure.Kind == engine.Limit {
			return errors.Join(statusError{http.StatusRequestEntityTooLarge, failure.Message}, upload.Abort())
		}
		if err != nil {
			return err
		}
		return upload.Append(offset, part)
	})
}

func (d *DataSource) commitUpload(r *http.Request) (any, error) {
	size, err := byteCount(r, "size")
	if err != nil {
		return nil, err
	}
	return nil, d.withUpload(r, func(upload *folder.Upload) error { return upload.Commit(size) })
}

func (d *DataSource) removeFile(r *http.Request) (any, error) {
	if r.URL.Query().Has("upload") {
		return nil, d.withUpload(r, (*folder.Upload).Abort)
	}
	return nil, d.config.Data.Remove(r.PathValue("name"))
}

func (d *DataSource) withUpload(r *http.Request, work func(*folder.Upload) error) error {
	upload, err := d.config.Data.Upload(r.PathValue("name"), r.URL.Query().Get("upload"))
	if err != nil {
		return err
	}
	defer upload.Close()
	return work(upload)
}

func byteCount(r *http.Request, parameter string) (int64, error) {
	// No more bits than the script's numbers have.
	count, err := strconv.ParseUint(r.URL.Query().Get(parameter), 10, 53)
	if err != nil {
		return 0, statusError{http.StatusBadRequest, fmt.Sprintf("The parameter %q must be a number of bytes.", parameter)}
	}
	return int64(count), nil
}
