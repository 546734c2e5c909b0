package kit

// ConnectStripe connects the organization to its own account at the fake Stripe, and returns the keys.
func (o Org) ConnectStripe() (key, secret string) {
	o.Admin.site.T.Helper()
	tail := o.ID[24:]
	key = "rk_live_" + tail
	secret = "whsec_" + tail
	o.Admin.site.Stripe.AddAccount(key, o.Call("GET /money/stripe").Str("webhook_url"), secret)
	o.Call("PUT /money/stripe", JSON{"key": key, "webhook_secret": secret, "banks": true}).Want(204)
	return key, secret
}
