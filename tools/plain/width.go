package main

import (
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxColumns = 120
	tab        = "    "
)

var (
	measured = []string{".go", ".templ", ".sql"}
	// A released migration is never edited, and the other folders are not our code.
	skipped = []string{"migrations", "node_modules", "testdata", ".git"}
	// Go has no way to break a struct tag, so it does not count.
	structTag = regexp.MustCompile(" +`\\w+:\".*`$")
)

// longLines lists the lines of hand-written code that are too wide.
func longLines(files fs.FS) ([]string, error) {
	var problems []string
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && slices.Contains(skipped, entry.Name()) {
			return fs.SkipDir
		}
		if !slices.Contains(measured, path.Ext(name)) {
			return nil
		}
		content, err := fs.ReadFile(files, name)
		if err != nil || strings.HasPrefix(string(content), "// Code generated") {
			return err
		}
		for i, line := range strings.Split(string(content), "\n") {
			counted := strings.ReplaceAll(structTag.ReplaceAllString(line, ""), "\t", tab)
			if utf8.RuneCountInString(counted) > maxColumns {
				problems = append(problems, fmt.Sprintf("%s:%d: break this line at %d columns", name, i+1, maxColumns))
			}
		}
		return nil
	})
	return problems, err
}
