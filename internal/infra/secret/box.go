package secret

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
)

const minKeyLength = 32

// Box encrypts what must be read back: stored secrets, and state that a browser holds for the server.
type Box struct{ aead cipher.AEAD }

// NewBox makes a box from the install's key.
func NewBox(key string) (*Box, error) {
	if len(key) < minKeyLength {
		return nil, fmt.Errorf("the secret key must have at least %d random characters", minKeyLength)
	}
	sum := sha256.Sum256([]byte(key))
	block, err := aes.NewCipher(sum[:])
	if err != nil {
		return nil, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	return &Box{aead: aead}, err
}

// Seal encrypts plain data. It opens only for the same purpose.
func (b *Box) Seal(purpose string, value any) string {
	plain, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return base64.RawURLEncoding.EncodeToString(b.aead.Seal(nil, nil, plain, []byte(purpose)))
}

// Open undoes Seal, and reports whether sealed was genuine.
func (b *Box) Open(purpose, sealed string, into any) bool {
	raw, err := base64.RawURLEncoding.DecodeString(sealed)
	if err != nil {
		return false
	}
	plain, err := b.aead.Open(nil, nil, raw, []byte(purpose))
	return err == nil && json.Unmarshal(plain, into) == nil
}
