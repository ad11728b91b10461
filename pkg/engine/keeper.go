package engine

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"rootline/pkg/script"
)

// A keeper answers between the chunks of a load. This is for a step that cannot be divided, such as a sort.
const keeperPatience = 10 * time.Second

// A keeper is the one runtime of a data source that parses its files. It belongs to no request, so a load outlasts
// the query that began it, and it hands the pooled runtimes its arrays without copying them.
type keeper struct {
	lifetime context.Context
	// run starts a runtime with the given further services, and serves questions on it until ctx ends or it fails.
	run func(ctx context.Context, services map[string]script.Service) error

	mu    sync.Mutex
	shift *shift
}

// A shift is the life of one runtime.
type shift struct {
	questions chan question
	ended     chan struct{}
	err       error

	mu      sync.Mutex
	lastID  int
	waiting map[int]chan<- script.Message
}

type question struct {
	message script.Message
	answer  chan<- script.Message
}

// ask is the service through which pooled runtimes reach the files.
func (k *keeper) ask(ctx context.Context, message script.Message) (script.Message, error) {
	s := k.currentShift()
	answer := make(chan script.Message, 1)
	impatient := time.After(keeperPatience)
	for questions := s.questions; ; {
		select {
		case questions <- question{message, answer}:
			questions = nil
		case reply := <-answer:
			return reply, nil
		case <-s.ended:
			return script.Message{}, s.err
		case <-impatient:
			return script.Message{}, errors.New("A large file is still loading. Try again in a moment.")
		case <-ctx.Done():
			return script.Message{}, ctx.Err()
		}
	}
}

// currentShift starts a runtime at the first question, and again after one has failed.
func (k *keeper) currentShift() *shift {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.shift == nil {
		k.shift = &shift{
			questions: make(chan question),
			ended:     make(chan struct{}),
			waiting:   map[int]chan<- script.Message{},
		}
		go k.work(k.shift)
	}
	return k.shift
}

func (k *keeper) work(s *shift) {
	err := k.run(k.lifetime, map[string]script.Service{"nextQuestion": s.next, "answer": s.answer})
	if k.lifetime.Err() != nil {
		s.err = errors.New("The data source's settings changed during the query. Run it again.")
	} else {
		backend.Logger.Error("The runtime that keeps the files failed", "error", err)
		s.err = explain(err, "")
	}
	k.mu.Lock()
	k.shift = nil
	k.mu.Unlock()
	close(s.ended)
}

func (s *shift) next(ctx context.Context, _ script.Message) (script.Message, error) {
	select {
	case q := <-s.questions:
		s.mu.Lock()
		defer s.mu.Unlock()
		s.lastID++
		s.waiting[s.lastID] = q.answer
		return script.Encode(map[string]any{"id": s.lastID, "question": q.message.JSON})
	case <-ctx.Done():
		return script.Message{}, ctx.Err()
	}
}

func (s *shift) answer(_ context.Context, message script.Message) (script.Message, error) {
	var to struct{ ID int }
	if err := message.Decode(&to); err != nil {
		return script.Message{}, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.waiting[to.ID] <- message
	delete(s.waiting, to.ID)
	return script.Encode(nil)
}
