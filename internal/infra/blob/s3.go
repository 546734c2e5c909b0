package blob

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"net/url"
	"strings"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"

	"muster/internal/infra/fault"
)

// S3Options name a bucket and its keys. Muster never looks for keys anywhere else.
type S3Options struct {
	// URL is https://host/bucket, with an optional folder after it.
	URL                          string
	Region, AccessKey, SecretKey string
}

// S3 is a Store in S3-compatible storage.
type S3 struct {
	client         *minio.Client
	bucket, prefix string
}

// NewS3 checks the options, and connects to nothing yet.
func NewS3(opts S3Options) (*S3, error) {
	u, err := url.Parse(opts.URL)
	if err != nil || (u.Scheme != "https" && u.Scheme != "http") || u.Host == "" || u.User != nil || u.RawQuery != "" ||
		strings.Trim(u.Path, "/") == "" {
		return nil, errors.New(
			"the S3 URL is not valid: " +
				"write it like https://s3.example.org/bucket or https://s3.example.org/bucket/folder",
		)
	}
	if opts.AccessKey == "" || opts.SecretKey == "" {
		return nil, errors.New("with --s3-url, give both --s3-access-key and --s3-secret-key")
	}
	transport, err := minio.DefaultTransport(u.Scheme == "https")
	if err != nil {
		return nil, err
	}
	transport.ResponseHeaderTimeout = 20 * time.Second
	s := new(S3)
	s.bucket, s.prefix, _ = strings.Cut(strings.Trim(u.Path, "/")+"/", "/")
	s.client, err = minio.New(u.Host, &minio.Options{
		Creds: credentials.NewStaticV4(opts.AccessKey, opts.SecretKey, ""), Secure: u.Scheme == "https",
		Region: opts.Region, Transport: transport, MaxRetries: 3,
	})
	return s, err
}

// Put returns once the storage has the file.
func (s *S3) Put(ctx context.Context, key string, content []byte) error {
	_, err := s.client.PutObject(ctx, s.bucket, s.prefix+key, bytes.NewReader(content), int64(len(content)),
		minio.PutObjectOptions{DisableMultipart: true, SendContentMd5: true, DisableContentSha256: true})
	return storageError(err)
}

// Open reads a file.
func (s *S3) Open(ctx context.Context, key string) (io.ReadCloser, error) {
	body, _, _, err := minio.Core{Client: s.client}.GetObject(ctx, s.bucket, s.prefix+key, minio.GetObjectOptions{})
	return body, storageError(err)
}

// Delete removes a file.
func (s *S3) Delete(ctx context.Context, key string) error {
	err := storageError(s.client.RemoveObject(ctx, s.bucket, s.prefix+key, minio.RemoveObjectOptions{}))
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Keys lists the files.
func (s *S3) Keys(ctx context.Context) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for object := range s.client.ListObjectsIter(ctx, s.bucket, minio.ListObjectsOptions{Prefix: s.prefix}) {
			if object.Err != nil {
				yield("", storageError(object.Err))
				return
			}
			if key := strings.TrimPrefix(object.Key, s.prefix); IsKey(key) && !yield(key, nil) {
				return
			}
		}
		// The listing stops without a word when it is canceled.
		if ctx.Err() != nil {
			yield("", ctx.Err())
		}
	}
}

func storageError(err error) error {
	switch {
	case err == nil:
		return nil
	case minio.ToErrorResponse(err).Code == minio.NoSuchKey:
		return fs.ErrNotExist
	}
	return fault.Outage(
		"The site cannot use its file storage just now. Try again in a minute.",
		fmt.Errorf("S3 storage: %w", err),
	)
}
