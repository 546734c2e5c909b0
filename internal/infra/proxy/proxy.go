// Package proxy finds a request's client, believing only configured proxies.
package proxy

import (
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// Trusted lists the proxies whose X-Forwarded-For is believed.
type Trusted []netip.Prefix

// Parse reads addresses and CIDR ranges.
func Parse(entries []string) (Trusted, error) {
	var trusted Trusted
	for _, entry := range entries {
		entry = strings.TrimSpace(entry)
		prefix, err := netip.ParsePrefix(entry)
		if address, addressErr := netip.ParseAddr(entry); addressErr == nil {
			prefix, err = address.Unmap().Prefix(address.Unmap().BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("the trusted proxy %q is not an address or a range like 10.0.0.0/8", entry)
		}
		trusted = append(trusted, prefix)
	}
	return trusted, nil
}

// Network names the client for throttling: an IPv4 address, or the IPv6 /64
// that one home is given.
func (t Trusted) Network(r *http.Request) string {
	client := parseHop(r.RemoteAddr)
	// Each proxy appends its peer, so only the right-hand end is beyond forgery.
	hops := strings.Split(strings.Join(r.Header.Values("X-Forwarded-For"), ","), ",")
	for _, hop := range slices.Backward(hops) {
		next := parseHop(hop)
		if !next.IsValid() || !slices.ContainsFunc(t, func(p netip.Prefix) bool { return p.Contains(client) }) {
			break
		}
		client = next
	}
	if client.Is6() {
		return netip.PrefixFrom(client, 64).Masked().String()
	}
	return client.String()
}

func parseHop(text string) netip.Addr {
	text = strings.TrimSpace(text)
	if withPort, err := netip.ParseAddrPort(text); err == nil {
		return withPort.Addr().Unmap().WithZone("")
	}
	address, _ := netip.ParseAddr(text) // the zero Addr stands for "unreadable"
	return address.Unmap().WithZone("")
}
