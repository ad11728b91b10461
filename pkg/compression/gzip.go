package compression

import (
	"bytes"
	"io"

	"github.com/klauspost/compress/gzip"
)

const pieceBytes = 1 << 20

// A GzipStream unpacks gzip data piece by piece. The data may have several members, and zeros after the last.
type GzipStream struct {
	packed   []byte
	source   *bytes.Reader
	member   gzip.Reader
	inMember bool
}

// NewGzipStream does not copy the data.
func NewGzipStream(packed []byte) *GzipStream {
	return &GzipStream{packed: packed, source: bytes.NewReader(packed)}
}

// Consumed is the number of packed bytes that the pieces so far came from.
func (s *GzipStream) Consumed() int {
	return len(s.packed) - s.source.Len()
}

// Next gives the next piece, which is empty at the end.
func (s *GzipStream) Next() ([]byte, error) {
	// Small files are common, so the piece is no larger than the data is likely to need.
	piece := make([]byte, min(pieceBytes, 16*min(len(s.packed), pieceBytes)))
	length, err := s.fill(piece)
	return piece[:length], err
}

// fill leaves the buffer short only at the end of the data.
func (s *GzipStream) fill(buffer []byte) (int, error) {
	length := 0
	for length < len(buffer) {
		if !s.inMember {
			if len(bytes.TrimLeft(s.packed[s.Consumed():], "\x00")) == 0 {
				break
			}
			if err := s.member.Reset(s.source); err != nil {
				return length, err
			}
			s.member.Multistream(false)
		}
		count, err := s.member.Read(buffer[length:])
		length += count
		s.inMember = err != io.EOF
		if err != nil && err != io.EOF {
			return length, err
		}
	}
	return length, nil
}
