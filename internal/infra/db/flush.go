package db

import "context"

// FlushDeleted empties SQLite's write-ahead log, which holds earlier copies of rows. If a long read
// prevents that, the log is overwritten in the ordinary course. PostgreSQL reuses the space when it vacuums.
func (d *DB) FlushDeleted(ctx context.Context) {
	if d.writer != d.readers {
		_, _ = d.writer.ExecContext(ctx, "PRAGMA wal_checkpoint(TRUNCATE)")
	}
}
