package main

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

const msgPackage = "muster/internal/infra/msg"

// brokenRule says what to do about a node that breaks a rule. It is empty for any other.
func brokenRule(info *types.Info, packagePath string, node ast.Node) string {
	switch node := node.(type) {
	case *ast.CompositeLit:
		if isUnkeyedStruct(info, node) {
			return "name each field of a struct literal"
		}
	case *ast.IfStmt:
		if hidesAssignment(node) {
			return "move the assignment out of the if, whose condition is about something else"
		}
	case *ast.CallExpr:
		if joinsSteps(info, node) {
			return "return at each error, since Join would run a step after one that failed"
		}
		if packagePath != msgPackage && makesSentence(info, node) {
			return "write a sentence as a constant, or it is missing from the catalog"
		}
	}
	return ""
}

func isUnkeyedStruct(info *types.Info, literal *ast.CompositeLit) bool {
	if len(literal.Elts) == 0 {
		return false
	}
	made := info.TypeOf(literal).Underlying()
	if pointer, isPointer := made.(*types.Pointer); isPointer {
		made = pointer.Elem().Underlying()
	}
	_, isStruct := made.(*types.Struct)
	_, isKeyed := literal.Elts[0].(*ast.KeyValueExpr)
	return isStruct && !isKeyed
}

// hidesAssignment reports whether an if begins with a statement whose result its condition does not read.
func hidesAssignment(statement *ast.IfStmt) bool {
	if statement.Init == nil {
		return false
	}
	assignment, isAssignment := statement.Init.(*ast.AssignStmt)
	if !isAssignment {
		return true
	}
	for node := range ast.Preorder(statement.Cond) {
		read, isExpression := node.(ast.Expr)
		isRead := func(target ast.Expr) bool { return types.ExprString(target) == types.ExprString(read) }
		if isExpression && slices.ContainsFunc(assignment.Lhs, isRead) {
			return false
		}
	}
	return true
}

var isCheck = regexp.MustCompile(`^([cC]heck|[rR]equire)`).MatchString

// joinsSteps reports whether a Join is given a call that works in a transaction, and is not a check.
func joinsSteps(info *types.Info, call *ast.CallExpr) bool {
	join := typeutil.StaticCallee(info, call)
	if join == nil || (join.FullName() != "errors.Join" && join.FullName() != "muster/internal/infra/fault.Join") {
		return false
	}
	for _, argument := range call.Args {
		inner, isCall := argument.(*ast.CallExpr)
		if !isCall {
			continue
		}
		step := typeutil.StaticCallee(info, inner)
		if step == nil || isCheck(step.Name()) {
			continue
		}
		if strings.Contains(step.FullName(), "db.Queries)") || strings.Contains(step.Signature().String(), "/db.Tx") {
			return true
		}
	}
	return false
}

// makesSentence reports whether a call converts text that is not constant to a msg.English.
func makesSentence(info *types.Info, call *ast.CallExpr) bool {
	target := info.Types[call.Fun]
	return target.IsType() && target.Type.String() == msgPackage+".English" && info.Types[call].Value == nil
}
