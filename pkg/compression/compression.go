// Package compression unpacks data for the script, in which that would be slow. src/host/decompression.ts is its contract.
package compression

import (
	"errors"
	"fmt"
	"sync"

	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

var errWrongSize = errors.New("the data does not unpack to its stated size")

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true))
})

// Decompress unpacks one block of a known size, and never allocates for more than that.
func Decompress(codec string, packed []byte, size int) ([]byte, error) {
	// The spare byte shows up data that is longer than stated.
	buffer := make([]byte, size+1)
	length, err := decompressInto(buffer, codec, packed)
	if err == nil && length != size {
		err = errWrongSize
	}
	return buffer[:size], err
}

func decompressInto(buffer []byte, codec string, packed []byte) (int, error) {
	switch codec {
	case "gzip":
		return NewGzipStream(packed).fill(buffer)
	case "lz4":
		return lz4.UncompressBlock(packed, buffer)
	case "snappy":
		if length, err := snappy.DecodedLen(packed); err != nil || length > len(buffer) {
			return 0, errWrongSize
		}
		plain, err := snappy.Decode(buffer, packed)
		return len(plain), err
	case "zstd":
		decoder, err := zstdDecoder()
		if err != nil {
			return 0, err
		}
		plain, err := decoder.DecodeAll(packed, buffer[:0])
		return copy(buffer, plain), err
	default:
		return 0, fmt.Errorf("unknown codec %q", codec)
	}
}
