package access

import (
	"context"

	"muster/internal/infra/db"
)

// ShareReads lets the use cases of one request read in one transaction. It starts after the request arrived, and so
// sees every earlier change of access. The caller must call release when the request ends.
func ShareReads(ctx context.Context) (_ context.Context, release func()) { return db.ShareReads(ctx) }

// ReleaseReads frees the connection before the answer is drawn and sent.
func ReleaseReads(ctx context.Context) { db.ReleaseReads(ctx) }
