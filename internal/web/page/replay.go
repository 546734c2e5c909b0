package page

import (
	"context"
	"maps"
	"net/http"
	"sync"
	"time"

	"muster/internal/infra/secret"
	"muster/internal/web/ui"
)

const (
	replayFor = 10 * time.Second
	// maxReplicaWait is the longest that a second submit waits for the first, whose replica may have died.
	maxReplicaWait = time.Minute
)

// replays makes every form survive a double submit: the second copy waits for
// the first and gets its redirect. Rules that must never be broken do not rest on this.
type replays struct {
	sent sync.Map
	// shared is set when the second copy may reach another replica.
	shared Leases
}

// Leases are short-lived values that every replica sees.
type Leases interface {
	Take(ctx context.Context, key string, life time.Duration) (taken bool, err error)
	Set(ctx context.Context, key, value string, life time.Duration) error
	Get(ctx context.Context, key string) (value string, held bool, err error)
}

// ShareSubmissions lets the router recognize a double submit whose copies reach different replicas.
func (r *Router) ShareSubmissions(leases Leases) { r.replays.shared = leases }

type submission struct {
	done chan struct{}
	// header is set if the submission ended in a redirect.
	header http.Header
}

func (r *replays) once(c *Context, h Handler) error {
	if c.Field(ui.OnceField) == "" {
		return h(c)
	}
	// The form's random value makes the key unguessable, so only its sender can get the reply.
	key := secret.Hash(c.R.URL.RequestURI() + "\n" + c.R.PostForm.Encode())
	mine := &submission{done: make(chan struct{})}
	if earlier, repeated := r.sent.LoadOrStore(key, mine); repeated {
		first := earlier.(*submission)
		<-first.done
		if first.header == nil {
			return r.acrossReplicas(c, key, h)
		}
		return c.replay(first.header)
	}
	defer func() {
		keep := time.Duration(0)
		if c.redirected {
			mine.header = c.redirectHeader()
			keep = replayFor
		}
		time.AfterFunc(keep, func() { r.sent.Delete(key) })
		close(mine.done)
	}()
	return r.acrossReplicas(c, key, h)
}

func (r *replays) acrossReplicas(c *Context, key string, h Handler) error {
	if r.shared == nil {
		return h(c)
	}
	// The redirect may set a session cookie, so it is sealed with a key that only the form gives.
	box, err := secret.NewBox(key)
	if err != nil {
		return err
	}
	lease := "form " + secret.Hash(key)
	for {
		taken, err := r.shared.Take(c, lease, maxReplicaWait)
		if err != nil {
			return err
		}
		if taken {
			break
		}
		sealed, _, err := r.shared.Get(c, lease)
		if err != nil {
			return err
		}
		if header := (http.Header{}); box.Open(lease, sealed, &header) {
			return c.replay(header)
		}
		time.Sleep(50 * time.Millisecond)
	}
	defer func() {
		sealed := ""
		keep := time.Duration(0)
		if c.redirected {
			sealed = box.Seal(lease, c.redirectHeader())
			keep = replayFor
		}
		if err := r.shared.Set(c, lease, sealed, keep); err != nil {
			c.Log.WarnContext(c, "could not tell other replicas of a form", "error", err)
		}
	}()
	return h(c)
}

func (c *Context) redirectHeader() http.Header {
	header := c.W.Header().Clone()
	maps.DeleteFunc(header, func(name string, _ []string) bool { return name != "Location" && name != "Set-Cookie" })
	return header
}

func (c *Context) replay(header http.Header) error {
	maps.Copy(c.W.Header(), header.Clone())
	return c.Redirect(header.Get("Location"))
}
