package folder

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path"
	"regexp"
	"time"
)

const (
	// Parts gather here, hidden from listings and on the same file system, so that a rename can finish the upload.
	uploadsFolder  = ".uploads"
	abandonedAfter = 24 * time.Hour
)

var uploadID = regexp.MustCompile(`^[0-9a-f]{16,32}$`)

// An Upload is a file that arrives in parts. Until Commit, any file of that name stays as it is.
type Upload struct {
	root      *os.Root
	name      string
	temporary string
}

// Upload begins or resumes the upload with the given id, which the sender chooses. The caller closes it.
func (f *Folder) Upload(name, id string) (*Upload, error) {
	if err := f.checkName(name); err != nil {
		return nil, err
	}
	if !uploadID.MatchString(id) {
		return nil, refuse(ErrBadRequest, "An upload's id is 16 to 32 hexadecimal digits.")
	}
	root, err := f.open()
	if err != nil {
		return nil, err
	}
	return &Upload{root: root, name: name, temporary: path.Join(uploadsFolder, id)}, nil
}

// Close releases the folder. The parts stay.
func (u *Upload) Close() error { return u.root.Close() }

// Append adds the part that starts at offset, which must be where the last one ended.
func (u *Upload) Append(offset int64, part []byte) error {
	if offset == 0 {
		u.removeAbandoned()
	}
	file, err := u.openAt(offset)
	if err != nil {
		return err
	}
	_, err = file.WriteAt(part, offset)
	return describe(cmp.Or(err, file.Close()), u.name)
}

// Commit puts the file in place in one step, provided that all of its size has arrived.
func (u *Upload) Commit(size int64) error {
	file, err := u.openAt(size)
	if err != nil {
		return err
	}
	if err := cmp.Or(file.Sync(), file.Close()); err != nil {
		return describe(err, u.name)
	}
	if err := cmp.Or(u.root.MkdirAll(path.Dir(u.name), 0o750), u.root.Rename(u.temporary, u.name)); err != nil {
		return refuse(ErrConflict, "%q cannot be put in the folder: %v.", u.name, cause(err))
	}
	return nil
}

// Abort drops the parts.
func (u *Upload) Abort() error {
	if err := u.root.Remove(u.temporary); !errors.Is(err, fs.ErrNotExist) {
		return describe(err, u.name)
	}
	return nil
}

func (u *Upload) openAt(size int64) (*os.File, error) {
	var received int64
	if info, err := u.root.Stat(u.temporary); err == nil {
		received = info.Size()
	}
	if received != size {
		return nil, refuse(ErrConflict, "The server has %d bytes of %q, not %d. Upload it again.", received, u.name, size)
	}
	if err := u.root.MkdirAll(uploadsFolder, 0o750); err != nil {
		return nil, describe(err, "The folder cannot be written to")
	}
	file, err := u.root.OpenFile(u.temporary, os.O_WRONLY|os.O_CREATE, 0o640)
	return file, describe(err, u.name)
}

// removeAbandoned is best effort: what it misses, the next upload tries again.
func (u *Upload) removeAbandoned() {
	entries, _ := fs.ReadDir(u.root.FS(), uploadsFolder)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = u.root.Remove(path.Join(uploadsFolder, entry.Name()))
		}
	}
}
