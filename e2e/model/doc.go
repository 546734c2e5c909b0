// Package model holds the model test: random people do random things to a real site, and after each step the site
// is compared with a small model that shares no rule with the product.
//
//	model_test.go     runs the sequences
//	world_test.go     the people and organizations that each sequence starts with
//	facts_test.go     what the model knows, and access_test.go what follows from it
//	actions_test.go   the list of actions, which are in act_*_test.go
//	rules_test.go     the list of rules, which are in rule_*_test.go
package model
