package engine

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// packedFrame is PackedFrame of src/backend/packed-frames.ts.
type packedFrame struct {
	Name   string
	Meta   *data.FrameMeta
	Fields []packedField
}

type packedField struct {
	Name   string
	Type   string
	Labels data.Labels
	Config *data.FieldConfig
	// Times and numbers are doubles in a buffer, with a list of the rows that are null. Other values are in the JSON.
	Buffer int
	Nulls  []int
	Values json.RawMessage
}

func unpackFrames(packed []packedFrame, buffers [][]byte) (data.Frames, error) {
	frames := make(data.Frames, len(packed))
	for i, frame := range packed {
		frames[i] = data.NewFrame(frame.Name).SetMeta(frame.Meta)
		for _, field := range frame.Fields {
			values, err := field.unpack(buffers)
			if err != nil {
				return nil, explain(err, "")
			}
			frames[i].Fields = append(frames[i].Fields, data.NewField(field.Name, field.Labels, values).SetConfig(field.Config))
		}
	}
	return frames, nil
}

func (f packedField) unpack(buffers [][]byte) (any, error) {
	switch f.Type {
	case "time":
		times, err := toTimes(doubles(buffers[f.Buffer]))
		// Grafana's readers find a series' time field only if it cannot be null.
		if len(f.Nulls) == 0 {
			return times, err
		}
		return nullable(times, f.Nulls), err
	case "number":
		return nullable(doubles(buffers[f.Buffer]), f.Nulls), nil
	case "boolean":
		return decodeAs[[]*bool](f.Values)
	default:
		return decodeAs[[]*string](f.Values)
	}
}

func doubles(bytes []byte) []float64 {
	values := make([]float64, len(bytes)/8)
	for i := range values {
		values[i] = math.Float64frombits(binary.NativeEndian.Uint64(bytes[8*i:]))
	}
	return values
}

func toTimes(epochMilliseconds []float64) ([]time.Time, error) {
	// Frames travel with times in 64-bit nanoseconds, which would wrap around in silence.
	const furthest = math.MaxInt64 / 1e6
	times := make([]time.Time, len(epochMilliseconds))
	for i, instant := range epochMilliseconds {
		if !(math.Abs(instant) <= furthest) {
			return nil, &Failure{Limit, fmt.Sprintf(
				"The time %.0f is outside the years 1678 to 2261, which are all that Grafana's backend can carry.", instant)}
		}
		times[i] = time.UnixMilli(int64(instant)).UTC()
	}
	return times, nil
}

func nullable[T any](values []T, nulls []int) []*T {
	pointers := make([]*T, len(values))
	for i := range values {
		pointers[i] = &values[i]
	}
	for _, i := range nulls {
		pointers[i] = nil
	}
	return pointers
}

func decodeAs[T any](text json.RawMessage) (value T, err error) {
	err = json.Unmarshal(text, &value)
	return value, err
}
