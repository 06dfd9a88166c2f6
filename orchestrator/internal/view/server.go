package view

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"io"
	"net"
	"net/http"
	"net/url"
	"path"
	"strconv"
	"sync"
	"time"

	"meshlab/orchestrator/internal/report/arrange"
)

//go:embed page
var page embed.FS

// policy lets the page load nothing but its own files, and no other page frame it.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// Server serves one Source on the loopback address.
type Server struct {
	listener net.Listener
	token    string

	mu     sync.Mutex
	source Source
}

// Listen takes the port 0 for any that is free.
func Listen(port uint16, source Source) (*Server, error) {
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	return &Server{listener: listener, token: rand.Text(), source: source}, err
}

// URL is the page's, with the token that every request needs.
func (s *Server) URL() string { return fmt.Sprintf("http://%v/?token=%s", s.listener.Addr(), s.token) }

// Serve returns when the context ends.
func (s *Server) Serve(ctx context.Context) error {
	index, routes := template.Must(template.ParseFS(page, "page/index.html")), http.NewServeMux()
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) { _ = index.Execute(w, s.token) })
	routes.HandleFunc("GET /page/{file}", func(w http.ResponseWriter, r *http.Request) {
		name := r.PathValue("file")
		// Windows may have other ideas of these endings.
		w.Header().Set("Content-Type", map[string]string{".js": "text/javascript", ".css": "text/css"}[path.Ext(name)]+"; charset=utf-8")
		http.ServeFileFS(w, r, page, "page/"+name)
	})
	routes.Handle("GET /outline", answer(s, func(r *http.Request) (Outline, error) { return s.source.Outline(questionOf(r).Run) }))
	routes.Handle("GET /picture", answer(s, func(r *http.Request) (update, error) {
		p, err := s.source.Picture(questionOf(r))
		return updateOf(p, r.URL.Query().Get("links")), err
	}))
	routes.Handle("GET /arrangement", answer(s, func(r *http.Request) (arrange.Arrangement, error) {
		p, err := s.source.Picture(questionOf(r))
		return arrangementOf(p), err
	}))
	routes.Handle("POST /order", answer(s, func(r *http.Request) (order Order, err error) {
		const longest = 4096
		if err = json.NewDecoder(io.LimitReader(r.Body, longest)).Decode(&order); err == nil {
			err = s.source.Obey(order)
		}
		return order, err
	}))
	server := &http.Server{Handler: s.guard(routes), ReadTimeout: 10 * time.Second}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// guard keeps out whoever lacks the token, other web pages even if they have it, and names that were rebound to
// the loopback address. The port is not compared, so that it can be forwarded.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": policy, "Cross-Origin-Resource-Policy": "same-origin", "Cross-Origin-Opener-Policy": "same-origin",
			"Referrer-Policy": "same-origin", "X-Content-Type-Options": "nosniff", "Cache-Control": "no-store",
		} {
			w.Header().Set(name, value)
		}
		host, origin, site := (&url.URL{Host: r.Host}).Hostname(), r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		followsLink := r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document"
		switch {
		case host != "127.0.0.1" && host != "localhost" && host != "::1":
			http.Error(w, "meshlab view answers only under a loopback address", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host, (site == "cross-site" || site == "same-site") && !followsLink:
			http.Error(w, "meshlab view answers no other web page", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(r.URL.Query().Get("token")), []byte(s.token)) != 1:
			http.Error(w, `open the whole address that "meshlab view" printed, with its token`, http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func answer[T Outline | update | arrange.Arrangement | Order](s *Server, find func(*http.Request) (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		found, err := find(r)
		var text []byte
		if err == nil {
			text, err = json.Marshal(found)
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusConflict)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(text)
	}
}

// questionOf takes what it cannot read for zero.
func questionOf(r *http.Request) Question {
	query := r.URL.Query()
	run, _ := strconv.Atoi(query.Get("run"))
	flow, _ := strconv.Atoi(query.Get("flow"))
	return Question{Run: run, Flow: flow, Time: parseSeconds(query.Get("time")), Selected: query.Get("selected")}
}

func parseSeconds(text string) time.Duration {
	d, _ := time.ParseDuration(text + "s")
	return d
}
