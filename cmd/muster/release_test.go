package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
)

var saveCommands = flag.String("save-commands", "", "a file to write this version's commands to, when it is released")

// commandLines has one line for each command, argument, flag and variable, with what a script relies on.
func commandLines(node *kong.Node) []string {
	command := node.FullPath()
	lines := []string{command}
	for i, argument := range node.Positional {
		lines = append(lines, fmt.Sprintf("%s argument %d %s", command, i+1, argument.Target.Type()))
	}
	for _, f := range node.Flags {
		name := command + " --" + f.Name
		lines = append(lines, fmt.Sprintf("%s %s default=%q required=%t", name, f.Target.Type(), f.Default, f.Required))
		if f.Short != 0 {
			lines = append(lines, fmt.Sprintf("%s -%c", name, f.Short))
		}
		for _, variable := range f.Envs {
			lines = append(lines, name+" $"+variable)
		}
	}
	for _, child := range node.Children {
		lines = append(lines, commandLines(child)...)
	}
	return lines
}

func TestEveryReleasedCommandFlagAndVariableStillWorks(t *testing.T) {
	now := commandLines(kong.Must(new(commands), parserOptions(t.Context())...).Model.Node)
	if *saveCommands != "" {
		if err := os.WriteFile(*saveCommands, []byte(strings.Join(now, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	releases, err := filepath.Glob("../../e2e/testdata/releases/*/commands.txt")
	if err != nil || len(releases) == 0 {
		t.Fatalf("no release is kept: %v", err)
	}
	for _, release := range releases {
		content, err := os.ReadFile(release)
		if err != nil {
			t.Fatal(err)
		}
		released := strings.Split(strings.TrimSpace(string(content)), "\n")
		for _, line := range released {
			if !slices.Contains(now, line) {
				t.Errorf("this is in %s, and has gone or changed: %s", release, line)
			}
		}
		for _, line := range now {
			command, _, _ := strings.Cut(line, " --")
			isNewlyRequired := strings.HasSuffix(line, "required=true") && !slices.Contains(released, line)
			if isNewlyRequired && slices.Contains(released, command) {
				t.Errorf("a released command needs a flag that it did not in %s: %s", release, line)
			}
		}
	}
}
