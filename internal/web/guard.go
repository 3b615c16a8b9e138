package web

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"strings"
)

// Listen listens on a loopback address, and refuses any other: the page has no
// login, and can read and write files.
func Listen(addr string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(addr)
	if err != nil {
		return nil, fmt.Errorf("found the address %q, want host:port, such as 127.0.0.1:8080", addr)
	}
	if host == "" || host == "localhost" {
		host = "127.0.0.1"
	}
	if !isLoopback(host) {
		return nil, fmt.Errorf("%s is not a loopback address; "+
			"to reach the page from another machine, forward the port with ssh -L", host)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("%w; choose another port with --addr", err)
	}
	return listener, nil
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

// guard refuses requests from other websites. Checking Host stops DNS rebinding,
// and checking Origin and Sec-Fetch-Site stops cross-site requests.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host, _, err := net.SplitHostPort(r.Host)
		if err != nil {
			host = r.Host
		}
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		otherOrigin := origin != "" && origin != "http://"+r.Host
		otherSite := r.URL.Path != "/" && (site == "cross-site" || site == "same-site")
		if otherOrigin || otherSite || !isLoopback(host) {
			fail(w, refusal{http.StatusForbidden, errors.New("only this machine's own page may ask")})
			return
		}
		w.Header().Set("Content-Security-Policy",
			"default-src 'self'; img-src 'self' blob:; frame-ancestors 'none'; base-uri 'none'")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// A turnQueue runs one request at a time, since each uses every core. Up to
// maxWaiting requests are admitted at once, and the rest are refused.
type turnQueue struct{ waiting, running chan struct{} }

const maxWaiting = 16

func newTurnQueue() *turnQueue {
	return &turnQueue{make(chan struct{}, maxWaiting), make(chan struct{}, 1)}
}

func (t *turnQueue) limit(handle handler) handler {
	return func(ctx context.Context, w http.ResponseWriter, r request) error {
		select {
		case t.waiting <- struct{}{}:
			defer func() { <-t.waiting }()
		default:
			return refusal{http.StatusServiceUnavailable, errors.New("the server is busy; try again")}
		}
		select {
		case t.running <- struct{}{}:
			defer func() { <-t.running }()
			return handle(ctx, w, r)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
