package folder

import "strings"

// A Source is a file of users' functions.
type Source struct {
	Name   string `json:"name"`
	Source string `json:"source"`
}

// Sources reads the JavaScript files directly in the folder. A nil folder has none.
func (f *Folder) Sources() ([]Source, error) {
	sources := []Source{}
	if f == nil {
		return sources, nil
	}
	entries, err := f.List()
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		isScript := strings.HasSuffix(entry.Name, ".js") || strings.HasSuffix(entry.Name, ".mjs")
		if !isScript || strings.Contains(entry.Name, "/") {
			continue
		}
		text, err := f.Read(entry.Name, 0, entry.Size)
		if err != nil {
			return nil, err
		}
		sources = append(sources, Source{Name: entry.Name, Source: string(text)})
	}
	return sources, nil
}
