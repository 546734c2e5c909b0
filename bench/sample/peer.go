package sample

import "fmt"

// PeerID is a record's ID in the peer, which wants 15 characters.
func PeerID(s Series, o Org, n int) string { return fmt.Sprintf("%c%011d%03d", 'a'+byte(s), o, n) }
