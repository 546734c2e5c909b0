package e2e

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestEveryMessageMatchesItsArguments(t *testing.T) {
	packages := map[string]map[string]string{}
	for name, text := range sources(t, ".go") {
		if !strings.Contains(text, `"muster/internal/infra/msg"`) {
			continue
		}
		if packages[path.Dir(name)] == nil {
			packages[path.Dir(name)] = map[string]string{}
		}
		packages[path.Dir(name)][name] = text
	}
	total := 0
	for _, files := range packages {
		check := checkMessages(t, files)
		total += check.count
		for _, problem := range check.problems {
			t.Error(problem)
		}
	}
	if total < 200 {
		t.Errorf("only %d messages were found", total)
	}
}

func TestTheCheckOfMessagesFindsEachSlip(t *testing.T) {
	for code, want := range map[string]string{
		`msg.New("Hello, " + "{who}", msg.Text("who", name))`:         "",
		`msg.New("Hello, {who}", who())`:                              "",
		`arg := who(); msg.New("Hello, {who}", arg)`:                  "",
		`m := msg.New("Hello, {who}"); m.With(who())`:                 "",
		`msg.New("{actor} added {subject}")`:                          "",
		`msg.Plural(n, "One for {who}", "{count} for {who}", who())`:  "",
		`fault.New(fault.Gone, "It went: {cause}")`:                   "nothing fills {cause}",
		`msg.New("{who} and {who}", who(), who())`:                    "twice",
		`msg.New("Hello, {who}")`:                                     "nothing fills {who}",
		`msg.New("Hello, {subject}.")`:                                "nothing fills {subject}",
		`msg.Plural(n, "One for {whom}", "{count} for {who}", who())`: "nothing fills {whom}",
		`arg := who(); msg.New("Hello", arg)`:                         "leaves out {who}",
		`msg.New("Hello, {who}", msg.Text(name, name))`:               "cannot tell",
		`_ = msg.Message{Key: name}`:                                  "made by hand",
	} {
		file := `package p; func who() msg.Arg { return msg.Text("who", "") }; func f() { ` + code + ` }`
		got := strings.Join(checkMessages(t, map[string]string{"p.go": file}).problems, "\n")
		if !strings.Contains(got, want) || (want == "" && got != "") {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}

// messageCheck reads the messages in the source of one package.
type messageCheck struct {
	positions *token.FileSet
	files     []*ast.File
	// addedLater are the names of the arguments that the package passes to With, or puts in a slice for it.
	addedLater []string
	count      int
	problems   []string
}

func checkMessages(t *testing.T, files map[string]string) *messageCheck {
	c := &messageCheck{positions: token.NewFileSet()}
	for name, text := range files {
		file, err := parser.ParseFile(c.positions, name, text, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		c.files = append(c.files, file)
	}
	c.walk(func(in ast.Decl, node ast.Node) {
		for _, arg := range argsAddedBy(node) {
			c.addedLater = append(c.addedLater, c.argName(in, arg, 0))
		}
	})
	c.walk(c.checkNode)
	return c
}

func argsAddedBy(node ast.Node) []ast.Expr {
	switch n := node.(type) {
	case *ast.CallExpr:
		if calledName(n) == "With" {
			return n.Args
		}
	case *ast.CompositeLit:
		if list, ok := n.Type.(*ast.ArrayType); ok && fromMsg(list.Elt) == "Arg" {
			return n.Elts
		}
	}
	return nil
}

// walk visits every node, with the top-level declaration that it is in.
func (c *messageCheck) walk(visit func(in ast.Decl, node ast.Node)) {
	for _, file := range c.files {
		for _, decl := range file.Decls {
			for node := range ast.Preorder(decl) {
				visit(decl, node)
			}
		}
	}
}

func (c *messageCheck) report(at ast.Node, format string, args ...any) {
	c.problems = append(c.problems, c.positions.Position(at.Pos()).String()+": "+fmt.Sprintf(format, args...))
}

func (c *messageCheck) checkNode(in ast.Decl, node ast.Node) {
	switch n := node.(type) {
	case *ast.CompositeLit:
		if fromMsg(n.Type) == "Message" && len(n.Elts) > 0 {
			c.report(n, "this message is made by hand: use msg.New")
		}
	case *ast.CallExpr:
		name := types.ExprString(n.Fun)
		at, takesSentence := sentenceAt[name]
		switch {
		case n.Ellipsis.IsValid():
		case takesSentence:
			c.checkMessage(in, n.Args[at:at+1], n.Args[at+1:])
		case name == "msg.Plural":
			c.checkMessage(in, n.Args[1:3], n.Args[3:], "count")
		}
	}
}

// sentenceAt gives the place of the sentence among the arguments of each function that takes one.
var sentenceAt = map[string]int{
	"msg.New": 0, "fault.New": 1, "fault.OnField": 2, "check.Fail": 1, "c.Fail": 1, "ui.T": 1,
}

var placeholder = regexp.MustCompile(`\{([^}]*)\}`)

func (c *messageCheck) checkMessage(in ast.Decl, sentences, args []ast.Expr, filled ...string) {
	c.count++
	var words string
	for _, sentence := range sentences {
		text, ok := literalText(sentence)
		if !ok {
			// Its type makes it a constant from elsewhere, whose placeholders cannot be seen from here.
			return
		}
		words += text
	}
	for _, arg := range args {
		name := c.argName(in, arg, 0)
		if name == "" {
			c.report(arg, "cannot tell this argument's name: make it in the call, or in a function of this package")
			return
		}
		if !strings.Contains(words, "{"+name+"}") {
			c.report(arg, "%q leaves out {%s}", words, name)
		}
		if slices.Contains(filled, name) {
			c.report(arg, "%q is given {%s} twice", words, name)
		}
		filled = append(filled, name)
	}
	// An audit entry's summary is given these when it is read.
	if strings.HasPrefix(words, "{actor}") {
		filled = append(filled, "actor", "subject")
	}
	for _, match := range placeholder.FindAllStringSubmatch(words, -1) {
		if !slices.Contains(filled, match[1]) && !slices.Contains(c.addedLater, match[1]) {
			c.report(sentences[0], "nothing fills %s in %q", match[0], words)
		}
	}
}

// argName follows an argument, through variables and functions, to the call that names it. result picks one of the
// values of a function that returns several. It is empty if the name cannot be found.
func (c *messageCheck) argName(in ast.Decl, arg ast.Expr, result int) string {
	switch e := arg.(type) {
	case *ast.Ident:
		return c.assignedName(in, e)
	case *ast.CallExpr:
		if calledName(e) == "Cause" {
			return "cause"
		}
		if fromMsg(e.Fun) == "" {
			return c.returnedName(calledName(e), result)
		}
		name, _ := literalText(e.Args[0])
		return name
	}
	return ""
}

func (c *messageCheck) assignedName(in ast.Decl, variable *ast.Ident) string {
	for node := range ast.Preorder(in) {
		assignment, ok := node.(*ast.AssignStmt)
		if !ok || assignment.End() > variable.Pos() {
			continue
		}
		at := slices.IndexFunc(assignment.Lhs, func(e ast.Expr) bool { return isIdent(e, variable.Name) })
		switch {
		case at < 0:
		case len(assignment.Rhs) == 1:
			return c.argName(in, assignment.Rhs[0], at)
		default:
			return c.argName(in, assignment.Rhs[at], 0)
		}
	}
	return ""
}

func (c *messageCheck) returnedName(function string, result int) (name string) {
	c.walk(func(in ast.Decl, node ast.Node) {
		declared, isFunction := in.(*ast.FuncDecl)
		if !isFunction || declared.Name.Name != function || !returnsArg(declared) || name != "" {
			return
		}
		if returned, ok := node.(*ast.ReturnStmt); ok && result < len(returned.Results) {
			name = c.argName(in, returned.Results[result], 0)
		}
	})
	return name
}

func returnsArg(f *ast.FuncDecl) bool {
	return f.Type.Results != nil && fromMsg(f.Type.Results.List[0].Type) == "Arg"
}

// literalText reads a string literal, which may be split over several lines with plus signs.
func literalText(e ast.Expr) (string, bool) {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(e.Value)
		return text, err == nil
	case *ast.BinaryExpr:
		left, leftOK := literalText(e.X)
		right, rightOK := literalText(e.Y)
		return left + right, leftOK && rightOK
	}
	return "", false
}

// fromMsg gives NAME for msg.NAME, and nothing for anything else.
func fromMsg(e ast.Expr) string {
	if selector, ok := e.(*ast.SelectorExpr); ok && isIdent(selector.X, "msg") {
		return selector.Sel.Name
	}
	return ""
}

func calledName(call *ast.CallExpr) string {
	switch function := call.Fun.(type) {
	case *ast.Ident:
		return function.Name
	case *ast.SelectorExpr:
		return function.Sel.Name
	}
	return ""
}

func isIdent(e ast.Expr, name string) bool {
	ident, ok := e.(*ast.Ident)
	return ok && ident.Name == name
}
