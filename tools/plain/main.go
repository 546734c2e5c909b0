// Command plain checks the rules of style that no linter has. They are listed in docs/architecture.md.
package main

import (
	"errors"
	"fmt"
	"go/ast"
	"log"
	"maps"
	"os"
	"slices"

	"golang.org/x/tools/go/packages"
)

func main() {
	problems, err := run()
	if err != nil {
		log.Fatal(err)
	}
	for _, problem := range problems {
		fmt.Println(problem)
	}
	if len(problems) > 0 {
		os.Exit(1)
	}
}

func run() ([]string, error) {
	config := &packages.Config{Mode: packages.LoadSyntax, Tests: true, BuildFlags: []string{"-tags=faults"}}
	loaded, err := packages.Load(config, "./cmd/...", "./e2e/...", "./internal/...", "./tools/extract", "./tools/plain")
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(loaded) > 0 {
		return nil, errors.New("the code does not compile")
	}
	// A package with tests is loaded twice, so each problem is kept once.
	problems := map[string]bool{}
	for _, p := range loaded {
		for _, file := range p.Syntax {
			if ast.IsGenerated(file) {
				continue
			}
			for node := range ast.Preorder(file) {
				if rule := brokenRule(p.TypesInfo, p.PkgPath, node); rule != "" {
					problems[fmt.Sprintf("%s: %s", p.Fset.Position(node.Pos()), rule)] = true
				}
			}
		}
	}
	long, err := longLines(os.DirFS("."))
	return append(slices.Sorted(maps.Keys(problems)), long...), err
}
