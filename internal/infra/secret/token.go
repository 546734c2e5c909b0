// Package secret makes the unguessable tokens for sessions and emailed links, and encrypts stored secrets.
package secret

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"strings"
)

// NewToken returns 130 random bits as text, and the hash to store in its place.
func NewToken() (token, hash string) {
	token = strings.ToLower(rand.Text())
	return token, Hash(token)
}

// Hash is how a token is looked up. Tokens are too random to need a slow hash.
func Hash(token string) string {
	sum := sha256.Sum256([]byte(token))
	return hex.EncodeToString(sum[:])
}
