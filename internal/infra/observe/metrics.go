package observe

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"muster/internal/infra/db"
)

// Metrics returns a watcher that counts requests, and the handler that Prometheus
// reads. lastBackup gives the time of the newest backup, or the zero time.
func Metrics(version string, d *db.DB, lastBackup func() time.Time) (Watcher, http.Handler) {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), backlog{db: d})
	add := promauto.With(registry)
	add.NewGauge(prometheus.GaugeOpts{
		Name:        "muster_build_info",
		Help:        "Always 1.",
		ConstLabels: prometheus.Labels{"version": version},
	}).Set(1)
	add.NewGaugeFunc(prometheus.GaugeOpts{
		Name: "muster_last_backup_timestamp_seconds",
		Help: "When the newest backup in the backup folder was made; 0 if there is none.",
	}, func() float64 { return float64(max(lastBackup().Unix(), 0)) })
	count := add.NewCounterVec(prometheus.CounterOpts{
		Name: "muster_http_requests_total",
		Help: "Requests answered.",
	}, []string{"route", "status"})
	took := add.NewHistogramVec(prometheus.HistogramOpts{
		Name:    "muster_http_request_duration_seconds",
		Help:    "Time taken to answer.",
		Buckets: []float64{.001, .005, .025, .1, .5, 2.5, 10},
	}, []string{"route"})

	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	return func(_ context.Context, r Request) {
		count.WithLabelValues(r.Route, strconv.Itoa(r.Status)).Inc()
		took.WithLabelValues(r.Route).Observe(r.Took.Seconds())
	}, mux
}

var (
	databaseUp = prometheus.NewDesc("muster_database_up", "1 if the database answers.", nil, nil)
	jobCount   = prometheus.NewDesc("muster_jobs",
		"Unfinished jobs of all replicas. The failing and the late are among the waiting.", []string{"state"}, nil)
)

type backlog struct{ db *db.DB }

func (backlog) Describe(to chan<- *prometheus.Desc) {
	to <- databaseUp
	to <- jobCount
}

func (c backlog) Collect(to chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	b, err := c.db.Backlog(ctx)
	if err != nil {
		to <- prometheus.MustNewConstMetric(databaseUp, prometheus.GaugeValue, 0)
		return
	}
	to <- prometheus.MustNewConstMetric(databaseUp, prometheus.GaugeValue, 1)
	for state, n := range map[string]int{"waiting": b.Waiting, "failing": b.Failing, "late": b.Late} {
		to <- prometheus.MustNewConstMetric(jobCount, prometheus.GaugeValue, float64(n), state)
	}
}
