package main

import (
	"cmp"
	"crypto/tls"
	"fmt"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/crypto/acme"
	"golang.org/x/crypto/acme/autocert"

	"muster/internal/infra/secret"
)

// httpsFlags make Muster get and renew its own certificate.
type httpsFlags struct {
	Domain    string `group:"Automatic HTTPS" placeholder:"NAME" help:"Serve HTTPS for this name instead of HTTP on --addr. Using it accepts the certificate authority's terms."`
	ACMEEmail string `group:"Automatic HTTPS" name:"acme-email" placeholder:"ADDRESS" help:"Where the authority may reach you."`
	ACMEURL   string `group:"Automatic HTTPS" name:"acme-url" placeholder:"URL" help:"The authority's directory. Default: Let's Encrypt."`
	HTTPSAddr string `group:"Automatic HTTPS" name:"https-addr" default:":443" placeholder:"HOST:PORT" help:"Default: :443."`
	HTTPAddr  string `group:"Automatic HTTPS" name:"http-addr" default:":80" placeholder:"HOST:PORT" help:"Answers the authority, and redirects everyone else. Default: :80."`
}

var domainName = regexp.MustCompile(`^([a-z0-9-]+\.)+[a-z][a-z0-9-]*$`)

func (f httpsFlags) domain() string {
	return strings.TrimRight(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(f.Domain)), "https://"), "/.")
}

// publicURL returns the base URL. With --domain, that is the domain's HTTPS address.
func (f httpsFlags) publicURL(given string) (string, error) {
	implied := "https://" + f.domain()
	switch {
	case f.Domain == "":
		return given, nil
	case !domainName.MatchString(f.domain()):
		return "", fmt.Errorf("the domain %q is not valid: write it like members.example.org", f.Domain)
	case given != "" && strings.TrimRight(given, "/") != implied && !strings.HasPrefix(given, implied+":"):
		return "", fmt.Errorf("with --domain, leave out --base-url or make it %s", implied)
	}
	return cmp.Or(given, implied), nil
}

// certificateFolder differs for each authority. The cache goes by domain alone, and would otherwise keep serving a
// certificate from a staging authority.
func (f siteFlags) certificateFolder() string {
	folder := filepath.Join(f.Data, "certificates")
	if f.ACMEURL == "" || f.ACMEURL == autocert.DefaultACMEDirectory {
		return folder
	}
	return filepath.Join(folder, "authority-"+secret.Hash(f.ACMEURL)[:16])
}

// certificates returns the TLS settings for the HTTPS port, and the handler for the plain HTTP port.
func (f siteFlags) certificates() (*tls.Config, http.Handler) {
	manager := &autocert.Manager{
		Prompt: autocert.AcceptTOS, HostPolicy: autocert.HostWhitelist(f.domain()), Email: f.ACMEEmail,
		Cache:  autocert.DirCache(f.certificateFolder()),
		Client: &acme.Client{DirectoryURL: cmp.Or(f.ACMEURL, autocert.DefaultACMEDirectory)},
	}
	base := strings.TrimRight(cmp.Or(f.BaseURL, "https://"+f.domain()), "/")
	return manager.TLSConfig(), manager.HTTPHandler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// A script that sends its token in the clear should fail, and not quietly work.
		if strings.HasPrefix(r.URL.Path, "/api/") || r.Method != http.MethodGet && r.Method != http.MethodHead {
			http.Error(w, "Use "+base, http.StatusBadRequest)
			return
		}
		http.Redirect(w, r, base+"/"+strings.TrimPrefix(r.URL.RequestURI(), "/"), http.StatusMovedPermanently)
	}))
}
