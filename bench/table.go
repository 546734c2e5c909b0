package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"muster/bench/sample"
)

// result is one line of the table.
type result struct {
	measure, reach, measured string
	met                      bool
}

func (b *bench) record(measure, reach string, met bool, format string, args ...any) {
	b.results = append(b.results, result{
		measure:  measure,
		reach:    reach,
		measured: fmt.Sprintf(format, args...),
		met:      met,
	})
}

func (b *bench) print(out io.Writer) {
	fmt.Fprintf(out, "Measured on %s with %s people in %s organizations: %d cores of %s, %s, %s for each load.\n\n",
		sample.Today.Format(time.DateOnly), number(float64(b.orgs*sample.PeoplePerOrg)), number(float64(b.orgs)),
		runtime.NumCPU(), processor(), runtime.Version(), b.duration)
	fmt.Fprint(out, "| Measure | Reach | Measured | Result |\n| --- | --- | --- | --- |\n")
	for _, r := range b.results {
		fmt.Fprintf(out,
			"| %s | %s | %s | %s |\n",
			r.measure,
			r.reach,
			r.measured,
			map[bool]string{true: "met", false: "**missed**"}[r.met])
	}
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // without it the architecture will do
	if model := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); model != nil {
		return string(model[1])
	}
	return runtime.GOARCH
}

func number(n float64) string {
	digits := strconv.FormatFloat(n, 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func ms(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1e3) }

func us(d time.Duration) string { return number(d.Seconds()*1e6) + " µs" }
