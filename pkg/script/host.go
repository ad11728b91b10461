package script

import (
	"sync"
	"time"
	_ "time/tzdata" // Grafana's images and Windows may have no zone files.
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
)

// locations holds only real zones, so it is bounded.
var locations sync.Map

// zoneOffset gives the milliseconds by which an IANA zone is ahead of UTC at an instant, or nil for an unknown zone.
func zoneOffset(zone string, epochMilliseconds int64) any {
	location, known := locations.Load(zone)
	if !known {
		loaded, err := time.LoadLocation(zone)
		// Go has two names of its own, which no browser knows.
		if err != nil || zone == "" || zone == "Local" {
			return nil
		}
		location, _ = locations.LoadOrStore(zone, loaded)
	}
	_, seconds := time.UnixMilli(epochMilliseconds).In(location.(*time.Location)).Zone()
	return seconds * 1000
}

var encodings = map[string]encoding.Encoding{
	"utf-8":        unicode.UTF8,
	"utf-16le":     unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	"utf-16be":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	"windows-1252": charmap.Windows1252,
	"windows-1250": charmap.Windows1250,
	"windows-1251": charmap.Windows1251,
	"big5":         traditionalchinese.Big5,
	"shift_jis":    japanese.ShiftJIS,
	"euc-kr":       korean.EUCKR,
	// The web's GBK decoder reads all of GB18030.
	"gbk": simplifiedchinese.GB18030,
}

// decodeText turns malformed bytes into U+FFFD and keeps a byte order mark, as the web's TextDecoder does.
func decodeText(bytes []byte, name string) (string, error) {
	if name == "utf-8" && utf8.Valid(bytes) {
		return string(bytes), nil
	}
	decoded, err := encodings[name].NewDecoder().Bytes(bytes)
	return string(decoded), err
}
