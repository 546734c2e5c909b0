package jobs_test

// A database opens only once every module has declared its tables.
import _ "muster/internal/service"
