package compression

import (
	"bytes"
	"slices"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

var text = bytes.Repeat([]byte("1706702400,21.5\n"), 1000)

func gzipped(plain []byte) []byte {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, _ = writer.Write(plain)
	_ = writer.Close()
	return packed.Bytes()
}

func unpack(packed []byte) ([]byte, error) {
	var plain []byte
	for stream := NewGzipStream(packed); ; {
		piece, err := stream.Next()
		if err != nil || len(piece) == 0 {
			return plain, err
		}
		plain = append(plain, piece...)
	}
}

func TestGzipMayHaveMembersAndTrailingZeros(t *testing.T) {
	plain, err := unpack(slices.Concat(gzipped(text[:100]), gzipped(nil), gzipped(text[100:]), make([]byte, 500)))
	if err != nil || !bytes.Equal(plain, text) {
		t.Errorf("got %d bytes and the error %v", len(plain), err)
	}
}

func TestDamagedGzipIsAnError(t *testing.T) {
	packed := gzipped(text)
	wrongChecksum := slices.Clone(packed)
	wrongChecksum[len(packed)-6] ^= 1
	for name, data := range map[string][]byte{
		"cut short":      packed[:len(packed)-3],
		"wrong checksum": wrongChecksum,
		"trailing text":  slices.Concat(packed, []byte("more rows")),
	} {
		if _, err := unpack(data); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestBlocksMustHaveTheirStatedSize(t *testing.T) {
	encoder, _ := zstd.NewWriter(nil)
	block := make([]byte, len(text))
	length, _ := lz4.CompressBlock(text, block, nil)
	for codec, packed := range map[string][]byte{
		"gzip":   gzipped(text),
		"lz4":    block[:length],
		"snappy": snappy.Encode(nil, text),
		"zstd":   encoder.EncodeAll(text, nil),
	} {
		if plain, err := Decompress(codec, packed, len(text)); err != nil || !bytes.Equal(plain, text) {
			t.Errorf("%s: wrong bytes, or the error %v", codec, err)
		}
		for _, size := range []int{10, len(text) - 1, len(text) + 1} {
			if _, err := Decompress(codec, packed, size); err == nil {
				t.Errorf("%s: no error for the size %d", codec, size)
			}
		}
	}
}
