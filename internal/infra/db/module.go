package db

func init() {
	Declare(Table{
		Name:  "leases",
		Fence: Global,
		Plain: []string{"key", "value", "expires"},
	})
}
