package page

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"net/http"
	"sync"
	"time"

	"muster/internal/web/ui"
)

const replayFor = 10 * time.Second

// replays makes every form survive a double submit: the second copy waits for
// the first and gets its redirect. Rules that must never be broken do not rest
// on this, as it knows only its own process.
type replays struct{ sent sync.Map }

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
	key := sha256.Sum256(fmt.Append(nil, c.R.URL.RequestURI(), "\n", c.R.PostForm.Encode()))
	mine := &submission{done: make(chan struct{})}
	if earlier, repeated := r.sent.LoadOrStore(key, mine); repeated {
		first := earlier.(*submission)
		<-first.done
		if first.header == nil {
			return h(c)
		}
		maps.Copy(c.W.Header(), first.header.Clone())
		c.W.WriteHeader(http.StatusSeeOther)
		return nil
	}
	defer func() {
		keep := time.Duration(0)
		if c.redirected {
			mine.header, keep = c.W.Header().Clone(), replayFor
		}
		time.AfterFunc(keep, func() { r.sent.Delete(key) })
		close(mine.done)
	}()
	return h(c)
}
