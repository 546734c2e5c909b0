package main

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"time"

	"muster/internal/app"
	"muster/internal/infra/observe"
)

// shutdownGrace is how long requests under way have to finish.
const shutdownGrace = 15 * time.Second

// listenFlags say where a site is reached.
type listenFlags struct {
	Addr    string `default:"127.0.0.1:8080" placeholder:"HOST:PORT" help:"Address to listen on. Default: 127.0.0.1:8080."`
	BaseURL string `name:"base-url" placeholder:"URL" help:"The site's public address, used in every link. Default: the listening address."`
}

// localURL is the address of a site that was given none: the host as typed, and the port as bound.
func localURL(bound, typed string) string {
	_, port, _ := net.SplitHostPort(bound)
	host, _, _ := net.SplitHostPort(typed)
	if ip, _ := netip.ParseAddr(host); host == "" || ip.IsUnspecified() {
		host = "localhost"
	}
	return "http://" + net.JoinHostPort(host, port)
}

type port struct {
	net.Listener
	handler http.Handler
	tls     *tls.Config
}

// ports are the ports that a server has bound. metrics may be nil.
type ports struct {
	site, metrics *port
	all           []*port
}

func (f siteFlags) listen(ctx context.Context) (d ports, err error) {
	bind := func(addr, flag string) *port {
		listener, bindErr := new(net.ListenConfig).Listen(ctx, "tcp", addr)
		if bindErr != nil {
			err = errors.Join(err, fmt.Errorf("%w; choose another address with %s", bindErr, flag))
			return new(port)
		}
		d.all = append(d.all, &port{Listener: listener})
		return d.all[len(d.all)-1]
	}
	if f.Domain == "" {
		d.site = bind(f.Addr, "--addr")
	} else {
		d.site = bind(f.HTTPSAddr, "--https-addr")
		plain := bind(f.HTTPAddr, "--http-addr")
		d.site.tls, plain.handler = f.certificates()
	}
	if f.MetricsAddr != "" {
		d.metrics = bind(f.MetricsAddr, "--metrics-addr")
	}
	if err != nil {
		d.close()
	}
	return d, err
}

func (d ports) close() {
	for _, p := range d.all {
		_ = p.Close() // a server that was shut down has closed it
	}
}

// serve answers requests until ctx has ended and delay has passed. It then lets those under way finish.
func (d ports) serve(ctx context.Context, delay time.Duration, log *slog.Logger) (err error) {
	var servers []*http.Server
	failed := make(chan error, len(d.all))
	for _, p := range d.all {
		server := &http.Server{
			Handler:           p.handler,
			TLSConfig:         p.tls,
			ErrorLog:          observe.ServerLog(log),
			MaxHeaderBytes:    64 << 10,
			ReadHeaderTimeout: 10 * time.Second,
			ReadTimeout:       5 * time.Minute,
			WriteTimeout:      6 * time.Minute,
			IdleTimeout:       2 * time.Minute,
		}
		servers = append(servers, server)
		go func() {
			if p.tls != nil {
				failed <- server.ServeTLS(p.Listener, "", "")
			} else {
				failed <- server.Serve(p.Listener)
			}
		}()
	}
	select {
	case err = <-failed:
	case <-ctx.Done():
		log.InfoContext(ctx, "shutting down")
		time.Sleep(delay)
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	for _, server := range servers {
		if server.Shutdown(grace) != nil {
			log.Warn("some requests did not finish in time, and were cut off")
			err = errors.Join(err, server.Close())
		}
	}
	return err
}

// unreadyAfter fails the readiness check once ctx ends, so that a load balancer moves on.
func unreadyAfter(ctx context.Context, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != app.ReadyPath || ctx.Err() == nil {
			next.ServeHTTP(w, r)
			return
		}
		r.Pattern = "GET " + app.ReadyPath
		http.Error(w, "shutting down", http.StatusServiceUnavailable)
	})
}
