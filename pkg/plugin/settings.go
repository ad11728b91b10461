package plugin

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"rootline/pkg/cache"
	"rootline/pkg/engine"
	"rootline/pkg/folder"
)

const orgPlaceholder = "{org}"

// ServerSettings come from the plugin's section of grafana.ini, which only the server's administrator can change.
type ServerSettings struct {
	// DataFolder serves the first organisation alone, unless it holds "{org}", which stands for an organisation's id.
	DataFolder string
	// FunctionsFolder serves every organisation.
	FunctionsFolder string
	// CacheFolder holds what has been imported from the data folders. By default it lies in the user's cache folder.
	CacheFolder string
	// MemoryBytes is the backend's memory budget, or 0 for the default.
	MemoryBytes int64
}

// dataFolder gives an organisation's folder, or says why it has none.
func (s ServerSettings) dataFolder(org int64) (*folder.Folder, error) {
	perOrg := strings.Contains(s.DataFolder, orgPlaceholder)
	switch {
	case s.DataFolder == "":
		return nil, errors.New("This Grafana server has no folder for files. Its administrator can name one as data_folder in the plugin's section of grafana.ini.")
	case org < 1 || org > 1 && !perOrg:
		return nil, errors.New("This organisation has no folder for files. The server's administrator can give each its own, by putting {org} in data_folder in grafana.ini.")
	}
	data := folder.At(s.dataPath(org))
	if functions := s.functionsFolder(); functions != nil && data.Contains(functions) {
		return nil, errors.New("The folder for files is turned off, since an upload could put code in the functions folder. The server's administrator must move functions_folder out of data_folder.")
	}
	if perOrg {
		// If this fails, each use of the folder says that it is missing.
		_ = data.Create()
	}
	return data, nil
}

func (s ServerSettings) dataPath(org int64) string {
	return strings.ReplaceAll(s.DataFolder, orgPlaceholder, strconv.FormatInt(org, 10))
}

func (s ServerSettings) functionsFolder() *folder.Folder {
	if s.FunctionsFolder == "" {
		return nil
	}
	return folder.At(s.FunctionsFolder)
}

// cacheFor gives the cache of an organisation's data folder, which all its data sources share.
func (s ServerSettings) cacheFor(org int64) *cache.Cache {
	return cache.For(s.dataPath(org), s.CacheFolder, cmp.Or(s.MemoryBytes, engine.DefaultMemoryBytes)/2)
}
