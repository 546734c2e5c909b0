// Command extract writes the catalog of English sentences that translators start from, in go-i18n's JSON format.
// A sentence is any constant that the code uses as a msg.English.
package main

import (
	"encoding/json"
	"errors"
	"go/ast"
	"go/constant"
	"go/types"
	"log"
	"os"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/types/typeutil"
)

const msgPackage = "muster/internal/infra/msg"

var placeholder = regexp.MustCompile(`\{\w+\}`)

// catalog holds each sentence under its own words: as a string, or as a map of its plural forms.
type catalog map[string]any

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: extract FILE")
	}
	if err := run(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func run(path string) error {
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax}, "./internal/...")
	if err != nil {
		return err
	}
	if packages.PrintErrors(loaded) > 0 {
		return errors.New("the code does not compile")
	}
	sentences := catalog{}
	for _, p := range loaded {
		for _, file := range p.Syntax {
			ast.Inspect(file, func(node ast.Node) bool { return sentences.visit(p.TypesInfo, node) })
		}
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(sentences); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(out.String()), 0o644)
}

// visit adds the sentence at a node, and reports whether there may be others inside it.
func (c catalog) visit(info *types.Info, node ast.Node) bool {
	if call, isCall := node.(*ast.CallExpr); isCall && isPlural(info, call) {
		other := english(info, call.Args[2])
		c[other] = map[string]string{"one": english(info, call.Args[1]), "other": other}
		for _, argument := range call.Args[3:] {
			ast.Inspect(argument, func(inner ast.Node) bool { return c.visit(info, inner) })
		}
		return false
	}
	expression, isExpression := node.(ast.Expr)
	if !isExpression {
		return true
	}
	sentence := english(info, expression)
	hasWords := strings.ContainsFunc(placeholder.ReplaceAllString(sentence, ""), unicode.IsLetter)
	if hasWords && c[sentence] == nil {
		c[sentence] = sentence
	}
	return sentence == ""
}

func isPlural(info *types.Info, call *ast.CallExpr) bool {
	function := typeutil.StaticCallee(info, call)
	return function != nil && function.FullName() == msgPackage+".Plural"
}

// english is the value of a constant sentence. It is empty for any other expression.
func english(info *types.Info, expression ast.Expr) string {
	known := info.Types[expression]
	if known.Value == nil || known.Type.String() != msgPackage+".English" {
		return ""
	}
	return constant.StringVal(known.Value)
}
